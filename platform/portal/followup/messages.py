"""Messages between a patient and their care team."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.text import Truncator

from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care.models import Patient
from portal.care.models.carers import MaybeByCarer
from portal.executions.attribution import EARLIEST
from portal.followup import alerts
from portal.followup.models import Alert, Message

SHOWN = 100


@transaction.atomic
def from_patient(
    actor: Actor, patient: Patient, text: str, client_id: str, written_at: datetime | None = None
) -> None:
    now = timezone.now()
    is_believable = written_at is not None and EARLIEST <= written_at <= now
    fields = {"written_at": written_at if is_believable else now, "carer": actor.carer}
    message = _stored(actor, patient, text, client_id, fields)
    reason = " ".join([f"“{Truncator(text).chars(200)}”", *entered_by(message)])
    alerts.raise_alert(patient, Alert.Kind.MESSAGE, message.id, reason)


def entered_by(row: MaybeByCarer) -> list[str]:
    """The sentence that an alert adds if a carer entered its cause."""
    return [f"Entered by {row.carer_name}, the carer."] if row.carer_id else []


@transaction.atomic
def from_staff(actor: Actor, patient: Patient, text: str, client_id: str) -> None:
    """Store an answer. It acknowledges the alerts of the messages that staff have read."""
    _stored(actor, patient, text, client_id, {"author_id": actor.user_id})
    still_open = list(patient.alerts.filter(kind=Alert.Kind.MESSAGE, acknowledged_at=None))
    read = patient.messages.filter(id__in=[alert.cause for alert in still_open]).exclude(
        read_at=None
    )
    causes = {str(message.id) for message in read}
    alerts.acknowledge(actor, [alert for alert in still_open if alert.cause in causes])


def thread(actor: Actor, patient: Patient) -> list[Message]:
    """The newest messages and every unread one, newest first."""
    audit.record(actor, "message.list", patient.id)
    newest_first = patient.messages.select_related("author").order_by("-written_at")
    return list(newest_first.filter(Q(id__in=newest_first.values("id")[:SHOWN]) | Q(read_at=None)))


def mark_read(actor: Actor, patient: Patient, shown: Iterable[UUID]) -> None:
    """Mark as read those of the other side's messages that were shown to the actor."""
    theirs = patient.messages.filter(id__in=shown, author__isnull=actor.is_staff, read_at=None)
    if actor.carer:
        theirs.filter(read_by_carer="").update(read_by_carer=actor.carer.name)
    else:
        theirs.update(read_at=timezone.now())


def unread_by_patient(patient: Patient, as_carer: bool = False) -> list[UUID]:
    unread = patient.messages.filter(read_at=None).exclude(author=None)
    if as_carer:
        unread = unread.filter(read_by_carer="")
    return list(unread.order_by("written_at").values_list("id", flat=True))


def _stored(
    actor: Actor, patient: Patient, text: str, client_id: str, fields: Mapping[str, object]
) -> Message:
    message, is_new = patient.messages.get_or_create(
        client_id=client_id, defaults={"text": text, **fields}
    )
    if is_new:
        audit.record(actor, "message.create", patient.id, message.id)
    return message
