"""Tell a small exercise from stillness, breathing and sway, by how far the sensors move."""

from collections.abc import Sequence

import numpy as np
import scipy

from ml.core.expectation import Expectation
from ml.core.marks import Span
from ml.core.recording import GRAVITY, Array
from ml.signals.motion import RATE_HZ, Motion, blur, runs
from ml.signals.shapes import stretched

LEAST_DEG = 3.0  # quiet breathing and sway stay under this
LEAST_EXPECTED_DEG = 0.7  # no sensor on a body shows less, whatever is expected
EXPECTED_SHARE = 1 / 3  # of the expected range, which a weak limb still reaches
POINTS = 24
LEFT_S = 8  # of a long stillness: enough to show a hold or a rest
LEAST_CUT_S = 6


def least_deg(expected: Expectation) -> float:
    """Return the size under which repetitions are no exercise."""
    if expected.range_deg is None:
        return LEAST_DEG
    return float(np.clip(EXPECTED_SHARE * expected.range_deg, LEAST_EXPECTED_DEG, LEAST_DEG))


def size_deg(motion: Motion, spans: Sequence[Span]) -> float:
    """Return how far the usual repetition moves the sensor that moves most.

    A change of acceleration counts as the tilt that would cause it, so a limb that travels
    without turning has a size too.
    """
    shape = len(spans), POINTS, len(motion.places), 3
    acc, gyr = (signal.reshape(len(motion), -1) for signal in (motion.acc, motion.gyr))
    tilt = np.degrees(stretched(acc, spans, POINTS) / GRAVITY)
    turn = stretched(np.cumsum(gyr, axis=0, dtype=float) / RATE_HZ, spans, POINTS)
    # A repetition ends where it began, so what is left at its end is the gyroscope's drift.
    turn -= np.linspace(turn[:, 0], turn[:, -1], POINTS, axis=1)
    return max(_widest(tilt.reshape(shape)), _widest(turn.reshape(shape)))


def _widest(paths: Array) -> float:
    """Return the median repetition's widest extent, from (repetition, point, place, axis)."""
    offsets = paths - paths.mean(1, keepdims=True)
    farthest = np.linalg.norm(offsets, axis=3, keepdims=True).argmax(1, keepdims=True)
    extents = np.linalg.norm(offsets - np.take_along_axis(offsets, farthest, 1), axis=3).max(1)
    return float(np.median(extents, axis=0).max())


def long_stillness(motion: Motion, expected: Expectation) -> Array:
    """Return True at each sample deep inside a stretch that moves less than exercise does.

    The network is spared these. Its input is scaled by the whole recording, so minutes of rest
    would magnify noise and sway until they looked like the exercise.
    """
    turn = np.cumsum(motion.gyr, axis=0, dtype=float) / RATE_HZ
    angles = np.hstack([np.degrees(blur(motion.acc, 0.3) / GRAVITY), turn - blur(turn, LEFT_S)])
    size = LEFT_S * RATE_HZ
    extents = scipy.ndimage.maximum_filter1d(angles, size, axis=0)
    extents -= scipy.ndimage.minimum_filter1d(angles, size, axis=0)
    still = np.zeros(len(motion), bool)
    for start, stop in runs(
        np.linalg.norm(extents, axis=2).max(1, initial=0) < least_deg(expected)
    ):
        still[start + 1 : stop - 1] = stop - start >= LEAST_CUT_S * RATE_HZ
    return still
