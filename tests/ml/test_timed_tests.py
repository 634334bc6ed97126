"""The timed tests, on simulated people."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import reprise
from ml.api.assessments import Options, Phase, clinical_test
from ml.assessments.tracks import apart_deg, best_track, sample, unit
from ml.core.errors import InputError
from ml.core.recording import Recording
from ml.core.sets import Stretch
from ml.movements.library import find
from ml.simulation.device import SensorSetup, record
from ml.simulation.exercises import simulate_exercise
from ml.simulation.mobility import BRISK, PEOPLE, Mover
from ml.simulation.timed_tests import HANDLING_S, handled, simulate_test, up_and_go
from ml.simulation.timeline import Bout

TESTS = ("tug", "chair-30s", "chair-5x", "walk")
THIGH, CHEST = "right_thigh", "trunk"
WORN = SensorSetup((THIGH, CHEST, "waist", "left_wrist", "left_ankle"), rate_hz=32)
both_places = pytest.mark.parametrize("place", [THIGH, CHEST])


@cache
def attempt(test, person="brisk"):
    return simulate_test(test, PEOPLE[person], wearing=WORN)


def phone(recording, place=THIGH, kinds=("acc", "gyr"), name="phone"):
    """One place's sensors, in a file that does not say where they were."""
    own = (one for one in recording.sensors if one.place == place and one.kind in kinds)
    return Recording(tuple(replace(one, place=name) for one in own))


def acted(actions, place=THIGH, seated=True):
    mover = Mover(np.random.default_rng(1), BRISK, seated=seated)
    mover.wait(2)
    actions(mover)
    mover.wait(2)
    return phone(record(mover, SensorSetup((place,)), mover.rng).recording, place)


def stands(mover, count, then_s=0):
    for _ in range(count):
        mover.stand_up()
        mover.sit_down()
    mover.wait(then_s)


def assess(test, recording, **options):
    return clinical_test(test).assess(recording, Options(**options))


def outcome(test, recording, **options):
    result = assess(test, recording, **options)
    return result.value, [flag.code.removeprefix("test_") for flag in result.flags]


@pytest.mark.parametrize("place", [THIGH, CHEST, "waist"])
@pytest.mark.parametrize("person", PEOPLE)
@pytest.mark.parametrize("test", TESTS)
def test_brisk_and_slow_people_get_their_value(test, person, place):
    true = attempt(test, person)
    result = assess(test, phone(true.recording, place))
    # A thigh misses some of the trunk's lean at each end, which takes longer in the slow.
    allowed = {"chair-30s": 0, "walk": 1}.get(test, 0.3 + 0.03 * true.value)
    assert result.value == pytest.approx(true.value, abs=allowed)
    assert not (result.needs_review and person in ("brisk", "stick"))
    again = clinical_test(test).from_marks(result.phases, steps_s=result.steps_s)
    assert again.value == result.value


@both_places
def test_the_phases_of_an_up_and_go_are_where_they_were_done(place):
    true = attempt("tug", "stick")
    phases = assess("tug", phone(true.recording, place)).phases
    assert [one.name for one in phases] == [one.name for one in true.phases]
    starts_s = [one.start_s for one in true.phases]
    assert [one.start_s for one in phases] == pytest.approx(starts_s, abs=0.7)


@both_places
@pytest.mark.parametrize("test", TESTS)
def test_handling_the_phone_before_and_after_changes_nothing(test, place):
    recording = phone(attempt(test).recording, place)
    value, flags = outcome(test, handled(recording), go_s=HANDLING_S + 2)
    assert (value, flags) == (pytest.approx(assess(test, recording).value, abs=0.15), [])


@pytest.mark.parametrize("rate_hz", [20, 200])
def test_an_up_and_go_needs_little_rest_at_any_rate(rate_hz):
    true = simulate_test("tug", wearing=SensorSetup((THIGH,), rate_hz), rest_s=0.2)
    assert outcome("tug", true.recording) == (pytest.approx(true.value, abs=0.6), [])


@both_places
@pytest.mark.parametrize(
    ("done", "named", "cause"),
    [
        *(("tug", other, "like_tug") for other in ("chair-30s", "chair-5x", "walk")),
        *(("chair-30s", other, "like_chair_stands") for other in ("tug", "walk")),
        *(("walk", other, "has_walking") for other in ("chair-30s", "chair-5x")),
        ("walk", "tug", "only_walking"),
    ],
)
def test_another_test_gets_no_value(done, named, cause, place):
    assert outcome(named, phone(attempt(done).recording, place)) == (None, [cause])


@pytest.mark.parametrize("code", ["elbow-curl", "knee-extension-seated"])
@pytest.mark.parametrize("test", TESTS)
def test_an_exercise_gets_no_value(test, code):
    recording = simulate_exercise(find(code), Bout(11)).recording
    assert assess(test, phone(recording, recording.sensors[0].place)).value is None


