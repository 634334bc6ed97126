"""A patient takes back their consent to training. Their care goes on as before."""

from datetime import datetime
from functools import partial

from django.core.files.storage import default_storage
from django.db import transaction

from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.accounts.models import AuditEntry
from portal.care.models import Patient
from portal.custody import files, marks
from portal.learning import kinds
from portal.learning.models import ModelVersion, Transfer


@transaction.atomic
def withdraw(actor: Actor, patient: Patient) -> None:
    Patient.objects.filter(id=patient.id).update(consents_to_training=False)
    take_back(patient)
    drop_exports(patient, only_of_consenting=True)
    audit.record(actor, "consent.withdraw", patient.id)
    marks.note_withdrawal(patient.id)


def withdraw_again(since: datetime) -> int:
    """After a restore: how many had withdrawn since its backup was made."""
    back = Patient.objects.filter(id__in=marks.withdrawn_since(since), consents_to_training=True)
    for patient in back:
        withdraw(Actor(patient.clinic_id), patient)
    return len(back)


@transaction.atomic
def take_back(patient: Patient) -> None:
    """Their own model goes. One of the clinic's cannot unlearn, so it is flagged."""
    ModelVersion.objects.filter(patients=patient).update(is_withdrawn_from=True)
    patient.arm_models.all().delete()
    transaction.on_commit(partial(files.remove_folder, f"{patient.id}/models"))


def drop_exports(patient: Patient, only_of_consenting: bool) -> None:
    """The labelled set that waits to be downloaded, if one ever held them."""
    if not AuditEntry.objects.filter(patient_id=patient.id, action="set.export").exists():
        return
    kept = Transfer.objects.filter(clinic_id=patient.clinic_id, job__kind=kinds.EXPORT)
    for export in (kept.filter(consenting=True) if only_of_consenting else kept).exclude(path=""):
        default_storage.delete(export.path)
        kept.filter(id=export.id).update(path="")
