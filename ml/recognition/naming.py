"""Name a set from the exercises that it may be."""

from collections.abc import Sequence
from typing import NamedTuple

from ml.core.results import Segmentation
from ml.movements.body import SIDES
from ml.movements.description import Side
from ml.recognition.by_movement import Fit
from ml.recognition.exercise import KnownExercise
from ml.recognition.observed import Observed
from ml.recognition.places import place_of
from ml.recognition.repetitions import Reading, best_reading
from ml.recognition.shapes import shape_in, size

NAMING_LIMIT = 1.35  # the farthest that a set may be from the nearest exercise and get its name
ALIKE = 0.08  # two exercises whose distances differ by less cannot be told apart
OTHER_SIDE_COST = 0.15  # so that of one exercise prescribed for each side, the right one is named


class Naming(NamedTuple):
    """The exercise that a set is, or None if it fits none of them."""

    exercise: KnownExercise | None
    side: Side | None = None  # the side that worked, if the sensors show it or the plan has one
    alike: tuple[KnownExercise, ...] = ()  # others that fit as well: if any, the name is a guess
    distance: float | None = None  # up to 1 fits well


def name_set(
    observed: Observed, found: Segmentation, candidates: Sequence[KnownExercise]
) -> Naming:
    """Name the repetitions that a segmenter found in a stretch of motion."""
    readings = [(one, best_reading(observed, found, one)) for one in candidates]
    ranked = sorted(
        (
            (_distance(one, reading.fit), number)
            for number, (one, reading) in enumerate(readings)
            if reading.fit
        )
    )
    if not ranked or ranked[0][0] > NAMING_LIMIT:
        return Naming(None)
    nearest, number = ranked[0]
    exercise, reading = readings[number]
    close = (candidates[other] for distance, other in ranked if distance < nearest + ALIKE)
    alike = tuple(one for one in close if one.code != exercise.code)
    sides = {one.working_side for one in candidates if one.code == exercise.code}
    side = _side(observed, exercise, reading) or (sides.pop() if len(sides) == 1 else None)
    return Naming(exercise, side, alike, round(nearest, 3))


def _distance(exercise: KnownExercise, fit: Fit) -> float:
    is_other_side = {fit.side, exercise.working_side} == set(SIDES)
    return fit.distance + OTHER_SIDE_COST * is_other_side


def _side(observed: Observed, exercise: KnownExercise, reading: Reading) -> Side | None:
    """With no movement to go by, it is the side whose sensor moves far more than its twin."""
    if exercise.description:
        return reading.fit.side if reading.fit and not exercise.changes_sides else None
    signature, moved = observed.signature(reading.found.spans), dict.fromkeys(SIDES, 0.0)
    for trace in signature.traces if signature else ():
        if (place := place_of(trace.place)) and place.side in moved:
            moved[place.side] = max(moved[place.side], size(shape_in(trace)))
    if moved["left"] > 2 * moved["right"]:
        return "left"
    return "right" if moved["right"] > 2 * moved["left"] else None
