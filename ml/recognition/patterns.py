"""What a movement should look like from one place on the body, in the ways that people do it."""

from functools import lru_cache
from itertools import product

import numpy as np
import scipy

from ml.core.recording import Array
from ml.core.signatures import SHAPE_POINTS
from ml.movements.anatomy import LEAST, MOST
from ml.movements.body import chain, mirrored, segments, track
from ml.movements.paths import Path
from ml.recognition.places import part_of
from ml.recognition.shapes import shapes_of, step_lengths
from ml.recognition.tracks import Track, tilting, turn_between

SIZES = np.array([0.12, 0.22, 0.38, 0.62, 1.0, 1.5])  # of the described range
AS_DESCRIBED = 4  # the index of size 1
MOMENTS = 33  # at which a repetition is worked out
# How far toward the joint above it a sensor may be worn, from its usual place.
SLIDES_M = {
    "wrist": (0, 0.1),
    "upper_arm": (0, 0.08),
    "thigh": (0, 0.15, -0.08),
    "ankle": (0, 0.15, 0.28),
    "trunk": (0, -0.15),
}
# How far a limb may twist about its own length on the way out, as a forearm does in a curl.
# One that turns through less than a right angle twists less.
TWISTS_DEG = {
    "hand": (0, -35, 35, -70, 70),
    "wrist": (0, -35, 35, -70, 70),
    "upper_arm": (0, -35, 35),
    "thigh": (0, -15, 15),
    "ankle": (0, -15, 15),
    "foot": (0, -15, 15),
}
# How much of the described lean a trunk may show. A strong person stands up with hardly any.
LEANS = {"trunk": (1, 0.5, 0.15), "waist": (1, 0.5, 0.15)}


@lru_cache(maxsize=512)  # of up to 50 kB each
def patterns_of(path: Path, place: str, *, in_turn: bool, has_gyroscope: bool) -> Array:
    """Return shapes as (size, variant, point, 6), with the left side working.

    The first variant is the movement as described. `in_turn` adds the right side after the left.
    """
    poses, progress = _poses(path, in_turn)
    rotation, position_m = track(poses.reshape(-1, poses.shape[2]), place)
    rotation = rotation.reshape(len(SIZES), 1, -1, 3, 3)
    part = part_of(place)
    variants = product(SLIDES_M.get(part, [0]), TWISTS_DEG.get(part, [0]), LEANS.get(part, [1]))
    slides_m, twists_deg, leans = np.array(list(variants)).T[..., None]
    position_m = position_m.reshape(len(SIZES), 1, -1, 3) + rotation[..., 2] * slides_m[..., None]
    turn = turn_between(rotation[:, :, :1], rotation)
    reach = (np.linalg.norm(turn, axis=3).max(2, keepdims=True) / (np.pi / 2)).clip(max=1)
    twist = (np.radians(twists_deg) * progress * reach)[..., None] * [0, 0, 1]
    upright = _rotation((leans[..., None] - 1) * turn)
    hips_m = segments(poses.reshape(-1, poses.shape[2]), chain("pelvis"))["pelvis"].origin_m
    hips_m = hips_m.reshape(len(SIZES), 1, -1, 3)
    position_m = hips_m + (upright @ (position_m - hips_m)[..., None])[..., 0]
    rotation = upright @ rotation @ _rotation(twist)
    if not has_gyroscope:
        rotation, position_m = tilting(rotation[..., 2, :]), position_m * [0, 0, 1]
    # All are laid end to end, as if they were the repetitions of one recording.
    joined = Track(rotation.reshape(-1, 3, 3), position_m.reshape(-1, 3), has_gyroscope)
    first = np.arange(0, len(joined.rotation), len(progress))
    shapes = shapes_of(joined, step_lengths(joined), first, first + len(progress) - 1)
    return shapes.reshape(len(SIZES), -1, SHAPE_POINTS, 6).astype(np.float32)


def as_described(path: Path, place: str, in_turn: bool = False) -> Array:
    """Return the one shape of the movement itself."""
    return np.asarray(
        patterns_of(path, place, in_turn=in_turn, has_gyroscope=True)[AS_DESCRIBED, 0]
    )


def _poses(path: Path, in_turn: bool) -> tuple[Array, Array]:
    """Return (size, moment, pose), and how far each moment is from the start, from 0 to 1."""
    start, change = path.start, path.poses_at(np.linspace(0, 1, MOMENTS)) - path.start
    if in_turn:
        start, change = (start + mirrored(start)) / 2, np.r_[change, mirrored(change)]
    away = np.linalg.norm(change, axis=1)
    return (start + SIZES[:, None, None] * change).clip(LEAST, MOST), away / (away.max() + 1e-9)


def _rotation(vectors: Array) -> Array:
    turns = scipy.spatial.transform.Rotation.from_rotvec(vectors.reshape(-1, 3))
    return np.asarray(turns.as_matrix().reshape(*vectors.shape, 3))
