"""Splitting simulated sessions into their sets."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import reprise
from ml.core.expectation import Expectation
from ml.core.marks import Span
from ml.core.recording import Recording
from ml.core.sets import Stretch, sets_in
from ml.movements.library import find
from ml.pipelines.exercises import known_exercise
from ml.pipelines.looks import SLOW_S, Look
from ml.pipelines.sessions.reports import plan_of
from ml.pipelines.sessions.splitting import count_as, split_session
from ml.recognition.expectations import expectation_of
from ml.segmenters.phase.readings import QUICK_S
from ml.simulation.device import SensorSetup
from ml.simulation.exercises import simulate_exercise, usual_bout
from ml.simulation.muscles import Burst, muscle
from ml.simulation.sessions import SessionSet, simulate_session
from ml.simulation.timeline import Bout

CURL, EXTENSION, SQUAT = "elbow-curl", "knee-extension-seated", "L.BS.001"
ABDUCTION = "shoulder-abduction"


def a_set(code, repetitions=6, side=None, hold_s=0.0, moving_s=2.5, pause_s=0.5, **before):
    bout = Bout(repetitions, moving_s, hold_s, pause_s)
    return SessionSet(find(code), side, bout, **{"rest_s": 16} | before)


def session(*sets, places=None):
    return simulate_session(sets, wearing=places and SensorSetup(places, rate_hz=25)).recording


def named(recording, place):
    return Recording(tuple(replace(sensor, place=place) for sensor in recording.sensors))


def found(recording, *plan, **examples):
    sets = reprise.split(recording, plan=plan, examples=examples).sets
    return [(one.exercise, one.count) for one in sets]


def example_of(code):
    return {code: named(simulate_exercise(find(code), seed=5).recording, "phone")}


def flags(one):
    return [flag.code for flag in one.flags]


@cache
def arm_then_legs():
    """The phone goes from the upper arm to the thigh, and the person walks about in between."""
    return simulate_session([a_set(ABDUCTION, 5), a_set(SQUAT, 7, walk_s=12), a_set(SQUAT, 4)])


def spans(*starts_s, length_s=2):
    return [Span(start_s, None, start_s + length_s) for start_s in starts_s]


@pytest.mark.parametrize(
    ("repetitions", "sizes"),
    [
        ([], []),
        (spans(0, 3, 6, 18, 21, 24), [6]),  # a pause for breath of 10 s
        (spans(0, 3, 6, 28, 31, 34, 37), [3, 4]),
        (spans(0, 3, 6, 30, 90, 93, 96), [4, 3]),  # a straggler joins the nearer set
        (spans(0, 3, 6, 66, 90, 93, 96), [3, 4]),
        (spans(0, 30, 60, 63, 66, 69, 72), [7]),
        (spans(0, 45, 90, length_s=30), [3]),  # holds, with their usual 15 s between
        (spans(0, 45, 90, 180, 225, 270, length_s=30), [3, 3]),
        (spans(0, 100, length_s=30), [1, 1]),
    ],
)
def test_a_rest_divides_a_counted_execution_and_a_pause_does_not(repetitions, sizes):
    groups = sets_in(repetitions)
    assert [len(group) for group in groups] == sizes
    assert [one for group in groups for one in group] == repetitions


def test_sets_are_named_and_timed_on_the_recordings_clock():
    recording, marks = arm_then_legs()
    sets = reprise.split(recording, plan=[SQUAT, ABDUCTION], examples=example_of(SQUAT)).sets
    assert [(one.exercise, one.count) for one in sets] == [(ABDUCTION, 5), (SQUAT, 7), (SQUAT, 4)]
    assert list(map(flags, sets)) == [["name_unsure"], [], []]
    for one, true in zip(sets, marks, strict=True):
        assert (one.start_s, one.end_s) == pytest.approx((true[0].start_s, true[-1].end_s), abs=1)
        assert (one.repetitions[0].start_s, one.repetitions[-1].end_s) == (one.start_s, one.end_s)


def test_with_no_plan_the_sets_are_found_and_not_flagged():
    sets = reprise.split(arm_then_legs().recording).sets
    assert [(one.exercise, one.count, flags(one)) for one in sets] == [
        (None, n, []) for n in (5, 7, 4)
    ]


def test_a_set_that_fits_nothing_in_the_plan_is_kept_unnamed():
    recording = session(a_set(CURL), a_set(EXTENSION), places=("right_wrist", "right_ankle"))
    curls, other = reprise.split(recording, plan=[CURL]).sets
    assert (curls.exercise, curls.side, curls.matches_exercise) == (CURL, "right", True)
    assert (other.exercise, other.count, flags(other)) == (None, 6, ["unnamed"])


def test_a_moved_phone_is_recognised_and_each_stretch_counts_the_same_again():
    recording = named(arm_then_legs().recording, "right_upper_arm")
    sets = split_session(recording, plan_of([SQUAT, ABDUCTION]))
    assert [one.exercise.code for one in sets] == [ABDUCTION, SQUAT, SQUAT]
    assert [one.stretch.is_moved for one in sets] == [False, True, True]
    for one in sets:
        again = count_as(Look(one.stretch.of(recording)), one.exercise)
        doubt, *others = one.counted.result.flags  # only the doubt about its name is the session's
        assert (doubt.code, tuple(others)) == ("name_unsure", again.result.flags)
        doubted = replace(again.result, flags=(doubt, *others), matches_exercise=None)
        assert again._replace(result=doubted) == one.counted


def test_counting_takes_over_a_first_look_at_long_holds_and_gives_the_same_result():
    exercise = known_exercise("knee-bend-seated")
    bout = replace(usual_bout(exercise.description), repetitions=4)
    recording = simulate_exercise(exercise.description, bout).recording
    look, holding = Look(recording), Expectation(holding=True)
    assert expectation_of(exercise, look.observed.motion).holding
    assert look.cycles(Expectation()) is look.cycles(holding) and SLOW_S >= QUICK_S
    assert count_as(look, exercise) == count_as(Look(recording), exercise)


def test_one_sensor_is_never_sure_of_a_name_by_the_movement_alone():
    """At the wrist, raising an arm to the side is much the same swing as a curl."""
    (one,) = reprise.split(session(a_set(ABDUCTION), places=("right_wrist",)), plan=[CURL]).sets
    assert (one.count, one.needs_review) == (6, True)
    assert one.matches_exercise is not True


def test_a_name_that_needs_the_phone_elsewhere_than_the_whole_file_says_is_a_guess():
    (curls,) = reprise.split(session(a_set(CURL), places=("right_wrist",)), plan=[EXTENSION]).sets
    assert curls.needs_review
    assert curls.matches_exercise is not True


def test_a_guess_between_alike_exercises_is_never_certain():
    recording = session(a_set("sit-to-stand", moving_s=4))
    (one,) = reprise.split(recording, plan=["sit-to-stand", "sit-to-stand-with-hands"]).sets
    assert {one.exercise, *one.alike} == {"sit-to-stand", "sit-to-stand-with-hands"}
    assert (one.count, flags(one), one.matches_exercise) == (6, ["name_alike"], None)


def test_an_example_names_an_exercise_that_the_library_lacks():
    sets = found(arm_then_legs().recording, dip=example_of(SQUAT)[SQUAT])
    assert sets[1:] == [("dip", 7), ("dip", 4)]


def test_a_pause_does_not_end_a_set_and_a_change_of_exercise_does():
    sets = a_set(CURL), a_set(CURL, 2, rest_s=8), a_set(ABDUCTION, rest_s=5)
    recording = session(*sets, places=("right_wrist", "right_upper_arm"))
    assert found(recording, CURL, ABDUCTION) == [(CURL, 8), (ABDUCTION, 6)]


@pytest.mark.parametrize("plan", [[], [EXTENSION], [f"{EXTENSION}:left", f"{EXTENSION}:right"]])
def test_a_pair_of_sensors_tells_the_sides_apart(plan):
    sets = a_set(EXTENSION, 5, "left"), a_set(EXTENSION, 6, "right", rest_s=6)
    recording = session(*sets, places=("left_ankle", "right_ankle"))
    sets = reprise.split(recording, plan=plan).sets
    assert [(one.side, one.count, flags(one)) for one in sets] == [
        ("left", 5, []),
        ("right", 6, []),
    ]


def test_one_phone_does_not_choose_between_two_planned_sides():
    recording = named(session(a_set(EXTENSION, side="right")), "left_ankle")
    plan = [f"{EXTENSION}:left", f"{EXTENSION}:right"]
    (one,) = reprise.split(recording, plan=plan, examples=example_of(EXTENSION)).sets
    assert (one.exercise, one.side, flags(one)) == (EXTENSION, None, ["side_unsure"])


def test_slow_and_alternating_sets():
    slow = a_set("straight-leg-raise", 5, moving_s=4, hold_s=4, pause_s=2)
    recording = session(slow, a_set("step-taps", 5, moving_s=4))
    plan = "straight-leg-raise", "step-taps", "hamstring-stretch-lying"
    assert found(recording, *plan) == [("straight-leg-raise", 5), ("step-taps", 5)]


def test_long_holds_are_timed_and_a_lone_one_is_doubted():
    holds = a_set("wall-sit", 2, hold_s=20, pause_s=6, moving_s=4)
    recording = session(holds, a_set(CURL), a_set("wall-sit", 1, hold_s=20, moving_s=4))
    two, _, one = reprise.split(recording, plan=["wall-sit", CURL]).sets
    assert (two.exercise, two.count, two.held_s) == ("wall-sit", 2, pytest.approx(40, abs=6))
    assert (one.exercise, one.count, one.needs_review) == ("wall-sit", 1, True)


def test_a_planned_walk_is_a_set_and_walking_about_is_not():
    walk = a_set("walking", 35, moving_s=1.2, pause_s=0)
    recording = session(a_set(SQUAT, walk_s=12), walk)
    (squats, (name, strides)) = found(recording, "walking", SQUAT)
    assert (squats, name, strides) == ((SQUAT, 6), "walking", pytest.approx(35, abs=1))
    assert found(recording, SQUAT) == [(SQUAT, 6)]


def test_muscles_alone_give_sets_at_their_own_levels():
    def bursts(from_s, count, level_mv):
        return [Burst(from_s + 5 * n, from_s + 5 * n + 3, level_mv) for n in range(count)]

    sensor = muscle(
        "left_vastus_medialis", bursts(5, 6, 0.4) + bursts(55, 5, 0.03), 85, rate_hz=500
    )
    sets = reprise.split(Recording((sensor,)), plan=["quad-set"]).sets
    assert [(one.exercise, one.side, one.count) for one in sets] == [
        ("quad-set", "left", n) for n in (6, 5)
    ]


def test_a_clock_that_jumps_by_a_year_divides_two_sets():
    recording = session(a_set(CURL, 10))
    jumped = (
        replace(one, time_s=np.r_[one.time_s, one.time_s + 3e7], values=np.tile(one.values, (2, 1)))
        for one in recording.sensors
    )
    first, second = reprise.split(Recording(tuple(jumped))).sets
    assert (first.count, second.count) == (10, 10)
    assert second.start_s - first.start_s == pytest.approx(3e7, abs=0.5)


@pytest.mark.parametrize("until_s", [1, 5.5])
def test_a_recording_with_no_exercise_has_no_set(until_s):
    assert found(Stretch(0, until_s).of(arm_then_legs().recording), SQUAT, "wall-sit") == []


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ("heel-slid", "Did you mean heel-slide"),
        ("xyz", "Give an example"),
        ("bridge:up", "no side"),
    ],
)
def test_a_slip_in_the_plan_is_refused(plan, words):
    with pytest.raises(reprise.InputError, match=words):
        reprise.split(arm_then_legs().recording, plan=plan)
