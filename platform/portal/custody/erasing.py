"""Erase a patient: hide them at once, and remove their rows and files in a job that can resume."""

from datetime import timedelta
from uuid import UUID

from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import Q
from django.db.models.functions import Greatest
from django.utils import timezone

from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care import phones
from portal.care.models import Patient
from portal.custody import consent, files, marks
from portal.custody.models import Erasure
from portal.executions.models import Execution
from portal.jobs import services as jobs
from portal.jobs.models import Job, Queue, State
from portal.learning import boards, kinds
from portal.learning.models import Transfer

ERASE_JOB = "erase"
DROPPED = "Its zip was removed, since a person in it may have been erased."
BATCH = 200
STRAGGLERS_FOR = timedelta(days=1)


def begin(actor: Actor, patient: Patient) -> None:
    actor.require_admin()
    _begin(actor, patient)


def carry_out(patient_id: UUID) -> None:
    if patient := Patient.objects.filter(id=patient_id).first():
        consent.take_back(patient)
        consent.drop_exports(patient, only_of_consenting=False)
        _drop_failed_imports(patient)
        while some := list(patient.executions.values_list("id", flat=True)[:BATCH]):
            with transaction.atomic():
                Job.objects.filter(execution__in=some).delete()
                Execution.objects.filter(id__in=some).only("id").delete()
        with transaction.atomic():
            Job.objects.filter(
                ~Q(kind=ERASE_JOB), clinic=patient.clinic, subject_id=patient_id
            ).delete()
            boards.forget(patient.clinic_id)
            patient.delete()
    files.remove_folder(str(patient_id))
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        with connection.cursor() as cursor:  # or the log would keep the rows as they were
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def sweep() -> None:
    """A job or an upload that was under way may have written a file since."""
    for erasure in Erasure.objects.filter(created_at__gt=timezone.now() - STRAGGLERS_FOR):
        if not Patient.objects.filter(id=erasure.id).exists():
            files.remove_folder(str(erasure.id))


def erase_again() -> int:
    """After a restore: how many of those erased since had come back."""
    ids = marks.erased()
    back = list(Patient.objects.filter(id__in=ids))
    for patient in back:
        _begin(Actor(patient.clinic_id), patient)
    for id_ in ids:
        marks.note_erasing(id_)
        carry_out(id_)
    return len(back)


@transaction.atomic
def _begin(actor: Actor, patient: Patient) -> None:
    hidden = {"is_erased": True, "is_archived": True, "consents_to_training": False}
    Patient.objects.filter(id=patient.id).update(**hidden)
    phones.revoke_all(actor, patient)
    patient.loans.filter(ended_at=None).update(ended_at=Greatest(timezone.now(), "started_at"))
    patient.loans.update(patient=None)
    job = jobs.enqueue(actor.clinic_id, ERASE_JOB, patient.id, Queue.TRAINING)
    Erasure.objects.update_or_create(
        id=patient.id, clinic_id=actor.clinic_id, defaults={"job": job}
    )
    audit.record(actor, "patient.erase", patient.id)
    marks.note_erasing(patient.id)


def _drop_failed_imports(patient: Patient) -> None:
    failed = Transfer.objects.filter(job__kind=kinds.IMPORT, job__state=State.FAILED)
    for one in failed.filter(clinic=patient.clinic).exclude(path="") if patient.is_imported else []:
        default_storage.delete(one.path)
        one.path, one.problems = "", [*one.problems, DROPPED]
        one.save(update_fields=["path", "problems"])
