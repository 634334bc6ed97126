"""Joint angles, on simulated sensors that are each strapped on a random way round."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import reprise
from ml.api.joints import Joint, Reference, motion_of, watch_limit
from ml.core.marks import Span
from ml.joints.measuring import measure_joint
from ml.movements.library import find
from ml.pipelines.exercises import known_exercise
from ml.simulation.device import SensorSetup
from ml.simulation.exercises import simulate_exercise
from ml.simulation.joints import simulate_joint, slipped
from ml.simulation.timeline import Bout

LEG = ("left_thigh", "left_ankle")
ARM = ("trunk", "left_upper_arm")
THREE = Bout(3, 4, size=0.9)


def done(code, places=LEG, motion="knee_flexion", bout=THREE, gyroscope=True, **more):
    wearing = SensorSetup(places, gyroscope=gyroscope)
    return simulate_joint(find(code), motion, wearing, bout, **more)


@cache
def stiff(code):
    """A knee that lacks 15° of extension."""
    return done(code, contracture_deg=15)


def measured(truth, code, *references, recording=None, **more):
    exercise = code and known_exercise(code, "left")
    return measure_joint(recording or truth.recording, truth.spans, exercise, references, **more)


def only(truth, *places):
    sensors = tuple(one for one in truth.recording.sensors if one.place in places)
    return replace(truth.recording, sensors=sensors)


def error_deg(angles, truth):
    """The root mean square, with a steady offset aside. It is large if the sign is wrong."""
    return np.nanstd(angles.deg - truth.deg[: len(angles.deg)])


def arcs_too_large_deg(angles, truth):
    pairs = zip(angles.repetitions, truth.spans, strict=True)
    return np.mean([one.arc_deg - np.ptp(truth.within(span)) for one, span in pairs])


def about_its_axis(truth, place, deg):
    gyr = next(s for s in truth.recording.sensors if (s.place, s.kind) == (place, "gyr")).values
    return deg * np.linalg.eigh(gyr.T @ gyr)[1][:, -1]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("code", "places", "motion"),
    [
        ("heel-slide", LEG, "knee_flexion"),
        ("knee-extension-seated", LEG, "knee_flexion"),
        ("knee-bend-standing", LEG, "knee_flexion"),
        ("sit-to-stand", LEG, "knee_flexion"),
        ("straight-leg-raise", ("waist", "left_thigh"), "hip_flexion"),
        ("elbow-curl", ("left_upper_arm", "left_wrist"), "elbow_flexion"),
        ("shoulder-flexion", ARM, "shoulder_flexion"),
        ("shoulder-abduction", ARM, "shoulder_abduction"),  # the arm twists as it rises
    ],
)
def test_two_sensors_follow_the_joint_with_flexion_positive(code, places, motion, seed):
    truth = done(code, places, motion, seed=seed)
    angles = measured(truth, code)
    assert angles.joint == Joint(motion, "left", is_estimate=False, places=places)
    assert error_deg(angles, truth) < 2
    assert abs(arcs_too_large_deg(angles, truth)) < 3


def test_with_no_exercise_a_heel_slide_bends_the_knee_and_a_leg_raise_does_not():
    slide, lift = done("heel-slide"), done("straight-leg-raise")
    assert error_deg(measured(slide, None), slide) < 2
    assert measured(lift, None).joint is None


def test_nothing_drifts_in_five_minutes_with_a_large_offset_in_a_gyroscope():
    truth = done("heel-slide", bout=Bout(60, 4, pause_s=1, size=0.8))
    sensors = [replace(s, values=s.values + 8 * (s.kind == "gyr")) for s in truth.recording.sensors]
    angles = measured(truth, "heel-slide", recording=replace(truth.recording, sensors=sensors))
    assert error_deg(angles, truth) < 1.5


def test_accelerometers_alone_give_an_estimate_of_a_slow_movement_and_none_of_a_fast_one():
    slow = done("heel-slide", gyroscope=False, bout=Bout(3, 6, size=0.8))
    angles = measured(slow, "heel-slide")
    assert angles.joint.is_estimate
    assert error_deg(angles, slow) < 2
    fast = done("knee-extension-seated", gyroscope=False, bout=Bout(5, 1.2))
    assert measured(fast, "knee-extension-seated").joint is None


def test_one_phone_on_the_thigh_estimates_a_heel_slide_as_about_twice_its_tilt():
    truth = done("heel-slide")
    phone = [replace(one, place="phone") for one in only(truth, "left_thigh").sensors]
    result = reprise.count(replace(truth.recording, sensors=tuple(phone)), exercise="heel-slide")
    assert result.joint == Joint("knee_flexion", is_estimate=True, places=("phone",))
    for one, span in zip(result.repetitions, truth.spans, strict=True):
        assert one.arc_deg == pytest.approx(np.ptp(truth.within(span)), abs=5)
        assert one.arc_deg / one.range_deg == pytest.approx(2, abs=0.25)
        assert (one.least_deg, one.most_deg) == (None, None)


def test_one_phone_gives_nothing_for_another_exercise_or_from_a_part_that_keeps_still():
    slide, seated = stiff("heel-slide"), stiff("knee-extension-seated")
    phone = only(slide, "left_thigh")
    assert measured(slide, "heel-slide", recording=phone, matches=False).joint is None
    assert measured(slide, None, recording=phone).joint is None
    thigh = only(seated, "left_thigh")
    assert measured(seated, "knee-extension-seated", recording=thigh).joint is None


@pytest.mark.parametrize("code", ["heel-slide", "knee-extension-seated"])
def test_a_knee_that_lacks_15_degrees_has_only_an_arc_until_its_angle_is_read(code):
    truth = stiff(code)
    unread = reprise.count(truth.recording, exercise=code)
    assert not unread.joint.is_absolute
    assert {(one.least_deg, one.most_deg) for one in unread.repetitions} == {(None, None)}
    read = reprise.count(truth.recording, exercise=code, references=[Reference(truth.deg[0])])
    assert read.joint.reference == "goniometer"
    assert truth.deg.min() >= 12  # the simulated knee does not come back exactly
    assert read.joint.least_deg == pytest.approx(truth.deg.min(), abs=3)
    assert read.joint.most_deg == pytest.approx(truth.deg.max(), abs=3)
    assert [one.range_deg for one in read.repetitions] == [
        one.range_deg for one in unread.repetitions
    ]


@pytest.mark.parametrize(
    ("references", "doubt"),
    [
        ([Reference(15, 4.0)], "reference_moving"),
        ([Reference(15, 600)], "reference_outside"),
        ([Reference(15, motion="hip")], "reference_other_joint"),
        ([Reference(15, side="right")], "reference_other_joint"),
        ([Reference(15), Reference(30, 2.0)], "references_disagree"),
        ([Reference(150)], "reference_implausible"),
    ],
)
def test_a_reading_that_cannot_hold_leaves_the_arc(references, doubt):
    angles = measured(stiff("heel-slide"), "heel-slide", *references)
    assert (angles.joint.doubt, angles.joint.is_absolute) == (doubt, False)
    assert all(one.arc_deg and one.least_deg is None for one in angles.repetitions)


@pytest.mark.parametrize(("deg", "at_s", "over_s"), [(12, 7, 0.3), (-12, 7, 0.3), (15, 3, 12)])
@pytest.mark.parametrize("place", LEG)
def test_an_absolute_angle_does_not_survive_a_slip(place, deg, at_s, over_s):
    truth = stiff("heel-slide")
    recording = slipped(truth.recording, place, about_its_axis(truth, place, deg), at_s, over_s)
    joint = measured(truth, "heel-slide", Reference(15), recording=recording).joint
    assert (joint.doubt, joint.least_deg) == ("slipped", None)


def test_a_gap_costs_the_absolute_angle_and_its_own_repetition_but_no_other():
    truth = done("heel-slide", bout=Bout(5, 4, size=0.9))
    middle_s = truth.spans[2].phase_s
    kept = (truth.time_s < middle_s - 1.5) | (truth.time_s > middle_s)
    sensors = [
        replace(s, time_s=s.time_s[kept], values=s.values[kept]) for s in truth.recording.sensors
    ]
    recording = replace(truth.recording, sensors=sensors)
    angles = measured(truth, "heel-slide", Reference(3), recording=recording)
    assert angles.joint.doubt == "signal_missing"
    assert [one.arc_deg is None for one in angles.repetitions] == [False, False, True, False, False]
    assert error_deg(angles, truth) < 2


def test_a_trunk_sensor_takes_out_a_lean_and_one_phone_only_estimates():
    lean = {("lower_back", "flexion"): -25}
    truth = done("shoulder-flexion", ARM, "shoulder_flexion", Bout(3, 4, size=0.6), extra_deg=lean)
    assert abs(arcs_too_large_deg(measured(truth, "shoulder-flexion"), truth)) < 2
    alone = measured(truth, "shoulder-flexion", recording=only(truth, "left_upper_arm"))
    assert alone.joint.is_estimate
    assert arcs_too_large_deg(alone, truth) == pytest.approx(15, abs=3)  # 0.6 of 25°


def test_one_phone_does_not_take_a_lifted_thigh_for_a_straight_knee():
    code = "knee-extension-seated"
    truth = done(code, contracture_deg=15, extra_deg={("left_hip", "flexion"): 18})
    reading = Reference(truth.deg[0])
    assert measured(truth, code, reading).joint.least_deg == pytest.approx(truth.deg.min(), abs=3)
    alone = measured(truth, code, reading, recording=only(truth, "left_ankle")).joint
    assert (alone.doubt, alone.least_deg) == ("reference_too_bent", None)


def test_a_reading_needs_its_side_if_both_legs_moved():
    truth = done("mini-squat", (*LEG, "right_thigh", "right_ankle"))
    squat = known_exercise("mini-squat")
    unsided = measure_joint(truth.recording, truth.spans, squat, [Reference(5)]).joint
    assert unsided.doubt == "reference_needs_side"
    for side in ("left", "right"):
        joint = measure_joint(truth.recording, truth.spans, squat, [Reference(5, side=side)]).joint
        assert (joint.side, joint.is_absolute) == (side, True)


@pytest.mark.parametrize(("right_side", "side"), [(0.7, "right"), (0.97, "left"), (1.3, "left")])
def test_where_both_sides_work_the_weaker_is_measured_or_else_the_left(right_side, side):
    wearing = SensorSetup((*ARM, "right_upper_arm"))
    both = simulate_exercise(find("U.BS.003"), THREE, wearing=wearing, right_side=right_side)
    spans = [Span(*marks) for marks in both.marks]
    assert measure_joint(both.recording, spans, known_exercise("U.BS.003")).joint.side == side


def test_a_session_gives_each_set_its_joint():
    truth = done("heel-slide", bout=Bout(6, 4))
    (found,) = reprise.split(truth.recording, plan=["heel-slide"]).sets
    assert found.joint.motion == "knee_flexion"
    assert found.repetitions[2].arc_deg == pytest.approx(
        np.ptp(truth.within(truth.spans[2])), abs=3
    )


@pytest.mark.parametrize(
    ("code", "motion"),
    [
        ("heel-slide", "knee_flexion"),
        ("sit-to-stand", "knee_extension"),
        ("shoulder-abduction", "shoulder_abduction"),
        ("quad-set", None),
        ("external-rotation-band", None),
    ],
)
def test_an_exercise_names_its_motion(code, motion):
    assert motion_of(find(code)) == motion


KNEE = Joint(
    "knee_flexion", "left", is_estimate=False, reference="goniometer", least_deg=20, most_deg=98
)
ENDS = [(25, 85), (20, 98), (None, None), (31, 94)]


@pytest.mark.parametrize(
    ("limit", "joint", "expected"),
    [
        (("knee_flexion", 90), KNEE, ("passed", 98, (2, 4))),
        (("knee_flexion", 95), KNEE, ("kept", 98, ())),  # within the error of measuring
        (("knee_extension", -30), KNEE, ("passed", 20, (1, 2))),
        (("knee_extension", -20), KNEE, ("kept", 20, ())),
        (("knee_flexion", 85), replace(KNEE, is_estimate=True), ("passed", 98, (2,))),
        (("knee_flexion", 120), replace(KNEE, is_estimate=True), ("not_watched", None, ())),
        (("knee_flexion", 90), Joint("knee_flexion", is_estimate=False), ("not_watched", None, ())),
        (("knee_flexion", 90), replace(KNEE, side="right"), ("not_watched", None, ())),
        (("hip_flexion", 90), KNEE, ("not_watched", None, ())),
        (("knee_flexion", 90), None, ("not_watched", None, ())),
    ],
)
def test_a_range_not_to_pass_is_watched_only_where_the_angle_is_known(limit, joint, expected):
    assert watch_limit(*limit, joint, ENDS, "left") == expected
