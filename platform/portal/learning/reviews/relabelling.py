"""Keep models, scores and exports true when a set is moved, renamed, voided or restored."""

from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet

from portal.accounts.models import AuditEntry
from portal.care.models import Patient
from portal.executions.models import Annotation, Execution
from portal.learning.evaluation import accuracy_cache
from portal.learning.labelled_sets import exporting
from portal.learning.models import ClassTrial, ModelVersion, Transfer, Trial
from portal.learning.reviews import labels
from portal.learning.reviews.queue import ask_for_scores
from portal.learning.training import runs
from portal.learning.versions import retiring


@transaction.atomic
def relabelled(
    execution: Execution, former_patient_id: UUID, former_exercise_id: UUID | None
) -> None:
    """Call this in the transaction of the correction, once the execution has been saved."""
    first_review = execution.annotations.order_by("created_at").first()
    if first_review is None:  # no model, score or export has used a set with no review
        return
    patient = Patient.objects.get(id=execution.patient_id)
    runs.lock(patient.clinic_id)
    is_moved = patient.id != former_patient_id
    is_renamed = execution.exercise_id != former_exercise_id
    is_void = not labels.sets_of(patient.clinic_id).filter(id=execution.id).exists()
    exports = Transfer.objects.filter(patients=former_patient_id).exclude(
        job__finished_at__lt=first_review.created_at
    )
    if is_moved:
        _follow_in_models(execution, patient, former_patient_id)
        for export in exports:
            _follow_in_export(export, patient, former_patient_id)
    if is_moved or is_renamed or is_void:
        exporting.drop(patient.clinic_id, exports)
        Trial.objects.filter(execution=execution).delete()
        ClassTrial.objects.filter(execution=execution).delete()
    accuracy_cache.forget(patient.clinic_id)
    if execution.annotations.filter(purpose__in=Annotation.BLIND).exists() or is_moved:
        ask_for_scores(patient.clinic_id)


def _follow_in_models(execution: Execution, patient: Patient, former_patient_id: UUID) -> None:
    """A model that learned from the set has learned from the patient who really did it."""
    trained = ModelVersion.objects.filter(annotations__execution=execution).distinct()
    for version in trained:
        if not version.patients.filter(id=patient.id).exists():
            version.patients.add(patient)
            # These scored it on someone whom it was thought never to have seen.
            version.trials.filter(execution__patient=patient).delete()
            version.class_trials.filter(execution__patient=patient).delete()
        if not version.annotations.filter(execution__patient=former_patient_id).exists():
            version.patients.remove(*version.patients.filter(id=former_patient_id))
    if not patient.consents_to_training:
        retiring.retire(patient.clinic_id, trained)


def _follow_in_export(export: Transfer, patient: Patient, former_patient_id: UUID) -> None:
    """Whoever made or downloaded the export has seen a set of this patient's."""
    if export.patients.filter(id=patient.id).exists():
        return
    export.patients.add(patient)
    entries = list(AuditEntry.objects.filter(patient_id=former_patient_id, object_id=export.id))
    for entry in entries:
        entry.pk, entry.patient_id = None, patient.id
    AuditEntry.objects.bulk_create(entries)


def withdraw(execution: Execution, annotations: QuerySet[Annotation]) -> None:
    """They stay in the set's history, and score nothing from now on."""
    for trials in (Trial.objects, ClassTrial.objects):
        trials.filter(execution=execution, annotation__in=annotations).delete()
    if annotations.filter(purpose__in=Annotation.BLIND).exists():
        accuracy_cache.forget(execution.patient.clinic_id)
        ask_for_scores(execution.patient.clinic_id)
    annotations.update(purpose=Annotation.Purpose.WITHDRAWN)
