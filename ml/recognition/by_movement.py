"""Compare a set's signature with an exercise's movement."""

from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.core.signatures import SHAPE_POINTS, Signature, Trace
from ml.movements.description import Description, Side
from ml.movements.paths import path_of
from ml.recognition.patterns import AS_DESCRIBED, SIZES, as_described, patterns_of
from ml.recognition.places import Place, busiest, is_free, layouts, own_places, part_of
from ml.recognition.shapes import (
    FELT_M,
    LEVEL,
    MIRROR,
    NOISE_M,
    SHIFTS,
    TURN,
    energy,
    shape_in,
    size,
    travel_error_m,
    trust,
    turn_deg,
    unexplained,
)

# A distance is the share of the movement, in size, that the pattern leaves unexplained. It is
# given as a multiple of this share, so that up to 1 fits.
FITTING_SHARE = 0.55
FITTING_SHARE_OF_SEVERAL = 0.6  # sensors, which leave more unexplained even of the right exercise
# Between 1 and `UNLIKE` nothing is said. `ASTRAY` is for a sensor that should not have moved.
UNSURE, UNLIKE, ASTRAY = 1.1, 1.25, 1.8
TURN_SCALES, TRAVEL_SCALES = (0.72, 1.25), (0.5, 1.4)  # one sensor's freedom within a size
# These shares are added, so that of two exercises with one shape the likelier is nearer.
SIZE_COSTS = 0.04 * np.abs(np.log(SIZES))
MIRROR_COST = 0.06
REVERSED_COST = 0.42  # for resting where the exercise turns back, which makes a set unsure at worst
ELSEWHERE_COST = 0.12  # for a sensor with no place that is not where the phone goes
ELSEWHERE = 0.9  # and the least distance that it can have then
# No joint goes far beyond the largest size. This is the cost of the logarithm of the excess.
EXCESS_COST, EXCESS_SHARE, EXCESS_DEG = 1.5, 1.15, 8.0
IDLE_COST, IDLE_FACTOR = 0.5, 2.2  # for a part that moves that many times too little, or less
PLAIN_M = 0.04  # the size of a shape that is plainly a movement, such as a turn of 23°
STILL_WEIGHT, FREE_WEIGHT = 0.3, 0.04  # of places that should keep still, or may do as they like
# A sensor that shows less than this share of the movement proves little.
GOOD_VIEW, POOR_VIEW_FACTOR = 0.45, 1.3
STRIDE_DEG = 75.0  # the most that walking turns a sensor above the knee
SIDE_MARGIN = 0.08  # by which one side must be nearer than the other, to be named


class Fit(NamedTuple):
    """How near a set is to an exercise."""

    distance: float  # up to 1 fits
    side: Side | None = None  # the side that worked, if the sensors show it
    limit: float = UNLIKE  # beyond this it is another exercise; infinite if nothing could show that
    is_by_example: bool = False  # the person's own examples decided it

    @property
    def rules_out(self) -> bool:
        return self.distance > self.limit


class _Sensor(NamedTuple):
    """One sensor's shape beside what the movement would make of it, if one side worked."""

    part: str
    seen: Array  # as if the left side had worked
    patterns: Array
    weight: float
    shown_m: float  # how much of the movement it can show
    is_astray: bool  # it moves far more than the exercise could move it


def fit_movement(signature: Signature, exercise: Description, in_turn: bool) -> Fit | None:
    """Return None if these sensors cannot tell. `in_turn` says that a repetition has both sides."""
    found = []
    for number, layout in enumerate(layouts(signature, exercise)):
        fit = _fit_layout(signature, layout, exercise, in_turn)
        if fit:
            elsewhere = max(fit.distance + ELSEWHERE_COST / FITTING_SHARE, ELSEWHERE)
            found.append(fit._replace(distance=elsewhere) if number else fit)
        if not found or found[0].distance <= ELSEWHERE:
            break
    nearest = min(found, key=lambda fit: fit.distance, default=None)
    # A phone in a bag or a pouch swings in its own way with each stride.
    is_carried = exercise.movement.travels and turn_deg(shape_in(busiest(signature))) < STRIDE_DEG
    return nearest and nearest._replace(limit=np.inf if is_carried else found[0].limit)


def _fit_layout(
    signature: Signature, layout: dict[Trace, Place], exercise: Description, in_turn: bool
) -> Fit | None:
    sides: tuple[Side, ...] = ("left", "right")
    fits = [_fit_side(signature, layout, exercise, side, in_turn) for side in sides]
    known = sorted((fit for fit in fits if fit), key=lambda fit: fit.distance)
    if not known:
        return None
    nearest, is_sided = known[0], exercise.sides != "together" and not in_turn
    is_clear = is_sided and all(fit.distance > nearest.distance + SIDE_MARGIN for fit in known[1:])
    limit = nearest.limit if len(known) == len(sides) else np.inf
    return Fit(nearest.distance, nearest.side if is_clear else None, limit)


