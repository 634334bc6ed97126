"""Run a method on one labelled recording, and pair its answer with the truth.

The method gets the signals and the exercise, and never the labels. A recording that it refuses is
a failed outcome, but a damaged model raises `ModelError`.
"""

from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from ml.armuse.classifying import ArmUse, classify_arms
from ml.armuse.dataset import LabelledArmRecording
from ml.armuse.movements import OTHER, Movement, centres_in, labels_at, seconds_of
from ml.core.errors import InputError, ModelError
from ml.core.marks import Span
from ml.core.results import Count
from ml.datasets.recordings import LabelledRecording
from ml.model_store.folder import Model
from ml.pipelines.counting import analyse
from ml.pipelines.exercises import known_exercise
from ml.quality.grading import graded
from ml.recognition.exercise import KnownExercise
from ml.scoring.scores import Fraction, Fractions, Outcome, Prediction


@dataclass(frozen=True)
class ArmOutcome:
    """How well a recording's arm movements were classified."""

    subject: str
    exercise: str
    cohort: str
    spans: Fraction  # the labelled spans whose commonest predicted label is the true one
    movements: Fraction  # by how many the classes' numbers are off in all, over the true number
    samples: dict[str, Fraction] = field(default_factory=dict)  # labelled rightly, by true class
    failure: str = ""

    def fractions(self) -> Fractions:
        return {
            "span_accuracy": self.spans,
            "balanced_accuracy": self.samples,
            "movement_error": self.movements,
        }


def outcome_of(
    labelled: LabelledRecording,
    model: Model | None = None,
    method: str | None = None,
    expected: KnownExercise | None = None,
) -> Outcome:
    """Count the recording as `analyse` does, and classify its repetitions if they have labels.

    `expected` is what is known of its exercise. By default, that is what the library says.
    """
    expected = expected or known_exercise(labelled.exercise)
    try:
        recording = labelled.read()
        result = analyse(
            recording,
            labelled.kind,
            model,
            labelled.exercise,
            method=method,
            changes_sides=expected.changes_sides,
            expected=expected,
        ).result
        if model and any(labelled.labels):
            result = graded(recording, result, model, labelled.exercise)
    except ModelError:
        raise
    except InputError as error:
        return replace(labelled.outcome(None), failure=str(error))
    return outcome_from(labelled, result, bool(model and model.grader_for(labelled.exercise)))


def live_outcome_of(
    labelled: LabelledRecording, model: Model | None = None, expected: KnownExercise | None = None
) -> Outcome:
    """Count the recording as a stream would be counted. A live count is never shown as certain."""
    from ml.pipelines.replay import live_spans  # it loads PyTorch

    expected = expected or known_exercise(labelled.exercise)
    try:
        spans = live_spans(labelled.read(), labelled.kind, labelled.exercise, model, expected)
    except ModelError:
        raise
    except InputError as error:
        return replace(labelled.outcome(None), failure=str(error))
    return labelled.outcome(spans, needs_review=True)


def outcome_from(labelled: LabelledRecording, result: Count, has_classes: bool) -> Outcome:
    predictions = [Prediction(one.label, bool(one.label_sure)) for one in result.repetitions]
    # A classifier that was given no repetitions has still missed the labelled ones.
    given = (predictions or [Prediction()]) if has_classes else []
    return labelled.outcome(spans_in(result), result.needs_review, given)


def spans_in(result: Count) -> list[Span]:
    return [Span(found.start_s, found.phase_s, found.end_s) for found in result.repetitions]


def arm_outcome_of(labelled: LabelledArmRecording, model: Model | None = None) -> ArmOutcome:
    """Classify the labelled arm's movements. A failure misses every span, and has no samples."""
    try:
        recording = labelled.read()
        use = classify_arms(recording, model, labelled.arm_in(recording).side)[0]
    except ModelError:
        raise
    except InputError as error:
        who, missed = (labelled.person, labelled.exercise, labelled.cohort), len(_spans(labelled))
        return ArmOutcome(*who, (0, missed), (missed, missed), failure=str(error))
    return arm_outcome_from(labelled, use)


def arm_outcome_from(labelled: LabelledArmRecording, use: ArmUse) -> ArmOutcome:
    times_s, centres_s = seconds_of(np.arange(len(use.worn))), seconds_of(centres_in(len(use.worn)))
    # Each sample gets the label of the nearest window.
    found = use.labels[np.searchsorted((centres_s[1:] + centres_s[:-1]) / 2, times_s)]
    truth = labels_at(labelled.truth(use.arm.duration_s + 1), times_s, "")
    spans, right = _spans(labelled), 0
    for span in spans:
        first, stop = np.searchsorted(times_s, [span.start_s, span.end_s])
        votes = Counter(found[min(first, len(found) - 1) : max(stop, first + 1)])
        right += votes.most_common(1)[0][0] == span.label
    numbers = Counter(span.label for span in spans if span.label != OTHER)
    true_number = numbers.total()
    numbers.subtract(movement.label for movement in use.movements)
    return ArmOutcome(
        labelled.person,
        labelled.exercise,
        labelled.cohort,
        spans=(right, len(spans)),
        movements=(sum(map(abs, numbers.values())), true_number),
        samples={
            label: (int((found[truth == label] == label).sum()), int((truth == label).sum()))
            for label in set(truth) - {""}
        },
    )


def _spans(labelled: LabelledArmRecording) -> list[Movement]:
    """The spans to score. One labelled `other` counts only if the recording has no more."""
    return [one for one in labelled.movements if one.label != OTHER or not labelled.movements[1:]]
