"""Find the poses in which a phone lay still, and how it was carried from one to the next."""

from itertools import accumulate, combinations
from typing import NamedTuple

import numpy as np
import scipy

from ml.core.recording import Array
from ml.joints.segments import Segment
from ml.kinematics.angles import RATE_HZ
from ml.signals.motion import blur, runs

SHORTEST_S = 1.5
# A hand that holds a phone against a limb keeps within these, once its tremor is averaged out.
STILL_DEG_S, STILL_M_S2, STILL_DEG = 6.0, 0.25, 3.0
SETTLING = RATE_HZ // 4  # samples at each end of a pose, which are left out
LEAST_ALONG = 0.8  # of its way. A phone that seems to go sideways has only drifted.
TWITCH_S = 0.8  # a shorter stir that leaves the phone as it lay does not end a pose
SAME_REST_DEG = 25.0  # a limb comes back this near to where it rested, and a lifted phone does not


class Pose(NamedTuple):
    """The samples in which the phone lay still, and where up was on its own axes."""

    during: slice
    up: Array

    @property
    def pitch_deg(self) -> float:
        """How far its top end is raised from lying flat with the screen up."""
        return float(np.degrees(np.arctan2(self.up[1], self.up[2])))

    @property
    def roll_deg(self) -> float:
        """How far one of its long edges is higher than the other."""
        return float(np.degrees(np.arcsin(abs(self.up[0]))))


def still_poses(phone: Segment) -> list[Pose]:
    """A gentle slide along a straight limb may pass for stillness, so one pose is looked into."""
    poses = _poses(phone, 1)
    return _poses(phone, 0.5) if len(poses) == 1 else poses


def _poses(phone: Segment, tolerance: float) -> list[Pose]:
    turning_deg_s = np.degrees(np.linalg.norm(blur(phone.spin, 0.2, RATE_HZ), axis=1))
    push = np.linalg.norm(blur(phone.acc, 0.15, RATE_HZ) - blur(phone.acc, 0.7, RATE_HZ), axis=1)
    still = phone.present & (np.maximum(turning_deg_s / STILL_DEG_S, push / STILL_M_S2) < tolerance)
    poses: list[Pose] = []
    for start, stop in runs(still):
        pose = _pose(phone, start, stop)
        is_twitch = poses and start - poses[-1].during.stop < TWITCH_S * RATE_HZ
        if is_twitch and _apart_deg(poses[-1].up, pose.up) < STILL_DEG:
            pose = _pose(phone, poses.pop().during.start, stop)
        poses.append(pose)
    return [pose for pose in poses if pose.during.stop - pose.during.start >= SHORTEST_S * RATE_HZ]


def worn_s(phone: Segment) -> tuple[float, float] | None:
    """From a first rest to the last one like it, if that is most of the recording but not all.

    Outside it, the phone may have been in somebody's hand.
    """
    stretches = (
        (first.during.start, last.during.stop)
        for first, last in combinations(_poses(phone, 1), 2)
        if _apart_deg(first.up, last.up) < SAME_REST_DEG
    )
    start, stop = max(stretches, key=np.ptp, default=(0, 0))
    is_most = len(phone.acc) / 2 < stop - start < len(phone.acc) - 2 * SETTLING
    return (start / RATE_HZ, stop / RATE_HZ) if is_most else None


def is_steady(phone: Segment, pose: Pose) -> bool:
    """Whether a pose ends as it began, and the limb did not sink slowly meanwhile."""
    start, stop = pose.during.start + SETTLING, pose.during.stop - SETTLING
    first, last = _pose(phone, start, start + SETTLING), _pose(phone, stop - SETTLING, stop)
    return _apart_deg(first.up, last.up) <= STILL_DEG


def swivel_deg(phone: Segment, first: Pose, second: Pose) -> float | None:
    """How far the phone's short edge turned between the poses. It needs a gyroscope."""
    if phone.rotation is None:
        return None
    return _apart_deg(*phone.rotation[[first.during.stop - 1, second.during.start], :, 0])


def travel_m(phone: Segment, first: Pose, second: Pose) -> float | None:
    """How far the phone was carried toward its own top end, if a gyroscope shows that clearly."""
    start, stop = first.during.stop - 4 * SETTLING, second.during.start + 4 * SETTLING
    if phone.rotation is None or not phone.present[start:stop].all():
        return None
    # The gyroscope alone turns it here, because VQF would take some of the push for gravity.
    spin = phone.spin[start:stop] - np.median(
        phone.spin[np.r_[first.during, second.during]], axis=0
    )
    steps = scipy.spatial.transform.Rotation.from_rotvec((spin[1:] + spin[:-1]) / 2 / RATE_HZ)
    rotation = np.array(list(accumulate(steps.as_matrix(), np.matmul, initial=np.eye(3))))
    push = (rotation @ phone.acc[start:stop, :, None])[..., 0]
    # It was at rest at both ends, so what it felt there is gravity and any speed left is error.
    push -= np.linspace(push[:SETTLING].mean(0), push[-SETTLING:].mean(0), len(push))
    velocity = (push - push.mean(0)).cumsum(0) / RATE_HZ
    ahead = rotation[0, :, 1] + rotation[-1, :, 1]
    way_m = velocity.sum(0) / RATE_HZ
    along_m = float(way_m @ ahead / (np.linalg.norm(ahead) + 1e-9))
    return along_m if abs(along_m) > LEAST_ALONG * np.linalg.norm(way_m) else None


def _pose(phone: Segment, start: int, stop: int) -> Pose:
    up = np.median(phone.acc[start:stop], axis=0)
    return Pose(slice(start, stop), up / (np.linalg.norm(up) + 1e-9))


def _apart_deg(first: Array, second: Array) -> float:
    return float(np.degrees(np.arccos(np.clip(first @ second, -1, 1))))
