"""Erase a patient: hide them at once, and remove their rows and files in a job that can resume."""

from collections.abc import Iterable
from datetime import timedelta
from uuid import UUID

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import Q
from django.utils import timezone

from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care import phones
from portal.care.models import Patient
from portal.custody import consent, files
from portal.custody.models import Erasure
from portal.executions.models import Execution
from portal.jobs import services as jobs
from portal.jobs.models import Job, Queue
from portal.learning import boards

ERASE_JOB = "erase"
MARKS = "erased"  # an empty file for each, which outlasts a restore of the database
BATCH = 200
STRAGGLERS_FOR = timedelta(days=1)


def begin(actor: Actor, patient: Patient) -> None:
    actor.require_admin()
    _begin(actor, patient)


def carry_out(patient_id: UUID) -> None:
    if patient := Patient.objects.filter(id=patient_id).first():
        consent.take_back(patient)
        consent.drop_exports(patient, only_of_consenting=False)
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


def erased_ids() -> set[str]:
    marked = (path.removeprefix(f"{MARKS}/") for path in files.under(MARKS))
    return _ids([*marked, *map(str, Erasure.objects.values_list("id", flat=True))])


def erase_again(also: Iterable[str]) -> int:
    """After a restore: how many of those erased since had come back."""
    ids = erased_ids() | _ids(also)
    back = list(Patient.objects.filter(id__in=ids))
    for patient in back:
        _begin(Actor(patient.clinic_id), patient)
    for id_ in ids:
        _mark(id_)
        carry_out(UUID(id_))
    return len(back)


@transaction.atomic
def _begin(actor: Actor, patient: Patient) -> None:
    hidden = {"is_erased": True, "is_archived": True, "consents_to_training": False}
    Patient.objects.filter(id=patient.id).update(**hidden)
    phones.revoke_all(actor, patient)
    patient.loans.all().delete()
    job = jobs.enqueue(actor.clinic_id, ERASE_JOB, patient.id, Queue.TRAINING)
    Erasure.objects.update_or_create(
        id=patient.id, clinic_id=actor.clinic_id, defaults={"job": job}
    )
    audit.record(actor, "patient.erase", patient.id)
    _mark(str(patient.id))


def _mark(patient_id: str) -> None:
    default_storage.save(f"{MARKS}/{patient_id}", ContentFile(b""))


def _ids(texts: Iterable[str]) -> set[str]:
    found = set()
    for text in texts:
        try:
            found.add(str(UUID(text)))
        except ValueError:
            continue
    return found
