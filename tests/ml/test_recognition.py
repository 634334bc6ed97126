"""Telling which exercise a simulated set is, and counting it by its movement."""

import json
from dataclasses import replace
from functools import cache
from itertools import pairwise

import msgspec
import numpy as np
import pytest

import reprise
from ml.core.marks import Span
from ml.core.recording import Recording
from ml.core.results import Segmentation
from ml.core.sets import Stretch
from ml.core.signatures import Signature
from ml.io.writing import write_csv
from ml.movements.library import find
from ml.pipelines.counting import analyse
from ml.pipelines.exercises import known_exercise
from ml.recognition.exercise import KnownExercise
from ml.recognition.expectations import shows_both_holds
from ml.recognition.matching import COMMON, recognise
from ml.recognition.naming import name_set
from ml.recognition.observed import Observed
from ml.recognition.shapes import shape_in, turn_deg
from ml.recognition.stands import stands_in
from ml.signals.motion import RATE_HZ, motion_of
from ml.simulation.device import SensorSetup, record
from ml.simulation.exercises import movement_of, simulate_exercise, usual_bout
from ml.simulation.timeline import Bout, Timeline
from reprise.cli import main

EXTENSION, SQUAT, CURL = "knee-extension-seated", "L.BS.001", "elbow-curl"


@cache
def done(code, *places, side=None, size=1.0, gyroscope=True, seed=0):
    """Six repetitions. Each seed puts the sensors on in another way."""
    bout = replace(usual_bout(find(code), side), repetitions=6, hold_s=0.5, size=size)
    wearing = SensorSetup(places or (find(code).phone_place(side),), 25, gyroscope)
    return simulate_exercise(find(code), bout, side=side, wearing=wearing, seed=seed)


def renamed(recording, **names):
    sensors = (replace(one, place=names[one.place]) for one in recording.sensors)
    return Recording(tuple(sensors))


def by_phone(simulated):
    return renamed(simulated.recording, **{simulated.recording.sensors[0].place: "phone"})


def seen(simulated):
    """What a perfect segmenter would hand on."""
    spans = [Span(*marks) for marks in simulated.marks]
    return Observed(motion_of(simulated.recording)), Segmentation(spans)


def signature(simulated):
    observed, found = seen(simulated)
    return observed.signature(found.spans)


def halves(found):
    strokes = [((s.start_s, s.turn_s), (s.turn_s, s.end_s)) for s in found.spans]
    return Segmentation([Span(a, None, b) for pair in strokes for a, b in pair])


def verdict(simulated, expected, others=()):
    return recognise(*seen(simulated), expected, others)[1]


def codes(result):
    return [flag.code for flag in result.flags]


def test_curls_sent_as_heel_slides_keep_their_count_and_are_flagged_as_curls():
    result = reprise.count(by_phone(done(CURL)), exercise="heel-slide")
    assert (result.count, result.matches_exercise, result.needs_review) == (6, False, True)
    assert result.flags[0].about == "exercise"
    assert result.flags[0].values["other_code"] == CURL
    assert result.review_reasons[0].startswith("This does not look like “Heel slide”. It looks")


def test_with_no_exercise_named_nothing_is_said_of_it():
    result = reprise.count(done(CURL).recording)
    assert (result.matches_exercise, result.flags, result.warnings) == (None, (), ())


@pytest.mark.parametrize("seed", range(3))
def test_a_signature_gives_the_turn_however_the_sensor_is_worn(seed):
    simulated = done(EXTENSION, seed=seed)
    turned_deg = turn_deg(shape_in(signature(simulated).traces[0]))
    assert turned_deg == pytest.approx(np.median(simulated.range_deg["right_ankle"]), abs=7)


@pytest.mark.parametrize("gyroscope", [True, False])
def test_squats_and_extensions_are_told_apart_by_sensors_on_both_legs(gyroscope):
    names = {"right_thigh": "thigh", "right_ankle": "shank", "left_thigh": "other_thigh"}
    for code, other in ((SQUAT, EXTENSION), (EXTENSION, SQUAT)):
        simulated = done(code, *names, gyroscope=gyroscope)
        simulated = replace(simulated, recording=renamed(simulated.recording, **names))
        assert verdict(simulated, known_exercise(code)).matches is True
        assert verdict(simulated, known_exercise(other)).matches is False


