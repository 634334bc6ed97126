"""Counting costs by the samples and not by the span, and marks stay on the recording's clock."""

import io
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ml.core.errors import InputError
from ml.core.flags import Flag
from ml.core.marks import Span
from ml.core.recording import Recording, Sensor
from ml.datasets.recordings import LabelledRecording, shortened
from ml.emg.activity import peaks_in
from ml.emg.envelopes import side_by_side
from ml.evaluation.outcomes import spans_in
from ml.pipelines import totalling
from ml.pipelines.counting import analyse
from ml.pipelines.replay import replayed
from ml.segmenters.streaming import cycles
from ml.segmenters.streaming.cycles import cycles_in
from ml.segmenters.streaming.network import shipped_live
from ml.signals import parts, traces
from ml.signals.faults import signal_flags
from ml.signals.parts import parts_of
from ml.simulation.device import SensorSetup
from ml.simulation.muscles import Burst, muscle
from ml.simulation.scenes import simulate
from ml.simulation.timeline import Bout
from tests import samples

JUMP_S = 23 * 3600
SET = simulate("curl", Bout(5), Bout(4))
BREAK_S = (SET.marks[4].end_s + SET.marks[5].start_s) / 2
WORK = [Burst(start_s, turn_s) for start_s, turn_s, _ in SET.marks]
BICEPS = muscle("biceps", WORK, SET.recording.duration_s, rate_hz=500)
WITH_MUSCLE = Recording((*SET.recording.sensors, BICEPS))


def later(time_s, at_s=BREAK_S):
    return np.asarray(time_s) + JUMP_S * (np.asarray(time_s) > at_s)


def jumped(recording, at_s=BREAK_S):
    return Recording(tuple(replace(s, time_s=later(s.time_s, at_s)) for s in recording.sensors))


def peak_bytes(work, recording):
    tracemalloc.start()
    try:
        work(Recording(recording.sensors))
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("at_s", [0.01, BREAK_S, SET.recording.duration_s - 0.1])
def test_a_jump_of_the_clock_keeps_the_count_and_moves_the_marks_after_it(at_s):
    result = analyse(jumped(WITH_MUSCLE, at_s)).result
    assert np.abs(spans_in(result) - later(SET.marks, at_s)).max() < 0.5
    assert all(one.range_deg > 100 and one.activated for one in result.repetitions)
    flag = result.flags[0]
    assert flag.code == "signal_missing"
    assert flag.values == pytest.approx({"from_s": at_s, "seconds": JUMP_S}, abs=0.05)
    assert flag.sentence in result.warnings


def test_contractions_and_a_faulty_electrode_are_timed_on_the_recordings_clock():
    sound = muscle("biceps", samples.bursts(6), 26, rate_hz=500)
    flat = np.where((sound.time_s[:, None] > 20) & (sound.time_s[:, None] < 23), 0, sound.values)
    both = Recording((sound, replace(sound, place="triceps", values=flat)))
    result = analyse(jumped(both, 13)).result
    starts_s = [one.start_s for one in result.repetitions]
    assert starts_s == pytest.approx(later([2, 6, 10, 14, 18, 22], 13), abs=0.3)
    silence, electrode = result.flags[:2]
    assert silence.values["seconds"] == pytest.approx(JUMP_S, abs=0.01)
    assert electrode.sentence in result.warnings
    assert "flat for 3 s from 82820 s on" in electrode.sentence


def test_a_replay_and_the_stored_traces_are_on_the_recordings_clock():
    recording, truth = jumped(WITH_MUSCLE), later(SET.marks)
    assert np.abs(spans_in(replayed(recording, "repetitions")[0]) - truth).max() < 1
    assert np.abs(cycles_in(recording, shipped_live()) - truth).max() < 1
    traces.pack_traces(file := io.BytesIO(), recording, side_by_side(recording))
    file.seek(0)
    start_s, turn_s, end_s = truth[-1]
    *_, levels = traces.traces_window(file, "biceps", start_s - 0.3, end_s, 1000)
    assert start_s < levels.time_s[np.nanargmax(levels.values)] < turn_s


def test_the_live_network_finds_the_same_when_it_reads_a_little_at_a_time(monkeypatch):
    at_once = cycles_in(SET.recording, shipped_live())
    monkeypatch.setattr(cycles, "AT_ONCE_S", 7)
    assert np.allclose(cycles_in(SET.recording, shipped_live()), at_once, atol=0.01)


def turning_in_radians(recording):
    acc, gyr, _ = recording.sensors
    flags = signal_flags(Recording((acc, replace(gyr, values=np.radians(gyr.values)))))
    assert flags[0].code == "turning_too_slow"


