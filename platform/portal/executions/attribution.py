"""Decide whose a recording or a report is, and when it was made."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from uuid import UUID

from django.utils import timezone

from portal.accounts.actors import Actor, CarerMark, NotVisible, Refused
from portal.care import devices
from portal.care.flags import Flag, flag
from portal.care.models import Loan, Patient

CLOCK_SLACK = timedelta(minutes=10)
CLOCK_TRUSTED = timedelta(minutes=1)
EARLIEST = datetime(2001, 1, 1, tzinfo=UTC)  # a clock that was reset reads 1970 or 2000
SAME_TIME = timedelta(hours=1)  # for a time that staff typed from memory
ZONES_APART = timedelta(hours=14)  # a file's clock that names no zone may be set to any
LONG_AGO = timedelta(days=30)  # an older date in a file is as likely to be a wrong clock
NOT_LENT = "The device was not lent to that patient at that time."


class Attribution(NamedTuple):
    patient: Patient
    started_at: datetime
    flags: list[Flag]
    carer: CarerMark | None = None  # who entered it


def by_our_clock(
    made_at: datetime, sent_at: datetime, ahead_s: float | None
) -> tuple[datetime, list[Flag]]:
    """Correct a phone's time by how far its clock was off when it sent the request.

    `made_at` and `sent_at` are by the phone's clock. `ahead_s` is how far ahead the phone had last
    found its clock to be, and a flag is raised if that has changed.
    """
    ahead = sent_at - timezone.now()
    if ahead_s is not None and abs(ahead.total_seconds() - ahead_s) > CLOCK_SLACK.total_seconds():
        flags = [flag("clock_changed")]
    else:
        flags = []
    if abs(sent_at - made_at) > timezone.now() - EARLIEST:
        return EARLIEST - CLOCK_SLACK, flags  # which `attribute` files under its arrival
    # A small difference is mostly the time that the upload took.
    return (made_at - ahead if abs(ahead) > CLOCK_TRUSTED else made_at), flags


def attribute(
    actor: Actor,
    patient_id: UUID | None,
    given: datetime | None,
    in_file: datetime | None = None,
) -> Attribution:
    """Find the patient and the time of something that was sent, with a flag for each doubt.

    The time is the one `given`, or else the one `in_file`, or else now. A time with no offset is
    read on the patient's clock.
    """
    if patient_id is None and actor.device_id is None:
        raise Refused("Say which patient this recording is of.", "patient")
    loan = devices.open_loan(actor)
    if actor.device_id or patient_id is None:
        named = loan.patient if loan and patient_id in (None, loan.patient_id) else None
    else:
        named = Patient.objects.visible_to(actor).filter(id=patient_id).first()
    made_at, flags = _believed(actor, named, given), []
    if given and not made_at:
        flags.append(flag("clock_wrong", clock=_written(given)))
    is_vague = False
    if in_file and not given:
        made_at = _believed(actor, named, in_file)
        is_vague = timezone.is_naive(in_file)
    is_old = made_at is not None and not given and timezone.now() - made_at > LONG_AGO
    then = devices.loan_at(actor, min(made_at, timezone.now())) if made_at else None
    if loan and _may_be_either_patients(loan, patient_id, then, made_at, is_vague):
        flags.append(flag("unassigned"))
        patient = devices.placeholder_for(loan)
    elif actor.device_id and made_at and (then or not is_old):  # else its clock is in doubt
        patient = _holder(then, named, patient_id, flags)
    elif named:
        patient = named
    else:
        raise NotVisible(NOT_LENT if actor.device_id else "There is no such patient.", "patient")
    if made_at and in_file and given:
        flags += disagreement(patient, made_at, in_file)
    elif made_at and is_old and not patient.is_imported:
        flags.append(flag("file_date_old", clock=_written(made_at.astimezone(patient.zone))))
    if actor.is_revoked:  # only their phone says when it was made, so it waits for staff
        flags.append(flag("carer_revoked"))
    return Attribution(patient, made_at or timezone.now(), flags, actor.carer)


def unless_sent_before(actor: Actor, whose: Attribution) -> Attribution:
    """Leave unassigned something with no time that the device once sent for another patient."""
    loan = devices.open_loan(actor)
    if loan is None or loan.follows_id is None or whose.patient.is_placeholder:
        return whose
    flags = [*whose.flags, flag("sent_before")]
    return Attribution(devices.placeholder_for(loan), whose.started_at, flags)


def on_their_clock(moment: datetime, patient: Patient) -> datetime:
    return moment.replace(tzinfo=patient.zone) if timezone.is_naive(moment) else moment


def is_possible(moment: datetime) -> bool:
    return EARLIEST <= moment <= timezone.now() + CLOCK_SLACK


def disagreement(patient: Patient, filed_at: datetime, in_file: datetime) -> list[Flag]:
    """A flag if the file's own clock is believable and differs from the time it is filed under."""
    at = on_their_clock(in_file, patient)
    slack = ZONES_APART if timezone.is_naive(in_file) else SAME_TIME
    if not is_possible(at) or abs(at - filed_at) <= slack:
        return []
    return [flag("file_date_differs", clock=_written(at.astimezone(patient.zone)))]


def _believed(actor: Actor, named: Patient | None, moment: datetime | None) -> datetime | None:
    if moment and timezone.is_naive(moment):
        loan = None if named else devices.loan_at(actor, moment.replace(tzinfo=UTC))
        clock = loan.patient if loan else named
        moment = moment.replace(tzinfo=clock.zone if clock else UTC)
    return moment if moment and is_possible(moment) else None


def _may_be_either_patients(
    loan: Loan, patient_id: UUID | None, then: Loan | None, made_at: datetime | None, is_vague: bool
) -> bool:
    """Just after a device changes hands, only a time within one of its loans tells the patient."""
    if not loan.is_changing_hands:
        return False
    if patient_id and not loan.in_doubt.filter(patient=patient_id).exists():
        return False
    if made_at is None or then is None:
        return True
    return is_vague and abs(made_at - loan.started_at) < ZONES_APART


def _holder(
    then: Loan | None, named: Patient | None, patient_id: UUID | None, flags: list[Flag]
) -> Patient:
    """Whoever had the device at the time that it gave. Any doubt is added to `flags`."""
    if then is None and named:
        flags.append(flag("not_lent"))
        return named
    holder = then.patient if then else None  # none too if they were erased
    if holder is None or not (named or patient_id in (None, holder.id)):
        raise NotVisible(NOT_LENT, "patient")
    if patient_id not in (None, holder.id):
        flags.append(flag("other_holder"))
    return holder


def _written(moment: datetime) -> str:
    return f"{moment.date().isoformat()} {moment:%H:%M}"
