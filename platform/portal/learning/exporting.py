"""Write a clinic's reviewed sets as a labelled set. People are named by their codes alone."""

import zipfile
from tempfile import TemporaryFile
from uuid import UUID, uuid4

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from ml.errors import InputError
from ml.readers.archives import add_recording, add_table
from ml.signals.recording import Recording
from portal.accounts import audit
from portal.accounts.actors import Actor, Refused
from portal.executions.models import Execution, ExecutionQuerySet
from portal.executions.recordings import recording_of
from portal.jobs import services as jobs
from portal.jobs.models import Queue
from portal.learning import kinds
from portal.learning.models import Transfer

INDEX = (
    *("recording", "subject", "exercise", "cohort", "rate_hz", "count", "labels", "label"),
    *("held_s", "purpose", "simulated"),
)
MARKS = ("start_s", "phase_s", "end_s", "label")


@transaction.atomic
def start(actor: Actor, *, consenting: bool) -> Transfer:
    actor.require_admin()
    assert actor.membership_id
    if not (total := _reviewed(actor, consenting).count()):
        whose = " of a patient who agrees to training" if consenting else ""
        raise Refused(f"There is no reviewed set{whose} to export yet.")
    transfer_id = uuid4()
    return Transfer.objects.create(
        id=transfer_id,
        clinic_id=actor.clinic_id,
        job=jobs.enqueue(actor.clinic_id, kinds.EXPORT, transfer_id, Queue.TRAINING),
        member_id=actor.membership_id,
        name=f"labelled-set-{timezone.localdate()}.zip",
        consenting=consenting,
        total=total,
    )


def carry_out(transfer_id: UUID) -> None:
    """Only the newest export is kept."""
    transfer = Transfer.objects.select_related("member").get(id=transfer_id)
    executions = list(_reviewed(transfer.member.as_actor(), transfer.consenting))
    transfer.total, transfer.problems, index, reps = len(executions), [], [], []
    with TemporaryFile() as file:
        with zipfile.ZipFile(file, "w") as archive:
            for execution in executions:
                try:
                    recording = recording_of(execution)
                except InputError as error:
                    transfer.problems.append(f"{execution.id}: {error}")
                    continue
                add_recording(archive, str(execution.id), recording)
                index.append(_row(execution, recording))
                marked = (execution.annotation and execution.annotation.repetitions) or []
                reps += [(execution.id, *(mark[name] for name in MARKS)) for mark in marked]
                transfer.done = len(index)
                transfer.save(update_fields=["total", "done"])
            add_table(archive, "index.csv", INDEX, index)
            add_table(archive, "reps.csv", ("recording", *MARKS), reps)
        path = default_storage.save(f"exports/{transfer.clinic_id}/{uuid4()}.zip", File(file))
    kept = Transfer.objects.filter(clinic_id=transfer.clinic_id, job__kind=kinds.EXPORT)
    old_paths = list(kept.exclude(path="").values_list("path", flat=True))
    with transaction.atomic():
        kept.update(path="")
        transfer.path = path
        transfer.save()
        patients = (execution.patient_id for execution in executions)
        audit.record_list(transfer.member.as_actor(), "set.export", patients)
    for old_path in old_paths:
        default_storage.delete(old_path)


def _reviewed(actor: Actor, consenting: bool) -> ExecutionQuerySet:
    reviewed = Execution.objects.visible_to(actor).exclude(annotation=None).exclude(fingerprint="")
    chosen = reviewed.filter(patient__consents_to_training=True) if consenting else reviewed
    return chosen.select_related("patient", "exercise", "annotation").order_by("created_at")


def _row(execution: Execution, recording: Recording) -> tuple[object, ...]:
    annotation = execution.annotation
    assert annotation and execution.exercise
    return (
        execution.id,
        execution.patient.code,
        execution.exercise.code,
        execution.patient.cohort,
        round(max(sensor.rate_hz for sensor in recording.sensors), 2),
        annotation.count,
        annotation.source or ("counted" if annotation.repetitions is None else "marked"),
        annotation.label,
        annotation.held_s,
        annotation.purpose,
        "yes" if execution.is_simulated else "no",
    )
