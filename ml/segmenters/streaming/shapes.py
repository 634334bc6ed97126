"""Describe any stretch of a stream by its shape, so that repetitions can be compared."""

from typing import NamedTuple

import numpy as np

from ml.core.recording import GRAVITY, Array
from ml.segmenters.streaming.frames import FRAME_HZ

POINTS = 12  # in a shape
TURN_WEIGHT = 0.5  # of a gyroscope's turn beside a tilt
KEPT_FRAMES = 1200  # twice the longest stretch that is looked at
_RISING = np.linspace(0, 1, POINTS)[:, None]


class Shape(NamedTuple):
    values: Array  # in degrees, with the mean posture removed
    size: float  # their norm

    @property
    def range_deg(self) -> float:
        """How far a sine wave of this size would go from one end to the other."""
        return float(self.size * np.sqrt(8 / POINTS))

    def likeness(self, other: "Shape") -> float:
        """Return the correlation."""
        return float(self.values @ other.values) / (self.size * other.size)


def shape_of(values: Array) -> Shape:
    return Shape(values, float(np.linalg.norm(values)) + 1e-9)


class History:
    """The latest frames. They are kept as running sums, so a mean over any time is one step."""

    def __init__(self, places: int) -> None:
        self.frames = 0
        self._turn = np.zeros(3 * places)
        self._sums = np.zeros((KEPT_FRAMES, 6 * places))

    def push(self, acc: Array, gyr: Array) -> None:
        """A change of acceleration counts as the tilt that would cause it."""
        self._turn += gyr.ravel() / FRAME_HZ
        degrees = np.concatenate([np.degrees(acc.ravel() / GRAVITY), TURN_WEIGHT * self._turn])
        before = self._sums[self.frames % KEPT_FRAMES]
        self.frames += 1
        self._sums[self.frames % KEPT_FRAMES] = before + degrees

    def shapes(self, starts: Array, end: float) -> Array:
        """Return (start, value) for the stretches from each start to one end, given in frames."""
        starts = np.maximum(starts, max(self.frames - KEPT_FRAMES + 1, 0))[:, None]
        steps = (end - starts) / POINTS
        edges = starts + steps * np.arange(POINTS + 1)
        whole = edges.astype(int)
        before, after = (self._sums[(whole + n) % KEPT_FRAMES] for n in (0, 1))
        sums = before + (edges - whole)[..., None] * (after - before)
        means = (sums[:, 1:] - sums[:, :-1]) / steps[..., None]
        # A repetition ends where it began, so what is left of its turn is the gyroscope's drift.
        turns = means[..., len(self._turn) :]
        turns -= (turns[:, -1:] - turns[:, :1]) * _RISING
        return np.asarray(means - means.mean(1, keepdims=True)).reshape(len(starts), -1)
