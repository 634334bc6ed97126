"""The shape of a repetition: the loop that a sensor makes, whatever its tempo and pauses.

A shape is (point, 6): the turn from the mean pose, weighed at `LEVER_M`, and then the travel from
the mean position. Both are in metres and in the room's axes. The points are evenly spread along
the way, from the repetition's start.
"""

import math

import numpy as np

from ml.core.recording import GRAVITY, Array
from ml.core.signatures import SHAPE_POINTS, Trace
from ml.recognition.tracks import LEVER_M, Track, turn_between

Scales = tuple[float, float]  # the least and the most

TURN, TRAVEL, LEVEL = slice(0, 3), slice(3, 6), slice(3, 5)
MIRROR = np.array([-1, 1, -1, 1, -1, 1])  # the same movement with the other side
PACING = np.array([1, 1, 1, 0.5, 0.5, 0.7])  # travel is known less well, so it spaces points less
TRAVEL_KNOWN_S = (3.0, 6.0)  # in a slower repetition, level and upright travel are mostly error
TRAVEL_ERROR_M = 0.08
NOISE_M = 0.005  # the size of shape that sway alone may give
FELT_M = 0.008  # a place with a smaller shape, about 4.5°, does not move in an exercise
SHIFTS = (np.arange(SHAPE_POINTS)[:, None] + np.arange(SHAPE_POINTS)) % SHAPE_POINTS


def step_lengths(track: Track) -> Array:
    """How far the sensor gets along its way from each sample to the next."""
    return np.asarray(np.linalg.norm(track.steps * PACING, axis=1))


def shapes_of(track: Track, lengths: Array, first: Array, last: Array) -> Array:
    """Return the shape from each `first` sample to each `last`, given the steps' lengths."""
    way = np.r_[0, (lengths + 1e-7).cumsum()]
    shares = np.linspace(0, 1, SHAPE_POINTS + 1)
    along = way[first, None] + shares * (way[last] - way[first])[:, None]
    at = np.interp(along, way, np.arange(len(way)))
    rotation, position_m = between(track.rotation, at[:, :-1]), between(track.position_m, at)
    drift_m = shares[:, None] * (position_m[:, -1:] - position_m[:, :1])
    left, _, right = np.linalg.svd(rotation.mean(1, keepdims=True))
    left[..., 2] *= np.linalg.det(left @ right)[..., None]
    turn = turn_between(left @ right, rotation) * LEVER_M
    shapes = np.concatenate([turn, (position_m - drift_m)[:, :-1]], axis=2)
    return np.asarray(shapes - shapes.mean(1, keepdims=True))


def between(values: Array, at: Array) -> Array:
    """Interpolate along the first axis."""
    before = np.minimum(at.astype(int), len(values) - 2)
    part = (at - before).reshape(at.shape + (1,) * (values.ndim - 1))
    return np.asarray(values[before] * (1 - part) + values[before + 1] * part)


def shape_in(trace: Trace) -> Array:
    return np.asarray(np.fromiter(trace.shape_mm, float).reshape(SHAPE_POINTS, 6) / 1000)


def trust(moving_s: float) -> Array:
    """Weigh a shape's columns. The error in travel grows with the square of a stroke's time."""
    level, upright = ((1 + (moving_s / limit_s) ** 4) ** -0.5 for limit_s in TRAVEL_KNOWN_S)
    return np.array([1, 1, 1, 0.7 * level, 0.7 * level, 1.5 * upright])


def travel_error_m(moving_s: float) -> float:
    """The size of the travel that a sensor's errors may add to a shape, once it is weighed."""
    return TRAVEL_ERROR_M * min(moving_s / TRAVEL_KNOWN_S[0], 1) ** 2


def size(shape: Array) -> float:
    """The root mean square distance from the mean. It is about 0.3 of a stroke's length."""
    return math.sqrt(np.vdot(shape, shape) / SHAPE_POINTS)


def turn_deg(shape: Array) -> float:
    """The angle between the two poses that are farthest apart, in any of these shapes."""
    turn = shape[..., None, TURN] / LEVER_M
    return float(np.degrees(np.linalg.norm(turn - turn.swapaxes(-2, -3), axis=-1).max()))


def felt_deg(trace: Trace) -> float:
    """How far a sensor turned, or the tilt that would change its acceleration as much."""
    acc = np.reshape(trace.acc_cm_s2, (-1, 3)) / 100
    change = np.linalg.norm(acc[:, None] - acc, axis=2).max()
    return max(turn_deg(shape_in(trace)), float(np.degrees(change / GRAVITY)))


def energy(shapes: Array) -> Array:
    """The mean square size of each shape."""
    return np.asarray((shapes**2).sum((-2, -1)) / SHAPE_POINTS)


def overlap(first: Array, second: Array) -> tuple[Array, Array]:
    """Return the inner product of each of `first` with each of `second`, in two parts.

    The horizontal part is complex: its angle turns the second to face as the first does, and its
    size is the product once that is done. The vertical part is real.
    """

    def parts(shapes: Array) -> tuple[Array, Array]:
        level, upright = shapes[..., 0::3] + 1j * shapes[..., 1::3], shapes[..., 2::3]
        return level.reshape(len(shapes), -1), upright.reshape(len(shapes), -1)

    (level, upright), (other_level, other_upright) = parts(first), parts(second)
    return level @ other_level.conj().T / SHAPE_POINTS, upright @ other_upright.T / SHAPE_POINTS


def faced(shapes: Array, angles: Array) -> Array:
    """Turn each shape about the vertical."""
    level = (shapes[..., 0::3] + 1j * shapes[..., 1::3]) * np.exp(1j * angles)[:, None, None]
    turned = shapes.copy()
    turned[..., 0::3], turned[..., 1::3] = level.real, level.imag
    return turned


def unexplained(
    seen: Array, patterns: Array, turn: Scales, travel: Scales, error_m: float = 0.0
) -> Array:
    """Return the energy of each of `seen` that is left once each of `patterns` is fitted to it.

    A pattern may face any way, and its turn and its travel may each be scaled within those limits.
    Travel that is within `error_m` of the pattern's needs no explaining.
    """
    parts = [(seen[..., own], patterns[..., own]) for own in (TURN, TRAVEL)]
    products = [overlap(*pair) for pair in parts]
    both = products[0][0] + products[1][0]
    facing = (both.conj() + 1e-15) / (np.abs(both) + 1e-15)
    left = []
    for (one, other), (level, upright), limits in zip(parts, products, (turn, travel), strict=True):
        shared, own = (level * facing).real + upright, energy(other) + 1e-12
        scale = np.minimum(np.maximum(shared / own, limits[0]), limits[1])
        left.append(np.maximum(energy(one)[:, None] + scale * (scale * own - 2 * shared), 0))
    return np.asarray(left[0] + left[1] ** 2 / (left[1] + error_m**2 + 1e-12))
