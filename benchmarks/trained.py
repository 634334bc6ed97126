"""What the benchmarks of trained methods share: one training, scored on what it never saw."""

import time
from pathlib import Path
from typing import NamedTuple

from ml.readers.labelled import read_set
from ml.scoring.evaluation import folds_of, outcome_of
from ml.scoring.scores import Outcome
from ml.training.crossing import unseen_outcomes
from ml.training.lessons import Lesson, lessons_in
from ml.training.methods import Recipe


class Task(NamedTuple):
    folder: Path
    method: str
    split: str
    fold: int
    folds: int
    minutes: float = 30


class Result(NamedTuple):
    task: Task
    outcomes: list[Outcome]
    untrained: list[Outcome]  # of the same recordings
    seconds: float  # of training alone
    weights: int  # of the largest network
    methods: list[str]  # what it chose for each exercise


def lessons_of(folder: Path) -> list[Lesson]:
    return lessons_in(read_set(folder), lambda _: None)


def result_of(task: Task, lessons: list[Lesson] | None = None) -> Result:
    """With `lessons`, it learns from those alone."""
    everything = lessons_of(task.folder)
    fold = folds_of(everything, task.split, task.folds)[task.fold]
    recipe, reported_at = Recipe(method=task.method, minutes=task.minutes), []
    answers, card = unseen_outcomes(
        lessons or everything, fold, recipe, lambda _: reported_at.append(time.monotonic())
    )
    return Result(
        task,
        [outcome for outcome, _ in answers],
        [outcome_of(lesson)[0] for lesson in fold],
        reported_at[-1] - recipe.began,
        max(entry.weights for entry in card.exercises.values()),
        [entry.method for entry in card.exercises.values()],
    )