def altered(simulated, change, place=None):
    """The same set, with `change(kind, values)` for the readings at one place, or at all."""
    sensors = (
        replace(one, values=change(one.kind, one.values)) if place in (None, one.place) else one
        for one in simulated.recording.sensors
    )
    return replace(simulated, recording=Recording(tuple(sensors)))


def uncalibrated(kind, values):
    return values + np.float32([0.6, -0.5, 0.4] if kind == "acc" else [12, -9, 6])


@pytest.mark.parametrize("seed", range(3))
def test_one_phone_tells_a_squat_from_an_extension_although_it_is_badly_calibrated(seed):
    """Both turn it through about 70°, but a squat lowers it and an extension lifts it."""
    for code, other in ((SQUAT, EXTENSION), (EXTENSION, SQUAT)):
        simulated = altered(done(code, seed=seed), uncalibrated)
        simulated = replace(simulated, recording=by_phone(simulated))
        assert verdict(simulated, known_exercise(code)).matches is True
        assert verdict(simulated, known_exercise(other)).matches is not True


@pytest.mark.parametrize("seed", range(3))
def test_a_badly_calibrated_ankle_sensor_still_shows_how_high_it_rose(seed):
    """Uncorrected, a bias of 0.5 m/s² would pass for about 0.1 m in such a repetition."""
    sets = done(EXTENSION, seed=seed), altered(done(EXTENSION, seed=seed), uncalibrated)
    rise_m, biased_m = (np.ptp(shape_in(signature(one).traces[0])[:, 5]) for one in sets)
    assert biased_m == pytest.approx(rise_m, abs=0.03)


@pytest.mark.parametrize("from_s", [7, 8, 9, 10])
def test_a_gap_in_mid_movement_does_not_make_a_set_another_exercise(from_s):
    simulated, sensors = done("shoulder-abduction"), []
    for one in simulated.recording.sensors:
        kept = (one.time_s < from_s) | (one.time_s > from_s + 6)
        sensors.append(replace(one, time_s=one.time_s[kept], values=one.values[kept]))
    result = reprise.count(Recording(tuple(sensors)), exercise="shoulder-abduction")
    assert "signal_missing" in codes(result) and result.matches_exercise is True


def test_a_set_that_is_cut_at_its_far_end_is_not_refused_for_resting_there():
    observed, found = seen(done(EXTENSION))
    from_the_top = [Span(a.turn_s, a.end_s, b.turn_s) for a, b in pairwise(found.spans)]
    assert observed.signature(found.spans).is_from_rest
    said = recognise(observed, Segmentation(from_the_top), known_exercise(EXTENSION))[1]
    assert (said.matches, said.flags) == (None, ())


def test_a_lone_sensor_that_turns_farther_than_the_joint_can_proves_nothing():
    curls = replace(done(CURL), recording=by_phone(done(CURL)))  # 135°, and the same swing
    assert verdict(curls, known_exercise(EXTENSION)).matches is not True
    assert verdict(done(EXTENSION), known_exercise(SQUAT)).matches is False  # a named ankle


def test_a_wrist_that_tips_a_little_does_not_refuse_a_press():
    """With no gyroscope, a wrist shows too little of a press to judge it."""
    tipping = done("wrist-bend-and-lift", "right_hand", gyroscope=False, size=0.3)
    tipping = replace(tipping, recording=renamed(tipping.recording, right_hand="wrist"))
    assert 25 < turn_deg(shape_in(signature(tipping).traces[0])) < 45
    assert verdict(tipping, known_exercise("overhead-press")).matches is None


def test_a_sensor_whose_gyroscope_and_accelerometer_disagree_does_not_judge():
    def swapped(kind, values):
        return values[:, [1, 2, 0]] if kind == "gyr" else values

    both, expected = done("heel-slide", "right_thigh", "right_ankle"), known_exercise("heel-slide")
    said = verdict(altered(both, swapped, "right_ankle"), expected)
    assert (said.matches, said.flags) == (True, ())
    assert said.warnings[0].startswith("The right ankle accelerometer and gyroscope disagree")
    said = verdict(altered(done("heel-slide"), swapped), expected)
    assert (said.matches, said.flags, len(said.warnings)) == (None, (), 2)
    assert verdict(altered(done(CURL), swapped), expected).matches is False  # a wrist still swings


@pytest.mark.parametrize("code", [EXTENSION, CURL, "heel-slide", "shoulder-abduction"])
def test_an_exercise_with_a_fifth_of_its_range_is_still_that_exercise(code):
    result = reprise.count(by_phone(done(code, size=0.2)), exercise=code)
    assert (result.count, result.matches_exercise) == (6, True)


