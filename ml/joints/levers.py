"""What the accelerations add to the tilts: how two segments are joined, and whether one rises.

Tilts alone cannot tell a thigh and a shin that turn together, as in a leg raise, from two that turn
against each other, as in a heel slide. But the joint is one point, so both sensors must agree on
its acceleration (Seel, Raisch and Schauer 2014).
"""

from typing import NamedTuple

import numpy as np
import scipy

from ml.core.recording import GRAVITY, Array
from ml.joints.segments import rate_of
from ml.joints.swings import MOST_SAMPLES, Swing
from ml.kinematics.angles import RATE_HZ
from ml.signals.motion import blur

SMOOTHING_S, SLOWEST_S = 0.15, 4.0  # soft tissue shakes faster than the one; drift is slower
# The usual sizes of what is fitted: the way from a sensor to its joint, an accelerometer's offset,
# and a gyroscope's error of scale.
USUAL_LEVER_M, USUAL_OFFSET, USUAL_SCALE_ERROR = 0.2, 0.1, 0.01
USUAL_SIZES = np.tile([*[USUAL_LEVER_M] * 3, *[USUAL_OFFSET] * 3, USUAL_SCALE_ERROR], 2)
# A set repeats its errors, so however long it is, it counts as this many independent readings.
READINGS = 40
LEAST_MISFIT = 0.02  # m/s²
MIRROR = np.array([-1.0, -1, 1])


class Joining(NamedTuple):
    """One way in which two segments may be joined."""

    misfit: float  # twice the negative log of its likelihood
    levers_m: Array  # from the near sensor to the joint, and from the far one, on their own axes


def joinings(near: Swing, far: Swing, during: Array) -> tuple[Joining, Joining]:
    """Fit the joint with the two axes pointing the same way, and with the near one reversed."""
    seen = _well_within(near.deg + far.deg)
    kept = np.flatnonzero(during & seen)
    kept = kept[:: max(3, len(kept) // MOST_SAMPLES)]
    near_terms, far_terms = (_band(_joint_terms(one), seen)[kept] for one in (near, far))
    sums = []
    for mirror in (np.ones(3), MIRROR):
        own = near_terms * mirror[:, None]
        terms = np.dstack([own[..., :1] - far_terms[..., :1], own[..., 1:], -far_terms[..., 1:]])
        rows = terms.reshape(-1, terms.shape[-1]) * np.r_[1, USUAL_SIZES]
        sums.append(rows.T @ rows / max(len(rows), 1))
    noise = min(_fit(one, LEAST_MISFIT**2)[0] for one in sums) + LEAST_MISFIT**2
    fits = [_fit(one, noise) for one in sums]
    same, opposite = (
        Joining(READINGS * cost / noise, (sizes * USUAL_SIZES).reshape(2, -1)[:, :3])
        for cost, sizes in fits
    )
    return same, opposite


def _fit(sums: Array, noise: float) -> tuple[float, Array]:
    """Ridge regression from the sums of products, whose first column is what is to be explained."""
    sizes = -np.linalg.solve(sums[1:, 1:] + noise / READINGS * np.eye(len(sums) - 1), sums[1:, 0])
    return float(sums[0, 0] + sizes @ sums[1:, 0]), sizes


def _joint_terms(swing: Swing) -> Array:
    """Return (time, direction, term): the sensor's acceleration, and what each unknown adds to it.

    The directions are along the axis, across it, and up.
    """
    segment = swing.segment
    across = np.cross(segment.up, swing.axis)
    across /= np.linalg.norm(across, axis=1, keepdims=True) + 1e-9
    frame = np.stack([np.cross(across, segment.up), across, segment.up], axis=1)
    spin = segment.spin[:, None]
    by_lever = np.cross(frame, rate_of(segment.spin)[:, None])
    by_lever += np.cross(spin, np.cross(spin, frame))
    by_scale = np.outer(np.radians(np.nan_to_num(swing.deg)) * GRAVITY, [0, 1, 0])
    return np.dstack([frame @ segment.acc[..., None], by_lever, frame, by_scale])


def rise_m(swing: Swing, during: Array) -> tuple[float, float]:
    """Return how far the sensor rises as its angle grows through its arc, and the error of that."""
    segment, share = swing.segment, np.nan_to_num(swing.deg) / max(swing.arc_deg, 1)
    seen, lifting = _well_within(swing.deg), (segment.acc * segment.up).sum(1)
    terms = np.column_stack([-lifting, rate_of(rate_of(share)), share * USUAL_OFFSET])
    rows = _band(terms, seen)[during & seen]
    sums = rows.T @ rows / max(len(rows), 1)
    noise = _fit(sums, LEAST_MISFIT**2)[0] + LEAST_MISFIT**2
    spread = np.linalg.inv(sums[1:, 1:] * READINGS / noise + np.eye(2))
    return float(_fit(sums, noise)[1][0]), float(np.sqrt(spread[0, 0]))


def _well_within(deg: Array) -> Array:
    """Mark the samples that are seen, and far enough from a gap to have a rate of change."""
    return np.asarray(~scipy.ndimage.maximum_filter1d(np.isnan(deg), 7))


def _band(values: Array, seen: Array) -> Array:
    """Filter along time, so that nothing leaks out of a gap."""
    weights = seen.astype(float).reshape(-1, *[1] * (values.ndim - 1))
    fine, slow = (
        blur(values * weights, width_s, RATE_HZ) / (blur(weights, width_s, RATE_HZ) + 1e-9)
        for width_s in (SMOOTHING_S, SLOWEST_S)
    )
    return np.asarray(fine - slow)
