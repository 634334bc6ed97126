"""Split a clinic's reviews into those that train its models and those that test them."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import NamedTuple
from uuid import UUID

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from ml.api.files import LEAST_PEOPLE, LabelledRecording, labels_for
from portal.care.models import Patient
from portal.executions import marks
from portal.executions.models import Annotation, Execution, ExecutionQuerySet
from portal.executions.signals import signals_of

HOLD_OUT_EVERY = 3  # people, or recordings where there are too few people


class TrainingSplit(NamedTuple):
    training_set: list[Annotation]
    by_recording: list[str]  # the exercises that are tested on other recordings, not other people
    notes: list[str]


def sets_of(clinic_id: UUID) -> ExecutionQuerySet:
    """The sets that may train or test a model: in the record, and of a known exercise."""
    sets = Execution.objects.sets().filter(is_exercise_doubted=False)
    return sets.filter(patient__clinic_id=clinic_id, patient__is_erased=False)


def blind(clinic_id: UUID) -> QuerySet[Annotation]:
    """Each set's newest audit or imported label. A reviewer who saw the count may be biased."""
    all_blind = Annotation.objects.filter(purpose__in=Annotation.BLIND)
    newer = all_blind.filter(execution=OuterRef("execution"), revision__gt=OuterRef("revision"))
    return _real(_of_clinic(clinic_id)).filter(~Exists(newer), purpose__in=Annotation.BLIND)


def divide(clinic_id: UUID) -> TrainingSplit:
    newest = _of_clinic(clinic_id).filter(execution__annotation=F("id"))
    real = list(_real(newest).order_by("id"))
    allowed = [one for one in real if one.execution.patient.consents_to_training]
    audits = list(blind(clinic_id))
    train_people = _people(allowed)
    few = sorted(code for code, people in train_people.items() if len(people) < LEAST_PEOPLE)
    held_out = _held_out(clinic_id, train_people, _people(audits))
    # By id, so that a recording is kept back for good.
    kept_back = {
        one.execution_id
        for one in audits
        if _code(one) in few and one.execution_id.int % HOLD_OUT_EVERY == 0
    }
    training_set = [
        one
        for one in allowed
        if one.execution.patient not in held_out and one.execution_id not in kept_back
    ]
    left_out = {
        "their patients have not agreed to training": len(real) - len(allowed),
        "they are simulated": newest.count() - len(real),
        "they are kept back to judge the model": len(allowed) - len(training_set),
    }
    notes = [f"Reviewed sets left out because {why}: {n}." for why, n in left_out.items() if n]
    return TrainingSplit(training_set, few, notes)


def may_still_train_on(clinic_id: UUID, training_set: Sequence[Annotation]) -> bool:
    """False once a review is withdrawn, its set voided, moved or renamed, or its consent ended."""
    allowed = _of_clinic(clinic_id).filter(execution__patient__consents_to_training=True)
    then = {(one.id, one.execution.patient_id, one.execution.exercise_id) for one in training_set}
    return then <= set(allowed.values_list("id", "execution__patient", "execution__exercise"))


def labelled_of(annotation: Annotation) -> LabelledRecording:
    execution = annotation.execution
    assert annotation.count is not None
    return LabelledRecording(
        name=str(execution.id),
        person=str(execution.patient_id),
        cohort=execution.patient.cohort,
        exercise=execution.named_exercise.code,
        kind=execution.named_exercise.counted_as,
        count=annotation.count,
        marks=marks.spans_of(annotation.repetitions),
        labels=labels_for([one["label"] for one in annotation.repetitions or []], annotation.label),
        read=partial(signals_of, execution),
    )


def _held_out(
    clinic_id: UUID, train_people: dict[str, set[Patient]], test_people: dict[str, set[Patient]]
) -> set[Patient]:
    """The test patients: a third of each exercise's cohorts, among those no model has seen."""
    seen = set(Patient.objects.filter(clinic_id=clinic_id).exclude(models_trained=None))
    plenty = [own for own in train_people.values() if len(own) >= LEAST_PEOPLE]
    # Those who are one of an exercise's few go last, since it would be left with nothing to learn.
    rare = {patient for own in train_people.values() if len(own) < LEAST_PEOPLE for patient in own}
    held_out: set[Patient] = set()
    exercises = sorted(train_people, key=lambda code: (len(train_people[code]), code))
    for cohort, code in product(Patient.Cohort.values, exercises):  # patients first
        if train_people[code] not in plenty:
            continue
        people = {one for one in train_people[code] | test_people[code] if one.cohort == cohort}
        wanted = max(round(len(people) / HOLD_OUT_EVERY), 1)
        # One with no audit yet is kept back too, or the first model would use everyone up.
        order = {p: (p not in test_people[code], p in rare, p.fold, p.id) for p in people - seen}
        for patient in sorted(order, key=order.__getitem__):
            enough = len(people - (train_people[code] - held_out)) >= wanted
            needed = any(patient in own and len(own - held_out) < LEAST_PEOPLE for own in plenty)
            if not (enough or needed):
                held_out.add(patient)
    return held_out


def _of_clinic(clinic_id: UUID) -> QuerySet[Annotation]:
    sensed = sets_of(clinic_id).filter(is_self_reported=False)
    own = Annotation.objects.filter(execution__in=sensed, count__isnull=False)
    standing = own.exclude(purpose=Annotation.Purpose.WITHDRAWN)
    return standing.select_related("execution__patient", "execution__exercise")


def _real(annotations: QuerySet[Annotation]) -> QuerySet[Annotation]:
    """A model that counts real people is neither trained nor tested on simulated recordings."""
    in_demo = Q(execution__patient__clinic__is_demo=True)
    return annotations.filter(Q(execution__is_simulated=False) | in_demo)


def _people(annotations: Sequence[Annotation]) -> dict[str, set[Patient]]:
    people = defaultdict(set)
    for annotation in annotations:
        people[_code(annotation)].add(annotation.execution.patient)
    return people


def _code(annotation: Annotation) -> str:
    return annotation.execution.named_exercise.code
