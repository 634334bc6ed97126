"""Holds that are done on each leg in turn."""

import numpy as np
import pytest

from ml.core.recording import Recording
from ml.evaluation.outcomes import spans_in
from ml.movements.body import mirrored
from ml.pipelines.counting import analyse
from ml.simulation.device import SensorSetup, record
from ml.simulation.movements import NAMED
from ml.simulation.muscles import Burst, muscle
from ml.simulation.scenes import simulate
from ml.simulation.timeline import Bout, Timeline

THIGHS = ("left_thigh", "right_thigh")


def each_leg_twice(places):
    """Four holds of 15 s."""
    bout, wearing = Bout(2, 3, hold_s=15, pause_s=3, jitter=0), SensorSetup(places, 20)
    return simulate("hip_flexion", bout, wearing=wearing, alternated=True).recording


def held(recording):
    result = analyse(recording, "hold", changes_sides=True).result
    return result.held_s, "hold_of_one_side" in [flag.code for flag in result.flags]


@pytest.mark.parametrize("places", [("left_thigh",), ("left_thigh", "trunk")])
def test_half_the_time_from_a_sensor_on_one_leg_is_flagged(places):
    assert held(each_leg_twice(places)) == (pytest.approx(30, abs=2), True)


def test_a_sensor_on_each_leg_gives_the_whole_time():
    assert held(each_leg_twice(THIGHS)) == (pytest.approx(60, abs=2), False)


def test_the_main_muscle_shows_one_side_only():
    left, right = (
        muscle(place, [Burst(from_s, from_s + 10)], 30, rate_hz=500)
        for place, from_s in (("left_quadriceps", 3), ("right_quadriceps", 16))
    )
    assert held(Recording((left, right))) == (pytest.approx(10, abs=1), True)


def test_changing_legs_with_no_rest_between_makes_two_holds():
    rng, (standing, lifted) = np.random.default_rng(0), NAMED["hip_flexion"]
    timeline = Timeline(rng, standing)
    for posture, seconds in ((0, 3), (lifted, 15), (mirrored(lifted), 10), (0, 3)):
        timeline.move_to(standing + posture, 1.2)
        timeline.rest(seconds)
    result = analyse(record(timeline, SensorSetup(THIGHS, 20), rng).recording, "hold").result
    assert (result.count, result.held_s) == (2, pytest.approx(25, abs=1))
    assert (np.diff(np.ravel(spans_in(result))) >= 0).all()