def test_a_faint_rhythm_of_the_wrong_shape_is_no_repetition():
    turns = done("external-rotation-band", "right_wrist", size=0.03)
    turns = replace(turns, recording=by_phone(turns))
    found, said = recognise(*seen(turns), known_exercise("heel-slide"))
    assert (found.spans, codes(found), said.matches) == ([], ["nothing_found"], None)


def test_a_wrist_cannot_tell_a_squat_but_should_keep_still_in_a_knee_extension():
    said = verdict(done(CURL), known_exercise(SQUAT))
    assert (said.matches, said.flags) == (None, ())
    assert said.warnings == ("These sensors cannot tell whether this was “Squat”.",)
    assert verdict(done(CURL), known_exercise(EXTENSION)).matches is False


def test_walking_is_not_refused_wherever_the_phone_is_carried():
    for simulated, may_be_walking in ((done("walking", "trunk"), True), (done(CURL), False)):
        said = verdict(replace(simulated, recording=by_phone(simulated)), known_exercise("walking"))
        assert (said.matches is not False) == may_be_walking


def test_two_exercises_of_the_plan_that_look_alike_are_not_told_apart():
    flexion, scaption = known_exercise("shoulder-flexion"), known_exercise("shoulder-scaption")
    said = verdict(done("shoulder-scaption"), flexion, [flexion, scaption])
    assert (said.matches, said.flags) == (None, ())
    assert "cannot tell" in said.warnings[0]
    assert scaption.title in said.warnings[0]


def test_the_other_leg_doing_the_exercise_is_flagged():
    simulated = done(EXTENSION, "left_ankle", "right_ankle", side="right")
    assert verdict(simulated, known_exercise(EXTENSION, "right")).flags == ()
    said = verdict(simulated, known_exercise(EXTENSION, "left"))
    assert said.matches is True
    assert said.flags[0].sentence == "The sensors show the right side at work, and not the left."


def test_a_sensor_with_wrong_units_neither_accepts_nor_refuses_the_exercise():
    acc, gyr = done(CURL).recording.sensors
    misread = Recording((acc, replace(gyr, values=np.radians(gyr.values))))
    counted = analyse(misread, expected=known_exercise("heel-slide"))
    assert (counted.result.matches_exercise, counted.signature) == (None, None)
    assert {flag.about for flag in counted.result.flags} <= {"signal", "count"}
    assert "turning_too_slow" in codes(counted.result)


@pytest.mark.parametrize("gyroscope", [True, False])
def test_one_example_tells_an_exercise_that_has_no_movement(gyroscope):
    own = KnownExercise("own", examples=(signature(done(CURL, gyroscope=gyroscope, seed=1)),))
    assert verdict(done(CURL, gyroscope=gyroscope, size=0.8), own).matches is True
    assert verdict(done("U.BS.005", gyroscope=gyroscope), own).matches is False


def test_an_example_from_another_place_says_nothing():
    own = KnownExercise("own", examples=(signature(done(EXTENSION)),))
    assert verdict(done(CURL), own).matches is None


def test_a_patients_own_way_of_doing_it_is_accepted_once_it_is_an_example():
    expected, examples = known_exercise(CURL), (signature(done("external-rotation-band", seed=1)),)
    assert verdict(done("external-rotation-band"), expected).matches is False
    assert (
        verdict(done("external-rotation-band"), replace(expected, examples=examples)).matches
        is True
    )


def test_other_peoples_sets_refuse_an_exercise_only_when_there_are_several():
    theirs = tuple(signature(done(CURL, seed=seed)) for seed in (1, 2, 3))
    few, enough = (KnownExercise("own", clinic_examples=own) for own in (theirs[:1], theirs))
    assert verdict(done(CURL), few).matches is True
    assert verdict(done("external-rotation-band"), few).matches is None
    assert verdict(done("external-rotation-band"), enough).matches is False


def test_a_signature_is_small_json_and_one_of_another_version_is_not_used():
    stored = json.loads(json.dumps(signature(done(CURL)).stored()))
    assert len(json.dumps(stored, separators=(",", ":"))) < 1000
    assert Signature.from_stored(stored) == signature(done(CURL))
    assert Signature.from_stored(stored | {"version": 0}) is None


