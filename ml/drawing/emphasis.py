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
    **dict.fromkeys(("wrist", "fingers", "hand", "palm", "knuckles", "fingertips"), ("forearm",)),
    **dict.fromkeys(("hip", "knee"), LEG),
    **dict.fromkeys(("forearm",), ("forearm",)),
    "thigh": ("thigh",),
    "shin": ("shin",),
    "ankle": ("shin", "foot"),
    **dict.fromkeys(("foot", "heel", "forefoot", "toes"), ("foot",)),
    **dict.fromkeys(("pelvis", "lower_back", "upper_back", "belly", "chest", "back"), ("trunk",)),
    **dict.fromkeys(("neck", "head"), ("neck",)),
    "seat": ("pelvis",),
}
MIDLINE = ("trunk", "neck", "pelvis")
SWING_DEG = 50  # a limb that turns this far works too, in an exercise for the trunk
STILL_M = 0.03
# Where nothing else moves, the picture shows only these balls of flesh and those around them.
CLOSE_UPS = (
    (("wrist", "hand", "knuckles", "fingertips"), ("elbow",)),
    (("ankle", "heel", "forefoot", "toes"), ("shin", "knee")),
    (("head",), ("shoulder", "chest")),
)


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
    if pieces == {"trunk"} and not exercise.movement.highlights:
        swings_deg = np.degrees(np.ptp(poses, axis=0))
        for side in SIDES:
            for joint, limb in (("shoulder", ARM), ("hip", LEG)):
                if swings_deg[mask([f"{side}_{joint}"])].max() > SWING_DEG:
                    pieces |= {f"{side}_{piece}" for piece in limb}
    return pieces


def close_up(exercise: Description, centres_m: Array) -> list[int] | None:
    """The balls to show if only a hand, a foot or the head moves, or else None."""
    travels_m = np.linalg.norm(centres_m - centres_m[0], axis=2).max(0)
    moving = [ball for ball, travel_m in zip(BALLS, travels_m, strict=True) if travel_m > STILL_M]
    if exercise.joint in ("wrist", "fingers", "toes", "neck", "head") and not moving:
        moving = [
            {"toes": "left_toes", "neck": "head", "head": "head"}.get(exercise.joint, "left_hand")
        ]
    for ends, around in CLOSE_UPS:
        if moving and all(ball.endswith(ends) for ball in moving):
            sides = {ball.partition("_")[0] for ball in moving}
            return [
                number
                for number, ball in enumerate(BALLS)
                if ball.endswith(ends + around)
                and ("head" in sides or ball.startswith(tuple(sides)))
            ]
    return None
