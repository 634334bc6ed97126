"""Try models on blindly reviewed sets that they never saw. Only workers import this."""

from collections.abc import Callable, Sequence
from importlib.metadata import version as release
from uuid import UUID

from ml import counting
from ml.errors import ModelError
from ml.readers import reading
from ml.scoring import matching
from ml.scoring.comparison import is_within_one
from ml.scoring.evaluation import outcome_of
from ml.scoring.scores import Outcome
from ml.segmentation.marks import Span
from portal.executions.models import Annotation
from portal.learning import choices, labels
from portal.learning.counting import note_fault, opened
from portal.learning.models import ModelVersion, Trial

NEWEST_SCORED = 3  # and those in use. Older models keep the trials that they have.
SOFTWARE = f"{release('reprise-rehab')}-{counting.VERSION}-{reading.VERSION}"


def score_clinic(clinic_id: UUID, report: Callable[[float], None] = lambda _: None) -> None:
    """Make each trial that is missing or out of date. Each is stored as it is made."""
    truths = list(labels.blind(clinic_id).order_by("execution__exercise"))
    newest = ModelVersion.objects.filter(clinic_id=clinic_id).order_by("-number")[:NEWEST_SCORED]
    in_use = {choice.version for choice in choices.all_current(clinic_id).values()}
    due = [
        pair for version in {None, *newest, *in_use} for pair in _due(clinic_id, version, truths)
    ]
    damaged = set()
    for number, (trial, truth) in enumerate(due):
        report(number / len(due))
        code = labels.lesson_of(truth).exercise
        if (trial.version, code) not in damaged:
            try:
                _make(trial, truth)
            except ModelError as error:
                assert trial.version
                note_fault(trial.version, code, str(error))
                damaged.add((trial.version, code))


def outcome_in(trial: Trial) -> Outcome:
    found = None if trial.found is None else [Span(*marks) for marks in trial.found]
    return labels.lesson_of(trial.annotation).beside(found, trial.needs_review)


def _due(
    clinic_id: UUID, version: ModelVersion | None, truths: Sequence[Annotation]
) -> list[tuple[Trial, Annotation]]:
    made = Trial.objects.filter(version=version, execution__patient__clinic_id=clinic_id)
    known = set(made.values_list("annotation", "counter"))
    patients = set(version.patients.values_list("id", flat=True)) if version else set()
    executions = set(version.annotations.values_list("execution", flat=True)) if version else set()
    due = []
    for truth in truths:
        execution, lesson = truth.execution, labels.lesson_of(truth)
        counter, saw_patient = f"{SOFTWARE}-{lesson.kind}", execution.patient_id in patients
        fair = version is None or (
            version.counts(lesson.exercise)
            and execution.id not in executions
            and (not saw_patient or lesson.exercise in version.by_recording)
        )
        if fair and (truth.id, counter) not in known:
            trial = Trial(version=version, counter=counter, saw_patient=saw_patient)
            due.append((trial, truth))
    return due


def _make(trial: Trial, truth: Annotation) -> None:
    model = opened(trial.version) if trial.version else None
    outcome, _ = outcome_of(labels.lesson_of(truth), model)
    marked = outcome.marked
    Trial.objects.update_or_create(
        version=trial.version,
        execution=truth.execution,
        defaults={
            "annotation": truth,
            "counter": trial.counter,
            "saw_patient": trial.saw_patient,
            "found": outcome.found,
            "count": None if outcome.found is None else len(outcome.found),
            "needs_review": outcome.needs_review,
            "within_one": is_within_one(outcome),
            "true_marks": len(outcome.truth),
            "found_marks": len(marked),
            "strict_hits": matching.strict(outcome.truth, marked).hits,
            "thesis_hits": matching.thesis(outcome.truth, marked).hits,
        },
    )
