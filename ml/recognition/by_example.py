"""Compare a set's signature with that of another set."""

import math
from functools import lru_cache

import numpy as np
import scipy

from ml.core.recording import GRAVITY, Array
from ml.core.signatures import ACC_POINTS, SHAPE_POINTS, Signature, Trace
from ml.recognition.observed import NOISE_M_S2
from ml.recognition.places import busiest, place_of
from ml.recognition.shapes import (
    MIRROR,
    NOISE_M,
    SHIFTS,
    energy,
    shape_in,
    size,
    travel_error_m,
    trust,
    unexplained,
)

# A distance is the share of the movement, in size, that the example leaves unexplained. It is
# given as a multiple of this share, so that up to 1 fits.
FITTING_SHARE = 0.335
# More is allowed for sets whose own repetitions differ, or whose tempos do.
SPREAD_ALLOWANCE, TEMPO_ALLOWANCE, USUAL_SPREAD = 0.5, 0.25, 0.2
# And for jumps and other jolting movements, which no two sets repeat closely.
JOLTING_M_S2, JOLTING_POWER, MOST_FOR_JOLTING = 1.0, 0.25, 1.7
SHAPE_WEIGHT = 0.3  # beside the acceleration's, with a gyroscope, and more if gravity shows little
SIZES = np.geomspace(0.3, 3, 9)  # of the example's range, since patients have good and bad days
SIZE_COST, SHIFT_COST, MIRROR_COST, VIBRATION_COST = 0.2, 0.1, 0.04, 0.15
TURN_SCALES, TRAVEL_SCALES = (0.8, 1.25), (0.7, 1.4)
PUSH_WEIGHT = 1.3  # of the acceleration's length, beside its direction
STARTS = (np.arange(ACC_POINTS)[:, None] + np.arange(ACC_POINTS)) % ACC_POINTS
WARP = 3  # points by which two repetitions may be out of step
# A sensor that sits on the body as it did in the example speaks for the exercise. One that does not
# says little, as it may have been put on another way round.
SAME_WAY_GAIN, SAME_WAY_RAD = 0.22, 0.6
STAYING = 100.0  # in (m/s²)², far less than gravity's pull on the fit and more than a faint tilt's


@lru_cache(maxsize=256)  # a set of a session is named, and then checked against the same examples
def distance_to_example(seen: Signature, example: Signature) -> float | None:
    """Up to 1 fits. Return None if no sensor that moved was worn at the same place in both."""
    distances = [_distance(pairs, seen, example) for pairs in _pairings(seen, example)]
    return min(distances, default=None)


def _pairings(seen: Signature, example: Signature) -> list[list[tuple[Trace, Trace]]]:
    """Match the sensors by place, on the same side and on the other."""
    main, its_main = busiest(seen), busiest(example)
    if not place_of(main.place) or not place_of(its_main.place):
        return [[(main, its_main)]]
    if main.place == its_main.place and not (seen.traces[1:] or example.traces[1:]):
        return [[(main, its_main)]]
    pairings = []
    for side, its_side in (("left", "left"), ("left", "right"), ("right", "left")):
        theirs = _by_place(example, its_side)
        pairs = [(one, theirs[at]) for at, one in _by_place(seen, side).items() if at in theirs]
        shows_most = any(
            size(shape_in(one)) > size(shape_in(main)) / 2
            or size(shape_in(other)) > size(shape_in(its_main)) / 2
            for one, other in pairs
        )
        if shows_most and pairs not in pairings:
            pairings.append(pairs)
    return pairings


def _by_place(signature: Signature, working: str) -> dict[str, Trace]:
    places = ((place_of(trace.place), trace) for trace in signature.traces)
    return {place.in_pattern(working): trace for place, trace in places if place}


def _distance(pairs: list[tuple[Trace, Trace]], seen: Signature, example: Signature) -> float:
    main, its_main = max(pairs, key=lambda pair: sum(size(shape_in(one)) for one in pair))
    slower = seen.moving_s / example.moving_s
    felt, its_felt = _felt(main, slower**0.5), _felt(its_main, slower**-0.5)
    share = _by_acceleration(felt, its_felt)
    shaking, its_shaking = seen.vibration + 0.1, example.vibration + 0.1
    share += VIBRATION_COST * abs(np.log(shaking / its_shaking))
    if main.has_gyroscope and its_main.has_gyroscope:
        # Gravity does not show a turn about the vertical, nor what the other sensors do.
        weight = SHAPE_WEIGHT + (1 - SHAPE_WEIGHT) * _hidden(pairs, main, its_main)
        share += weight * (_by_shape(pairs, max(seen.moving_s, example.moving_s)) - share)
    allowance = 1 + SPREAD_ALLOWANCE * (seen.spread + example.spread - 2 * USUAL_SPREAD)
    jolting = max((shaking * its_shaking) ** 0.5 / JOLTING_M_S2, 1)
    allowance *= min(jolting**JOLTING_POWER, MOST_FOR_JOLTING)
    return float(share / FITTING_SHARE / allowance / (1 + TEMPO_ALLOWANCE * abs(np.log(slower))))


