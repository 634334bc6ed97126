"""The two tests of a joint, on simulated sensors."""

import json
from dataclasses import replace

import numpy as np
import pytest
import scipy

import reprise
from ml.assessments.protocols import range as range_test
from ml.io.writing import write_csv
from ml.movements.library import find
from ml.simulation.device import SensorSetup
from ml.simulation.joints import simulate_goniometer, simulate_joint, slipped
from ml.simulation.timed_tests import handled
from ml.simulation.timeline import Bout
from reprise import InputError, Reference
from reprise.cli import main
from tests.ml.test_joint_angles import LEG, about_its_axis, done, only, stiff

PHONE = SensorSetup(("phone",), 60)


def renamed(recording, **names):
    sensors = (replace(s, place=names[s.place]) for s in recording.sensors if s.place in names)
    return replace(recording, sensors=tuple(sensors))


def codes(result):
    return [flag.code for flag in result.flags]


def test_a_slow_and_steady_roll_is_not_taken_for_a_gyroscopes_offset():
    time_s = np.arange(0, 20, 0.02)
    # As in a slow walk, the shin rolls forward at 8 deg/s for 4 s, and swings back in 1 s.
    deg = 16 * scipy.signal.sawtooth(2 * np.pi * time_s / 5, 0.8)
    turn, flat = np.radians(deg), 0 * deg
    acc = 9.81 * np.array([np.sin(turn), np.cos(turn), flat])
    values = np.array([*acc, flat, flat, np.gradient(deg, 0.02)])
    values += np.random.default_rng(0).normal(0, 0.02, values.shape)
    names = [f"shank_{kind}_{axis}" for kind in ("acc", "gyr") for axis in "xyz"]
    columns = {"time_s": time_s, **dict(zip(names, values, strict=True))}
    assert reprise.assess(columns, "range").value == pytest.approx(32, abs=1)


def test_the_command_gives_the_arc_and_the_curve_with_no_joint_named(tmp_path, capsys):
    truth, path = stiff("heel-slide"), tmp_path / "knee.csv"
    path.write_bytes(write_csv(renamed(truth.recording, left_thigh="thigh", left_ankle="shank")))
    assert main(["assess", str(path), "--test", "range", "--json"]) == 0
    line = json.loads(capsys.readouterr().out)
    assert line["value"] == pytest.approx(np.ptp(truth.deg), abs=2)
    assert (line["needs_review"], line["details"], min(line["angle"]["deg"])) == (False, {}, 0)
    assert range_test.ARC_ONLY in line["warnings"]
    assert np.diff(line["angle"]["time_s"]) == pytest.approx(0.02)
    assert np.std(np.interp(truth.time_s, *line["angle"].values()) - truth.deg) < 1.5

    assert main(["count", str(path), "--exercise", "heel-slide", "--angle", "15@1.5"]) == 0
    assert "Knee flexion, measured from thigh and shank: the real angle." in capsys.readouterr().out
    assert main(["count", str(path), str(path), "--angle", "15"]) != 0
    assert "holds for one recording" in "".join(capsys.readouterr())
    assert main(["assess", str(path), "--test", "range", "--angle", "straight"]) != 0
    assert "Write --angle as 15" in "".join(capsys.readouterr())


def test_a_reading_gives_the_ends_of_the_range():
    truth = stiff("heel-slide")
    result = reprise.assess(truth.recording, "range", references=[Reference(truth.deg[0])])
    ends = {"least_deg": truth.deg.min(), "most_deg": truth.deg.max()}
    assert result.details == pytest.approx(ends, abs=3)
    assert min(result.angle.deg) > 12


def test_a_reading_is_not_used_if_the_knee_may_have_gone_either_way():
    """From 90°, a knee that straightens in sitting looks like one that bends further."""
    truth = done("knee-extension-seated", bout=Bout(3, 4, size=0.6))
    reading = [Reference(truth.deg[0])]
    unnamed = reprise.assess(truth.recording, "range", references=reading)
    assert unnamed.joint.doubt == "direction_unknown"
    assert range_test.DIRECTION_GUESSED in unnamed.warnings
    named = reprise.assess(
        truth.recording, "range", exercise="knee-extension-seated", references=reading
    )
    assert named.details["least_deg"] == pytest.approx(truth.deg.min(), abs=3)


@pytest.mark.parametrize("seed", range(4))
def test_a_walking_knee_bends_the_right_way_with_no_exercise(seed):
    truth = done("walking", bout=Bout(8, 1.1, pause_s=0), seed=seed)
    result = reprise.assess(truth.recording, "range")
    assert np.std(np.interp(truth.time_s, *result.angle) - truth.deg) < 3
    assert range_test.DIRECTION_GUESSED not in result.warnings


def test_a_walk_that_is_cut_in_mid_stride_has_not_slipped():
    truth = done("walking", bout=Bout(8, 1.1, pause_s=0))
    first = np.searchsorted(truth.time_s, 4) + truth.deg[200:260].argmax() - 6
    sensors = [
        replace(one, time_s=one.time_s[:250], values=one.values[first : first + 250])
        for one in truth.recording.sensors
    ]
    result = reprise.assess(replace(truth.recording, sensors=tuple(sensors)), "range")
    assert result.warnings == (range_test.ARC_ONLY,)


