"""The history of corrections to a patient's record."""

from uuid import UUID

from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.accounts.models import Row
from portal.care.models import Correction
from portal.care.models.carers import mark_of


def audit_name(row: Row) -> str:
    """What the audit trail and the history call this kind of row."""
    return str(getattr(row, "audit_name", row._meta.model_name))


def note(
    actor: Actor,
    patient_id: UUID,
    subject: Row,
    action: str,
    changes: audit.Changes | None = None,
    reason: str = "",
) -> None:
    """Add to the history and to the audit trail. `audit.changes_in` gives the `changes`."""
    kind = audit_name(subject)
    Correction.objects.create(
        patient_id=patient_id,
        kind=kind,
        subject_id=subject.id,
        action=action,
        changes=changes or {},
        reason=reason,
        author_id=actor.user_id,
        **mark_of(actor),
    )
    audit.record(actor, f"{kind}.{action}", patient_id, subject.id, changes)