def test_a_set_is_named_from_the_plan_with_its_side_or_left_unnamed():
    places = "left_thigh", "left_ankle", "right_thigh", "right_ankle"
    plan = [known_exercise(code, side) for code in (EXTENSION, SQUAT) for side in ("right", "left")]
    naming = name_set(*seen(done(EXTENSION, *places, side="left")), plan)
    assert (naming.exercise, naming.side, naming.alike) == (plan[1], "left", ())
    assert name_set(*seen(done(CURL)), plan).exercise is None


def test_two_leans_in_one_stand_are_one_repetition():
    observed, found = seen(done("sit-to-stand", "trunk"))
    for cycles in (found, halves(found)):
        stands, said = recognise(observed, cycles, known_exercise("sit-to-stand"))
        assert said.matches is True
        turns_s = [span.turn_s for span in stands.spans]
        assert turns_s == pytest.approx([span.turn_s for span in found.spans], abs=0.7)


def test_stands_that_the_height_misses_are_not_lost():
    rng, (posture, stand) = np.random.default_rng(0), movement_of(find("sit-to-stand"))
    timeline = Timeline(rng, posture)
    for moving_s in (3, 12):
        timeline.rest(2)
        timeline.repeat(stand, Bout(4, moving_s, hold_s=1, pause_s=2))
    simulated = record(timeline, SensorSetup(("right_thigh",), 25), rng)
    observed, found = seen(replace(simulated, recording=by_phone(simulated)))
    assert recognise(observed, found, known_exercise("sit-to-stand"))[0].spans == found.spans


def test_a_stand_that_the_recording_ends_in_is_counted():
    simulated = done("sit-to-stand", "trunk")
    *whole, last = (Span(*marks) for marks in simulated.marks)
    observed = Observed(motion_of(Stretch(0, last.turn_s + 0.2).of(simulated.recording)))
    stands, _ = recognise(observed, Segmentation(whole), known_exercise("sit-to-stand"))
    assert stands.spans[:5] == whole
    assert [span.turn_s for span in stands.spans[5:]] == pytest.approx([last.turn_s], abs=0.7)


def test_stands_that_a_drifting_height_joins_are_not_lost():
    observed, found = seen(done("sit-to-stand", "trunk"))
    ((place, track),) = observed.tracks.items()
    first, last = (int(found.spans[number].turn_s * RATE_HZ) for number in (1, 4))
    position_m = track.position_m.copy()
    position_m[first:last, 2] = position_m[first:last, 2].clip(position_m[first, 2] - 0.1)
    observed.tracks[place] = track._replace(position_m=position_m)
    assert len(stands_in(observed.tracks[place]).spans) == 3
    assert len(recognise(observed, found, known_exercise("sit-to-stand"))[0].spans) == 6


def test_uneven_repetitions_that_alternate_by_chance_are_not_halved_without_a_flag():
    exercise = find("L.BA.006")
    bout = usual_bout(exercise, None)
    bout = replace(bout, repetitions=8, moving_s=0.7 * bout.moving_s, jitter=0.15)
    wearing = SensorSetup((exercise.phone_place(None),), tremor_deg=0.5)
    simulated = simulate_exercise(exercise, bout, wearing=wearing, seed=198)
    result = reprise.count(by_phone(simulated), exercise="L.BA.006")
    assert result.count == 8 or "doubled" in codes(result)


def test_even_repetitions_of_one_limb_are_not_taken_for_two_sides():
    observed, found = seen(done("L.BA.008"))
    # The leg with the phone works in the second half of each repetition.
    marked = [Span(s.turn_s, None, s.end_s + 0.4 * (n % 2)) for n, s in enumerate(found.spans)]
    assert len(recognise(observed, Segmentation(marked), known_exercise("L.BA.008"))[0].spans) == 6


@pytest.mark.parametrize("code", ["T.BA.002", "L.BA.010"])
def test_one_phone_that_feels_both_sides_counts_them_as_one(code):
    observed, found = seen(done(code))
    for cycles in (found, halves(found)):
        assert len(recognise(observed, cycles, known_exercise(code))[0].spans) == 6


def test_a_step_up_is_one_repetition_whether_or_not_the_other_legs_turn_was_found():
    """The thigh with the phone swings twice in its own turn, and faintly in the other leg's."""
    observed, found = seen(done("L.BA.009"))
    cycles = []
    for number, span in enumerate(found.spans):
        middle_s = (span.turn_s + span.end_s) / 2
        cycles += [Span(span.start_s, None, span.turn_s)] * (number % 3 > 0)
        cycles += [Span(span.turn_s, None, middle_s), Span(middle_s, None, span.end_s)]
    assert len(recognise(observed, Segmentation(cycles), known_exercise("L.BA.009"))[0].spans) == 6


