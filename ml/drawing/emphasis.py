"""Choose what a picture highlights, and what it comes close to."""

import numpy as np

from ml.core.recording import Array
from ml.movements.anatomy import PART_NAMES
from ml.movements.body import SIDES, mask
from ml.movements.contacts import BALLS
from ml.movements.description import Description

ARM, LEG = ("upper_arm", "forearm"), ("thigh", "shin")
# The pieces of the drawn person that stand for a joint, or for a part that a file names.
PIECES = {
    **dict.fromkeys(("shoulder_blade", "shoulder", "elbow"), ARM),
    **dict.fromkeys(("wrist", "fingers", "hand", "palm", "knuckles", "fingertips", "forearm"), ARM),
    **dict.fromkeys(("hip", "knee"), LEG),
    "thigh": ("thigh",),
    "shin": ("shin",),
    "ankle": ("shin", "foot"),
    **dict.fromkeys(("foot", "heel", "forefoot", "toes"), ("foot",)),
    **dict.fromkeys(("pelvis", "lower_back", "upper_back", "belly", "chest", "back"), ("trunk",)),
    **dict.fromkeys(("neck", "head"), ("neck",)),
    "seat": ("pelvis",),
}
MIDLINE = ("trunk", "neck", "pelvis")
SWING_DEG = 50  # a limb that turns this far works too, where the trunk or the whole body does
STILL_M = 0.04  # a part that travels less is taken to stay where it is
BARELY_M = 0.09  # a movement that is smaller is hard to see on a phone
HAND_BALLS = ("elbow", "wrist", "hand", "knuckles", "fingertips")
FOOT_BALLS = ("knee", "shin", "ankle", "heel", "forefoot", "toes")


def working_pieces(exercise: Description, poses: Array) -> set[str]:
    """What works when the left side does."""
    sides = ("left_", "right_") if exercise.sides == "together" else ("left_",)
    named = [PART_NAMES[part] for part in exercise.movement.highlights] or [(exercise.joint, sides)]
    pieces = {
        piece if piece in MIDLINE else prefix + piece
        for part, prefixes in named
        for piece in PIECES[part]
        for prefix in prefixes
    }
    is_whole = pieces == {"trunk"} or exercise.body_area == "full"
    if is_whole and len(sides) == 1 and not exercise.movement.highlights:
        swings_deg = np.degrees(np.ptp(poses, axis=0))
        for side in SIDES:
            for joint, limb in (("shoulder", ARM), ("hip", LEG)):
                if swings_deg[mask([f"{side}_{joint}"])].max() > SWING_DEG:
                    pieces |= {f"{side}_{piece}" for piece in limb}
    if {"left_thigh", "right_thigh"} <= pieces:
        pieces.add("pelvis")
    return pieces


def close_up(exercise: Description, centres_m: Array) -> list[str]:
    """The balls to show if only a hand, a foot or the head works, or else none."""
    travels_m = dict(zip(BALLS, np.ptp(centres_m, axis=0).max(1), strict=True))
    sides = SIDES if exercise.sides in ("together", "in_turn") else SIDES[:1]
    turns_forearm = exercise.joint == "elbow" and travels_m["left_wrist"] < STILL_M
    turns_forearm &= exercise.plane == "transverse"
    if max(travels_m["seat"], travels_m["chest"]) > STILL_M:
        return []
    if exercise.joint in ("neck", "head"):
        return ["head", "chest", "left_shoulder", "right_shoulder"]
    if exercise.joint in ("wrist", "fingers") or turns_forearm:
        return [f"{side}_{ball}" for side in sides for ball in HAND_BALLS]
    if exercise.joint in ("ankle", "toes") and exercise.movement.position != "standing":
        if any("hand" in prop.at + (prop.to or "") for prop in exercise.movement.props):
            return []
        sides = SIDES if any(prop.to for prop in exercise.movement.props) else sides
        balls = FOOT_BALLS[1:] if exercise.joint == "toes" else FOOT_BALLS
        return [f"{side}_{ball}" for side in sides for ball in balls]
    return []


def only_tenses(exercise: Description, centres_m: Array) -> bool:
    """Whether it moves so little that a highlight that comes and goes must show the effort."""
    return bool(exercise.dose.hold_s and np.ptp(centres_m, axis=0).max() < BARELY_M)
