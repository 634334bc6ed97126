"""Figures from the simulator's true marks, against what it was told to do."""

import numpy as np
import pytest

from ml.core.marks import Span
from ml.kinematics.measures import measure
from ml.simulation.device import SensorSetup
from ml.simulation.scenes import UPPER_BODY, simulate
from ml.simulation.timeline import Bout


def measured(simulated, alternated=False):
    return measure(simulated.recording, [Span(*marks) for marks in simulated.marks], alternated)


def typical(measures, name):
    return np.median([getattr(repetition, name) for repetition in measures.repetitions])


@pytest.mark.parametrize(
    ("movement", "gyroscope"),
    [("curl", True), ("arm_abduction", True), ("shoulder_rotation", True), ("arm_reach", False)],
)
def test_range_is_the_true_angle(movement, gyroscope):
    simulated = simulate(movement, Bout(6, 4), wearing=SensorSetup(gyroscope=gyroscope))
    ranges = [repetition.range_deg for repetition in measured(simulated).repetitions]
    assert ranges == pytest.approx(simulated.range_deg["left_wrist"], abs=5)


@pytest.mark.parametrize("hold_s", [0, 1, 5])
def test_tempo_and_hold(hold_s):
    measures = measured(simulate("curl", Bout(6, 3, hold_s, jitter=0)))
    found = [typical(measures, name) for name in ("out_s", "hold_s", "back_s", "duration_s")]
    assert found == pytest.approx([1.5, hold_s, 1.5, 3 + hold_s], abs=0.25)


def test_tremor_is_less_smooth():
    steady, shaky = (
        typical(measured(simulate(wearing=SensorSetup(tremor_deg=deg))), "smoothness")
        for deg in (0, 3)
    )
    assert shaky + 0.3 < steady == pytest.approx(-1.5, abs=0.15)


@pytest.mark.parametrize("fade", [0, 0.3])
def test_fade_is_the_share_of_range_lost(fade):
    measures = measured(simulate("curl", Bout(12, fade=fade, jitter=0.01)))
    assert measures.fade == pytest.approx(fade, abs=0.05)


@pytest.mark.parametrize("alternated", [False, True])
def test_left_against_right(alternated):
    simulated = simulate(
        "arm_reach" if alternated else "arm_abduction",
        Bout(6, 5, jitter=0.01),
        wearing=SensorSetup(UPPER_BODY),
        alternated=alternated,
        right_side=0.6,
    )
    measures = measured(simulated, alternated)
    assert measures.right_range_deg / measures.left_range_deg == pytest.approx(0.6, abs=0.05)


def test_what_the_sensors_cannot_give_is_absent():
    level_turn = measured(simulate("shoulder_rotation", wearing=SensorSetup(gyroscope=False)))
    assert {(r.range_deg, r.out_s, r.hold_s) for r in level_turn.repetitions} == {(None,) * 3}
    assert (level_turn.fade, level_turn.left_range_deg) == (None, None)
    tilt = measured(simulate("arm_reach", Bout(3, 4), wearing=SensorSetup(gyroscope=False)))
    assert {repetition.smoothness for repetition in tilt.repetitions} == {None}
    assert tilt.fade is None  # three repetitions show no trend
