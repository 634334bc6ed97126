"""A physiotherapist's names for the body's joints, motions and parts, and how far joints go.

An exercise file names no side. `knee` is the working side's, `other_knee` the other's, and
`both_knees` means both. The body works with its left side, and is mirrored for the right.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.movements.body import AXIAL_JOINTS, FLESH, LIMB_JOINTS, POSE_SIZE, SKELETON, mirrored, span

X, Y, Z = range(3)
_RADIANS_A_DEGREE, _METRES_A_CM = np.pi / 180, 0.01


class Motion(NamedTuple):
    """One way in which a joint of the left side moves. The opposite motion is a negative value."""

    axis: int
    sign: int
    least: float  # a healthy adult's limits, in degrees or centimetres
    most: float


def _spine(extension: float, flexion: float, side_bend: float, turn: float) -> dict[str, Motion]:
    """A side bend or a rotation is toward the working side."""
    return {
        "flexion": Motion(Y, 1, -extension, flexion),
        "side_bend": Motion(X, -1, -side_bend, side_bend),
        "rotation": Motion(Z, 1, -turn, turn),
    }


MOTIONS: dict[str, dict[str, Motion]] = {
    # The pelvis turns the whole body: a tilt of -90 lies on the back, and one of 90 on the front.
    "pelvis": {
        "tilt": Motion(Y, 1, -180, 180),
        "side_bend": Motion(X, -1, -90, 90),
        "rotation": Motion(Z, 1, -180, 180),
    },
    "lower_back": _spine(30, 50, 25, 15),
    "upper_back": _spine(25, 45, 25, 40),
    "neck": _spine(45, 45, 35, 40),
    "head": _spine(25, 25, 10, 40),
    "shoulder_blade": {"elevation_cm": Motion(Z, 1, -3, 8), "forward_cm": Motion(X, 1, -5, 7)},
    "shoulder": {
        "flexion": Motion(Y, -1, -60, 180),
        "abduction": Motion(X, 1, -50, 180),
        "external_rotation": Motion(Z, 1, -90, 100),
    },
    "elbow": {"flexion": Motion(Y, -1, 0, 150), "supination": Motion(Z, 1, -90, 90)},
    "wrist": {"flexion": Motion(X, -1, -85, 80), "radial_deviation": Motion(Y, -1, -35, 20)},
    "fingers": {"flexion": Motion(X, -1, -30, 170)},  # of all their joints together
    "hip": {
        "flexion": Motion(Y, -1, -30, 130),
        "abduction": Motion(X, 1, -30, 50),
        "external_rotation": Motion(Z, 1, -40, 55),
    },
    "knee": {"flexion": Motion(Y, 1, 0, 150)},
    "ankle": {
        "dorsiflexion": Motion(Y, -1, -60, 35),  # as far as it goes while it bears weight
        "inversion": Motion(X, -1, -20, 35),
        "toe_out": Motion(Z, 1, -20, 20),
    },
    "toes": {"extension": Motion(Y, -1, -40, 85)},
}
# What may rest on something: each ball of flesh, and these groups of them.
PARTS: dict[str, tuple[str, ...]] = {
    **{name.removeprefix("left_"): () for name in FLESH if not name.startswith("right_")},
    "back": ("chest",),
    "foot": ("heel", "forefoot"),
    "forearm": ("elbow", "wrist"),
    "palm": ("wrist", "knuckles"),
}
MIDLINE = {*AXIAL_JOINTS, "seat", "belly", "chest", "back", "trunk", "waist"}


def spellings(names: Collection[str]) -> dict[str, tuple[str, tuple[str, ...]]]:
    """Each way to write those names in a file, with the name and the prefixes that it means."""
    found: dict[str, tuple[str, tuple[str, ...]]] = {}
    for name in names:
        if name in MIDLINE:
            found[name] = name, ("",)
            continue
        plural = "feet" if name == "foot" else name.removesuffix("s") + "s"
        found[name] = name, ("left_",)
        found[f"other_{name}"] = name, ("right_",)
        found[f"both_{plural}"] = name, ("left_", "right_")
    return found


JOINT_NAMES, PART_NAMES = spellings(MOTIONS), spellings(PARTS)


def balls_of(written: str) -> list[str]:
    """The balls of `FLESH` that make up a part."""
    part, prefixes = PART_NAMES[written]
    return [prefix + ball for prefix in prefixes for ball in PARTS[part] or (part,)]


class Slot(NamedTuple):
    """Where a pose keeps a motion. The pose's value is the clinical one times `scale`."""

    at: int
    scale: float


def slot(joint: str, motion: str) -> Slot:
    """Find a motion of one of the body's joints, such as the `flexion` of `right_knee`."""
    side, _, name = joint.partition("_")
    axis, sign, _, _ = MOTIONS[name if name in LIMB_JOINTS else joint][motion]
    slides = SKELETON[joint].slides
    if side == "right" and (axis == Y) == slides:
        sign = -sign
    return Slot(span(joint).start + axis, sign * (_METRES_A_CM if slides else _RADIANS_A_DEGREE))


def angle(poses: Array, joint: str, motion: str) -> Array:
    """Read a motion from poses, in degrees or centimetres."""
    at, scale = slot(joint, motion)
    return np.asarray(poses[..., at] / scale)


def _limits() -> tuple[Array, Array]:
    ends = np.zeros((2, POSE_SIZE))
    for name, motions in MOTIONS.items():
        for motion, (_, _, least, most) in motions.items():
            at, scale = slot(f"left_{name}" if name in LIMB_JOINTS else name, motion)
            ends[:, at] = least * scale, most * scale
    ends[:, span("shift")] = [[-10], [10]]
    both_sides = np.vstack([ends, mirrored(ends)])
    return both_sides.min(0), both_sides.max(0)


LEAST, MOST = _limits()  # as poses; both are 0 for a motion that a joint does not have
