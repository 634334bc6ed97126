"""Decide how two segments' angles add up, and which way is flexion.

A sensor may be strapped on any way round, so neither follows from its axes. Each clue is given as
the log of the odds that the angle as it stands is right, and the clues are added.
"""

from typing import NamedTuple

import numpy as np
import scipy

from ml.core.recording import GRAVITY, Array
from ml.joints.exercises import Course, start_share
from ml.joints.levers import joinings, rise_m
from ml.joints.pairs import Pair
from ml.joints.segments import rate_of
from ml.joints.swings import Swing
from ml.kinematics.angles import RATE_HZ

SURE = 2.5  # odds of 12 to 1
STILL_DEG = 8.0  # a segment that swings less than this changes the angle little either way
REST_DEG = 3.0  # a joint at rest stays within this for a second
MINOR_SHARE = 0.35  # of the other segment's arc. A smaller swing only helps that one along.
SQUAT_SHARE = 0.65  # of the thigh's arc, which the shin's is below in a squat
LEVERED_DEG = 45.0  # a segment that swings less does not show where its joint is
LEAST_RISE_M = 0.05
BRISK_DEG_S, BRISK_LOAD = 150.0, 0.25  # walking turns a knee faster, and jolts it by more, in g
# The bend that the levers show in a straight limb. A sensor lies on the skin and not in the bone,
# and mostly on the front, so it is off by about this much, give or take as much again.
STRAIGHT_DEG, STRAIGHT_SPREAD_DEG = -8.0, 20.0


class Joined(NamedTuple):
    """Two swings whose axes point the same way."""

    near: Swing
    far: Swing
    is_sure: bool
    levers_m: Array | None


def join(near: Swing, far: Swing, during: Array, pair: Pair, course: Course | None) -> Joined:
    """Reverse the near swing if need be, so that the joint's angle is the far less the near."""
    if near.drifts or far.drifts:
        odds = near.lift.mean() * far.lift.mean()
        is_seen = (near.drifts and far.drifts) or min(near.arc_deg, far.arc_deg) < STILL_DEG
        return Joined(near if odds > 0 else near.reversed(), far, is_seen, None)
    described = _described_together(pair, course)
    usual = _usually_together(near, far, pair, course) if described is None else described
    odds = expected = usual * _likeness(near.deg[during], far.deg[during])
    levers_m = None
    if near.segment.has_gyroscope and far.segment.has_gyroscope:
        same, opposite = joinings(near, far, during)
        odds += (opposite.misfit - same.misfit) / 2
        levers_m = (same if odds > 0 else opposite).levers_m
    is_overruled = described is not None and abs(expected) >= SURE and odds * expected < 0
    is_slight = min(near.arc_deg, far.arc_deg) < STILL_DEG or _is_minor(near, far)
    is_sure = is_slight or (abs(odds) >= SURE and not is_overruled)
    return Joined(near if odds > 0 else near.reversed(), far, is_sure, levers_m)


def _is_minor(near: Swing, far: Swing) -> bool:
    return near.arc_deg < MINOR_SHARE * far.arc_deg


def _described_together(pair: Pair, course: Course | None) -> float | None:
    """The odds that the two segments turn the same way, if the exercise turns them both."""
    if not course:
        return None
    tilts = [course.tilts[place].deg for place in pair.in_body if place]
    smaller_deg, larger_deg = sorted(map(np.ptp, tilts))
    both_turn = smaller_deg >= min(STILL_DEG, MINOR_SHARE * larger_deg)
    return 2 * SURE * _likeness(*tilts) if both_turn else None


def _usually_together(near: Swing, far: Swing, pair: Pair, course: Course | None) -> float:
    """The same odds, where one segment should keep still or nothing is known."""
    # A trunk that leans to cheat goes with the limb, and so does a thigh that lifts off its chair.
    if course or _is_minor(near, far):
        return 1.5 * SURE
    return -1.5 if pair.motion in ("knee_flexion", "hip_flexion") else 0.0  # as in a squat


def _likeness(first: Array, second: Array) -> float:
    both = ~np.isnan(first + second)
    if both.sum() < 2:
        return 0.0
    first, second = first[both] - first[both].mean(), second[both] - second[both].mean()
    return float(first @ second / (np.linalg.norm(first) * np.linalg.norm(second) + 1e-9))


