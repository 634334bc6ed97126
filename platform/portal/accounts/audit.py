"""Write the audit trail. An action is named `thing.verb`, such as `execution.read`."""

import json
from collections.abc import Iterable
from datetime import timedelta
from typing import Any, cast
from uuid import UUID

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Model
from django.utils import timezone

from portal.accounts.actors import Actor
from portal.accounts.models import AuditEntry

ONE_LOOK = timedelta(minutes=5)
Changes = dict[str, list[Any]]  # for each field that changed, [before, after], as JSON


def record(
    actor: Actor,
    action: str,
    patient_id: UUID | None = None,
    object_id: UUID | None = None,
    changes: Changes | None = None,
) -> None:
    entry = _entry(actor, action, patient_id, object_id)
    entry.changes = changes or None
    entry.save()


def changes_in(row: Model, fields: Iterable[str] = ()) -> Changes:
    """How a row differs from what is stored, so call it before saving. A new row has no changes.

    With no `fields`, it compares all that a form could edit.
    """
    names = list(fields) or [field.name for field in row._meta.concrete_fields if field.editable]
    stored = type(row)._base_manager.filter(pk=row.pk).values(*names).first() or {}
    pairs = {name: [before, row.serializable_value(name)] for name, before in stored.items()}
    changed = {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}
    return cast(Changes, json.loads(json.dumps(changed, cls=DjangoJSONEncoder)))


def record_once(actor: Actor, action: str, patient_id: UUID, object_id: UUID) -> None:
    """Record a read that takes many requests, such as zooming through a signal, only once."""
    latest = AuditEntry.objects.filter(patient_id=patient_id).order_by("-id")[:20]
    this = (action, actor.user_id, actor.carer.id if actor.carer else None, object_id)
    lately = (entry for entry in latest if entry.at > timezone.now() - ONE_LOOK)
    if not any((e.action, e.user_id, e.carer_id, e.object_id) == this for e in lately):
        record(actor, action, patient_id, object_id)


def record_list(
    actor: Actor, action: str, patient_ids: Iterable[UUID], object_id: UUID | None = None
) -> None:
    """One entry for each patient that a list showed, or that an export held."""
    entries = (_entry(actor, action, id_, object_id) for id_ in set(patient_ids))
    AuditEntry.objects.bulk_create(entries)


def _entry(
    actor: Actor, action: str, patient_id: UUID | None, object_id: UUID | None
) -> AuditEntry:
    return AuditEntry(
        clinic_id=actor.clinic_id,
        action=action,
        user_id=actor.user_id,
        device_id=actor.device_id,
        key_id=actor.key_id,
        carer_id=actor.carer.id if actor.carer else None,
        patient_id=patient_id,
        object_id=object_id,
    )
