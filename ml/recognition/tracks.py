"""Work out how a sensor turned and travelled in the room, which is the same however it was worn.

The room's z is up. Its x and y point anywhere, since no sensor knows which way the patient faces.
"""

from typing import NamedTuple

import numpy as np
import scipy
from vqf import offlineVQF

from ml.core.recording import GRAVITY, Array
from ml.signals.motion import RATE_HZ, Motion, blur

LEVER_M = 0.35  # a turn weighs as much as the way that it carries a point this far from the joint
# Integration forgets what is slower than this, in radians a second: little while the sensor moves,
# and nearly everything while it is still.
FORGETTING_MOVING, FORGETTING_STILL = 0.6, 6.0
FORGETTING_FOR_BIAS = 0.1  # so little that real travel is not taken for an accelerometer's bias
BIAS_PRIOR = 1e-3  # which keeps a bias near 0 where the sensor hardly tilts
CALM_DEG_S, STEADY_DEG_S = 30.0, 4.0  # how much the moments that show a gyroscope's offset waver
OFFSET_PRIOR = 0.01  # which keeps an offset near 0 along an axis that nothing shows
MOST_BIAS_M_S2 = 1.2  # a larger estimate comes from a break in the signal, not from the sensor
SETTLING_S = 4  # on each side of a gap, in which the orientation is wrong
STILL_SHARE = 0.15  # of the activity in the busier moments
LEAST_ACTIVITY = 0.04  # m/s², about an accelerometer's noise


class Track(NamedTuple):
    """One sensor at each moment. With no gyroscope, it shows only tilt and height."""

    rotation: Array  # (time, 3, 3), from the sensor's axes to the room's
    position_m: Array  # (time, 3). It drifts, so only its change within a repetition is of use.
    has_gyroscope: bool
    # With a gyroscope: the size of the acceleration, beyond gravity, that lasts a second or more.
    lasting_push_m_s2: Array | None = None

    @property
    def steps(self) -> Array:
        """The turn, at `LEVER_M`, and the travel from each moment to the next, as (time, 6)."""
        turn = turn_between(self.rotation[:-1], self.rotation[1:])
        return np.concatenate([turn * LEVER_M, np.diff(self.position_m, axis=0)], axis=1)


def tracks_of(motion: Motion) -> dict[str, Track]:
    """Return a track for each place whose accelerometer feels gravity."""
    tracks = {}
    settled = scipy.ndimage.minimum_filter1d(motion.seen, 2 * SETTLING_S * RATE_HZ + 1)
    for column, place in enumerate(motion.places):
        acc, gyr = motion.acc[:, column].astype(float), motion.gyr[:, column].astype(float)
        if len(acc) > 2 and np.linalg.norm(acc, axis=1).mean() > 0.6 * GRAVITY:
            tracks[place] = _fused(acc, gyr, settled) if gyr.any() else _from_gravity(acc, settled)
    return tracks


def turn_between(first: Array, second: Array) -> Array:
    """Return the rotation vectors, in the room and in radians, that lead from one to the other."""
    change = second @ first.swapaxes(-1, -2)
    sines = (change[..., [2, 0, 1], [1, 2, 0]] - change[..., [1, 2, 0], [2, 0, 1]]) / 2
    sine = np.linalg.norm(sines, axis=-1, keepdims=True) + 1e-12
    cosine = (np.trace(change, axis1=-2, axis2=-1)[..., None] - 1) / 2
    return np.asarray(sines * np.arctan2(sine, cosine) / sine)


def tilting(up: Array) -> Array:
    """Return rotations that explain gravity's direction (..., time, 3) with no turn about it."""
    up = up / (np.linalg.norm(up, axis=-1, keepdims=True) + 1e-9)
    usual = up.mean(-2, keepdims=True) + 1e-9
    usual /= np.linalg.norm(usual, axis=-1, keepdims=True)
    across = np.cross(usual, np.eye(3)[np.abs(usual).argmin(-1)])
    across /= np.linalg.norm(across, axis=-1, keepdims=True)
    # The shortest rotation from the usual direction to each moment's carries `across` along.
    halfway = (usual + up) / (1 + 1e-6 + (usual * up).sum(-1, keepdims=True))
    x = across - (across * up).sum(-1, keepdims=True) * halfway
    return np.stack([x, np.cross(up, x), up], axis=-2)


