"""Sets that are each a part of one recording. The caller holds the lock on the patient.

The `whole` is the activity that has the recording's id: a whole session, or the set as it was sent.
"""

from datetime import timedelta

from django.utils import timezone

from ml.api.sets import Stretch
from portal.care.flags import About, Flag, flag
from portal.care.models import Exercise
from portal.executions import sessions
from portal.executions.models import Execution, WholeSession

Whole = WholeSession | Execution


def part_of(whole: Whole, stretch: Stretch, exercise: Exercise | None, side: str) -> Execution:
    """A set with the whole's patient and clock. It is not saved."""
    part = Execution(
        patient=whole.patient,
        sent_for=whole.sent_for,
        carer_id=whole.carer_id,
        carer_name=whole.carer_name,
        recording=whole.recording,
        received_at=whole.received_at,
        is_simulated=whole.is_simulated,
    )
    place(part, whole, stretch, exercise, side)
    return part


def place(
    part: Execution, whole: Whole, stretch: Stretch, exercise: Exercise | None, side: str
) -> None:
    part.start_s, part.end_s, part.is_sensor_moved = stretch
    part.exercise, part.side = exercise, side
    part.started_at = whole.started_at + timedelta(seconds=stretch.from_s)
    part.set_clock(part.started_at, whole.zone)


def shared_flags(whole: Whole) -> list[Flag]:
    """The whole's flags that are true of every part of it."""
    return [one for one in whole.flags if one["about"] in (About.PATIENT, About.TIME, About.SIGNAL)]


def add(part: Execution, whole: Whole) -> None:
    """Store a new part, in the session that its recording was sent for."""
    sitting = str(whole.session_id) if isinstance(whole, Execution) else whole.session_name
    part.session = sessions.session_for(part, sitting)
    part.save(force_insert=True)


def replace(execution: Execution, reason: str) -> None:
    """Void a set whose place others take. It keeps its counts and reviews, so it can come back."""
    execution.voided_at, execution.void_reason, execution.is_replaced = timezone.now(), reason, True
    execution.save(update_fields=["voided_at", "void_reason", "is_replaced"])


def doubt_if_empty(whole: Whole) -> None:
    """Flag a whole session while it has no sets, unless staff have said that this is right."""
    if isinstance(whole, WholeSession):
        others = [one for one in whole.flags if one != flag("no_sets")]
        is_answered = any(one["code"] == "no_sets" for one in others)
        has_sets = whole.recording.executions.filter(is_replaced=False).exists()
        whole.set_flags(others if has_sets or is_answered else [*others, flag("no_sets")])
        whole.save(update_fields=whole.FLAG_FIELDS)
