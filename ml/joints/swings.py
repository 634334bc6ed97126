"""Find the axis that a segment swings about, however its sensor is turned, and its angle about it.

The angle is that of gravity about the axis. So it does not drift, needs no compass, and stays the
same when the person turns round.
"""

from dataclasses import dataclass, replace

import numpy as np

from ml.core.recording import GRAVITY, Array
from ml.joints.segments import Segment, rate_of
from ml.kinematics.angles import RATE_HZ
from ml.kinematics.measures import LEVER_M
from ml.signals.motion import blur

MOST_SAMPLES = 3000  # more add time, and nothing to the axis
ROUNDS = 10
TURNING_COST = 0.3  # how much sooner a turn is put down to the joint than to turning round
ONE_AXIS_SHARE = 0.85  # of the turning, for a movement to be about one axis only
UPRIGHT = 0.9  # the cosine of 25°. Gravity hardly shows a turn about an axis nearer the vertical.
BLIND = 0.97  # and at 14° it does not at all
MOST_PUSH_DEG = 7.0  # the tilt that a push may be mistaken for, where there is no gyroscope


@dataclass(frozen=True, eq=False)
class Swing:
    """A segment's turning about one axis. Which end of the axis is which is not yet known."""

    segment: Segment
    axis: Array  # on the sensor's own axes
    deg: Array  # from an arbitrary zero; NaN where it cannot be seen
    arc_deg: float  # in the samples that the axis was fitted to
    drifts: bool = False  # the axis is vertical, so the angle is only the gyroscope's sum

    def reversed(self) -> "Swing":
        return replace(self, axis=-self.axis, deg=-self.deg)


def swing_of(segment: Segment, during: Array, *, may_be_upright: bool = True) -> Swing | None:
    """Fit the axis to the samples in the mask `during`. Return None if they cannot show it."""
    fitted = np.flatnonzero(during & segment.present)
    if len(fitted) < RATE_HZ:
        return None
    some = fitted[:: len(fitted) // MOST_SAMPLES + 1]
    spin, up = segment.spin[some], segment.up[some]
    axis, share = _principal(spin)
    drifts = may_be_upright and share > ONE_AXIS_SHARE and abs(np.median(up @ axis)) > UPRIGHT
    if drifts:
        deg = _summed_deg(segment, axis)
    else:
        axis = _axis_apart_from_turning(spin, up)
        deg = _tilt_deg(segment, axis)
    seen = deg[fitted][~np.isnan(deg[fitted])]
    if len(seen) < RATE_HZ or not (segment.has_gyroscope or _is_gentle(segment, fitted)):
        return None
    return Swing(segment, axis, deg, float(np.ptp(seen)), bool(drifts))


def _principal(spin: Array) -> tuple[Array, float]:
    sizes, axes = np.linalg.eigh(spin.T @ spin)
    return axes[:, -1], float(sizes[-1] / (sizes.sum() + 1e-12))


def _axis_apart_from_turning(spin: Array, up: Array) -> Array:
    """Explain the spin as a swing about one axis plus some turning about the vertical."""
    turning = (spin * up).sum(1)
    for _ in range(ROUNDS):
        axis, _ = _principal(spin - turning[:, None] * up)
        aside = up - np.outer(up @ axis, axis)
        turning = (spin * aside).sum(1) / ((aside**2).sum(1) + TURNING_COST)
    return axis


def _tilt_deg(segment: Segment, axis: Array) -> Array:
    first = np.cross(axis, np.eye(3)[np.abs(axis).argmin()])
    seen = segment.present & (np.abs(segment.up @ axis) < BLIND)
    up, deg = segment.up[seen], np.full(len(seen), np.nan)
    deg[seen] = -np.degrees(np.unwrap(np.arctan2(up @ np.cross(axis, first), up @ first)))
    return deg


def _summed_deg(segment: Segment, axis: Array) -> Array:
    deg = np.degrees((segment.spin @ axis * segment.present).cumsum()) / RATE_HZ
    return np.where(segment.present, deg, np.nan)


def _is_gentle(segment: Segment, fitted: Array) -> bool:
    """Whether an accelerometer alone feels the tilt, and not mostly the push of the movement."""
    push = np.linalg.norm(rate_of(blur(segment.spin, 0.3, RATE_HZ)), axis=1)[fitted] * LEVER_M
    load = blur(np.linalg.norm(segment.acc, axis=1), 0.2, RATE_HZ)[fitted]
    worst = max(np.quantile(push, 0.95), np.quantile(np.abs(load - np.median(load)), 0.95))
    return bool(np.degrees(worst / GRAVITY) <= MOST_PUSH_DEG)
