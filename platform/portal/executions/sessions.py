"""Which session an execution belongs to."""

from contextlib import suppress
from datetime import datetime, timedelta
from uuid import UUID

from portal.care.models import Patient
from portal.executions.models import Execution, Session

SAME_SITTING = timedelta(minutes=30)


def session_for(patient: Patient, started_at: datetime, name: str) -> Session:
    """Find, widen or make the session. The caller holds the lock on the patient."""
    found = _named(patient, name) if name else _near(patient, started_at)
    session = found[0] if found else Session(patient=patient, name=name)
    session.started_at = min([started_at, *(s.started_at for s in found)])
    session.last_started_at = max([started_at, *(s.last_started_at for s in found)])
    session.local_date = session.started_at.astimezone(patient.zone).date()
    session.contraction_id = next((s.contraction_id for s in found if s.contraction_id), None)
    session.save()
    for bridged in found[1:]:  # a late arrival showed two sittings to be one
        Execution.objects.filter(session=bridged).update(session=session)
        bridged.delete()
    return session


def arm_use_session(patient: Patient, started_at: datetime) -> Session:
    """The caller holds the lock on the patient."""
    first = {
        "started_at": started_at,
        "last_started_at": started_at,
        "local_date": started_at.date(),
    }
    return Session.objects.get_or_create(patient=patient, is_arm_use=True, defaults=first)[0]


def _named(patient: Patient, name: str) -> list[Session]:
    """By the sender's own name for it, or by the id that we gave it."""
    found = patient.sessions.filter(name=name)
    with suppress(ValueError):
        found |= patient.sessions.filter(id=UUID(name), is_arm_use=False)
    return list(found[:1])


def _near(patient: Patient, started_at: datetime) -> list[Session]:
    near = patient.sessions.filter(
        name="",
        is_arm_use=False,
        started_at__lt=started_at + SAME_SITTING,
        last_started_at__gt=started_at - SAME_SITTING,
    )
    return list(near.order_by("created_at"))
