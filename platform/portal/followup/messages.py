"""Messages between a patient and their care team."""

from django.db import transaction
from django.utils import timezone
from django.utils.text import Truncator

from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care.models import Patient
from portal.followup import alerts
from portal.followup.models import Alert, Message

SHOWN = 100


@transaction.atomic
def from_patient(actor: Actor, patient: Patient, text: str, client_id: str) -> None:
    message = _stored(actor, patient, text, client_id, {})
    alerts.raise_alert(patient, Alert.Kind.MESSAGE, message.id, f"“{Truncator(text).chars(200)}”")


@transaction.atomic
def from_staff(actor: Actor, patient: Patient, text: str, client_id: str) -> None:
    """An answer acknowledges the messages that staff have read, and no newer one."""
    _stored(actor, patient, text, client_id, {"author_id": actor.user_id})
    still_open = list(patient.alerts.filter(kind=Alert.Kind.MESSAGE, acknowledged_at=None))
    read = patient.messages.filter(id__in=[alert.cause for alert in still_open]).exclude(
        read_at=None
    )
    causes = {str(message.id) for message in read}
    alerts.acknowledge(actor, [alert for alert in still_open if alert.cause in causes])


def thread(actor: Actor, patient: Patient, *, reading: bool = True) -> list[Message]:
    """The newest messages, newest first. The other side's are marked as read."""
    shown = list(patient.messages.select_related("author").order_by("-created_at")[:SHOWN])
    theirs = [one.id for one in shown if (one.author_id is None) == actor.is_staff]
    if reading:
        patient.messages.filter(id__in=theirs, read_at=None).update(read_at=timezone.now())
    audit.record(actor, "message.list", patient.id)
    return shown


def unread_by_patient(patient: Patient) -> int:
    return patient.messages.filter(read_at=None).exclude(author=None).count()


def _stored(
    actor: Actor, patient: Patient, text: str, client_id: str, fields: dict[str, object]
) -> Message:
    message, is_new = patient.messages.get_or_create(
        client_id=client_id, defaults={"text": text, **fields}
    )
    if is_new:
        audit.record(actor, "message.create", patient.id, message.id)
    return message