@pytest.mark.parametrize(
    "work",
    [analyse, side_by_side, peaks_in, turning_in_radians, lambda r: cycles_in(r, shipped_live())],
)
def test_a_jump_of_23_hours_takes_little_more_memory(work):
    work(WITH_MUSCLE)  # loads what it needs
    assert peak_bytes(work, jumped(WITH_MUSCLE)) < 4 * peak_bytes(work, WITH_MUSCLE)


def test_a_reviewed_set_with_a_jump_is_learned_from_without_it(monkeypatch):
    marks = tuple(Span(*own) for own in later(SET.marks))
    about = {"name": "", "person": "", "exercise": "curl", "kind": "repetitions", "count": 9}
    labelled = LabelledRecording(**about, marks=marks, read=lambda: jumped(SET.recording))
    short, _ = shortened(labelled, labelled.read())
    assert short.read().duration_s == pytest.approx(SET.recording.duration_s + 30, abs=1)
    assert np.abs(np.subtract(spans_in(analyse(short.read()).result), short.marks)).max() < 0.5
    monkeypatch.setattr(parts, "LONGEST_S", 40)
    with pytest.raises(InputError, match="too long"):
        shortened(labelled, labelled.read())


@settings(max_examples=40)
@given(
    st.lists(st.sampled_from([0.02, 0.5, 1.5, 20, 200, 5000]), min_size=1, max_size=150),
    st.sampled_from([0, 3, 40_000]),
)
def test_parts_hold_each_sample_once_and_last_as_the_samples_do(steps_s, offset_s):
    time_s = np.r_[0, np.cumsum(steps_s)]
    sensors = [
        Sensor(place, "acc", time_s + late_s, np.ones((len(time_s), 3)))
        for place, late_s in (("a", 0), ("b", offset_s))
    ]
    (part,) = parts_of(Recording(tuple(sensors)))
    assert part.recording.duration_s <= 120 + 2 * 2.25 * len(time_s)
    for own, sensor in zip(part.recording.sensors, sensors, strict=True):
        assert list(map(part.on_clock, own.time_s)) == pytest.approx(sensor.time_s, abs=1e-6)
        assert ((np.diff(own.time_s) > 1) == (np.diff(sensor.time_s) > 1)).all()


def test_a_long_recording_is_cut_between_repetitions_and_totalled(monkeypatch):
    scene = simulate("curl", Bout(40, pause_s=1, fade=0.3), wearing=SensorSetup(rate_hz=25))
    work = [Burst(start_s, turn_s) for start_s, turn_s, _ in scene.marks]
    biceps = muscle("biceps", work, scene.recording.duration_s, rate_hz=500, tiring=0.6)
    recording = Recording((*scene.recording.sensors, biceps))
    whole = analyse(recording).result
    monkeypatch.setattr(parts, "LONGEST_S", 70)
    result, curves, *_ = analyse(recording)
    assert np.abs(np.subtract(spans_in(result), scene.marks)).max() < 0.5
    assert (result.flags[0], result.confidence) == (Flag("counted_in_parts", {"parts": 3}), 0.5)
    assert result.range_fade == pytest.approx(whole.range_fade, abs=0.02)
    (ours,), (theirs,) = result.muscles, whole.muscles
    assert (ours.is_main, ours.peak_mv) == (True, pytest.approx(theirs.peak_mv, rel=0.01))
    assert ours.median_hz_change == pytest.approx(theirs.median_hz_change, abs=0.03)
    assert len(curves.values) == 40 and all(curves.values)


def test_a_part_in_which_nothing_is_held_adds_no_time(monkeypatch):
    rng = np.random.default_rng(0)
    scene = simulate("arm_reach", Bout(2, hold_s=10, pause_s=4, jitter=0)).recording
    still_s = scene.duration_s + np.arange(1, 4000) / 50
    sensors = [
        replace(
            s,
            time_s=np.r_[s.time_s, still_s],
            values=np.r_[s.values, s.values[-1] + rng.normal(0, 0.02, (len(still_s), 3))],
        )
        for s in scene.sensors
    ]
    monkeypatch.setattr(parts, "LONGEST_S", 70)
    result = analyse(Recording(tuple(sensors)), "hold").result
    assert (result.count, result.held_s) == (2, pytest.approx(20, abs=2))


def test_very_many_repetitions_keep_their_marks_and_only_the_first_their_details(monkeypatch):
    monkeypatch.setattr(totalling, "MOST_DETAILS", 8)  # four curves, and a muscle for each
    result, curves, *_ = analyse(WITH_MUSCLE)
    assert [bool(one.muscles) for one in result.repetitions] == [True] * 4 + [False] * 5
    assert [bool(curve) for curve in curves.values] == [True] * 4 + [False] * 5
    assert totalling.TOO_MANY in result.warnings
