"""The motions of a joint for which a plan can give a range."""

from typing import NamedTuple

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _


class Motion(NamedTuple):
    """Degrees are counted from the neutral position, as with a goniometer."""

    name: str  # for staff
    plain_name: Promise  # for the patient
    joint: str  # as an exercise's file names it
    most_deg: int  # a little beyond a healthy adult's range
    # A knee or an elbow straightens toward 0, so its extension is given as the bend that is left.
    counts_down: bool = False


MOTIONS = {
    "knee_flexion": Motion("Knee flexion", _("Bending the knee"), "knee", 160),
    "knee_extension": Motion("Knee extension", _("Straightening the knee"), "knee", 160, True),
    "hip_flexion": Motion("Hip flexion", _("Bending the hip"), "hip", 140),
    "hip_extension": Motion("Hip extension", _("Taking the leg backward"), "hip", 40),
    "hip_abduction": Motion("Hip abduction", _("Taking the leg out to the side"), "hip", 60),
    "hip_external_rotation": Motion("Hip external rotation", _("Turning the hip out"), "hip", 70),
    "hip_internal_rotation": Motion("Hip internal rotation", _("Turning the hip in"), "hip", 60),
    "ankle_dorsiflexion": Motion("Ankle dorsiflexion", _("Pulling the foot up"), "ankle", 50),
    "ankle_plantar_flexion": Motion("Ankle plantar flexion", _("Pointing the foot"), "ankle", 70),
    "ankle_inversion": Motion("Ankle inversion", _("Turning the sole in"), "ankle", 50),
    "ankle_eversion": Motion("Ankle eversion", _("Turning the sole out"), "ankle", 30),
    "shoulder_flexion": Motion("Shoulder flexion", _("Raising the arm forward"), "shoulder", 180),
    "shoulder_extension": Motion("Shoulder extension", _("Taking the arm back"), "shoulder", 70),
    "shoulder_abduction": Motion(
        "Shoulder abduction", _("Raising the arm to the side"), "shoulder", 180
    ),
    "shoulder_external_rotation": Motion(
        "Shoulder external rotation", _("Turning the arm out"), "shoulder", 110
    ),
    "shoulder_internal_rotation": Motion(
        "Shoulder internal rotation", _("Turning the arm in"), "shoulder", 100
    ),
    "elbow_flexion": Motion("Elbow flexion", _("Bending the elbow"), "elbow", 160),
    "elbow_extension": Motion("Elbow extension", _("Straightening the elbow"), "elbow", 160, True),
    "forearm_supination": Motion("Forearm supination", _("Turning the palm up"), "elbow", 100),
    "forearm_pronation": Motion("Forearm pronation", _("Turning the palm down"), "elbow", 100),
    "wrist_flexion": Motion("Wrist flexion", _("Bending the wrist toward the palm"), "wrist", 90),
    "wrist_extension": Motion("Wrist extension", _("Bending the wrist back"), "wrist", 90),
    "wrist_radial_deviation": Motion(
        "Wrist radial deviation", _("Tilting the hand toward the thumb"), "wrist", 30
    ),
    "wrist_ulnar_deviation": Motion(
        "Wrist ulnar deviation", _("Tilting the hand toward the little finger"), "wrist", 50
    ),
    "neck_flexion": Motion("Neck flexion", _("Bending the head forward"), "neck", 80),
    "neck_extension": Motion("Neck extension", _("Tilting the head back"), "neck", 80),
    "neck_side_bend": Motion("Neck side bend", _("Tilting the head to the side"), "neck", 60),
    "neck_rotation": Motion("Neck rotation", _("Turning the head"), "neck", 90),
    "trunk_flexion": Motion("Trunk flexion", _("Bending forward"), "lower_back", 110),
    "trunk_extension": Motion("Trunk extension", _("Bending backward"), "lower_back", 50),
    "trunk_side_bend": Motion("Trunk side bend", _("Bending to the side"), "lower_back", 50),
    "trunk_rotation": Motion("Trunk rotation", _("Turning the trunk"), "lower_back", 70),
}