def _hidden(pairs: list[tuple[Trace, Trace]], *mains: Trace) -> float:
    """The share of the two sets' movement that their main sensors' acceleration does not show."""
    whole = sum(energy(shape_in(trace)) for pair in pairs for trace in pair)
    shown = sum(energy(shape_in(trace) * [1, 1, 0, 1, 1, 1]) for trace in mains)
    return float(1 - shown / (whole + 1e-9))


def _by_shape(pairs: list[tuple[Trace, Trace]], moving_s: float) -> float:
    """Return the share of the movement that the example does not explain."""
    weighing, error_m = trust(moving_s), travel_error_m(moving_s)
    left, total = np.zeros((2 * SHAPE_POINTS, len(SIZES))), NOISE_M**2
    for one, other in pairs:
        seen, patterns = shape_in(one) * weighing, SIZES[:, None, None] * shape_in(other) * weighing
        starts = np.concatenate([seen[SHIFTS], seen[SHIFTS] * MIRROR])
        left += unexplained(starts, patterns, TURN_SCALES, TRAVEL_SCALES, error_m)
        total += float(energy(seen))
    start_costs = np.r_[_shift_costs(SHAPE_POINTS), _shift_costs(SHAPE_POINTS) + MIRROR_COST]
    costs = start_costs[:, None] + SIZE_COST * np.abs(np.log(SIZES))
    return float((np.sqrt(left / total) + costs).min())


def _by_acceleration(seen: Array, example: Array) -> float:
    """Turn the example's sensor onto the set's (Kabsch), and warp its time to fit (DTW)."""
    turned, cost = _turned_onto(seen, example)
    its_mean, power, its_power = turned.mean(0), seen.var(0).sum(), turned.var(0).sum()
    shares = []
    for scale in (1, math.sqrt((power + NOISE_M_S2**2) / (its_power + NOISE_M_S2**2))):
        apart = scipy.spatial.distance.cdist(
            seen, its_mean + scale * (turned - its_mean), "sqeuclidean"
        )
        total = power + scale**2 * its_power + NOISE_M_S2**2
        shares.append(math.sqrt(_warped(apart.tolist()) / total) + SIZE_COST * abs(math.log(scale)))
    return max(min(shares) + cost, 0)


def _turned_onto(seen: Array, example: Array) -> tuple[Array, float]:
    """Return the example begun, mirrored and turned as fits the set best, and the cost of that."""
    starts = example[STARTS]
    products = starts[..., :3].swapaxes(1, 2) @ seen[:, :3]
    # The last third is turned no farther than is needed, in case it was worn the same way.
    left, _, right = np.linalg.svd(np.concatenate([products, products + STAYING * np.eye(3)]))
    left, right = (np.concatenate([one[:ACC_POINTS], one]) for one in (left, right))
    handedness = np.repeat([-1, 1, 1], ACC_POINTS)  # the first third is mirrored
    left[..., 2] *= (handedness * np.linalg.det(left @ right))[:, None]
    turns = left @ right
    shared = (turns * np.tile(products, (3, 1, 1))).sum((1, 2))
    shared += np.tile(starts[..., 3] @ seen[:, 3], 3)
    apart = (np.vdot(seen, seen) + np.vdot(example, example) - 2 * shared).clip(0) / ACC_POINTS
    angles = np.arccos(((np.trace(turns, axis1=1, axis2=2) - 1) / 2).clip(-1, 1))
    gains = SAME_WAY_GAIN * np.exp(-((angles / SAME_WAY_RAD) ** 2))
    gains[:ACC_POINTS] = -MIRROR_COST
    costs = np.tile(_shift_costs(ACC_POINTS), 3) - gains
    total = seen.var(0).sum() + example.var(0).sum() + NOISE_M_S2**2
    best = (np.sqrt(apart / total) + costs).argmin()
    turned = starts[best % ACC_POINTS]
    turned[:, :3] = turned[:, :3] @ turns[best]
    return turned, float(costs[best])


def _felt(trace: Trace, tempo: float) -> Array:
    """Return the acceleration's direction and its length. A slower movement pushes less."""
    acc = np.fromiter(trace.acc_cm_s2, float).reshape(ACC_POINTS, 3) / 100
    length = np.linalg.norm(acc, axis=1, keepdims=True) + 1e-9
    push = (length - length.mean()) * tempo + length.mean() - GRAVITY
    return np.concatenate([acc / length * GRAVITY, PUSH_WEIGHT * push], axis=1)


def _warped(apart: list[list[float]]) -> float:
    """The mean cost along the cheapest way through the table, with steps of equal weight."""
    above = [0.0] + [np.inf] * ACC_POINTS
    for i, row in enumerate(apart):
        here = [np.inf] * (ACC_POINTS + 1)
        for j in range(max(i - WARP, 0), min(i + WARP + 1, ACC_POINTS)):
            here[j + 1] = min(above[j] + row[j], above[j + 1], here[j]) + row[j]
        above = here
    return above[-1] / (2 * ACC_POINTS)


def _shift_costs(points: int) -> Array:
    """A set is less likely to be the example the farther round the loop it begins."""
    return np.asarray(SHIFT_COST * (1 - np.abs(1 - 2 * np.arange(points) / points)))
