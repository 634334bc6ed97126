"""Give a stream's recording a fuller file. The recording and its set keep their ids."""

from django.db import transaction

from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care import flags, history
from portal.care.models import Correction, Patient
from portal.executions import parts, results, uploads
from portal.executions.models import Execution, Recording, StoredFile
from portal.learning.reviews.relabelling import relabelled, withdraw

WHOLE = "The rest of its recording came."


@transaction.atomic
def complete(actor: Actor, upload: uploads.Upload, part: Execution) -> Execution:
    """Put the fuller file in the place of the part, which is kept, and count the set again."""
    execution, recording = _locked(part)
    same = execution.patient.executions.filter(
        exercise=execution.exercise, recording__fingerprint=upload.fingerprint
    )
    if twin := same.exclude(recording=recording).first():
        results.raise_flag(execution, flags.flag("part_of_another"))
        return twin
    # The new flags about the signal replace the part's. Those about the patient and time stay.
    about_signal = [one for one in upload.flags if one["about"] == flags.About.SIGNAL]
    others = [one for one in execution.flags if one["about"] != flags.About.SIGNAL]
    if upload.fingerprint == recording.fingerprint:
        if not execution.annotation_id:
            execution.set_flags([*about_signal, *others])
            execution.save(update_fields=execution.FLAG_FIELDS)
        return execution
    upload.check()
    execution.flags = [*about_signal, *others]
    if execution.annotation:
        _withdraw_reviews(execution)
    _replace_parts(execution, recording)
    if execution.voided_at:
        _restore(actor, execution)
    recording.files.update(is_spare=True)
    _add_files(upload, recording, is_spare=False)
    recording.fingerprint = upload.fingerprint
    recording.save(update_fields=["fingerprint"])
    # What was found in the part must not be shown, or reviewed, as if it were of the whole.
    execution.analysis = None
    results.show(execution)
    results.replace_job(recording)
    audit.record(actor, "execution.complete", execution.patient_id, execution.id)
    return execution


@transaction.atomic
def add_spare(upload: uploads.Upload, fuller: Execution) -> Execution:
    """Keep a file that holds less than the set's recording already has."""
    execution, recording = _locked(fuller)
    _add_files(upload, recording, is_spare=True)
    recording.spare_fingerprint = upload.fingerprint
    recording.save(update_fields=["spare_fingerprint"])
    return execution


def _locked(seen: Execution) -> tuple[Execution, Recording]:
    assert seen.recording
    results.lock_jobs([seen.recording])
    Patient.objects.select_for_update(no_key=True).get(id=seen.patient_id)
    execution = results.locked(seen)
    assert execution.recording
    return execution, execution.recording


def _withdraw_reviews(execution: Execution) -> None:
    """A review holds only for the file that it was made on."""
    amount = f"{execution.held_s:.0f} s" if execution.held_s is not None else execution.count
    execution.flags = flags.raised(execution.flags, flags.flag("part_reviewed", count=amount))
    withdraw(execution, execution.annotations.all())
    execution.annotation = None


def _replace_parts(execution: Execution, recording: Recording) -> None:
    """Sets that staff cut from the shorter file would share their time with the whole."""
    for part in recording.executions.filter(is_replaced=False).exclude(id=execution.id):
        parts.replace(part, WHOLE)
        relabelled(part, part.patient_id, part.exercise_id)
    recording.edits.all().delete()


def _restore(actor: Actor, execution: Execution) -> None:
    """It was the part that staff voided, and the whole must not be lost with it."""
    execution.voided_at, execution.void_reason, execution.is_replaced = None, "", False
    execution.flags = flags.raised(execution.flags, flags.flag("part_voided"))
    execution.save(update_fields=["voided_at", "void_reason", "is_replaced"])
    history.note(actor, execution.patient_id, execution, Correction.Action.RESTORE, None, WHOLE)


def _add_files(upload: uploads.Upload, recording: Recording, is_spare: bool) -> None:
    last, rows = recording.files.last(), uploads.store_files(upload, recording.patient)
    for position, row in enumerate(rows, last.position + 1 if last else 0):
        row.recording, row.position, row.is_spare = recording, position, is_spare
    StoredFile.objects.bulk_create(rows)
