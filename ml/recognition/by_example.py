"""Compare a set's signature with that of another set."""

from functools import lru_cache

import numpy as np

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
FITTING_SHARE = 0.34
# More is allowed for sets whose own repetitions differ, or whose tempos do.
SPREAD_ALLOWANCE, TEMPO_ALLOWANCE, USUAL_SPREAD = 0.5, 0.25, 0.2
SHAPE_WEIGHT = 0.3  # beside the acceleration's, with a gyroscope, and more if gravity shows little
SIZES = np.geomspace(0.3, 3, 9)  # of the example's range, since patients have good and bad days
SIZE_COST, SHIFT_COST, MIRROR_COST, VIBRATION_COST = 0.2, 0.1, 0.04, 0.15
TURN_SCALES, TRAVEL_SCALES = (0.8, 1.25), (0.7, 1.4)
PUSH_WEIGHT = 1.3  # of the acceleration's length, beside its direction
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
    share += VIBRATION_COST * abs(np.log((seen.vibration + 0.1) / (example.vibration + 0.1)))
    if main.has_gyroscope and its_main.has_gyroscope:
        # Gravity does not show a turn about the vertical, nor what the other sensors do.
        weight = SHAPE_WEIGHT + (1 - SHAPE_WEIGHT) * _hidden(pairs, main, its_main)
        share += weight * (_by_shape(pairs, max(seen.moving_s, example.moving_s)) - share)
    allowance = 1 + SPREAD_ALLOWANCE * (seen.spread + example.spread - 2 * USUAL_SPREAD)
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
    starts = example[(np.arange(ACC_POINTS)[:, None] + np.arange(ACC_POINTS)) % ACC_POINTS]
    starts = np.concatenate([starts, starts * [1, -1, 1, 1], starts])
    products = starts[..., :3].swapaxes(1, 2) @ seen[:, :3]
    # The last third is turned no farther than is needed, in case it was worn the same way.
    products[-ACC_POINTS:] += STAYING * np.eye(3)
    left, _, right = np.linalg.svd(products)
    left[..., 2] *= np.linalg.det(left @ right)[:, None]
    turns = left @ right
    starts[..., :3] = starts[..., :3] @ turns
    total = seen.var(0).sum() + example.var(0).sum() + NOISE_M_S2**2
    angles = np.arccos(((np.trace(turns, axis1=1, axis2=2) - 1) / 2).clip(-1, 1))
    gains = SAME_WAY_GAIN * np.exp(-((angles / SAME_WAY_RAD) ** 2))
    gains[ACC_POINTS:-ACC_POINTS] = -MIRROR_COST
    costs = np.tile(_shift_costs(ACC_POINTS), 3) - gains
    best = (np.sqrt(((starts - seen) ** 2).sum(2).mean(1) / total) + costs).argmin()
    larger = np.sqrt((seen.var(0).sum() + NOISE_M_S2**2) / (example.var(0).sum() + NOISE_M_S2**2))
    shares = []
    for scale in (1, larger):
        pattern = starts[best].mean(0) + scale * (starts[best] - starts[best].mean(0))
        apart = ((seen[:, None] - pattern) ** 2).sum(2)
        total = seen.var(0).sum() + pattern.var(0).sum() + NOISE_M_S2**2
        shares.append(np.sqrt(_warped(apart.tolist()) / total) + SIZE_COST * abs(np.log(scale)))
    return max(float(min(shares) + costs[best]), 0)


def _felt(trace: Trace, tempo: float) -> Array:
    """Return the acceleration's direction and its length. A slower movement pushes less."""
    acc = np.reshape(trace.acc_cm_s2, (ACC_POINTS, 3)) / 100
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
