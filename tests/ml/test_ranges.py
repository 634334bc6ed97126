"""A movement is shortened to a patient's range, or is known not to fit it."""

import pytest

from ml.movements.anatomy import angle
from ml.movements.checks import faults_of
from ml.movements.library import find
from ml.movements.paths import path_of
from ml.movements.ranges import Limit, within
from portal.care.models.motions import MOTIONS


@pytest.mark.parametrize(
    ("code", "limit", "joint", "motion", "far_deg"),
    [
        ("heel-slide", Limit("knee_flexion", 45), "left_knee", "flexion", 45),
        ("knee-extension-seated", Limit("knee_extension", -40), "left_knee", "flexion", 40),
        ("wall-slide", Limit("shoulder_flexion", 90), "left_shoulder", "flexion", 90),
    ],
)
def test_a_movement_turns_back_at_the_limit_and_keeps_its_supports(
    code, limit, joint, motion, far_deg
):
    shorter = within(find(code), limit)
    assert angle(path_of(shorter.movement).far, joint, motion) == pytest.approx(far_deg, abs=3)
    assert faults_of(shorter) == []


def test_a_movement_that_cannot_be_shortened_is_known():
    assert within(find("sit-to-stand-with-hands"), Limit("hip_flexion", 90)) is None
    assert within(find("heel-slide"), Limit("knee_flexion", 0)) is None


def test_every_motion_that_a_plan_can_name_is_one_of_the_bodys():
    slide = find("heel-slide")
    assert all(within(slide, Limit(motion, 180)) is slide for motion in MOTIONS)
