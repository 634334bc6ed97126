"""The shipped counter on simulated recordings. These guard its behaviour, not its accuracy."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from ml.core.errors import InputError
from ml.core.marks import Span
from ml.core.recording import Recording, Sensor
from ml.evaluation.outcomes import spans_in
from ml.pipelines.counting import analyse
from ml.scoring.matching import strict
from ml.segmenters.phase.model import shipped
from ml.segmenters.phase.rhythm import rhythm_of
from ml.segmenters.phase.templates import match_templates
from ml.signals.motion import motion_of
from ml.simulation.device import SensorSetup
from ml.simulation.random_scenes import random_recording
from ml.simulation.scenes import LOWER_BODY, UPPER_BODY, simulate
from ml.simulation.timeline import Bout

SCENES = {
    "plain": simulate("curl", Bout(13)),
    "one": simulate("curl", Bout(1)),
    "two": simulate("arm_raise", Bout(2)),
    "sixty": simulate("curl", Bout(60, 1.6, pause_s=0)),
    "quickest": simulate("curl", Bout(17, 0.6, pause_s=0, size=0.4)),
    "slowest": simulate("arm_raise", Bout(4, 28, pause_s=2)),
    "holds": simulate(
        "knee_extension", Bout(6, hold_s=5, pause_s=2), wearing=SensorSetup(("left_ankle",))
    ),
    "small": simulate("curl", Bout(9, size=0.12)),
    "tiring": simulate("arm_raise", Bout(14, fade=0.45, slowing=0.7)),
    "break": simulate("squat", Bout(6), Bout(5), wearing=SensorSetup(("left_thigh", "trunk"))),
    "setting up and walking off": simulate("curl", Bout(11), untidy=True),
    "tremor": simulate("arm_reach", Bout(8), wearing=SensorSetup(tremor_deg=1)),
    "10 Hz, no gyroscope": simulate(
        "curl", Bout(7), wearing=SensorSetup(rate_hz=10, gyroscope=False)
    ),
    "1 kHz": simulate("curl", Bout(3), wearing=SensorSetup(rate_hz=1000)),
    "one sensor of three moves": simulate("curl", Bout(6), wearing=SensorSetup(UPPER_BODY)),
    "longer than one window": simulate("curl", Bout(170, jitter=0.03)),
}
PLAIN = SCENES["plain"].recording


def count(recording, kind="repetitions"):
    return analyse(recording, kind).result


def changed(recording, change):
    return Recording(tuple(change(sensor) for sensor in recording.sensors))


def only(sensor, kept):
    return replace(sensor, time_s=sensor.time_s[kept], values=sensor.values[kept])


@pytest.mark.parametrize("scene", SCENES)
def test_each_repetition_is_found_where_it_was(scene):
    truth = [Span(*marks) for marks in SCENES[scene].marks]
    found = spans_in(count(SCENES[scene].recording))
    assert len(found) == strict(truth, found).hits == len(truth)


@pytest.mark.parametrize("lost", [slice(1, None), slice(None, -1), slice(2, -2)])
def test_templates_restore_the_ends_of_a_bout_and_nothing_else(lost):
    scene = SCENES["setting up and walking off"]
    truth, motion = [Span(*marks) for marks in scene.marks], motion_of(scene.recording)
    found = match_templates(truth[lost], motion, rhythm_of(motion, shipped().network))
    assert len(found) == strict(truth, found).hits == 11


def test_a_sensor_that_comes_loose_for_a_while_loses_no_repetition():
    scene = simulate(
        "squat", Bout(9), wearing=SensorSetup(("left_thigh", "right_thigh", *LOWER_BODY))
    )

    def dangling(sensor):
        loose = (sensor.place == "left_thigh") & (np.abs(sensor.time_s - 15) < 3)
        swinging = np.sin(9 * sensor.time_s)[:, None] * {"acc": 6, "gyr": 200}[sensor.kind]
        return replace(sensor, values=np.where(loose[:, None], swinging, sensor.values))

    assert count(changed(scene.recording, dangling)).count == 9


def test_a_repetition_that_the_end_cuts_short_is_left_out():
    start_s, _, end_s = SCENES["plain"].marks[8]
    assert count(changed(PLAIN, lambda s: only(s, s.time_s < (3 * start_s + end_s) / 4))).count == 8


def test_a_plain_set_is_sure_and_its_marks_are_close():
    result = count(PLAIN)
    assert (result.needs_review, result.confidence > 0.95) == (False, True)
    assert np.abs(np.subtract(spans_in(result), SCENES["plain"].marks)).max() < 0.34


def test_a_recording_with_no_exercise_gives_zero_and_says_so():
    result = count(simulate("curl", Bout(0), Bout(0), Bout(0)).recording)
    assert (result.count, result.needs_review) == (0, True)
    assert "No repetition was found" in result.review_reasons[0]


@settings(max_examples=10)
@given(st.integers(0, 10**6))
@pytest.mark.slow
def test_turning_and_renaming_sensors_changes_nothing(seed):
    recording = SCENES["break"].recording
    turns = {s.place: Rotation.random(random_state=seed + len(s.place)) for s in recording.sensors}
    turned = changed(
        recording, lambda s: replace(s, place=s.place[::-1], values=turns[s.place].apply(s.values))
    )
    assert np.allclose(spans_in(count(turned)), spans_in(count(recording)), atol=0.13)


def test_lost_samples_or_a_gyroscope_alone_keep_the_count():
    kept = np.random.default_rng(0).random(len(PLAIN.sensors[0].time_s)) > 0.2
    assert count(changed(PLAIN, lambda s: only(s, kept))).count == 13
    assert count(Recording(PLAIN.sensors[1:])).count == 13


@pytest.mark.parametrize(
    ("movement", "places"), [("arm_reach", UPPER_BODY), ("hip_flexion", LOWER_BODY)]
)
@pytest.mark.parametrize("kind", ["repetitions", "alternated"])
def test_both_sides_make_one_repetition(movement, places, kind):
    simulated = simulate(movement, Bout(7, 5), wearing=SensorSetup(places), alternated=True)
    assert count(simulated.recording, kind).count == 7


def test_an_alternated_exercise_with_no_pair_of_sensors_is_doubted():
    assert "no left and right sensor" in count(PLAIN, "alternated").review_reasons[0]


def test_a_timed_hold_gives_seconds_held():
    simulated = simulate("arm_reach", Bout(3, hold_s=10, pause_s=4, jitter=0))
    result = count(simulated.recording, "hold")
    assert (result.count, result.held_s) == (3, pytest.approx(30, abs=2))
    assert count(PLAIN).held_s is None


def test_stillness_is_never_a_sure_hold():
    assert count(simulate("curl", Bout(0), Bout(0)).recording, "hold").needs_review


def frozen(sensor):
    values = sensor.values.copy()
    values[600:1200] = values[600]
    return replace(sensor, values=values)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda s: only(s, np.abs(s.time_s - 20) > 3), "missing for 6.0 s from 17.0 s"),
        (lambda s: only(s, slice(None, None, 10)), "counting needs 10"),
        (lambda s: replace(s, values=s.values / 9.81) if s.kind == "acc" else s, "m/s²"),
        (lambda s: replace(s, values=np.radians(s.values)) if s.kind == "gyr" else s, "deg/s"),
        (lambda s: replace(s, values=s.values * 0), "never changes"),
        (lambda s: replace(s, values=(3 * s.values).clip(-125, 125)), "end of its range"),
        (frozen, "stuck"),
    ],
)
def test_a_faulty_signal_is_never_sure(change, reason):
    result = count(changed(PLAIN, change))
    assert result.confidence <= 0.5
    assert reason in " ".join(result.review_reasons)


@pytest.mark.slow
def test_confidence_means_what_it_says_on_new_scenes():
    rng, chances, rights = np.random.default_rng(2026), [], []
    for _ in range(200):
        simulated, _timeline = random_recording(rng)
        result = count(simulated.recording)
        assert result.needs_review or result.confidence >= 0.95
        chances.append(result.confidence)
        rights.append(abs(result.count - len(simulated.marks)) <= 1)
    chances, rights = np.array(chances), np.array(rights)
    assert chances.mean() == pytest.approx(rights.mean(), abs=0.06)
    assert rights[chances >= 0.95].mean() >= 0.95


@settings(max_examples=25)
@given(
    st.integers(0, 10**6),
    st.integers(11, 900),
    st.sampled_from([0, 1e-3, 10, 9e5]),
    st.sampled_from(["acc", "gyr"]),
    st.sampled_from(["repetitions", "alternated", "hold"]),
)
@pytest.mark.slow
def test_any_numbers_give_ordered_marks_and_noise_is_never_sure(seed, length, size, sensor, kind):
    values = np.random.default_rng(seed).normal(size=(length, 3)).astype(np.float32) * size
    recording = Recording((Sensor("wrist", sensor, np.arange(length) / 20, values),))
    result = count(recording, kind)
    marks = np.ravel(spans_in(result))
    assert (np.diff([0, *marks, recording.duration_s + 1e-3]) >= 0).all()
    assert 0 <= result.confidence <= 1
    assert result.needs_review or result.count <= 1 or recording.duration_s < 3


def test_what_cannot_be_counted_is_flagged_or_refused():
    dead = count(Recording((Sensor("calf", "emg", np.arange(99.0), np.ones((99, 1))),)))
    assert dead.confidence == 0 and "never changes" in dead.review_reasons[0]
    with pytest.raises(InputError, match="too short"):
        count(changed(PLAIN, lambda s: only(s, slice(5))))
