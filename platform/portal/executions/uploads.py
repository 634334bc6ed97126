"""Take in a recording: check it, keep it, and queue its count."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import IO, Any, cast
from uuid import UUID, uuid4

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction

from ml.errors import InputError
from ml.readers.reading import glance
from portal.accounts import audit
from portal.accounts.actors import Actor, Conflict, Refused
from portal.care import plans
from portal.care.models import Exercise, Patient
from portal.executions.attribution import Attribution, attribute
from portal.executions.models import CountSource, Execution, Session, StoredFile
from portal.executions.sessions import arm_use_session, session_for
from portal.jobs import services as jobs
from portal.jobs.models import Job, Queue

COUNT_JOB = "count"
PART_REVIEWED = "This is the whole of a set of which a part came earlier, and was reviewed then."


@dataclass(frozen=True, kw_only=True)
class Upload:
    files: Sequence["File[Any]"]
    exercise: str | None  # its code, or none for daily arm use
    patient: UUID | None = None
    started_at: datetime | None = None
    side: str = ""
    session: str = ""
    client_id: str = ""
    is_simulated: bool = False
    is_contraction: bool = False  # its session's reference contraction
    doubts: Sequence[str] = ()
    id: UUID | None = None  # for its execution, if that is new


def receive(actor: Actor, upload: Upload, queue: str = Queue.ANALYSIS) -> tuple[Execution, bool]:
    """The upload's execution, and whether it is new. Once this returns, nothing can lose it."""
    return store(actor, upload, attribute(actor, upload.patient, upload.started_at), queue)


def store(
    actor: Actor, upload: Upload, whose: Attribution, queue: str = Queue.ANALYSIS
) -> tuple[Execution, bool]:
    exercise = None if upload.exercise is None else exercise_named(actor, upload.exercise)
    rows, fingerprint = _described(upload, whose.patient)
    earlier = _earlier(whose.patient, exercise, upload.client_id, fingerprint)
    if earlier is None:
        _keep(upload, rows)
    with transaction.atomic():
        # One upload at a time for a patient. SQLite ignores this, but has one writer anyway.
        Patient.objects.select_for_update(no_key=True).get(id=whose.patient.id)
        earlier = earlier or _earlier(whose.patient, exercise, upload.client_id, fingerprint)
        if earlier:
            audit.record(actor, "execution.read", earlier.patient_id, earlier.id)
            return earlier, False
        execution = _new_execution(actor, upload, whose, exercise, fingerprint, queue)
        for row in rows:
            row.execution = execution
        StoredFile.objects.bulk_create(rows)
        if upload.is_contraction:
            Session.objects.filter(id=execution.session_id).update(contraction=execution)
        audit.record(actor, "execution.create", execution.patient_id, execution.id)
    return execution, True


@transaction.atomic
def complete(actor: Actor, upload: Upload, whose: Attribution, part: Execution) -> Execution:
    """Give the execution of a broken-off stream the fuller recording, and count it again."""
    rows, fingerprint = _described(upload, whose.patient)
    Patient.objects.select_for_update(no_key=True).get(id=whose.patient.id)
    execution = Execution.objects.select_for_update(no_key=True).get(id=part.id)
    twins = whose.patient.executions.filter(exercise=execution.exercise, fingerprint=fingerprint)
    if (twin := twins.first()) and (twin != execution or execution.annotation_id):
        return twin
    if execution.annotation_id:  # a review holds for the recording that it was made on
        Execution.objects.filter(id=part.id).update(client_id="")
        return store(actor, replace(upload, doubts=[*upload.doubts, PART_REVIEWED]), whose)[0]
    _keep(upload, rows)
    execution.files.all().delete()
    for row in rows:
        row.execution = execution
    StoredFile.objects.bulk_create(rows)
    execution.fingerprint, execution.doubts = fingerprint, [*upload.doubts, *whose.doubts]
    Job.objects.filter(execution=execution).delete()
    execution.job = jobs.enqueue(actor.clinic_id, COUNT_JOB, execution.id)
    # What was found in the part must not be shown, or reviewed, as if it were of the whole.
    execution.analysis, execution.count, execution.held_s, execution.count_source = (
        None,
        None,
        None,
        "",
    )
    execution.needs_review = bool(execution.doubts)
    execution.save()
    audit.record(actor, "execution.complete", execution.patient_id, execution.id)
    return execution