@both_places
@pytest.mark.parametrize(
    ("test", "from_s", "until_s", "cause"),
    [
        ("tug", 3.0, 99, "starts_late"),
        ("tug", 0, 9, "ends_early"),
        ("tug", 0, 12.4, "ends_early"),
        ("chair-30s", 0, 22, "ends_early"),
        ("chair-30s", 3.3, 99, "starts_late"),
        ("chair-5x", 0, 12, "too_few_stands"),
        ("walk", 5, 99, "starts_late"),
        ("walk", 0, 8, "ends_early"),
    ],
)
def test_a_recording_that_was_cut_short_gets_no_value(test, from_s, until_s, cause, place):
    recording = Stretch(from_s, until_s).of(phone(attempt(test).recording, place))
    assert outcome(test, recording) == (None, [cause])


@pytest.mark.parametrize("test", TESTS)
def test_a_gap_during_the_test_leaves_no_value(test):
    sensors = phone(attempt(test).recording).sensors
    broken = (replace(one, time_s=one.time_s + 1.5 * (one.time_s > 7)) for one in sensors)
    value, flags = outcome(test, Recording(tuple(broken)))
    assert (value, flags[-1]) == (None, "signal_missing")


WRONG_OUTINGS = {
    "no_turn": lambda m: (m.stand_up(), m.walk(6, stops=True), m.sit_down()),
    "never_sat": lambda m: (m.stand_up(), m.walk(3), m.turn(), m.walk(3, stops=True), m.wait(2)),
    "no_walking": lambda m: (m.stand_up(), m.turn(), m.turn(stops=True), m.sit_down()),
    "twice": lambda m: (up_and_go(m), m.wait(5), up_and_go(m)),
}


@both_places
@pytest.mark.parametrize("cause", WRONG_OUTINGS)
def test_an_up_and_go_that_was_done_wrongly_says_how(cause, place):
    assert outcome("tug", acted(WRONG_OUTINGS[cause], place)) == (None, [cause])


SERIES = {
    "gives up": (lambda m: stands(m, 3, then_s=22), (3, ["stopped_early"])),
    "cannot stand": (
        lambda m: [(m.fail_to_rise(0.2), m.wait(6)) for _ in range(4)],
        (0, ["could_not_stand"]),
    ),
    "does nothing": (lambda m: m.wait(30), (None, ["no_movement"])),
    "does it twice": (lambda m: (stands(m, 11, then_s=15), stands(m, 11)), (None, ["twice"])),
    # A stand takes 2.86 s, and is halfway up after 0.81 s, so the eleventh is at 29.4 s.
    "practises": (lambda m: (stands(m, 1, then_s=10), stands(m, 13)), (11, ["practice"])),
}


@both_places
@pytest.mark.parametrize("patient", SERIES)
def test_thirty_seconds_of_stands_give_a_low_score_or_none(patient, place):
    actions, expected = SERIES[patient]
    assert outcome("chair-30s", acted(actions, place)) == expected


def test_the_thirty_seconds_run_from_go():
    recording = acted(lambda m: (m.wait(10), stands(m, 12)))
    # The 20 s that are left hold stands that are halfway up at 0.8, 3.7 and so on to 18.0 s.
    assert outcome("chair-30s", recording, go_s=2) == (7, [])
    assert outcome("chair-5x", recording, go_s=2)[1] == ["slow_to_start"]


def test_a_first_stand_after_the_thirty_seconds_scores_none():
    recording = acted(lambda m: (m.wait(33), stands(m, 1)))
    assert outcome("chair-30s", recording, go_s=1) == (0, ["could_not_stand"])


def test_thirty_seconds_that_open_in_the_first_stand_keep_their_count():
    # A stand takes 2.86 s and the first starts at 2 s, so ten are halfway up by 30.2 s.
    recording = Stretch(3.3, 31.3).of(acted(lambda m: stands(m, 10, then_s=2), CHEST))
    value, flags = outcome("chair-30s", recording)
    assert (value, flags[0]) == (10, "began_standing")


def test_slow_and_smooth_stands_are_not_taken_for_stillness():
    time_s = np.arange(0, 36, 0.02)
    # The chest goes up 0.4 m and down again every 6 s, without leaning.
    lift = 0.2 * (2 * np.pi / 6) ** 2 * np.cos(2 * np.pi * time_s / 6)
    columns = np.random.default_rng(0).normal(0, 0.02, (6, len(time_s)))
    columns[2] += 9.81 + lift
    names = [f"chest_{kind}_{axis}" for kind in ("acc", "gyr") for axis in "xyz"]
    result = reprise.assess(
        {"time_s": time_s, **dict(zip(names, columns, strict=True))}, "chair-30s"
    )
    assert result.value == 5  # halfway up at 1.5 s, 7.5 s and so on to 25.5 s


@pytest.mark.parametrize(("seed", "flag"), [(0, "may_be_squats"), (1, "like_squats")])
def test_squats_do_not_pass_for_chair_stands(seed, flag):
    worn = SensorSetup((THIGH,))
    squats = simulate_exercise(find("L.BS.001"), Bout(12, 3), wearing=worn, seed=seed).recording
    value, flags = outcome("chair-5x", phone(squats))
    assert (value is None, flags) == (flag == "like_squats", [flag])


