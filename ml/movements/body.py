"""A jointed body 1.74 m tall, and where its parts are in any pose.

A pose is one vector with three values for each joint. They are the angles in radians about x, y and
z, or a shift in metres for a joint that slides. With all at 0 the body stands with its hips at the
origin, x forward, y to its left and z up, its limbs hanging and its thumbs forward.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ml.core.recording import Array

Vector = tuple[float, float, float]
SIDES = ("left", "right")


class Joint(NamedTuple):
    """A joint, which moves the segment after it."""

    parent: str
    offset_m: Vector  # from the parent joint
    slides: bool = False


class Point(NamedTuple):
    """A place on a segment. With a radius, it is the ball of flesh around that place."""

    joint: str
    offset_m: Vector
    radius_m: float = 0.0


def _across(offset_m: Vector, side: str) -> Vector:
    x, y, z = offset_m
    return x, y if side == "left" else -y, z


def _on_both_sides(points: dict[str, Point]) -> dict[str, Point]:
    return {
        f"{side}_{name}": Point(f"{side}_{joint}", _across(offset_m, side), radius_m)
        for side in SIDES
        for name, (joint, offset_m, radius_m) in points.items()
    }


AXIAL_JOINTS = {
    "shift": Joint("", (0, 0, 0), slides=True),
    "pelvis": Joint("shift", (0, 0, 0)),
    "lower_back": Joint("pelvis", (0, 0, 0.1)),
    "upper_back": Joint("lower_back", (0, 0, 0.18)),
    "neck": Joint("upper_back", (0, 0, 0.26)),
    "head": Joint("neck", (0, 0, 0.1)),
}
LIMB_JOINTS = {  # of the left side
    "shoulder_blade": Joint("upper_back", (0, 0.18, 0.21), slides=True),
    "shoulder": Joint("shoulder_blade", (0, 0, 0)),
    "elbow": Joint("shoulder", (0, 0, -0.3)),
    "wrist": Joint("elbow", (0, 0, -0.25)),
    "fingers": Joint("wrist", (0, 0, -0.09)),
    "hip": Joint("pelvis", (0, 0.09, 0)),
    "knee": Joint("hip", (0, 0, -0.43)),
    "ankle": Joint("knee", (0, 0, -0.41)),
    "toes": Joint("ankle", (0.135, 0, -0.055)),
}
SKELETON = AXIAL_JOINTS | {
    f"{side}_{name}": Joint(
        f"{side}_{parent}" if parent in LIMB_JOINTS else parent, _across(offset_m, side), slides
    )
    for side in SIDES
    for name, (parent, offset_m, slides) in LIMB_JOINTS.items()
}
JOINTS = tuple(SKELETON)  # each after its parent
POSE_SIZE = 3 * len(JOINTS)

# The balls that give the body its volume, and by which it rests on things.
FLESH = {
    "seat": Point("pelvis", (0, 0, 0), 0.09),
    "belly": Point("lower_back", (0.005, 0, 0.07), 0.085),
    "chest": Point("upper_back", (0.01, 0, 0.13), 0.1),
    "head": Point("head", (0.01, 0, 0.08), 0.1),
} | _on_both_sides(
    {
        "shoulder": Point("shoulder", (0, 0, 0), 0.052),
        "elbow": Point("elbow", (0, 0, 0), 0.038),
        "wrist": Point("wrist", (0, 0, 0), 0.026),
        "hand": Point("wrist", (0, 0, -0.06), 0.024),
        "knuckles": Point("fingers", (0, 0, 0), 0.02),
        "fingertips": Point("fingers", (0, 0, -0.075), 0.012),
        "hip": Point("hip", (0, 0, 0), 0.082),
        "thigh": Point("hip", (0, 0, -0.25), 0.068),
        "knee": Point("knee", (0, 0, 0), 0.053),
        "shin": Point("knee", (0, 0, -0.15), 0.05),
        "ankle": Point("ankle", (0, 0, 0), 0.034),
        "heel": Point("ankle", (-0.025, 0, -0.045), 0.035),
        "forefoot": Point("toes", (0, 0, 0), 0.025),
        "toes": Point("toes", (0.045, 0, -0.007), 0.018),
    }
)
# Where a sensor or a phone is worn.
PLACES = {
    "head": Point("head", (0.11, 0, 0.11)),
    "trunk": Point("upper_back", (0.11, 0, 0.13)),
    "waist": Point("pelvis", (0.1, 0, 0.08)),
} | _on_both_sides(
    {
        "upper_arm": Point("shoulder", (0, 0.05, -0.18)),
        "wrist": Point("elbow", (0, 0.03, -0.23)),
        "hand": Point("wrist", (0, -0.03, -0.06)),
        "thigh": Point("hip", (0.07, 0, -0.25)),
        "ankle": Point("knee", (0.04, 0, -0.35)),
        "foot": Point("ankle", (0.08, 0, -0.02)),
    }
)
# Other names that files give to a place on the same segment.
SAME_SEGMENT = {
    **dict.fromkeys(("chest", "sternum", "back"), "trunk"),
    **dict.fromkeys(("pelvis", "lumbar", "hip"), "waist"),
    **dict.fromkeys(("shoulder", "arm"), "upper_arm"),
    "forearm": "wrist",
    **dict.fromkeys(("shank", "shin"), "ankle"),
}


def place_named(name: str) -> str | None:
    """The one of `PLACES` that a file's name for a place means. With no side, it is the left."""
    side, _, part = name.partition("_")
    if side not in SIDES:
        side, part = "left", name
    part = SAME_SEGMENT.get(part, part)
    return next((place for place in (part, f"{side}_{part}") if place in PLACES), None)


