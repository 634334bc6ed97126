"""Compare a set's signature with an exercise's movement."""

from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.core.signatures import SHAPE_POINTS, Signature, Trace
from ml.movements.body import SIDES
from ml.movements.description import Description, Side
from ml.movements.paths import Path, path_of
from ml.recognition.patterns import AS_DESCRIBED, SIZES, as_described, patterns_of
from ml.recognition.places import ARM, Place, layouts, part_of
from ml.recognition.shapes import MIRROR, SHIFTS, energy, shape_in, size, trust, unexplained

# A distance is the share of the movement, in size, that the pattern does not explain. It is given
# as a multiple of this share, so that up to 1 fits.
FITTING_SHARE = 0.55
TURN_SCALES, TRAVEL_SCALES = (0.72, 1.25), (0.5, 1.4)  # one sensor's freedom within a size
# These shares are added, so that of two exercises with one shape the likelier is nearer.
SIZE_COSTS = 0.04 * np.abs(np.log(SIZES))
SHIFT_COSTS = 0.08 * np.sin(np.pi * np.arange(SHAPE_POINTS) / SHAPE_POINTS) ** 2
MIRROR_COST = 0.06
ELSEWHERE_COST = 0.12  # for a sensor with no place that is not where the phone goes
# Sizes of a shape, in metres. A turn of 10° has a size of 0.02.
NOISE_M, FELT_M, PLAIN_M = 0.005, 0.008, 0.04
STILL_WEIGHT, FREE_WEIGHT = 0.3, 0.04
SIDE_MARGIN = 0.08  # by which one side must be nearer than the other, to be named


class Fit(NamedTuple):
    """How near a set is to an exercise."""

    distance: float  # up to 1 fits
    side: Side | None = None  # the side that worked, if the sensors show it
    is_firm: bool = True  # if not, a large distance does not rule the exercise out
    is_by_example: bool = False  # the person's own examples decided it


def fit_movement(signature: Signature, exercise: Description, in_turn: bool) -> Fit | None:
    """Return None if these sensors cannot tell. `in_turn` says that a repetition has both sides."""
    path, found = path_of(exercise.movement), list[Fit]()
    for number, layout in enumerate(layouts(signature, exercise)):
        left, right = (_share(signature, layout, exercise, path, side, in_turn) for side in SIDES)
        if left is None and right is None and not number:
            return None
        shares = [1.0 if share is None else share for share in (left, right)]
        distance = (min(shares) + ELSEWHERE_COST * bool(number)) / FITTING_SHARE
        is_sided = exercise.sides != "together" and not in_turn
        is_clear = is_sided and abs(shares[0] - shares[1]) / FITTING_SHARE > SIDE_MARGIN
        side: Side = "left" if shares[0] < shares[1] else "right"
        # A sensor that the exercise only carries along may be the one that was counted.
        is_firm = not any(_is_blind(trace, place, path) for trace, place in layout.items())
        is_open = any(place.side in SIDES for place in layout.values()) and None in (left, right)
        found.append(Fit(distance, side if is_clear else None, is_firm and not is_open))
    return min(found, key=lambda fit: fit.distance, default=None)


def _share(
    signature: Signature,
    layout: dict[Trace, Place],
    exercise: Description,
    path: Path,
    side: str,
    in_turn: bool,
) -> float | None:
    """Return the share that is unexplained if that side worked, or None if it cannot be told."""
    weighing = trust(signature.moving_s)
    left, total = np.zeros((2, SHAPE_POINTS, len(SIZES))), NOISE_M**2
    is_felt, is_astray = False, False
    for trace, place in layout.items():
        name, seen = place.in_pattern(side), shape_in(trace) * weighing
        patterns = patterns_of(path, name, in_turn=in_turn, has_gyroscope=trace.has_gyroscope)
        expected_m = size(as_described(path, name, in_turn))
        is_free = _is_free(name, exercise, in_turn)
        weight = FREE_WEIGHT if is_free else 1 if expected_m > FELT_M else STILL_WEIGHT
        is_felt |= not is_free and size(patterns[AS_DESCRIBED, 0]) > FELT_M
        is_astray |= expected_m < PLAIN_M / 2 and size(seen) > PLAIN_M + 2 * expected_m
        left += weight * _unexplained(
            seen * MIRROR if side == "right" else seen, patterns * weighing
        )
        total += weight * float(energy(seen))
    if not is_felt:
        return 1.0 if is_astray else None
    costs = np.array([0, MIRROR_COST])[:, None, None] + SHIFT_COSTS[:, None] + SIZE_COSTS
    return float((np.sqrt(left / total) + costs).min())


def _unexplained(seen: Array, patterns: Array) -> Array:
    """Return the best variant's remainder as (mirrored or not, starting point, size)."""
    starts = np.concatenate([seen[SHIFTS], seen[SHIFTS] * MIRROR])
    left = unexplained(starts, np.concatenate(patterns), TURN_SCALES, TRAVEL_SCALES)
    return np.asarray(left.reshape(2, SHAPE_POINTS, len(SIZES), -1).min(3))


def _is_free(name: str, exercise: Description, in_turn: bool) -> bool:
    """Whether a place may do as it likes, as the arms may in a squat."""
    side = None if in_turn or exercise.sides == "together" else "left"
    own = {exercise.phone_place("left"), *exercise.sensor_places(side)}
    part = part_of(name)
    if name in own or part not in (*ARM, "head"):
        return False
    uses_arms = any(place and place.endswith(ARM) for place in own)
    return part == "head" or not uses_arms or (name.startswith("right_") and side is not None)


def _is_blind(trace: Trace, place: Place, path: Path) -> bool:
    """Whether most of the movement is hidden from a sensor, as it has no gyroscope."""
    if trace.has_gyroscope:
        return False
    name = place.in_pattern(place.side)
    shown = patterns_of(path, name, in_turn=False, has_gyroscope=False)[AS_DESCRIBED, 0]
    whole_m = size(as_described(path, name, False))
    return whole_m > FELT_M and size(shown) < 0.6 * whole_m
