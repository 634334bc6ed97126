"""Find, name and count the sets in a recording of a whole session."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ml.core.flags import Flag
from ml.core.recording import Recording, motion_sensors
from ml.core.results import CountedSet
from ml.core.sets import LEAST_REPETITIONS, Stretch
from ml.movements.description import Side
from ml.pipelines.counting import MUSCLES_ONLY, analyse
from ml.pipelines.sessions.bouts import CLOSE_FIT, HOLD_MARGIN_S, Bout, at_rests, bouts_in
from ml.pipelines.sessions.naming import travels
from ml.recognition.by_example import distance_to_example
from ml.recognition.exercise import KnownExercise
from ml.signals.faults import check_countable

SPARE_S = 2.5  # before and after a set, so that the counter sees how it begins and ends
MOST_SPARE_S = 10.0
# Numbers of repetitions, and how alike so many must be. A few stray movements can be quite alike.
LEAST_LIKENESS = ((3, 4, 6), (0.8, 0.76, 0.5))
LEAST_WALK_S = 30.0  # a shorter walk is only a way to the next exercise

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
    check_countable(recording)
    bouts = (bout for bout in bouts_in(recording, plan) if not bout.is_walking_about)
    sets = list(filter(_is_set, _joined(bouts)))
    meetings_s = [(before.end_s + after.start_s) / 2 for before, after in pairwise(sets)]
    rooms_s = pairwise([0, *meetings_s, math.inf])
    found = []
    for bout, room_s in zip(sets, rooms_s, strict=False):
        name, (stretch, own) = bout.name, _stretch_of(bout, recording, *room_s)
        counted = count(own, name.exercise)
        if _bears_out(counted, bout, recording):
            doubt = name.doubt if name.exercise or not plan else Flag("unnamed")
            counted = _with_doubt(counted, doubt)
            found.append(FoundSet(stretch, name.exercise, name.side, name.alike, counted))
    return found


def _joined(bouts: Iterable[Bout]) -> list[Bout]:
    """Join bouts of one exercise that no rest divides, and drop any stray movement between them."""
    joined: list[Bout] = []
    for bout in bouts:
        for number in reversed(range(len(joined))):
            before = joined[number]
            spans = [*before.spans, *bout.spans]
            if len(at_rests(spans)) > 1:
                break
            if _are_one_exercise(before, bout):
                longer = max(before, bout, key=lambda one: len(one.spans))
                bout, joined = longer._replace(spans=spans, seen_in=None), joined[:number]
                break
            if len(before.spans) >= LEAST_REPETITIONS:
                break
        joined.append(bout)
    return joined


def _are_one_exercise(one: Bout, other: Bout) -> bool:
    if one.name.exercise and one.name.exercise is other.name.exercise:
        return one.name.side == other.name.side or None in (one.name.side, other.name.side)
    if not (one.signature and other.signature):
        return one.signature is other.signature and one.name == other.name
    if max(one.name.distance, other.name.distance) <= 1 and not one.name.alike:
        return False
    distance = distance_to_example(one.signature, other.signature)
    return distance is not None and distance <= 1


def _is_set(bout: Bout) -> bool:
    """Tell a set from stray movements. The more it is like the plan, the less else is needed."""
    name, count = bout.name, len(bout.spans)
    if travels(name.exercise):
        return bout.end_s - bout.start_s >= LEAST_WALK_S
    if _is_hold(bout):
        return True
    if name.exercise and name.exercise.examples and name.distance <= 1:
        return count >= (LEAST_REPETITIONS if name.distance > CLOSE_FIT else 2)
    counts, likenesses = LEAST_LIKENESS
    return count >= LEAST_REPETITIONS and bool(
        bout.likeness >= np.interp(count, counts, likenesses)
    )


def _is_hold(bout: Bout) -> bool:
    return bool(bout.name.exercise and bout.name.exercise.kind == "hold")


def _stretch_of(
    bout: Bout, recording: Recording, earliest_s: float, latest_s: float
) -> tuple[Stretch, Recording]:
    """Return the stretch in which the set was found if that will do, or else cut a new one."""
    if bout.seen_in and not bout.name.is_moved:
        from_s, until_s, _ = bout.seen_in[0]
        is_snug = max(bout.start_s - from_s, until_s - bout.end_s) <= MOST_SPARE_S
        if is_snug and earliest_s <= from_s and until_s <= latest_s:
            return bout.seen_in
    spare_s = HOLD_MARGIN_S if _is_hold(bout) else SPARE_S
    from_s = max(bout.start_s - spare_s, earliest_s)
    until_s = min(bout.end_s + spare_s, latest_s, recording.duration_s)
    stretch = Stretch(round(from_s, 3), round(until_s, 3), bout.name.is_moved)
    return stretch, stretch.of(recording)


def _bears_out(counted: CountedSet, bout: Bout, recording: Recording) -> bool:
    """Whether the count shows a set too. Muscles that work while the limb moves about do not."""
    if (
        bout.signature is None
        and motion_sensors(recording)
        and MUSCLES_ONLY in counted.result.flags
    ):
        return False
    return counted.result.count >= (1 if _is_hold(bout) else 2)


def _with_doubt(counted: CountedSet, doubt: Flag | None) -> CountedSet:
    """A name that is a guess is never said to match."""
    if doubt is None or counted.result.matches_exercise is False:
        return counted
    flags = (doubt, *counted.result.flags)
    return counted._replace(result=replace(counted.result, flags=flags, matches_exercise=None))