def span(joint: str) -> slice:
    at = 3 * JOINTS.index(joint)
    return slice(at, at + 3)


def mask(joints: Iterable[str]) -> Array:
    """True at those joints' values in a pose."""
    return np.repeat(np.isin(JOINTS, list(joints)), 3)


def chain(joint: str) -> list[str]:
    """The joints from the root to that one."""
    return [*chain(SKELETON[joint].parent), joint] if joint else []


def other_side(name: str) -> str:
    """The name of the same joint, ball or place on the other side."""
    side, _, part = name.partition("_")
    return f"{SIDES[1 - SIDES.index(side)]}_{part}" if side in SIDES else name


SLIDING = mask(name for name, joint in SKELETON.items() if joint.slides)
RIGHT_LIMBS = mask(f"right_{name}" for name in LIMB_JOINTS)
LIMBS = ~mask(AXIAL_JOINTS)
_OPPOSITE = np.r_[tuple(span(other_side(joint)) for joint in JOINTS)]
_MIRROR_SIGNS = np.tile([-1.0, 1, -1], len(JOINTS)) * np.where(SLIDING, -1, 1)


def pose(**joints: Vector) -> Array:
    """A pose from angles in degrees and shifts in metres."""
    vector = np.zeros(POSE_SIZE)
    for joint, value in joints.items():
        vector[span(joint)] = value if SKELETON[joint].slides else np.radians(value)
    return vector


def mirrored(poses: Array) -> Array:
    """The same poses done with the other side."""
    return np.asarray(poses[..., _OPPOSITE] * _MIRROR_SIGNS)


class Segment(NamedTuple):
    """A segment in each of a sequence of poses."""

    rotation: Array  # (pose, 3, 3), whose columns are its own axes
    origin_m: Array  # (pose, 3), where its joint is


def segments(
    poses: Array, joints: Iterable[str] = JOINTS, stature: float = 1.0
) -> dict[str, Segment]:
    """Place the segment after each joint. `joints` must hold each one's parent before it."""
    placed = {"": Segment(np.tile(np.eye(3), (len(poses), 1, 1)), np.zeros((len(poses), 3)))}
    for name in joints:
        joint, values = SKELETON[name], poses[:, span(name)]
        rotation, origin_m = placed[joint.parent]
        origin_m = origin_m + rotation @ (stature * np.array(joint.offset_m))
        if joint.slides:
            placed[name] = Segment(rotation, origin_m + (rotation @ values[..., None])[..., 0])
        else:
            placed[name] = Segment(rotation @ _rotation(values), origin_m)
    return placed


def _rotation(angles: Array) -> Array:
    """Turn about y, then the new x, then the new z: flexion, abduction and rotation at a hip."""
    (cx, cy, cz), (sx, sy, sz) = np.cos(angles.T), np.sin(angles.T)
    rows = (
        *(cy * cz + sy * sx * sz, sy * sx * cz - cy * sz, sy * cx),
        *(cx * sz, cx * cz, -sx),
        *(cy * sx * sz - sy * cz, sy * sz + cy * sx * cz, cy * cx),
    )
    return np.array(rows).T.reshape(-1, 3, 3)


def locate(point: Point, placed: dict[str, Segment], stature: float = 1.0) -> Array:
    rotation, origin_m = placed[point.joint]
    return np.asarray(origin_m + rotation @ (stature * np.array(point.offset_m)))


def track(poses: Array, place: str, stature: float = 1.0) -> tuple[Array, Array]:
    """Return a sensor's rotation matrices and positions for a sequence of poses."""
    point = PLACES[place]
    placed = segments(poses, chain(point.joint), stature)
    return placed[point.joint].rotation, locate(point, placed, stature)
