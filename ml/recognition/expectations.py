"""What a counter should be told about an exercise, before it has found anything."""

from collections.abc import Sequence

import numpy as np

from ml.core.expectation import NOTHING_KNOWN, Expectation
from ml.core.recording import GRAVITY, Array
from ml.movements.body import SIDES, other_side
from ml.movements.checks import felt_at
from ml.movements.description import Description
from ml.movements.paths import path_of
from ml.recognition.exercise import KnownExercise
from ml.recognition.patterns import as_described
from ml.recognition.places import worn_at
from ml.recognition.shapes import FELT_M, felt_deg, size, turn_deg
from ml.signals.motion import Motion

MARCHING_S = 2.5  # lifting each foot in turn in less time than this looks like walking
LONG_HOLD_S = 5
PLAIN_TILT_DEG = 18.0  # half as much again as a hold must tilt a sensor to be found


def expectation_of(exercise: KnownExercise | None, motion: Motion) -> Expectation:
    if exercise is None:
        return NOTHING_KNOWN
    ranges_deg = [max(map(felt_deg, example.traces)) for example in exercise.examples]
    if not (description := exercise.description):
        return Expectation(range_deg=min(ranges_deg, default=None))
    movement, path = description.movement, path_of(description.movement)
    places = worn_at(motion.places, description)
    shapes = [as_described(path, place.in_pattern(side)) for place in places for side in SIDES]
    if shapes and size(largest := max(shapes, key=size)) > FELT_M:
        ranges_deg.append(max(turn_deg(largest), _push_deg(largest, path.seconds.sum())))
    return Expectation(
        walking=movement.travels or _marches(description),
        standing_up=stands_up(description),
        holding=(description.dose.hold_s or 0) >= LONG_HOLD_S,
        range_deg=min(ranges_deg, default=None),
    )


def stands_up(exercise: Description) -> bool:
    movement = exercise.movement
    return movement.position == "sitting" and any("seat" in pose.lifts for pose in movement.poses)


def has_stages(exercise: Description) -> bool:
    """Whether one side's repetition may swing a sensor more than once, as a step-up does."""
    movement = exercise.movement
    steps_out = exercise.sides == "in_turn" and len(movement.poses) > 1
    return steps_out or stands_up(exercise) or len(path_of(movement).strokes) > 2


def shows_both_holds(exercise: KnownExercise | None, places: Sequence[str]) -> bool:
    """Whether a hold on either side tilts one of these sensors, as a lunge tilts both thighs."""
    if not (exercise and exercise.description):
        return False
    path = path_of(exercise.description.movement)
    names = (place.in_pattern("left") for place in worn_at(places, exercise.description))
    return any(
        all(felt_at(one, path).tilt_deg > PLAIN_TILT_DEG for one in (name, other_side(name)))
        for name in names
    )


def _push_deg(shape: Array, moving_s: float) -> float:
    """The tilt that would change the acceleration as much as a smooth travel out and back does."""
    travel_m = np.linalg.norm(np.ptp(shape[:, 3:], axis=0))
    return float(np.degrees(travel_m * (2 * np.pi / moving_s) ** 2 / GRAVITY))


def _marches(exercise: Description) -> bool:
    movement = exercise.movement
    lifts_foot = any("foot" in pose.lifts for pose in movement.poses)
    is_quick = float(path_of(movement).seconds.sum()) < MARCHING_S
    return (
        exercise.sides == "in_turn" and movement.position == "standing" and lifts_foot and is_quick
    )