def _fit_side(
    signature: Signature,
    layout: dict[Trace, Place],
    exercise: Description,
    side: Side,
    in_turn: bool,
) -> Fit | None:
    path = path_of(exercise.movement)
    sensors = [
        _sensor(trace, place.in_pattern(side), side, exercise, in_turn, trust(signature.moving_s))
        for trace, place in layout.items()
    ]
    is_astray = any(sensor.is_astray for sensor in sensors)
    if (shown_m := max(sensor.shown_m for sensor in sensors)) < FELT_M:
        return Fit(ASTRAY, side) if is_astray else None
    shares = _shares(sensors, travel_error_m(signature.moving_s))
    rounds = (1 + in_turn) * (not path.flowing) * np.arange(SHAPE_POINTS) / SHAPE_POINTS
    fitting = FITTING_SHARE_OF_SEVERAL if sensors[1:] else FITTING_SHARE
    as_begun = (shares + REVERSED_COST * np.sin(np.pi * rounds) ** 2).min() / fitting
    distance = float(min(as_begun, max(shares.min() / fitting, UNSURE)))
    best_place = own_places(exercise)[:1]
    whole_m = sum(size(as_described(path, one.in_pattern(side), in_turn)) for one in best_place)
    if shown_m < GOOD_VIEW * whole_m:
        return Fit(distance * POOR_VIEW_FACTOR, side, UNLIKE if is_astray else np.inf)
    return Fit(distance, side)


def _sensor(
    trace: Trace, name: str, side: Side, exercise: Description, in_turn: bool, weighing: Array
) -> _Sensor:
    path, shape = path_of(exercise.movement), shape_in(trace)
    patterns = patterns_of(path, name, in_turn=in_turn, has_gyroscope=trace.has_gyroscope)
    expected_m = size(described := as_described(path, name, in_turn))
    if is_free(name, exercise):  # once it is carried along, it may show anything
        weight, shown_m = FREE_WEIGHT, 0.0
        most_m = PLAIN_M / 2 if expected_m < PLAIN_M / 2 else np.inf
    else:
        weight = 1 if expected_m > FELT_M else STILL_WEIGHT
        shown_m = size(patterns[AS_DESCRIBED, 0])
        if not trace.has_gyroscope and size(described[:, LEVEL]) > size(described[:, TURN]):
            shown_m = min(shown_m, GOOD_VIEW * expected_m / 2)  # it takes a level push for a tilt
        # A place that has a sensor to show cheating may move more than any other.
        most_m = PLAIN_M * (2 if name in exercise.sensor_places("left") else 1)
    is_astray = size(shape * weighing.clip(max=1)) > most_m + 2 * expected_m
    seen = shape * weighing * (MIRROR if side == "right" else 1)
    return _Sensor(part_of(name), seen, patterns * weighing, weight, shown_m, is_astray)


def _shares(sensors: list[_Sensor], error_m: float) -> Array:
    """Return the unexplained share, with its costs, for each point at which the loop may begin."""
    left, total, excess = np.zeros((2, SHAPE_POINTS, len(SIZES))), NOISE_M**2, 0.0
    for _, seen, patterns, weight, _, _ in sensors:
        starts = np.concatenate([seen[SHIFTS], seen[SHIFTS] * MIRROR])
        each = unexplained(starts, np.concatenate(patterns), TURN_SCALES, TRAVEL_SCALES, error_m)
        left += weight * each.reshape(*left.shape, -1).min(3)
        total += weight * float(energy(seen))
        if weight == 1:
            most_deg = EXCESS_SHARE * turn_deg(patterns[-1]) + EXCESS_DEG
            excess += float(energy(seen) * np.log(max(turn_deg(seen) / most_deg, 1)))
    shares = np.sqrt(left / total) + SIZE_COSTS + np.array([0, MIRROR_COST])[:, None, None]
    return np.asarray(shares.min((0, 2)) + EXCESS_COST * excess / total + _idleness(sensors))


def _idleness(sensors: list[_Sensor]) -> float:
    """The cost of a part that should do much of the movement and hardly moves, on either side."""
    sizes: dict[str, Array] = {}
    for one in sensors:
        if one.weight == 1:
            own = np.array([size(one.seen), size(one.patterns[AS_DESCRIBED, 0])]) + NOISE_M
            sizes[one.part] = np.maximum(sizes.get(one.part, 0), own)
    if not sizes:
        return 0.0
    seen, expected = (np.array(list(sizes.values())) / np.max(list(sizes.values()), 0)).T
    lacking = np.log(expected / (IDLE_FACTOR * seen)).clip(0, 1) * (expected > GOOD_VIEW)
    return IDLE_COST * float(lacking.max())
