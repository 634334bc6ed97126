"""The browser's live counter gives what Python's does. The recordings are simulated."""

from dataclasses import replace

import numpy as np
import pytest

from ml.core.recording import Recording, places_in
from ml.pipelines.live import chunks_of
from ml.pipelines.replay import live_counter
from ml.simulation.device import SensorSetup
from ml.simulation.scenes import simulate
from ml.simulation.timeline import Bout
from tests.counters import counted_in_node, job_of

WRISTS = SensorSetup(("left_wrist", "right_wrist"))
NO_GYROSCOPE = SensorSetup(("left_thigh",), 20, gyroscope=False)
CURLS = simulate("curl", Bout(5), wearing=SensorSetup(("left_wrist",), 60)).recording
AFTER_A_SILENCE = Recording(
    tuple(
        replace(s, time_s=np.r_[s.time_s, s.time_s + 100], values=np.r_[s.values, s.values])
        for s in CURLS.sensors
    )
)
HELD = simulate("knee_extension", Bout(3, 3, hold_s=4), wearing=SensorSetup(("left_ankle",)))
IN_TURN = simulate("arm_reach", Bout(4, 5), wearing=WRISTS, alternated=True)
CASES = {
    "curls": (CURLS, "repetitions", 5),
    "after a silence": (AFTER_A_SILENCE, "repetitions", 10),
    "holds": (HELD.recording, "repetitions", 3),
    "no gyroscope": (simulate("squat", Bout(6), wearing=NO_GYROSCOPE).recording, "repetitions", 6),
    "two places": (IN_TURN.recording, "alternated", 4),
    "keeping still": (simulate("curl", Bout(3, size=0)).recording, "repetitions", 0),
}


@pytest.fixture(scope="module")
def in_node():
    jobs = [job_of(recording, kind) for recording, kind, _ in CASES.values()]
    return dict(zip(CASES, counted_in_node(jobs), strict=True))


@pytest.mark.parametrize("case", CASES)
def test_javascript_and_python_find_the_same_repetitions(in_node, case):
    recording, kind, count = CASES[case]
    counter = live_counter(places_in(recording.sensors), kind, None, None, None)
    found = [one for chunk in chunks_of(recording) for one in counter.push(*chunk)] + counter.end()
    assert len(found) == len(in_node[case]) == count
    for ours, theirs in zip(found, in_node[case], strict=True):
        marks = theirs["startS"], theirs["endS"]
        assert marks == pytest.approx((ours.start_s, ours.end_s), abs=0.002)
        turn_deg = None if case == "no gyroscope" else pytest.approx(ours.range_deg, rel=0.15)
        assert theirs["turnDeg"] == turn_deg
