"""The live counter, on simulated recordings."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from ml.api.files import checked_chunk, chunks_as_csv, sensors_in
from ml.core.errors import InputError
from ml.core.marks import Span
from ml.core.recording import Recording, places_in
from ml.datasets.labelled_sets import read_set
from ml.datasets.recordings import dataset_in
from ml.model_store.folder import model_in
from ml.pipelines.counting import analyse
from ml.pipelines.live import chunks_of
from ml.pipelines.replay import live_counter, replayed
from ml.segmenters.streaming.cutting import Cutter
from ml.segmenters.streaming.features import Features
from ml.segmenters.streaming.frames import Framer, frames_of
from ml.segmenters.streaming.tally import Tally
from ml.simulation.device import SensorSetup
from ml.simulation.scenes import UPPER_BODY, simulate
from ml.simulation.timeline import Bout
from ml.training.models import TrainingOptions, train_model
from tests import samples

CURLS = simulate("curl", Bout(5)).recording


def streamed(recording, kind="repetitions", chunk_s=0.25, model=None):
    counter = live_counter(places_in(recording.sensors), kind, None, model, model)
    found = [one for chunk in chunks_of(recording, chunk_s) for one in counter.push(*chunk)]
    return found + counter.end()


def until(recording, stop_s):
    kept = [(sensor, sensor.time_s <= stop_s) for sensor in recording.sensors]
    return Recording(tuple(replace(s, time_s=s.time_s[k], values=s.values[k]) for s, k in kept))


@pytest.mark.parametrize(
    ("name", "bout", "wearing"),
    [
        ("curl", Bout(7), SensorSetup()),
        ("curl", Bout(11, 1.6, pause_s=0), SensorSetup()),
        ("knee_extension", Bout(4, 3, hold_s=4, pause_s=2), SensorSetup(("left_ankle",))),
        ("squat", Bout(6), SensorSetup(("left_thigh", "trunk"), 20, gyroscope=False)),
        ("arm_raise", Bout(3, 6), SensorSetup(UPPER_BODY, 200, tremor_deg=0.6)),
    ],
)
def test_each_repetition_is_told_within_a_second_of_its_end(name, bout, wearing):
    simulated = simulate(name, bout, wearing=wearing)
    found = streamed(simulated.recording)
    assert len(found) == bout.repetitions
    for one, marks in zip(found, simulated.marks, strict=True):
        assert one.end_s == pytest.approx(marks.end_s, abs=0.6)
        assert one.end_s <= one.reported_at_s < marks.end_s + 1


def test_left_and_right_make_one():
    wearing = SensorSetup(UPPER_BODY)
    recording = simulate("arm_reach", Bout(4, 5), wearing=wearing, alternated=True).recording
    assert len(streamed(recording, "alternated")) == 4


def test_keeping_still_counts_nothing():
    assert streamed(simulate("curl", Bout(5, size=0)).recording) == []


@pytest.mark.parametrize("stop_s", [6.5, 9.25, 12])
def test_what_was_told_does_not_depend_on_what_came_later(stop_s):
    whole, part = (
        [one for one in streamed(recording) if one.reported_at_s < stop_s - 0.1]
        for recording in (CURLS, until(CURLS, stop_s))
    )
    assert whole and whole == part


@pytest.mark.slow
@settings(max_examples=8)
@given(st.floats(0.03, 7))
def test_the_length_of_the_chunks_changes_nothing(chunk_s):
    framer, features = Framer(places_in(CURLS.sensors)), Features()
    pieces = [features.push(framer.push(*chunk)) for chunk in chunks_of(CURLS, chunk_s)]
    assert np.concatenate(pieces) == pytest.approx(Features().push(frames_of(CURLS)), abs=1e-4)


def test_turning_a_sensor_changes_nothing():
    turn = Rotation.from_rotvec([1, -2, 0.5]).as_matrix()
    turned = Recording(tuple(replace(s, values=s.values @ turn) for s in CURLS.sensors))
    inputs = [Features().push(frames_of(recording)) for recording in (CURLS, turned)]
    assert inputs[0] == pytest.approx(inputs[1], abs=1e-2)


def test_after_a_long_silence_it_starts_afresh():
    twice = [
        replace(s, time_s=np.r_[s.time_s, s.time_s + 80_000], values=np.r_[s.values, s.values])
        for s in CURLS.sensors
    ]
    found = streamed(Recording(tuple(twice)))
    assert [one.start_s > 80_000 for one in found] == [False] * 5 + [True] * 5


@pytest.mark.parametrize(
    ("stages", "count"),
    [
        ("...oooooobbbbbb....oooooobbbbbb...", 2),
        ("...oooooobbbbbboooooobbbbbb...", 2),  # no rest between them
        ("...oooooo.........", 0),  # it never came back
        ("...oooooobbbbb", 1),  # the stream ends on the way back
        ("...oooooooo", 0),
        ("...ooo.ooobbb.bbb...", 1),  # one frame's doubt splits nothing
    ],
)
def test_algorithm_1(stages, count):
    cutter = Cutter()
    found = [cutter.take(n / 10, s == "o", s == "b", 0.8) for n, s in enumerate(stages)]
    assert len(list(filter(None, [*found, cutter.end(len(stages) / 10)]))) == count


def tallied(tilts, cycles):
    """Each cycle's start, and when it was told. `cycles` are the network's, as (start, end)."""
    tally, ends, told = Tally(1), {round(10 * end) + 4: (start, end) for start, end in cycles}, []
    for frame, tilt in enumerate(tilts):
        cycle = (
            Span(ends[frame][0], sum(ends[frame]) / 2, ends[frame][1]) if frame in ends else None
        )
        new = tally.push(np.array([[*tilt, 9.8]]), np.zeros((1, 3)), 0.8, cycle)
        told += [(round(span.start_s), round(frame / 10)) for span in new]
    return told


LIFT, REST = np.outer(1 - np.cos(np.arange(30) * np.pi / 15), [2, 0]), np.zeros((20, 2))
FIDGET = LIFT[:, ::-1]  # as long and as large, but sideways


def test_a_repetition_that_the_network_missed_is_found_by_its_likeness():
    """The first is told once there is a template, and the fourth as soon as it has ended."""
    told = tallied([*REST, *np.tile(LIFT, (4, 1)), *REST], [(5, 8), (8, 11)])
    assert told == [(5, 8), (2, 11), (8, 11), (11, 14)]


def test_a_count_that_began_with_setting_up_waits_for_the_set_to_catch_up():
    tilts = [*FIDGET, *REST, *np.tile(LIFT, (4, 1)), *-FIDGET, *REST]
    told = tallied(tilts, [(0, 3), (5, 8), (8, 11), (11, 14), (14, 17), (17, 20)])
    assert [start_s for start_s, _ in told] == [0, 5, 11, 14]


def test_a_set_that_outlasts_the_revised_minute_keeps_its_count():
    cycles = [(start_s, start_s + 3) for start_s in range(0, 150, 3)]
    told = tallied([*np.tile(LIFT, (50, 1)), *REST], cycles)
    assert [start_s for start_s, _ in told] == list(range(0, 150, 3))


def test_a_cycle_as_small_as_breathing_is_not_told():
    assert tallied([*np.tile(LIFT / 20, (3, 1)), *REST], [(0, 3), (3, 6), (6, 9)]) == []


def test_a_live_count_that_the_whole_recording_contradicts_is_never_sure(monkeypatch):
    agreed, final = replayed(CURLS, "repetitions")
    assert (agreed.count, final, agreed.needs_review) == (5, 5, False)
    monkeypatch.setattr("ml.segmenters.streaming.cutting.SHORTEST_S", 100)
    live, final = replayed(CURLS, "repetitions")
    assert (live.count, final) == (0, 5) and live.confidence < 0.1
    assert "The whole recording gives 5" in live.review_reasons[0]


@pytest.mark.slow
def test_a_trained_lstm_learns_that_two_cycles_make_one_repetition(brief_training, tmp_path):
    folder = samples.written(samples.labelled_set("abc", 2, in_pairs=True), tmp_path / "set")
    *dataset, _, unseen = dataset_in(read_set(folder), lambda _: None)
    train_model(dataset, TrainingOptions(method="lstm"), tmp_path / "model")
    model = model_in(tmp_path / "model")
    whole = analyse(unseen.read(), model=model).result
    assert (whole.method, whole.count) == ("lstm", unseen.count)
    assert len(streamed(unseen.read(), model=model)) == unseen.count


GOOD = {"time_s": [0, 1], "a_acc_x": [0, 0], "a_acc_y": [0, None], "a_acc_z": [9, 9]}


@pytest.mark.parametrize(
    ("given_", "words"),
    [
        ([1], "must be an object"),
        ({"time_s": [0]}, "no signal"),
        ({"time_s": [0], "a_acc_x": [0]}, "a_acc_y is missing"),
        (GOOD | {"Steps": [1, 2]}, "'Steps' is no column"),
        (GOOD | {"a_acc_x": [0]}, "a_acc_x has 1 values"),
        (GOOD | {"a_acc_x": ["1", 2]}, "array of numbers"),
        (GOOD | {"a_acc_x": [True, 2]}, "array of numbers"),
        (GOOD | {"a_acc_x": [10**400, 2]}, "too large"),
        (GOOD | {"a_acc_x": [float("nan"), 2]}, "too large"),
        (GOOD | {"time_s": [1, 1]}, "above the last"),
        (GOOD | {"time_s": [0, None]}, "above the last"),
        (GOOD | {"time_s": [0, 500]}, "in seconds"),
        (dict.fromkeys(GOOD, ()), "array of numbers"),
        ({name: [] for name in GOOD}, "at least one"),
    ],
)
def test_a_malformed_chunk_is_refused_by_name(given_, words):
    with pytest.raises(InputError, match=words):
        checked_chunk(given_)


def test_chunks_with_other_columns_make_one_file():
    parts = [checked_chunk(GOOD), checked_chunk({"time_s": [2], "b_emg": [0.5], "ref_x": "any"})]
    assert [len(s.time_s) for s in sensors_in(parts[0].content, 0)] == [1]
    written = chunks_as_csv([part.content for part in parts], [*parts[0].names, "b_emg"])
    assert written.splitlines()[2:] == [b"1.0,0.0,,9.0,", b"2.0,,,,0.5"]
