"""Run a method on reviewed recordings. The method is handed the signals and nothing else."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from ml.counting import analyse
from ml.errors import InputError, ModelError
from ml.models.folder import Model
from ml.quality.grading import graded
from ml.results import Count
from ml.scoring.scores import Answer, Outcome
from ml.segmentation.marks import Span
from ml.training.arm_lessons import ArmLesson
from ml.training.lessons import Lesson

Taught = TypeVar("Taught", Lesson, ArmLesson)


def outcome_of(lesson: Lesson, model: Model | None = None) -> tuple[Outcome, str | None]:
    """The outcome, and why the method failed if it did. A failure is scored as wrong."""
    try:
        recording = lesson.read()
        result = analyse(recording, lesson.kind, model, lesson.exercise).result
        if model and any(lesson.labels):
            result = graded(recording, result, model, lesson.exercise)
    except ModelError:
        raise
    except InputError as error:
        return lesson.beside(None), str(error)
    return outcome_from(lesson, result, bool(model and model.grader_for(lesson.exercise))), None


def outcome_from(lesson: Lesson, result: Count, has_classes: bool) -> Outcome:
    answers = [Answer(one.label, bool(one.label_sure)) for one in result.repetitions]
    return lesson.beside(
        spans_in(result), result.needs_review, (answers or [Answer()]) * has_classes
    )


def spans_in(result: Count) -> list[Span]:
    return [Span(found.start_s, found.phase_s, found.end_s) for found in result.repetitions]


def folds_of(lessons: Sequence[Taught], split: str, number: int) -> list[list[Taught]]:
    """Divide by `subject`, or by `execution` as Urbani 2024 does, with each exercise spread out."""
    rng = np.random.default_rng(0)  # not the training's seed, so that methods meet the same folds
    if split == "subject":
        people = sorted({lesson.person for lesson in lessons})
        if len(people) < 2:
            raise InputError(
                "The set has one person, so none is left to score. Use --split execution."
            )
        place = dict(zip(people, rng.permutation(len(people)), strict=True))
        folds = [[one for one in lessons if place[one.person] % number == n] for n in range(number)]
    else:
        if len(lessons) < 2:
            raise InputError("The set has one recording, so none is left to score.")
        mixed = sorted(
            (lessons[i] for i in rng.permutation(len(lessons))), key=lambda x: x.exercise
        )
        folds = [mixed[n::number] for n in range(number)]
    return [fold for fold in folds if fold]