def test_the_side_that_moves_is_chosen_unless_one_is_told():
    wearing = SensorSetup((*LEG, "right_thigh", "right_ankle"))
    truth = simulate_joint(find("heel-slide"), "knee_flexion", wearing, Bout(2, 4), side="right")
    assert reprise.assess(truth.recording, "range").joint.side == "right"
    resting = reprise.assess(truth.recording, "range", joint="knee", side="left")
    assert (resting.value, codes(resting)) == (None, ["joint_still"])


def test_a_lone_sensor_gives_its_own_turn_or_an_estimate_and_says_which():
    truth = stiff("knee-extension-seated")
    link = renamed(truth.recording, left_ankle="link")
    plain, knee = reprise.assess(link, "range"), reprise.assess(link, "range", joint="knee")
    assert plain.value == knee.value == pytest.approx(np.ptp(truth.deg), abs=2)
    assert (plain.joint, plain.warnings) == (None, (range_test.ONLY_A_SENSOR,))
    assert knee.joint.is_estimate
    assert range_test.BY_ONE_SENSOR in knee.warnings
    thigh = reprise.assess(only(truth, "left_thigh"), "range", joint="knee")
    assert (thigh.value, codes(thigh)) == (None, ["joint_unseen"])


@pytest.mark.parametrize("seed", [0, 1])
def test_putting_a_phone_on_and_taking_it_off_does_not_add_to_the_range(seed):
    truth = stiff("knee-extension-seated")
    result = reprise.assess(handled(only(truth, "left_ankle"), seed), "range", joint="knee")
    assert result.value == pytest.approx(np.ptp(truth.deg), abs=3)
    assert codes(result) == ["phone_handled"]


def test_two_swings_that_cannot_be_joined_are_not_replaced_by_one():
    """Accelerometers alone cannot tell a heel slide from a leg raise."""
    truth = done("heel-slide", gyroscope=False, bout=Bout(3, 6))
    result = reprise.assess(truth.recording, "range", joint="knee")
    assert (result.value, codes(result)) == (None, ["joint_unseen"])


def test_one_phone_gives_no_range_for_another_exercise():
    phone = renamed(
        done("elbow-curl", ("left_wrist",), bout=Bout(5, 3)).recording, left_wrist="phone"
    )
    result = reprise.assess(phone, "range", exercise="heel-slide")
    assert (result.value, result.flags[0].about) == (None, "exercise")


@pytest.mark.parametrize("deg", [-20, 20])
def test_a_slip_does_not_add_to_the_range(deg):
    truth = stiff("heel-slide")
    turn = about_its_axis(truth, "left_ankle", deg)
    at_s = truth.spans[0].phase_s + 1
    result = reprise.assess(slipped(truth.recording, "left_ankle", turn, at_s), "range")
    assert range_test.SLIPPED in result.warnings
    assert result.value == pytest.approx(np.ptp(truth.deg), abs=6)


@pytest.mark.parametrize(
    ("test", "told", "cause"),
    [
        ("range", {"joint": "ankle"}, "no joint called “ankle”"),
        ("range", {"exercise": "juggling"}, "no exercise juggling"),
        ("range", {"exercise": "quad-set"}, "about no joint angle"),
        ("range", {"side": "both"}, "no side 'both'"),
        ("goniometer", {}, "which joint"),
    ],
)
def test_what_cannot_be_measured_is_refused(test, told, cause):
    with pytest.raises(InputError, match=cause):
        reprise.assess(stiff("heel-slide").recording, test, **told)


@pytest.mark.parametrize(
    ("joint", "first_deg", "second_deg", "deg"),
    [
        ("knee_extension", 7.5, -7.5, 15),
        ("knee", 3, 3, 0),
        ("knee", 2, 9, -7),  # hyperextension, with the heel on a roll
        ("knee", 65, -70, 135),
        ("knee", 0, -100, 100),  # sitting
        ("elbow", -90, 130, 140),  # the phone's screen faces backward, and then down and forward
        ("hip", 0, 110, 110),
        ("shoulder-flexion", 1, 171, 170),
        ("shoulder-abduction", -88, 32, 120),
    ],
)
def test_the_phone_on_each_bone_gives_the_real_angle(joint, first_deg, second_deg, deg):
    result = reprise.assess(simulate_goniometer(first_deg, second_deg), "goniometer", joint=joint)
    assert result.value == pytest.approx(deg, abs=1.5)
    assert (result.joint.reference, result.needs_review) == ("phone", False)


@pytest.mark.parametrize(
    ("bones_deg", "mistake", "code"),
    [
        ((7.5, -7.5), {"upside_down": (True, True)}, "phone_turned"),
        ((7.5, -7.5), {"upside_down": (False, True)}, "phone_turned"),
        ((-7.5, 7.5), {"travel_m": -0.35}, "phone_turned"),  # the shin first
        ((7.5, 7.5), {"travel_m": 0}, "straight_unconfirmed"),  # the thigh twice
        (
            (-7.5, 7.5),
            {"wearing": replace(PHONE, gyroscope=False), "move_s": 1},
            "straight_unconfirmed",
        ),
        ((7.5, -7.5), {"roll_deg": 35}, "plane_tilted"),
        ((7.5, -7.5), {"wearing": replace(PHONE, tremor_deg=3, tremor_hz=1)}, "poses_unclear"),
    ],
)
def test_a_mistake_with_the_phone_never_makes_a_bent_knee_straight(bones_deg, mistake, code):
    result = reprise.assess(simulate_goniometer(*bones_deg, **mistake), "goniometer", joint="knee")
    assert (result.value, codes(result)) == (None, [code])