def by_exercise(deg: Array, main: Swing, during: Array, pair: Pair, course: Course) -> float:
    """The odds that flexion is positive, from how the exercise starts and what rises in it."""
    odds = 1.4 * SURE * _start(deg, during) * (1 - 2 * start_share(course.deg, course.deg[0]))
    place = pair.in_body[bool(pair.far and pair.far.name == main.segment.place)]
    height_m = course.tilts[place or ""].height_m
    rises = _likeness(height_m, course.deg)
    if np.ptp(height_m) >= LEAST_RISE_M and abs(rises) > 0.8:
        odds += np.sign(rises) * _rises_with(deg, main, during, most=3 * SURE)
    return float(odds)


def by_body(deg: Array, main: Swing, during: Array, pair: Pair, joined: Joined | None) -> float:
    """The odds that flexion is positive, where no exercise is known."""
    is_knee, seen = pair.motion == "knee_flexion", deg[during & ~np.isnan(deg)]
    if is_knee and joined and not _is_minor(joined.near, joined.far):
        odds = _by_levers(deg, during, joined)
        # On its feet, a knee spends most of its time near straight, and bends in short peaks.
        in_peaks = float(np.clip(scipy.stats.skew(seen), -1, 1))
        if _is_brisk(seen, joined.far, during):
            return odds + 3 * SURE * in_peaks
        # Where the thigh does most of the bending, the body mostly sinks, as in a squat.
        sinks = joined.far.arc_deg < SQUAT_SHARE * joined.near.arc_deg
        odds -= sinks * _rises_with(deg, main, during, most=1.4)
        # A recording that opens in mid-movement, as of a slow walk, may start at any angle.
        from_rest = np.ptp(seen[:RATE_HZ]) < REST_DEG
        return odds + _start(deg, during) + (0 if from_rest else 2 * in_peaks)
    if pair.motion == "hip_flexion" and _is_brisk(seen, main, during):
        # A leg swings forward faster than it is walked over.
        return float(np.clip(5 * scipy.stats.skew(rate_of(seen)), -2, 2))
    # A limb is raised by flexing it, except that a seated knee is. These cannot be sure, since a
    # knee that bends in standing looks just like one that straightens in sitting.
    raised = _rises_with(deg, main, during, most=1.5) + 0.5 * _start(deg, during)
    return -raised if is_knee else raised


def _start(deg: Array, during: Array) -> float:
    """1 if the movement starts from its least angle, and -1 if from its most."""
    seen = deg[during & ~np.isnan(deg)]
    return 1 - 2 * start_share(seen, float(np.median(seen[: RATE_HZ // 5])))


def _rises_with(deg: Array, main: Swing, during: Array, most: float) -> float:
    rise, error = rise_m(main, during)
    odds = np.clip(rise * abs(rise) / (2 * (error**2 + (LEAST_RISE_M / 2) ** 2)), -most, most)
    return float(odds * np.sign(_likeness(deg[during], main.deg[during])))


def _is_brisk(seen: Array, far: Swing, during: Array) -> bool:
    load = np.linalg.norm(far.segment.acc[during], axis=1) / GRAVITY
    is_fast = np.quantile(np.abs(rate_of(seen)), 0.99) > BRISK_DEG_S
    return bool(is_fast and np.quantile(np.abs(load - 1), 0.99) > BRISK_LOAD)


def _by_levers(deg: Array, during: Array, joined: Joined) -> float:
    """A knee bends only one way from straight, and the levers show roughly where."""
    if joined.levers_m is None or min(joined.near.arc_deg, joined.far.arc_deg) < LEVERED_DEG:
        return 0.0
    kept = during & ~np.isnan(deg)
    near, far = (
        _heading(swing, lever)[kept]
        for swing, lever in zip(joined[:2], joined.levers_m * [[1], [-1]], strict=True)
    )
    offset = np.degrees(np.angle(np.mean(far / near / np.exp(1j * np.radians(deg[kept])))))
    least, most = np.quantile(deg[kept], [0.02, 0.98])
    middle = ((least + most) / 2 + offset + 180) % 360 - 180
    half = (most - least) / 2
    misses = (middle - half - STRAIGHT_DEG) ** 2, (-middle - half - STRAIGHT_DEG) ** 2
    return float(np.clip((misses[1] - misses[0]) / (2 * STRAIGHT_SPREAD_DEG**2), -4, 4))


def _heading(swing: Swing, bone: Array) -> Array:
    """A bone's direction about the axis, as a complex number of length 1."""
    up = swing.segment.up
    along = (
        up @ bone - swing.axis @ bone * swing.lift + 1j * (up * np.cross(swing.axis, bone)).sum(1)
    )
    return np.asarray(np.exp(-1j * np.angle(along)))
