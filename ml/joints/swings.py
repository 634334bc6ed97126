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
SHAKING_S = 0.1  # soft tissue shakes faster than this after a landing, and about any axis
TURNING_COST = 0.3  # how much sooner a turn is put down to the joint than to turning round
ONE_AXIS_SHARE = 0.9  # of the turning, for a movement to be about one axis only
SLOPING = 0.5  # the sine of 30°. A mixed movement about a steeper axis is partly a twist.
UPRIGHT = 0.9  # the cosine of 25°. Gravity hardly shows a turn about an axis nearer the vertical.
BLIND = 0.97  # and at 14° it does not at all
PLANE_S, PLANE_HZ, PLANE_ROUNDS = 10.0, 10, 20  # a plane is found over a few repetitions
LEAST_TWIST_DEG = 4.0  # an axis that wobbles less than this in the room is as good as fixed
MOST_PUSH_DEG = 7.0  # the tilt that a push may be mistaken for, where there is no gyroscope


@dataclass(frozen=True, eq=False)
class Swing:
    """A segment's turning about one axis. Which end of the axis is which is not yet known."""

    segment: Segment
    axis: Array  # on the sensor's own axes; one for each sample if the bone twists
    deg: Array  # from an arbitrary zero; NaN where it cannot be seen
    arc_deg: float  # in the samples that the axis was fitted to
    drifts: bool = False  # the axis is vertical, so the angle is only the gyroscope's sum

    @property
    def lift(self) -> Array:
        """The sine of the axis's angle to the level, at each sample."""
        return np.asarray((self.segment.up * self.axis).sum(1))

    def reversed(self) -> "Swing":
        return replace(self, axis=-self.axis, deg=-self.deg)


def swing_of(segment: Segment, during: Array, *, is_level: bool = False) -> Swing | None:
    """Fit the axis to the samples in the mask `during`. Return None if they cannot show it.

    `is_level` says that the axis is, so that no turning about the vertical is part of the swing.
    """
    fitted = np.flatnonzero(during & segment.present)
    if len(fitted) < RATE_HZ:
        return None
    some = fitted[:: len(fitted) // MOST_SAMPLES + 1]
    spin, up = blur(segment.spin, SHAKING_S, RATE_HZ)[some], segment.up[some]
    axis, share = _principal(spin)
    is_hinged = not is_level and share > ONE_AXIS_SHARE
    drifts = is_hinged and abs(np.median(up @ axis)) > UPRIGHT
    if not drifts:
        level_axis, _ = _principal(spin - (spin * up).sum(1, keepdims=True) * up)
        axis = _apart_from_turning(spin, up, level_axis)
        if is_level or (not is_hinged and abs(np.median(up @ axis)) > SLOPING):
            axis = level_axis
    deg = _summed_deg(segment, axis) if drifts else tilt_deg(segment, axis)
    seen = deg[fitted][~np.isnan(deg[fitted])]
    if len(seen) < RATE_HZ or not (segment.has_gyroscope or _is_gentle(segment, fitted)):
        return None
    return Swing(segment, axis, deg, float(np.ptp(seen)), bool(drifts))


def untwisted(swing: Swing, during: Array) -> Swing:
    """Follow the bone itself, if it twists about its length as it swings in an upright plane.

    An arm does that as it is raised to the side, and a forearm as the palm turns up. The bone is
    the one direction on the sensor that stays in such a plane.
    """
    rotation, seen = swing.segment.rotation, ~np.isnan(swing.deg)
    if rotation is None or swing.drifts:
        return swing
    step = RATE_HZ // PLANE_HZ
    some, weights = rotation[::step], (during & seen)[::step, None]
    axes = some @ swing.axis
    usual = blur(axes * weights, PLANE_S, PLANE_HZ) / (
        blur(1.0 * weights, PLANE_S, PLANE_HZ) + 1e-9
    )
    wobble = np.sqrt(((axes - usual) ** 2 * weights).sum())
    if wobble < np.radians(LEAST_TWIST_DEG) * np.sqrt(weights.sum()):
        return swing
    bone = swing.segment.up[(during & seen).argmax()]
    for _ in range(PLANE_ROUNDS):
        normals = (_normals(some @ bone * weights, PLANE_HZ)[:, None] @ some)[:, 0] * weights
        misfits, directions = np.linalg.eigh(normals.T @ normals)
        bone = directions[:, 0]
    if np.sqrt(abs(misfits[0])) > wobble / 2:
        return swing
    bones = rotation @ bone
    normals = _normals(bones * seen[:, None], RATE_HZ)
    ahead = normals[:, 0] * bones[:, 1] - normals[:, 1] * bones[:, 0]
    deg = np.full(len(seen), np.nan)
    deg[seen] = np.degrees(np.unwrap(np.arctan2(ahead, -bones[:, 2])[seen]))
    axis = (normals[:, None] @ rotation)[:, 0]
    return Swing(swing.segment, axis, deg, float(np.ptp(deg[during & seen])))


def _normals(bones: Array, rate_hz: float) -> Array:
    """The level normal of the upright plane that a bone is in. It may turn slowly with the body."""
    doubled = (bones[:, 0] + 1j * bones[:, 1]) ** 2  # the same for either side of the vertical
    usual = blur(np.column_stack([doubled.real, doubled.imag]), PLANE_S, rate_hz)
    bearing = np.unwrap(np.arctan2(usual[:, 1], usual[:, 0])) / 2
    return np.column_stack([np.sin(bearing), -np.cos(bearing), np.zeros(len(bearing))])


def _principal(spin: Array) -> tuple[Array, float]:
    sizes, axes = np.linalg.eigh(spin.T @ spin)
    return axes[:, -1], float(sizes[-1] / (sizes.sum() + 1e-12))


def _apart_from_turning(spin: Array, up: Array, axis: Array) -> Array:
    """Improve an axis, by explaining the spin as a swing plus some turning about the vertical."""
    for _ in range(ROUNDS):
        aside = up - np.outer(up @ axis, axis)
        turning = (spin * aside).sum(1) / ((aside**2).sum(1) + TURNING_COST)
        axis, _ = _principal(spin - turning[:, None] * up)
    return axis


def tilt_deg(segment: Segment, axis: Array) -> Array:
    """The segment's angle about one of its sensor's axes, as gravity shows it."""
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