def test_a_thigh_that_halts_in_mid_stride_is_not_seated():
    true = attempt("tug")
    recording = phone(true.recording)
    acc, gyr = sorted(recording.sensors, key=lambda one: one.kind)
    up = best_track(recording).up
    out = slice(sample(true.phases[1].start_s + 0.5), sample(true.phases[1].end_s))
    # It halts for 4 s where it is furthest from upright.
    halt = out.start + apart_deg(up[out], unit(up[out].mean(0))).argmax()
    at, count = np.searchsorted(acc.time_s, halt / 50), 4 * 32
    noise = np.random.default_rng(0).normal(0, 0.02, (count, 3))
    sensors = (
        replace(
            one,
            time_s=np.arange(len(one.time_s) + count) / 32,
            values=np.insert(one.values, at, held + noise, axis=0),
        )
        for one, held in ((acc, 9.81 * up[halt]), (gyr, 0))
    )
    assert assess("tug", Recording(tuple(sensors))).value == pytest.approx(true.value + 4, abs=0.8)


def test_five_stands_are_timed_among_more_and_a_half_stand_is_not_one():
    true = attempt("chair-30s")
    five_s = true.phases[4].end_s - true.phases[0].start_s
    assert outcome("chair-5x", phone(true.recording)) == (pytest.approx(five_s, abs=0.4), [])
    halved = acted(lambda m: (stands(m, 2), m.fail_to_rise(0.5), stands(m, 2)))
    assert outcome("chair-5x", halved) == (None, ["too_few_stands"])


def test_a_failed_try_is_in_the_time_and_is_flagged():
    result = assess("tug", phone(attempt("tug", "walker").recording, CHEST))
    assert result.phases[0].start_s == pytest.approx(2, abs=0.4)
    assert [flag.code for flag in result.flags] == ["test_failed_tries"]


def test_a_sensor_that_shows_less_gives_a_flag_or_no_value():
    true = attempt("tug")
    tilt_only = assess("tug", phone(true.recording, kinds=("acc",)))
    assert tilt_only.value == pytest.approx(true.value, abs=0.6)
    assert [phase.name for phase in tilt_only.phases] == ["stand_up", "sit_down"]
    assert [flag.code for flag in tilt_only.flags] == ["test_turns_unseen"]
    wrist = phone(attempt("chair-30s").recording, "left_wrist", name="wrist")
    assert outcome("chair-30s", wrist) == (10, ["place_unsure"])
    ankle = phone(true.recording, "left_ankle", name="left_ankle")
    assert outcome("tug", ankle) == (None, ["wrong_place"])
    ankle = phone(attempt("walk").recording, "left_ankle", name="left_ankle")
    assert outcome("walk", ankle) == (pytest.approx(16, abs=2), ["place_unsure"])
    assert outcome("tug", phone(true.recording, kinds=("gyr",))) == (None, ["needs_accelerometer"])


@pytest.mark.parametrize("place", [THIGH, CHEST, "waist", "left_wrist"])
def test_a_walk_gives_its_cadence_and_speed_with_no_gyroscope(place):
    # 10 m take 16 steps of 0.56 s.
    result = assess("walk", phone(attempt("walk").recording, place, ("acc",)), distance_m=10)
    expected = {"duration_s": 8.96, "cadence_per_min": 107.1, "speed_m_s": 1.116}
    assert (result.value, result.details) == (16, pytest.approx(expected, rel=0.04))


def test_a_walk_in_doubt_says_why():
    assert outcome("walk", phone(attempt("walk").recording), distance_m=100) == (
        16,
        ["distance_unlikely"],
    )
    twice = acted(lambda m: [(m.walk(10, stops=True), m.wait(12)) for _ in "12"], seated=False)
    assert outcome("walk", twice) == (None, ["twice"])
    minutes = Stretch(5, 75).of(acted(lambda m: m.walk(90), seated=False))
    assert outcome("walk", minutes) == (pytest.approx(125, abs=2), ["walk_goes_on"])
    assert outcome("walk", minutes, distance_m=90) == (None, ["starts_late"])


def test_corrected_marks_give_the_value():
    walk = clinical_test("walk").from_marks(
        [Phase("walk", 1, 5)], Options(distance_m=3), steps_s=[0.5, 1.5, 2.5, 3.5, 4.5, 5.5]
    )
    assert walk.value == 4
    assert walk.details == {"duration_s": 4, "cadence_per_min": 60, "speed_m_s": 0.75}
    rises = [Phase("stand_up", at_s, at_s + 1) for at_s in (2, 5, 8, 11, 14)]
    assert clinical_test("chair-5x").from_marks(rises).value == 13
    assert clinical_test("chair-30s").from_marks(rises).value == 5
    with pytest.raises(InputError, match="Mark 5 stands, not 4"):
        clinical_test("chair-5x").from_marks(rises[1:])
    with pytest.raises(InputError, match="must come after"):
        clinical_test("tug").from_marks([Phase("stand_up", 5, 6), Phase("sit_down", 2, 3)])
