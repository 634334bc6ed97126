"""Find timed holds: the stretches in which a posture other than the resting one is kept."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ml.core.expectation import Expectation
from ml.core.flags import Flag
from ml.core.marks import Span
from ml.core.recording import Array
from ml.signals.motion import RATE_HZ, Motion, blur, runs
from ml.signals.postures import apart_deg, mean_up

LEAST_HOLD_S = 2.0
STEADY_DEG_S = 14.0  # balancing wobbles below this; getting into position is faster
OTHER_POSTURE_DEG = 12.0
LEAST_POSTURE_DEG, RANGE_SHARE = 4.0, 0.25  # where the exercise is known to tilt the sensor little
LONGEST_CHANGE_S = 3.0


class Hold(NamedTuple):
    span: Span  # with getting into and out of position
    held_s: float


def find_holds(motion: Motion, expected: Expectation) -> tuple[list[Hold], Flag | None]:
    """Return the holds, and a flag if there is reason to doubt them."""
    wanted_deg = RANGE_SHARE * (expected.range_deg or np.inf)
    other_deg = float(np.clip(wanted_deg, LEAST_POSTURE_DEG, OTHER_POSTURE_DEG))
    up = blur(motion.acc[:, motion.has_acc], 0.4)
    up /= np.linalg.norm(up, axis=2, keepdims=True) + 1e-9
    tilting = apart_deg(up, np.concatenate([up[:1], up[:-1]])) * RATE_HZ
    turning = np.linalg.norm(blur(motion.gyr, 0.4), axis=2).max(1)
    speed = blur(np.maximum(tilting, turning / 2), 0.3)
    steady = (speed < STEADY_DEG_S) & motion.seen
    edge = RATE_HZ // 2
    first_up, last_up = mean_up(up[:edge]), mean_up(up[-edge:])
    away = np.minimum(apart_deg(up, first_up), apart_deg(up, last_up)) > other_deg
    stretches = [one for run in runs(away & motion.seen) for one in _postures(*run, up, steady)]
    holds = _in_order([hold for one in stretches if (hold := _hold(*one, up, speed, other_deg))])
    if holds and apart_deg(first_up, last_up) <= 2 * OTHER_POSTURE_DEG:
        return holds, None
    if holds:
        return holds, Flag("ends_in_other_posture")
    start, stop = max(runs(steady), key=lambda run: run[1] - run[0], default=(0, 0))
    if stop - start < LEAST_HOLD_S * RATE_HZ:
        return [], Flag("no_hold")
    start_s, end_s = start / RATE_HZ, (stop - 1) / RATE_HZ
    return [Hold(Span(start_s, None, end_s), end_s - start_s)], Flag("hold_may_be_rest")


def _postures(start: int, stop: int, up: Array, steady: Array) -> list[tuple[int, int]]:
    """Cut a stretch away from rest wherever one held posture leads straight into another."""
    kept = [
        (start + first, start + last)
        for first, last in runs(steady[start:stop])
        if last - first >= LEAST_HOLD_S * RATE_HZ
    ]
    cuts = [
        (before[1] + after[0]) // 2
        for before, after in pairwise(kept)
        if apart_deg(mean_up(up[slice(*before)]), mean_up(up[slice(*after)]))
        > 2 * OTHER_POSTURE_DEG
    ]
    return list(pairwise([start, *cuts, stop]))


def _in_order(holds: list[Hold]) -> list[Hold]:
    """Remove overlaps. Where one hold leads into the next, they meet halfway."""
    for number, (before, after) in enumerate(pairwise(holds)):
        if after.span.start_s < before.span.end_s:
            meet_s = (after.span.start_s + before.span.end_s) / 2
            holds[number] = before._replace(span=holds[number].span._replace(end_s=meet_s))
            holds[number + 1] = after._replace(span=after.span._replace(start_s=meet_s))
    return holds


def _hold(start: int, stop: int, up: Array, speed: Array, other_deg: float) -> Hold | None:
    """Return the hold within one stretch away from rest. A brief wobble does not end it."""
    calm = start + np.flatnonzero(speed[start:stop] < STEADY_DEG_S)
    if len(calm) < max(LEAST_HOLD_S * RATE_HZ, (stop - start) / 3):
        return None
    posture = mean_up(up[calm])
    there = start + np.flatnonzero(apart_deg(up[start:stop], posture) < other_deg / 2)
    arrives, leaves = (there[0], there[-1]) if len(there) > len(calm) / 2 else (calm[0], calm[-1])
    begins, ends = start - _settles(speed[start::-1]), stop - 1 + _settles(speed[stop - 1 :])
    span = Span(begins / RATE_HZ, float(arrives + leaves) / 2 / RATE_HZ, ends / RATE_HZ)
    return Hold(span, float(leaves - arrives) / RATE_HZ)


def _settles(speed: Array) -> int:
    """Return the number of samples until a change of posture has died down."""
    change = speed[: int(LONGEST_CHANGE_S * RATE_HZ)]
    return int(np.argmax(change <= max(change[0] / 5, 1.5 * change.min())))