@transaction.atomic
def receive_word(actor: Actor, upload: Upload, count: int, held_s: float | None) -> Execution:
    """A set done without a sensor. `upload` has no files, and its `client_id` makes it one."""
    whose = attribute(actor, upload.patient, upload.started_at)
    exercise = exercise_named(actor, upload.exercise)
    Patient.objects.select_for_update(no_key=True).get(id=whose.patient.id)
    if known := whose.patient.executions.filter(client_id=upload.client_id).first():
        return known
    execution = _new_execution(actor, upload, whose, exercise, "", None)
    execution.count, execution.held_s, execution.count_source = count, held_s, CountSource.PATIENT
    execution.save()
    audit.record(actor, "execution.create", execution.patient_id, execution.id)
    return execution


def exercise_named(actor: Actor, code: str | None) -> Exercise:
    if exercise := Exercise.objects.visible_to(actor).filter(code__iexact=code or "").first():
        return exercise
    raise Refused("This clinic has no exercise with that code.", "exercise")


def _described(upload: Upload, patient: Patient) -> tuple[list[StoredFile], str]:
    rows = [_row(file, position, patient) for position, file in enumerate(upload.files)]
    return rows, hashlib.sha256(" ".join(sorted(r.sha256 for r in rows)).encode()).hexdigest()


def _keep(upload: Upload, rows: list[StoredFile]) -> None:
    try:
        glance([cast(IO[bytes], file) for file in upload.files], [row.name for row in rows])
    except InputError as error:
        raise Refused(str(error), "file") from error
    for row, file in zip(rows, upload.files, strict=True):
        default_storage.save(row.path, file)


def _row(file: "File[Any]", position: int, patient: Patient) -> StoredFile:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return StoredFile(
        position=position,
        name=(file.name or "recording")[-255:],
        sha256=digest.hexdigest(),
        size=file.size,
        path=f"{patient.id}/recordings/{digest.hexdigest()}",
    )


def _earlier(
    patient: Patient, exercise: Exercise | None, client_id: str, fingerprint: str
) -> Execution | None:
    if client_id and (known := patient.executions.filter(client_id=client_id).first()):
        if known.fingerprint != fingerprint or (known.exercise_id is None) != (exercise is None):
            raise Conflict("That client_id was already used for another recording.", "client_id")
        return known
    return patient.executions.filter(exercise=exercise, fingerprint=fingerprint).first()


def _new_execution(
    actor: Actor,
    upload: Upload,
    whose: Attribution,
    exercise: Exercise | None,
    fingerprint: str,
    queue: str | None,
) -> Execution:
    patient, execution_id = whose.patient, upload.id or uuid4()
    local = whose.started_at.astimezone(patient.zone)
    return Execution.objects.create(
        id=execution_id,
        patient=patient,
        session=session_for(patient, whose.started_at, upload.session)
        if exercise
        else arm_use_session(patient, local),
        exercise=exercise,
        plan_item=plans.item_for(patient, exercise, local.date(), upload.side)
        if exercise
        else None,
        side=upload.side,
        started_at=whose.started_at,
        utc_offset_min=(local.utcoffset() or timedelta(0)) // timedelta(minutes=1),
        local_date=local.date(),
        device_id=actor.device_id,
        sender_id=actor.user_id,
        client_id=upload.client_id,
        fingerprint=fingerprint,
        is_simulated=upload.is_simulated,
        doubts=[*upload.doubts, *whose.doubts],
        needs_review=bool(upload.doubts or whose.doubts),
        job=jobs.enqueue(actor.clinic_id, COUNT_JOB, execution_id, queue) if queue else None,
    )