@pytest.mark.parametrize("side", [None, "left"])
def test_one_phone_on_one_arm_counts_an_alternated_exercise_without_a_flag(side):
    result = reprise.count(done("U.BA.005", side=side).recording, exercise="U.BA.005", side=side)
    assert (result.count, result.matches_exercise, result.flags) == (6, True, ())


def test_an_alternated_exercise_with_no_movement_is_flagged_unless_it_names_its_side():
    recording = done(CURL).recording
    assert codes(reprise.count(recording, kind="alternated")) == ["no_sensor_pair"]
    assert codes(reprise.count(recording, kind="alternated", side="right")) == []


def test_one_thigh_shows_the_holds_of_both_sides_only_if_both_tilt_it():
    squatting = msgspec.structs.replace(
        find("L.BA.017"), movement=find(SQUAT).movement, phone="thigh"
    )
    assert shows_both_holds(KnownExercise("own", squatting), ["phone"])
    assert not shows_both_holds(known_exercise("L.BA.017"), ["left_thigh"])


def two_bouts(first, first_count, second, second_count, rest_s):
    rng = np.random.default_rng(0)
    timeline = Timeline(rng, movement_of(find(first))[0])
    timeline.rest(2)
    timeline.repeat(movement_of(find(first))[1], Bout(first_count, 3))
    timeline.rest(rest_s)
    timeline.repeat(movement_of(find(second))[1], Bout(second_count, 3))
    timeline.rest(2)
    return record(timeline, SensorSetup(("right_wrist",), 25), rng)


def test_getting_into_position_is_no_repetition():
    observed, found = seen(two_bouts("shoulder-abduction", 1, "pendulum", 6, rest_s=1))
    own = KnownExercise("own", examples=(observed.signature(found.spans[1:]),))
    assert recognise(observed, found, own)[0].spans == found.spans[1:]


def test_a_bout_of_another_exercise_in_the_same_file_is_flagged():
    simulated = two_bouts(CURL, 8, "forearm-turn", 4, rest_s=12)
    found, said = recognise(*seen(simulated), known_exercise(CURL))
    assert (len(found.spans), said.matches, codes(said)) == (12, False, ["partly_other_exercise"])
    assert said.flags[0].values["from_s"] == simulated.marks[8].start_s


def test_the_common_exercises_are_in_the_library():
    assert all(map(find, COMMON))


def test_columns_are_counted_as_their_file_would_be():
    acc, gyr = done(CURL).recording.sensors
    columns = {"time_s": acc.time_s, "note": ["text"] * len(acc.time_s)}
    for sensor in (acc, gyr):
        names = (f"wrist_{sensor.kind}_{axis}" for axis in "xyz")
        columns |= dict(zip(names, sensor.values.T.copy(), strict=True))
    columns["wrist_acc_x"][40] = np.nan
    result = reprise.count(columns, exercise=CURL, examples=[columns])
    assert (result.count, result.matches_exercise) == (6, True)
    with pytest.raises(reprise.InputError, match=r"wrist_gyr_z has 3 values and time_s \d+"):
        reprise.count(columns | {"wrist_gyr_z": [1, 2, 3]})
    with pytest.raises(reprise.InputError, match="It needs a time_s column"):
        reprise.count({"x": [1, 2, 3]})
    with pytest.raises(reprise.InputError, match="There is no side 'both'"):
        reprise.count(columns, side="both")


def test_the_command_compares_each_path_with_the_examples(tmp_path, capsys):
    files = {"example": done(CURL, seed=1), "curls": done(CURL), "pushes": done("U.BS.005")}
    for name, simulated in files.items():
        (tmp_path / name).write_bytes(write_csv(simulated.recording))
    example, *paths = (str(tmp_path / name) for name in files)

    def count(*flags):
        status = main(["count", *paths, "--json", *flags])
        return status, [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    status, (curls, pushes) = count("--exercise", "our-curl", "--example", example)
    assert (status, curls["matches_exercise"], curls["flags"]) == (0, True, [])
    assert (pushes["count"], pushes["matches_exercise"], pushes["needs_review"]) == (6, False, True)
    status, lines = count("--example", str(tmp_path / "missing"))
    assert status == 1
    assert all("missing cannot be used. The file cannot be opened" in x["error"] for x in lines)
