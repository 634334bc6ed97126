"""Find, name and count the sets in a recording of a whole session."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ml.core.marks import Span
from ml.core.recording import Recording
from ml.core.results import CountedSet, Segmentation
from ml.core.sets import LEAST_REPETITIONS, Stretch, between_rests
from ml.movements.description import Side
from ml.pipelines.counting import analyse
from ml.recognition.exercise import KnownExercise
from ml.recognition.naming import name_set
from ml.recognition.observed import Observed
from ml.signals.motion import motion_of

SPARE_S = 2.0

# Counts one stretch as an exercise of the plan, or as an unnamed set.
Counter = Callable[[Recording, KnownExercise | None], CountedSet]


class FoundSet(NamedTuple):
    """One set of a session. The marks and flags in `counted` are timed from the stretch's start."""

    stretch: Stretch
    exercise: KnownExercise | None  # one of the plan's, or None if it fits none of them
    side: Side | None  # where the sensors or the plan tell
    alike: tuple[KnownExercise, ...]  # others that fit as well. If any, the name is a guess.
    counted: CountedSet

    @property
    def start_s(self) -> float:
        """When its first repetition starts, on the recording's clock."""
        return round(self.stretch.from_s + self.counted.result.repetitions[0].start_s, 3)

    @property
    def end_s(self) -> float:
        return round(self.stretch.from_s + self.counted.result.repetitions[-1].end_s, 3)


def count_as(recording: Recording, exercise: KnownExercise | None) -> CountedSet:
    """Count one set with the standard model."""
    if exercise is None:
        return analyse(recording)
    return analyse(
        recording, exercise.kind, changes_sides=exercise.changes_sides, expected=exercise
    )


def split_session(
    recording: Recording, plan: Sequence[KnownExercise] = (), count: Counter = count_as
) -> list[FoundSet]:
    """Return the sets in order. Their stretches do not overlap.

    Raises `InputError` if the recording cannot be counted.
    """
    found = []
    for group in between_rests(analyse(recording).result.repetitions):
        from_s = max(group[0].start_s - SPARE_S, 0)
        stretch = Stretch(round(from_s, 3), round(group[-1].end_s + SPARE_S, 3))
        own = stretch.of(recording)
        spans = [Span(one.start_s - from_s, None, one.end_s - from_s) for one in group]
        naming = name_set(Observed(motion_of(own)), Segmentation(spans), plan)
        counted = count(own, naming.exercise)
        if counted.result.count >= LEAST_REPETITIONS:
            found.append(FoundSet(stretch, naming.exercise, naming.side, naming.alike, counted))
    return found
