"""`goniometer`: a joint's real angle, from one phone that is laid along each bone in turn."""

from typing import ClassVar, NamedTuple

from ml.assessments.base import ClinicalTest, NoValueError, Options
from ml.core.assessments import Assessment, Phase
from ml.core.errors import InputError
from ml.core.joints import JOINT_MOTIONS, Joint, motion_named
from ml.core.recording import Recording
from ml.joints.measuring import can_show_joints
from ml.joints.poses import Pose, is_steady, still_poses, swivel_deg, travel_m
from ml.joints.segments import Segment, clock_of, segment_of, usable_sensors
from ml.kinematics.angles import RATE_HZ

MOST_ROLL_DEG = 20.0  # a phone that is rolled this far on its bone is out by 2°
MOST_SWIVEL_DEG = 50.0  # more means that it was turned round on the way
LONGEST_MOVE_S = 15.0  # nobody holds a joint at the end of its range for much longer
NEARLY_STRAIGHT_DEG = 12.0  # many knees and elbows go this far past straight
# From the middle of one bone to the middle of the next is 0.25 to 0.45 m, give or take the drift.
LEAST_TRAVEL_M, MOST_TRAVEL_M = 0.17, 0.8


class Placing(NamedTuple):
    """How the phone lies on a joint's first bone, with its top end toward the hand or foot."""

    pitch_deg: float
    slack_deg: float
    bends_away: bool  # from the screen, which faces outward. Else the joint bends toward it.


PLACINGS = {
    "knee_flexion": Placing(40, 70, bends_away=True),  # the front of the thigh, sitting or lying
    "elbow_flexion": Placing(-125, 75, bends_away=True),  # the back of the upper arm, sitting
    "hip_flexion": Placing(0, 15, bends_away=False),  # on the bed, beside the trunk
    "shoulder_flexion": Placing(0, 15, bends_away=False),
    "shoulder_abduction": Placing(-90, 25, bends_away=False),  # the side of the ribs, sitting
}
LEAST_ON_A_BED_DEG = -10.0  # the bed or the ribs are in the way, so less is a phone turned round


class Goniometer(ClinicalTest):
    title = "Joint angle"
    protocol = (
        "The patient holds the joint at the end of its range, so that it would bend up and down "
        "and not sideways. Lay the phone along the bone nearer the trunk, screen outward and top "
        "end toward the hand or foot, for 3 s. Carry it in one smooth move to the other bone, and "
        "lay it there the same way for 3 s. For a knee, use the front of the thigh and the shin. "
        "For an elbow, use the back of the upper arm and of the forearm. For hip or shoulder "
        "flexion the patient lies on their back, and the phone first lies on the bed. For "
        "abduction they sit, and it first lies on the side of the ribs."
    )
    unit = "degrees"
    possible = (-80, 190)
    lower_is_better = None
    gives_angle = True
    phases: ClassVar = {"first_bone": "On the first bone", "second_bone": "On the second bone"}
    takes = ("joint", "side")

    def check_options(self, options: Options) -> None:
        super().check_options(options)
        if not options.joint:
            raise InputError("Say which joint the phone was laid along.")

    def measure(self, recording: Recording, options: Options) -> Assessment:
        motion, sensors = motion_named(options.joint or ""), usable_sensors(recording)
        if len(sensors) != 1 or not can_show_joints(recording):
            raise NoValueError("not_one_phone")
        phone = segment_of(next(iter(sensors.values())), clock_of(recording))
        poses = _two_poses(phone)
        deg = round(_angle_deg(phone, *poses, motion), 1)
        joint = Joint(
            motion,
            options.side,
            is_estimate=False,
            places=(phone.place,),
            reference="phone",
            least_deg=deg,
            most_deg=deg,
        )
        phases = tuple(
            Phase(name, pose.during.start / RATE_HZ, (pose.during.stop - 1) / RATE_HZ)
            for name, pose in zip(self.phases, poses, strict=True)
        )
        return Assessment(self.name, deg, self.unit, phases, joint=joint)


def _two_poses(phone: Segment) -> tuple[Pose, Pose]:
    poses = still_poses(phone)
    if len(poses) != 2 or not all(is_steady(phone, pose) for pose in poses):
        raise NoValueError("poses_unclear")
    first, second = poses
    if second.during.start - first.during.stop > LONGEST_MOVE_S * RATE_HZ:
        raise NoValueError("poses_unclear")
    if max(first.roll_deg, second.roll_deg) > MOST_ROLL_DEG:
        raise NoValueError("plane_tilted")
    return first, second


def _angle_deg(phone: Segment, first: Pose, second: Pose, motion: str) -> float:
    """A phone that is upside down, or bones in the wrong order, would turn 15° into -15°."""
    placing, (_, _, least, most) = PLACINGS[motion], JOINT_MOTIONS[motion]
    turn_deg = (second.pitch_deg - first.pitch_deg) * (-1 if placing.bends_away else 1)
    deg = (turn_deg + 90) % 360 - 90
    is_placed = abs((first.pitch_deg - placing.pitch_deg + 180) % 360 - 180) <= placing.slack_deg
    is_possible = (least if placing.bends_away else LEAST_ON_A_BED_DEG) <= deg <= most
    if not (is_placed and is_possible) or (swivel_deg(phone, first, second) or 0) > MOST_SWIVEL_DEG:
        raise NoValueError("phone_turned")
    if placing.bends_away and deg <= -least:  # only here is the opposite angle possible too
        travelled_m = travel_m(phone, first, second) or 0
        if -MOST_TRAVEL_M < travelled_m < -LEAST_TRAVEL_M:
            raise NoValueError("phone_turned")
        if deg < NEARLY_STRAIGHT_DEG and not LEAST_TRAVEL_M < travelled_m < MOST_TRAVEL_M:
            raise NoValueError("straight_unconfirmed")
    return deg
