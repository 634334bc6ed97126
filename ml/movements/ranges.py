"""Shorten a movement so that it keeps within a patient's range."""

from typing import NamedTuple

import msgspec
import numpy as np

from ml.core.recording import Array
from ml.movements.anatomy import JOINT_NAMES, MOTIONS, angle
from ml.movements.description import Description, Movement, Pose
from ml.movements.paths import path_of

UNSEEN_DEG = 3  # nobody can tell this much in a picture
TRIES = 3
# The body's joints that make up each clinical one, unless that is simply the working side's.
JOINTS = {
    "forearm": ("left_elbow",),
    "neck": ("neck", "head"),
    "trunk": ("lower_back", "upper_back"),
}
OPPOSITES = {
    "extension": "flexion",
    "internal_rotation": "external_rotation",
    "plantar_flexion": "dorsiflexion",
    "eversion": "inversion",
    "pronation": "supination",
    "ulnar_deviation": "radial_deviation",
}


class Limit(NamedTuple):
    """A knee that must stay 30° short of straight has a `knee_extension` of at most -30."""

    motion: str  # a joint and its motion, such as `shoulder_external_rotation`
    most_deg: float

    def excess_deg(self, poses: Array) -> Array:
        """How far each pose goes past it."""
        joint, _, motion = self.motion.partition("_")
        parts = JOINTS.get(joint, (f"left_{joint}",))
        deg = np.sum([angle(poses, part, OPPOSITES.get(motion, motion)) for part in parts], axis=0)
        if motion in ("side_bend", "rotation"):  # to either side
            deg = np.abs(deg)
        return np.asarray((-deg if motion in OPPOSITES else deg) - self.most_deg)

    def is_kept_by(self, movement: Movement) -> bool:
        return bool(self.excess_deg(path_of(movement).strokes).max() <= UNSEEN_DEG)


def within(exercise: Description, limit: Limit) -> Description | None:
    """The exercise, with a movement that turns back at the limit.

    None if it cannot be shortened: it starts at or beyond the limit, or passes it on the way to
    somewhere else, as the hip does in standing up.
    """
    movement = exercise.movement
    if limit.is_kept_by(movement):
        return exercise
    keys = np.array([key.pose for key in path_of(movement).key_poses])
    excess_deg = limit.excess_deg(keys)
    beyond = int(np.argmax(excess_deg > 0))
    ends_furthest = excess_deg[-1] >= excess_deg.max() - UNSEEN_DEG > 0
    if movement.returns != "retracing" or not ends_furthest or excess_deg[0] > -UNSEEN_DEG:
        return None
    before_deg, reached_deg, share = excess_deg[beyond - 1], excess_deg[beyond], 1.0
    for _ in range(TRIES):  # the supports move the joints too, so one estimate may not do
        share *= float(before_deg / (before_deg - reached_deg))
        last = _part_of(movement.poses[beyond - 1], keys[beyond - 1], keys[beyond], share)
        shorter = msgspec.structs.replace(movement, poses=(*movement.poses[: beyond - 1], last))
        if limit.is_kept_by(shorter):
            return msgspec.structs.replace(exercise, movement=shorter)
        reached_deg = limit.excess_deg(path_of(shorter).strokes).max()
    return None


def _part_of(step: Pose, start: Array, end: Array, share: float) -> Pose:
    """The pose that is that share of the way. It does not reach what the step would have."""
    pose, angles = start + share * (end - start), dict[str, dict[str, float]]()
    for written, motions in step.angles.items():
        joint, (prefix, *_) = JOINT_NAMES[written]
        angles[written] = {
            name: float(np.clip(angle(pose, prefix + joint, name), *MOTIONS[joint][name][2:]))
            for name in motions
        }
    return Pose(angles=angles, lifts=step.lifts, slides=step.slides, seconds=step.seconds)
