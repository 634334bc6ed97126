"""Compare a set's signature with an exercise's movement."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from ml.core.recording import Array
from ml.core.signatures import SHAPE_POINTS, Signature, Trace
from ml.movements.body import track
from ml.movements.description import Description, Side
from ml.movements.paths import Path, path_of
from ml.recognition.patterns import AS_DESCRIBED, SIZES, as_described, patterns_of
from ml.recognition.places import Place, busiest, is_free, layouts, own_places, part_of, worn_at
from ml.recognition.shapes import (
    FELT_M,
    LEVEL,
    MIRROR,
    NOISE_M,
    SHIFTS,
    TRAVEL,
    TURN,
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
# To one sensor nearly every exercise is a swing, and only the travel tells one from another. So it
# weighs up to this much more, in a repetition that is quick enough for it to be known well.
LONE_TRAVEL_GAIN, LONE_TRAVEL_S = 1.2, 4.0
# These shares are added, so that of two exercises with one shape the likelier is nearer.
SIZE_COSTS = 0.04 * np.abs(np.log(SIZES))
MIRROR_COST = 0.06
REVERSED_COST = 0.42  # for resting where the exercise turns back, which makes a set unsure at worst
RULED_OUT_COST = 2.0  # the same, if the set surely rests there and nobody would
TIRING_M = 0.1  # hips lowered this far, or a foot or an arm raised this far, cannot rest there
ELSEWHERE_COST = 0.16  # for a sensor with no place that is not where the phone goes
UNCONVINCING = 0.9  # the least distance of such a sensor, and of a lone one that turns too far
# No joint goes far beyond the largest size. This is the cost of the logarithm of the excess.
EXCESS_COST, EXCESS_SHARE, EXCESS_DEG = 1.5, 1.15, 8.0
EXCESS_COST_OF_SEVERAL = 0.5  # sensors, whose shapes show whether other joints merely helped
IDLE_COST, IDLE_FACTOR = 0.5, 2.2  # for a part that moves that many times too little, or less
PLAIN_M = 0.04  # the size of a shape that is plainly a movement, such as a turn of 23°
STILL_WEIGHT, FREE_WEIGHT = 0.3, 0.04  # of places that should keep still, or may do as they like
# A sensor that shows less than this share of the movement proves little.
GOOD_VIEW, POOR_VIEW_FACTOR = 0.45, 1.3
SWING_DEG = 45.0  # less may be a bent wrist, a lean, or a push that was taken for a tilt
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
    """One sensor's shape beside what the movement would make of it at one place."""

    part: str
    seen_m: float
    expected_m: float
    left: Array  # the unexplained energy, as (plain or mirrored, first point, size)
    weight: float
    shown_m: float  # how much of the movement it can show
    excess: float  # the logarithm of how much farther it turns than the joints allow
    is_astray: bool  # it moves far more than the exercise could move it


def fit_movement(signature: Signature, exercise: Description, in_turn: bool) -> Fit | None:
    """Return None if these sensors cannot tell. `in_turn` says that a repetition has both sides.

    A sensor whose accelerometer and gyroscope disagree is left out, as its shape is not the body's.
    """
    sound = tuple(trace for trace in signature.traces if trace.is_sound)
    if not sound:  # it still shows a plain swing where there should be none
        fit = _fit_anywhere(signature, exercise, in_turn)
        return fit if fit and fit.distance == ASTRAY else None
    fit = _fit_anywhere(replace(signature, traces=sound), exercise, in_turn)
    unsound = worn_at([one.place for one in signature.traces if not one.is_sound], exercise)
    lacks_best = any(Place(place.part, "") in own_places(exercise)[:1] for place in unsound)
    return fit._replace(limit=np.inf) if fit and lacks_best else fit


def _fit_anywhere(signature: Signature, exercise: Description, in_turn: bool) -> Fit | None:
    found = []
    for number, layout in enumerate(layouts(signature, exercise)):
        fit = _fit_layout(signature, layout, exercise, in_turn)
        if fit:
            elsewhere = max(fit.distance + ELSEWHERE_COST / FITTING_SHARE, UNCONVINCING)
            found.append(fit._replace(distance=elsewhere) if number else fit)
        if not found or found[0].distance <= UNCONVINCING:
            break
    nearest = min(found, key=lambda fit: fit.distance, default=None)
    # A phone in a bag or a pouch swings in its own way with each stride.
    is_carried = exercise.movement.travels and turn_deg(shape_in(busiest(signature))) < STRIDE_DEG
    return nearest and nearest._replace(limit=np.inf if is_carried else found[0].limit)


def _fit_layout(
    signature: Signature, layout: dict[Trace, Place], exercise: Description, in_turn: bool
) -> Fit | None:
    @cache  # a place that names no side is the same place whichever side worked
    def sensor(trace: Trace, name: str) -> _Sensor:
        return _sensor(trace, name, exercise, in_turn, signature.moving_s, is_alone=len(layout) < 2)

    sides: tuple[Side, ...] = ("left", "right")
    fits = []
    for side in sides:
        sensors = [sensor(trace, place.in_pattern(side)) for trace, place in layout.items()]
        fits.append(_fit_side(sensors, exercise, side, in_turn, signature.is_from_rest))
    known = sorted((fit for fit in fits if fit), key=lambda fit: fit.distance)
    if not known:
        return None
    nearest, is_sided = known[0], exercise.sides != "together" and not in_turn
    is_clear = is_sided and all(fit.distance > nearest.distance + SIDE_MARGIN for fit in known[1:])
    limit = nearest.limit if len(known) == len(sides) else np.inf
    return Fit(nearest.distance, nearest.side if is_clear else None, limit)


