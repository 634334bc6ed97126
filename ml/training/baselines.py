"""Fit one of the baselines for each exercise."""

from collections.abc import Iterator, Sequence

from ml.baselines.methods import MODULES
from ml.baselines.swings import swing_of
from ml.models.card import Entry
from ml.signals.motion import motion_of
from ml.training.lessons import Lesson, by_exercise
from ml.training.movements import movements_in
from ml.training.run import Run

MOST_LESSONS = 100


def train_baseline(run: Run, method: str, lessons: Sequence[Lesson]) -> Iterator[tuple[str, Entry]]:
    for code, own in run.in_turn(by_exercise(lessons), f"Fitting {method}"):
        taught = []
        for lesson in run.while_in_time(own[:MOST_LESSONS], 0.6):
            motion = motion_of(lesson.read())
            if spans := movements_in(lesson, motion):
                taught.append((swing_of(motion), spans))
        if taught:
            file = run.keep_arrays(MODULES[method].fit(taught))
            yield code, Entry(method=method, kind=own[0].kind, file=file)
