"""Write a clinic's reviewed sets as a labelled dataset. People are named by their codes alone."""

import zipfile
from collections.abc import Iterable, Iterator
from itertools import takewhile
from tempfile import TemporaryFile
from uuid import UUID, uuid4

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from ml.api.files import InputError, Recording, add_recording, add_table
from portal.accounts import audit
from portal.accounts.actors import Actor, Refused
from portal.executions.models import Annotation, Execution, ExecutionQuerySet
from portal.executions.signals import signals_of
from portal.jobs import services as jobs
from portal.jobs.models import Queue, State
from portal.learning import kinds
from portal.learning.models import Transfer
from portal.learning.reviews import labels
from portal.learning.training import runs

DOWNLOAD = "set.read"  # the audit trail's action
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
    """Write the zip, and write it again if a set in it may no longer go out once it is whole."""
    transfer = Transfer.objects.select_related("member").get(id=transfer_id)
    while True:
        executions = list(_reviewed(transfer.member.as_actor(), transfer.consenting))
        path, problems = _written(transfer, executions)
        if _publish(transfer, executions, path, problems):
            break
        default_storage.delete(path)
    remove_dropped(transfer.clinic_id)


@transaction.atomic
def drop(clinic_id: UUID, exports: QuerySet[Transfer]) -> None:
    """These stop downloading at once. Their zips are deleted when the transaction has committed."""
    runs.lock(clinic_id)
    if exports.exclude(path="").update(path=""):
        transaction.on_commit(lambda: remove_dropped(clinic_id), robust=True)


def remove_dropped(clinic_id: UUID) -> None:
    """Delete each zip that no export offers, except those of exports that are being written."""
    folder, exports = folder_of(clinic_id), Transfer.objects.filter(clinic_id=clinic_id)
    try:
        names = default_storage.listdir(folder)[1]  # first, so that a newer zip is not among them
    except FileNotFoundError:
        return
    needed = exports.filter(~Q(path="") | Q(job__state=State.RUNNING)).values_list("id", "path")
    beginnings = tuple(path or f"{folder}/{id_}" for id_, path in needed)
    for name in names:
        if not name.startswith(".") and not f"{folder}/{name}".startswith(beginnings):
            default_storage.delete(f"{folder}/{name}")


def folder_of(clinic_id: UUID) -> str:
    return f"exports/{clinic_id}"


@transaction.atomic
def note_download(actor: Actor, transfer: Transfer) -> None:
    """Whoever downloads an export has seen each patient in it."""
    patient_ids = transfer.patients.values_list("id", flat=True)
    audit.record(actor, DOWNLOAD, object_id=transfer.id)
    audit.record_list(actor, DOWNLOAD, patient_ids, transfer.id)


def while_offered(transfer: Transfer, blocks: Iterable[bytes]) -> Iterator[bytes]:
    """A download that is under way is cut short once its export is dropped."""
    offered = Transfer.objects.filter(id=transfer.id, path=transfer.path)
    return takewhile(lambda _: offered.exists(), blocks)


def _written(transfer: Transfer, executions: list[Execution]) -> tuple[str, list[str]]:
    """The path of the stored zip, and why any set is not in it."""
    transfer.total, transfer.done, problems, index, reps = len(executions), 0, [], [], []
    with TemporaryFile() as file:
        with zipfile.ZipFile(file, "w") as archive:
            for execution in executions:
                try:
                    recording = signals_of(execution)
                except InputError as error:
                    problems.append(f"{execution.id}: {error}")
                    continue
                add_recording(archive, str(execution.id), recording)
                index.append(_row(execution, recording))
                marked = (execution.annotation and execution.annotation.repetitions) or []
                reps += [(execution.id, *(mark[name] for name in MARKS)) for mark in marked]
                transfer.done = len(index)
                transfer.save(update_fields=["total", "done"])
            add_table(archive, "index.csv", INDEX, index)
            add_table(archive, "reps.csv", ("recording", *MARKS), reps)
        name = f"{folder_of(transfer.clinic_id)}/{transfer.id}-{uuid4()}.zip"
        return default_storage.save(name, File(file)), problems


@transaction.atomic
def _publish(
    transfer: Transfer, executions: list[Execution], path: str, problems: list[str]
) -> bool:
    """Offer the zip in the place of the last export's, unless it is out of date already."""
    runs.lock(transfer.clinic_id)
    actor = transfer.member.as_actor()
    allowed = _reviewed(actor, transfer.consenting).values_list("id", "patient", "exercise")
    if not {(one.id, one.patient_id, one.exercise_id) for one in executions} <= set(allowed):
        return False
    Transfer.objects.filter(clinic_id=transfer.clinic_id, job__kind=kinds.EXPORT).update(path="")
    transfer.path, transfer.problems = path, problems
    transfer.save()
    patient_ids = {execution.patient_id for execution in executions}
    transfer.patients.add(*{execution.patient for execution in executions})
    audit.record_list(actor, "set.export", patient_ids, transfer.id)
    return True


def _reviewed(actor: Actor, consenting: bool) -> ExecutionQuerySet:
    sets = labels.sets_of(actor.clinic_id).visible_to(actor)
    reviewed = sets.exclude(annotation=None).filter(is_self_reported=False)
    reviewed = reviewed.exclude(annotation__purpose=Annotation.Purpose.WITHDRAWN)
    chosen = reviewed.filter(patient__consents_to_training=True) if consenting else reviewed
    return chosen.select_related("patient", "exercise", "annotation").order_by("created_at")


def _row(execution: Execution, recording: Recording) -> tuple[object, ...]:
    annotation = execution.annotation
    assert annotation
    return (
        execution.id,
        execution.patient.code,
        execution.named_exercise.code,
        execution.patient.cohort,
        round(max(sensor.rate_hz for sensor in recording.sensors), 2),
        annotation.count,
        annotation.source or ("counted" if annotation.repetitions is None else "marked"),
        annotation.label,
        annotation.held_s,
        annotation.purpose,
        "yes" if execution.is_simulated else "no",
    )
