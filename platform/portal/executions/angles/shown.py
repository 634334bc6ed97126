"""Decide which joint angles a set shows, and queue their measuring where those are out of date."""

from dataclasses import replace
from statistics import median
from typing import Any

from django.db.models import QuerySet

from ml.api import joints
from ml.api.joints import Joint
from portal.care.models import Exercise
from portal.executions.marks import ANGLES, Stored, spans_of
from portal.executions.models import Execution, GoniometerReading, JointAngles
from portal.jobs import services as jobs
from portal.jobs.models import Queue

MEASURE_JOB = "angles"
FIELDS = ("joint", *ANGLES, "angles", "reading", "is_being_measured")


def motion_of(exercise: Exercise) -> str | None:
    """The key in `MOTIONS` of the way that its joint goes out, if Reprise measures that joint."""
    return joints.motion_of(exercise.description) if exercise.description else None


def measured_as(execution: Execution) -> list[str]:
    """What decides which joint is measured. An analysis keeps this beside its joint."""
    return [str(execution.exercise_id), execution.side]


def marks_of(execution: Execution) -> Stored:
    """A reviewer's marks, or else the counter's."""
    marked = execution.annotation.repetitions if execution.annotation else None
    found = execution.analysis.repetitions if execution.analysis else []
    return list(found if marked is None else marked)


def readings_in(execution: Execution) -> list[GoniometerReading]:
    """The readings whose moments lie within the set, whether or not they hold for it."""
    from_s, until_s, _ = execution.stretch
    return [one for one in _readings_of(execution) if from_s <= one.at_s < until_s]


def why_unused(execution: Execution, joint: Joint | None, one: GoniometerReading) -> str | None:
    """Why a reading from within the set, or from before it, does not hold for it."""
    if joint is None:
        return "No joint is measured in this set."
    if (one.motion, one.side) != (joint.motion, joint.side or ""):
        return "This set now measures another joint or side."
    if one.at_s >= execution.start_s:
        is_moved = one.is_starting_pose and one.at_s != execution.start_s
        return "This set no longer starts in the pose that was read." if is_moved else None
    if joint.is_estimate or not one.sensors_stayed_on:
        return "It was taken before this set, and the sensors may have been moved since."
    return None


def reading_for(execution: Execution, joint: Joint | None) -> GoniometerReading | None:
    """The set's own reading, or else the last one of that joint before it, if that still holds."""
    if joint is None:
        return None
    same = [
        one
        for one in _readings_of(execution)
        if one.at_s < execution.stretch.until_s and one.motion in (joint.motion, "")
        if one.side in (joint.side or "", "")
    ]
    own = [one for one in same if one.at_s >= execution.start_s]
    for one in own:
        _name_its_joint(one, joint)
    candidates = own[::-1] or sorted(same, key=lambda one: one.at_s)[-1:]
    return next((one for one in candidates if not why_unused(execution, joint, one)), None)


def readings_lost_by(execution: Execution, before: Execution) -> QuerySet[GoniometerReading]:
    """The readings that a correction leaves with no sure subject.

    Those are all of them if it is another patient's, and otherwise any that names no joint yet.
    """
    own = GoniometerReading.objects.filter(recording=execution.recording_id)
    is_moved = execution.patient_id != before.patient_id and not before.patient.is_placeholder
    if execution.recording_id and (is_moved or measured_as(execution) != measured_as(before)):
        return own if is_moved else own.filter(motion="")
    return own.none()


def update(execution: Execution) -> None:
    """Set the `FIELDS` of a locked set, without saving them."""
    analysis = execution.analysis
    figures: dict[str, Any] = analysis.figures if analysis else {}
    # Until a renamed set is counted again, its analysis is of the joint of its former name.
    is_current = figures.get("measured_as") == measured_as(execution)
    counted = _on_its_side(execution, figures.get("joint")) if is_current else None
    own = execution.angles if is_current and _fits(execution, execution.angles) else None
    joint = counted or _on_its_side(execution, own.joint if own else None)
    execution.reading = reading_for(execution, joint)
    if own and joint and own.reading_id != execution.reading_id:
        own = None
    execution.angles = own
    shown = (own and _on_its_side(execution, own.joint)) or counted
    execution.joint = shown and shown.stored()
    _take_medians(execution)
    execution.is_being_measured = is_current and not own and _needs_measuring(execution)
    if execution.is_being_measured:
        _queue(execution)


def _readings_of(execution: Execution) -> list[GoniometerReading]:
    """The oldest first. A fuller file may start at another time, so it takes over none."""
    own = GoniometerReading.objects.filter(recording=execution.recording_id)
    rows = own.order_by("created_at") if execution.recording_id else []
    return [one for one in rows if one.fingerprint == execution.fingerprint]


def _name_its_joint(reading: GoniometerReading, joint: Joint) -> None:
    """A reading that came with an upload is of the joint that the first count finds."""
    if not reading.motion:
        reading.motion, reading.side = joint.motion, joint.side or ""
        reading.save(update_fields=["motion", "side"])


def _on_its_side(execution: Execution, stored: dict[str, Any] | None) -> Joint | None:
    """The set's side comes before the sensors' names, since staff can correct only the first."""
    if not (stored and execution.exercise):
        return None
    joint = Joint.from_stored(stored)
    return replace(joint, side=execution.exercise.working_side(execution.side) or joint.side)


def _fits(execution: Execution, angles: JointAngles | None) -> bool:
    if angles is None or angles.analysis_id != execution.analysis_id:
        return False
    return spans_of(angles.repetitions) == spans_of(marks_of(execution))


def _needs_measuring(execution: Execution) -> bool:
    """Whether staff have said something that its analysis did not know."""
    analysis, exercise = execution.analysis, execution.exercise
    if execution.is_replaced or not (analysis and exercise and marks_of(execution)):
        return False
    is_marked_anew = spans_of(marks_of(execution)) != spans_of(analysis.repetitions)
    if execution.joint:
        return bool(execution.reading) or is_marked_anew
    is_overruled = execution.is_exercise_confirmed and analysis.matches_exercise is False
    return bool(motion_of(exercise)) and (is_overruled or not analysis.repetitions)


def _take_medians(execution: Execution) -> None:
    repetitions = execution.with_angles(marks_of(execution) if execution.count else [])
    for name in ANGLES:
        values = [one[name] for one in repetitions if one[name] is not None]
        setattr(execution, name, median(values) if values else None)


def _queue(execution: Execution) -> None:
    """A recording that was too long for the queue of short sets stays out of it."""
    job = execution.recording.job if execution.recording else None
    queue = Queue.ANALYSIS if job and job.queue == Queue.ANALYSIS else Queue.LONG
    jobs.enqueue_once(execution.patient.clinic_id, MEASURE_JOB, execution.id, queue)