def _fit_side(
    sensors: list[_Sensor], exercise: Description, side: Side, in_turn: bool, is_from_rest: bool
) -> Fit | None:
    path, is_astray = path_of(exercise.movement), any(sensor.is_astray for sensor in sensors)
    if (shown_m := max(sensor.shown_m for sensor in sensors)) < FELT_M:
        return Fit(ASTRAY, side) if is_astray else None
    shares = _shares(sensors, side)
    rounds = (1 + in_turn) * (not path.flowing) * np.arange(SHAPE_POINTS) / SHAPE_POINTS
    away = np.sin(np.pi * rounds) ** 2  # how far from the exercise's start the set would begin
    fitting = FITTING_SHARE_OF_SEVERAL if sensors[1:] else FITTING_SHARE
    if is_from_rest and not in_turn and _is_tiring(path):
        distance = float((shares + REVERSED_COST * away + RULED_OUT_COST * away**4).min() / fitting)
    else:
        as_begun = (shares + REVERSED_COST * away).min() / fitting
        distance = float(min(as_begun, max(shares.min() / fitting, UNSURE)))
    if sensors[0].excess and not sensors[1:]:
        distance = max(distance, UNCONVINCING)
    best_place = own_places(exercise)[:1]
    whole_m = sum(size(as_described(path, one.in_pattern(side), in_turn)) for one in best_place)
    if shown_m < GOOD_VIEW * whole_m:
        return Fit(distance * POOR_VIEW_FACTOR, side, UNLIKE if is_astray else np.inf)
    return Fit(distance, side)


@lru_cache(maxsize=256)
def _is_tiring(path: Path) -> bool:
    """Whether nobody would begin and end a set at its far pose, as with a leg held in the air."""
    if len(path.strokes) != 2:  # a set of several stages may be cut at any of them
        return False
    ends = np.stack([path.start, path.far])
    hips_m, ankle_m, arm_m = (
        np.diff(track(ends, place)[1][:, 2])[0]
        for place in ("waist", "left_ankle", "left_upper_arm")
    )
    return bool(max(-hips_m, ankle_m, arm_m - hips_m) > TIRING_M)


def _sensor(
    trace: Trace,
    name: str,
    exercise: Description,
    in_turn: bool,
    moving_s: float,
    *,
    is_alone: bool,
) -> _Sensor:
    path, shape, weighing = path_of(exercise.movement), shape_in(trace), trust(moving_s)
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
    excess = 0.0
    if weight == 1:
        most_deg = _most_deg(path, name, in_turn=in_turn, has_gyroscope=trace.has_gyroscope)
        excess = float(np.log(max(turn_deg(shape) / most_deg, 1)))
    is_astray = size(shape * weighing.clip(max=1)) > most_m + 2 * expected_m
    is_astray |= excess > 0 and turn_deg(shape) > SWING_DEG
    if is_alone:
        weighing[TRAVEL] *= 1 + LONE_TRAVEL_GAIN / (1 + (moving_s / LONE_TRAVEL_S) ** 4)
    seen, patterns = shape * weighing, patterns * weighing
    starts = np.concatenate([seen[SHIFTS], seen[SHIFTS] * MIRROR])
    scales = TURN_SCALES, TRAVEL_SCALES
    left = unexplained(starts, np.concatenate(patterns), *scales, travel_error_m(moving_s))
    return _Sensor(
        part_of(name),
        size(seen),
        size(patterns[AS_DESCRIBED, 0]),
        left.reshape(2, SHAPE_POINTS, len(SIZES), -1).min(3),
        weight,
        shown_m,
        excess,
        is_astray,
    )


@lru_cache(maxsize=512)
def _most_deg(path: Path, name: str, *, in_turn: bool, has_gyroscope: bool) -> float:
    """The joints' limits distort the largest size, so that it may turn a part more than its due."""
    patterns = patterns_of(path, name, in_turn=in_turn, has_gyroscope=has_gyroscope)
    due_deg = SIZES[-1] * turn_deg(patterns[AS_DESCRIBED])
    return float(EXCESS_SHARE * min(turn_deg(patterns[-1]), due_deg) + EXCESS_DEG)


def _shares(sensors: list[_Sensor], side: Side) -> Array:
    """Return the unexplained share, with its costs, for each point at which the loop may begin."""
    total = NOISE_M**2 + sum(one.weight * one.seen_m**2 for one in sensors)
    left = sum(one.weight * one.left for one in sensors)
    mirror_costs = np.array([0, MIRROR_COST] if side == "left" else [MIRROR_COST, 0])
    shares = np.sqrt(left / total) + SIZE_COSTS + mirror_costs[:, None, None]
    excess = sum(one.excess * one.seen_m**2 for one in sensors) / total
    excess_cost = EXCESS_COST_OF_SEVERAL if sensors[1:] else EXCESS_COST
    return np.asarray(shares.min((0, 2)) + excess_cost * excess + _idleness(sensors))


def _idleness(sensors: list[_Sensor]) -> float:
    """The cost of a part that should do much of the movement and hardly moves, on either side."""
    sizes: dict[str, Array] = {}
    for one in sensors:
        if one.weight == 1:
            own = np.array([one.seen_m, one.expected_m]) + NOISE_M
            sizes[one.part] = np.maximum(sizes.get(one.part, 0), own)
    if not sizes:
        return 0.0
    seen, expected = (np.array(list(sizes.values())) / np.max(list(sizes.values()), 0)).T
    lacking = np.log(expected / (IDLE_FACTOR * seen)).clip(0, 1) * (expected > GOOD_VIEW)
    return IDLE_COST * float(lacking.max())