def _fused(acc: Array, gyr: Array, settled: Array) -> Track:
    spin = np.radians(gyr - _offset_deg_s(acc, gyr))
    since_last = np.r_[spin[:1], (spin[1:] + spin[:-1]) / 2]  # VQF takes each step's mean
    units = offlineVQF(*map(np.ascontiguousarray, (since_last, acc)), None, 1 / RATE_HZ)["quat6D"]
    rotation = scipy.spatial.transform.Rotation.from_quat(units[:, [1, 2, 3, 0]]).as_matrix()
    push = (rotation @ acc[..., None])[..., 0]
    turning = np.linalg.norm(blur(spin, 0.3), axis=1)
    lasting = np.linalg.norm(blur(push, 1.0) - blur(push, 8.0), axis=1)
    return Track(rotation, _travel(push, rotation[:, 2], turning, settled), True, lasting)


def _offset_deg_s(acc: Array, gyr: Array) -> Array:
    """What the gyroscope reads at rest. VQF corrects only 2°/s, and some are out by 15.

    It is the turning that gravity does not bear out. Gravity cannot show a turn about the vertical,
    so that part is read only where the sensor is quite steady.
    """
    up, spin = blur(acc, 0.3), blur(gyr, 0.3)
    up /= np.linalg.norm(up, axis=1, keepdims=True) + 1e-9
    tilting = np.degrees(np.cross(np.gradient(up, axis=0), up)) * RATE_HZ
    unrest = blur(np.linalg.norm(np.c_[tilting, gyr - blur(gyr, 0.6)], axis=1), 0.5)
    weight = 1 / (1 + (unrest / CALM_DEG_S) ** 2)
    hidden = (weight * (1 - np.exp(-((unrest / STEADY_DEG_S) ** 2))))[:, None] * up
    surplus = spin - tilting
    known = (1 + OFFSET_PRIOR) * weight.sum() * np.eye(3) - hidden.T @ up
    return np.asarray(np.linalg.solve(known, weight @ surplus - (surplus * up).sum(1) @ hidden))


def _from_gravity(acc: Array, settled: Array) -> Track:
    up = blur(acc, 0.3)
    push = np.linalg.norm(acc, axis=1, keepdims=True) * [0, 0, 1]
    spin = np.linalg.norm(np.gradient(blur(up, 0.4), axis=0), axis=1) * RATE_HZ / GRAVITY
    rotation = tilting(up)
    return Track(rotation, _travel(push, rotation[:, 2], spin, settled), False)


def _travel(push: Array, up: Array, spin: Array, settled: Array) -> Array:
    """Integrate twice, with the velocity near 0 in still moments. `up` is on the sensor's axes."""
    push = push - (push[settled] if settled.any() else push).mean(0)
    wavering = np.linalg.norm(blur(push, 0.2) - blur(push, 1.0), axis=1)
    activity = blur(wavering + spin * LEVER_M, 0.3)
    still = np.exp(
        -((activity / max(STILL_SHARE * np.quantile(activity, 0.9), LEAST_ACTIVITY)) ** 2)
    )
    if settled.sum() > RATE_HZ:
        swing = up - up[settled].mean(0)
        push[:, 2] -= swing @ _bias(swing[settled], push[settled, 2], still[settled])
    velocity = _velocity(_gains(push), FORGETTING_MOVING + FORGETTING_STILL * still)
    return np.asarray((velocity.cumsum(0) - velocity / 2) / RATE_HZ)


def _bias(up: Array, lift: Array, still: Array) -> Array:
    """Return the accelerometer's bias, as far as it shows in the upward push.

    The bias turns with the sensor, so it looks like a rise or a fall in each repetition. It is
    told from a real one by the speed that it would leave behind in still moments.
    """
    gains = _gains(np.c_[up, lift])
    velocity = _velocity(gains, FORGETTING_FOR_BIAS + FORGETTING_STILL * still)
    costs = gains.T @ (gains - np.diff(velocity, axis=0)) * RATE_HZ**2 / len(up)
    bias = np.linalg.solve(costs[:3, :3] + BIAS_PRIOR * np.eye(3), costs[:3, 3])
    return np.asarray(bias / max(float(np.linalg.norm(bias)) / MOST_BIAS_M_S2, 1))


def _gains(push: Array) -> Array:
    """The change of velocity from each sample to the next."""
    return np.asarray((push[1:] + push[:-1]) / 2 / RATE_HZ)


def _velocity(gains: Array, forgetting: Array) -> Array:
    """The least-squares velocity that has those gains, and is small where much is forgotten."""
    bands = np.stack([np.full(len(forgetting), -1.0), 2 + (forgetting / RATE_HZ) ** 2])
    bands[1, [0, -1]] -= 0.98  # a recording may begin or end in mid-movement
    pulls = -np.diff(gains, axis=0, prepend=0, append=0)
    return np.asarray(scipy.linalg.solveh_banded(bands, pulls))
