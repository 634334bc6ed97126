"""Correct a set or a day of arm use, and update everything that depends on it."""

from collections.abc import Callable
from copy import copy
from typing import Any, TypeVar

from django.db import transaction

from portal.accounts import audit
from portal.accounts.actors import Actor, Conflict, Refused
from portal.armuse import labels, totals
from portal.armuse.models import ArmDay, Calibration
from portal.care import flags
from portal.care.models import Exercise, Patient
from portal.corrections import changes
from portal.corrections.changes import Change
from portal.executions import files, results, sessions
from portal.executions.models import Activity, Execution, Recording, Reference, activities_in
from portal.executions.uploads import exercise_named
from portal.followup import monitoring
from portal.learning.reviews.relabelling import relabelled, withdraw
from portal.live.models import Stream

TWIN = "That patient already has this recording as that exercise. Void this one instead."
Kind = TypeVar("Kind", bound=Activity)


def correct(actor: Actor, seen: Kind, change: Change) -> Kind:
    """Apply the change, and return the activity as it now is.

    A recording has one patient and one clock, so its other activities are moved or re-dated too.
    """
    patient = changes.patient_named(actor, seen, change)
    if change.exercise is not None and not isinstance(seen, Execution):
        raise Refused("Only a set has an exercise.", "exercise")
    exercise = None if change.exercise is None else exercise_named(actor, change.exercise)
    if seen.recording and patient.id != seen.patient_id:
        _check_move(seen, patient, exercise, change)
        files.copy(seen.recording, patient)
    with transaction.atomic():
        if seen.recording:  # the locks are taken in the order in which a closing stream takes them
            streams = Stream.objects.filter(execution__in=seen.recording.executions.all())
            list(streams.select_for_update(no_key=True))
            results.lock_jobs([seen.recording])
        changes.lock([seen.patient, patient])
        activity = results.locked(seen)
        changes.check_unmoved(activity, seen)
        was_at = activity.started_at
        _correct_one(actor, activity, patient, exercise, change)
        if recording := activity.recording:
            shift = activity.started_at - was_at
            recording.started_at += shift
            _save_recording(recording, patient)
            for other in [results.locked(x) for x in activities_in(recording) if x != activity]:
                other.recording, at = recording, change.at and other.started_at + shift
                along = Change(patient=change.patient, at=at, reason=change.reason)
                _correct_one(actor, other, patient, None, along)
    return activity


def _check_move(
    seen: Activity, patient: Patient, exercise: Exercise | None, change: Change
) -> None:
    """Try the move on a copy, so that a refusal leaves no files in another patient's folder."""
    trial = copy(seen)
    if isinstance(trial, Execution) and exercise:
        trial.exercise = exercise
    changes.apply(trial, patient, change)
    changes.void_or_restore(trial, change)
    _check_for_twin(trial)


def _check_for_twin(activity: Activity) -> None:
    if recording := activity.recording:
        same = activity.patient.recordings.filter(fingerprint=recording.fingerprint)
        if isinstance(activity, Execution):
            same = same.filter(executions__exercise=activity.exercise)
        else:
            same = same.filter(purpose=recording.purpose)
        if same.exclude(id=recording.id).exists():
            raise Conflict(TWIN)


def _correct_one(
    actor: Actor, activity: Activity, patient: Patient, exercise: Exercise | None, change: Change
) -> None:
    before = copy(activity)
    changed = changes.apply(activity, patient, change)
    if isinstance(activity, Execution) and exercise and exercise != activity.exercise:
        changed |= _rename(activity, exercise)
    if change.side not in (None, activity.side):
        changed["side"], activity.side = [activity.side, change.side], change.side or ""
    voiding = changes.void_or_restore(activity, change)
    if changed or voiding:
        _check_for_twin(activity)
        activity.save()
        changes.note(actor, activity, before.patient, changed, voiding, change.reason)
        UPDATES[type(activity)](activity, before)


def _rename(execution: Execution, exercise: Exercise) -> audit.Changes:
    """Repetitions, seconds held and a duration say nothing of one another."""
    former = execution.exercise
    changed: audit.Changes = {"exercise": [former.name, exercise.name]}
    is_duration = execution.is_self_reported and exercise.kind == Exercise.Kind.TIMED
    is_hold = is_duration or exercise.kind == Exercise.Kind.HOLD
    if (execution.is_hold, execution.is_duration) != (is_hold, is_duration):
        execution.is_duration = is_duration
        if execution.annotation_id or execution.is_self_reported:
            execution.flags = flags.raised(execution.flags, flags.flag("kind_changed"))
        if execution.is_self_reported:
            changed["count"] = [execution.count, None]
        withdraw(execution, execution.annotations.all())
        execution.annotation = execution.analysis = execution.count = execution.held_s = None
    execution.sent_as, execution.exercise = execution.sent_as or former.id, exercise
    return changed


def _save_recording(recording: Recording, patient: Patient) -> None:
    former_id = recording.patient_id
    if patient.id != former_id:
        recording.sent_for, recording.patient = recording.sent_for or former_id, patient
        recording.client_id = changes.free_client_id(recording)
        files.move(recording, former_id)
    recording.save(update_fields=["patient", "sent_for", "client_id", "started_at"])


def _update_set(execution: Execution, before: Execution) -> None:
    if _differs(execution, before, "patient_id", "started_at"):
        execution.session = sessions.session_for(execution, before.session.name)
        execution.save(update_fields=["session"])
        sessions.refit(before.session_id)
        sessions.refit(execution.session_id)
    results.show(execution)
    if _differs(execution, before, "patient_id", "exercise_id", "side"):
        Reference.objects.filter(execution=execution).delete()
    for stream in execution.streams.all():
        taken = execution.patient.streams.filter(client_id=stream.client_id).exclude(id=stream.id)
        stream.client_id = "" if taken.exists() else stream.client_id
        stream.patient, stream.side = execution.patient, execution.side
        stream.save(update_fields=["client_id", "patient", "side"])
    counted_by = ["exercise_id", "side"] if execution.is_hold else ["exercise_id"]
    if execution.recording and (execution.is_pending or _differs(execution, before, *counted_by)):
        results.replace_job(execution.recording)
    relabelled(execution, before.patient_id, before.exercise_id)
    for patient in {before.patient, execution.patient}:
        monitoring.reconsider(patient)


def _update_arm_day(day: ArmDay, before: ArmDay) -> None:
    """Its hours depend on its start, its arm and its patient's model."""
    if day.patient_id != before.patient_id:
        Calibration.objects.filter(stretch__day=day).update(stretch=None)
    if day.is_pending or _differs(day, before, "patient_id", "started_at", "side"):
        day.hours.all().delete()
        results.replace_job(day.recording)
    elif day.analysis:
        totals.work_out(day)
    labels.relabelled(day, before.patient)


def _differs(activity: Activity, before: Activity, *names: str) -> bool:
    return any(getattr(activity, name) != getattr(before, name) for name in names)


# For each kind of activity: update what depends on it, given the row and a copy from before.
UPDATES: dict[type[Activity], Callable[[Any, Any], None]] = {
    Execution: _update_set,
    ArmDay: _update_arm_day,
}
