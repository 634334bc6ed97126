"""Whose recording an upload is, and when it was made."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from uuid import UUID

from django.utils import timezone

from portal.accounts.actors import Actor, NotVisible, Refused
from portal.care import devices
from portal.care.models import Patient

CLOCK_SLACK = timedelta(minutes=10)
CLOCK_TRUSTED = timedelta(minutes=1)
EARLIEST = datetime(2001, 1, 1, tzinfo=UTC)  # a clock that was reset reads 1970 or 2000


class Attribution(NamedTuple):
    patient: Patient
    started_at: datetime
    doubts: list[str]


def by_our_clock(
    made_at: datetime, sent_at: datetime, ahead_s: float | None
) -> tuple[datetime, list[str]]:
    """When something was made, from what a phone's clock read then and as it was sent.

    `ahead_s` is how far ahead the phone had last found its clock to be, before it was made.
    """
    ahead = sent_at - timezone.now()
    if ahead_s is not None and abs(ahead.total_seconds() - ahead_s) > CLOCK_SLACK.total_seconds():
        doubts = ["The phone's clock was changed while this waited on it, so the day may be wrong."]
    else:
        doubts = []
    if abs(sent_at - made_at) > timezone.now() - EARLIEST:
        return EARLIEST - CLOCK_SLACK, doubts  # which `attribute` files under its arrival
    # A small difference is mostly the time that the upload took.
    return (made_at - ahead if abs(ahead) > CLOCK_TRUSTED else made_at), doubts


def attribute(actor: Actor, patient_id: UUID | None, started_at: datetime | None) -> Attribution:
    """A time with no offset is read on the patient's clock."""
    if patient_id is None and actor.device_id is None:
        raise Refused("Say which patient this recording is of.", "patient")
    now, doubts = timezone.now(), []
    visible = Patient.objects.visible_to(actor)
    named = (visible.filter(id=patient_id) if patient_id else visible).first()
    if started_at and timezone.is_naive(started_at):
        loan = None if named else devices.loan_at(actor, started_at.replace(tzinfo=UTC))
        clock = loan.patient if loan else named
        started_at = started_at.replace(tzinfo=clock.zone if clock else UTC)
    if started_at and not EARLIEST <= started_at <= now + CLOCK_SLACK:
        doubts.append(
            f"The sender's clock read {started_at.date().isoformat()} {started_at:%H:%M}, which "
            "cannot be right, so the recording is filed under the time it arrived."
        )
        started_at = None
    patient = named
    if actor.device_id and started_at:
        loan = devices.loan_at(actor, min(started_at, now))
        holder = loan.patient if loan else None
        if loan and not holder:  # they were erased
            patient = None
        elif holder and (named or patient_id in (None, holder.id)):
            patient = holder
            if patient_id not in (None, holder.id):
                doubts.append(
                    "The device named its present holder, but this patient had it at the time "
                    "that it gave. Check whose recording this is."
                )
        elif named:
            doubts.append("The device was lent to nobody at the time that it gave.")
    if patient is None:
        reason = "The device was not lent to that patient at that time." if actor.device_id else ""
        raise NotVisible(reason or "There is no such patient.", "patient")
    return Attribution(patient, started_at or now, doubts)
