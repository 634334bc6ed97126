"""What holds for every test in the registry."""

import json

import numpy as np
import pytest

from ml.api.assessments import Options, Phase, assessment_report, clinical_test, clinical_tests
from ml.core.errors import InputError
from ml.core.recording import Recording, Sensor
from ml.core.sets import Stretch
from ml.simulation.timed_tests import simulate_test

every_test = pytest.mark.parametrize("test", clinical_tests(), ids=lambda test: test.name)


def options_for(test):
    return Options(joint="knee") if "joint" in test.takes else Options()


def on_a_table(seconds=35):
    time_s, noise = np.arange(0, seconds, 0.02), np.random.default_rng(0).normal
    acc = noise(size=(len(time_s), 3)) * 0.02 + [0, 0, 9.81]
    gyr = noise(size=(len(time_s), 3)) * 0.1
    return Recording((Sensor("phone", "acc", time_s, acc), Sensor("phone", "gyr", time_s, gyr)))


@every_test
def test_it_says_what_the_portal_shows_of_it(test):
    assert all([test.title, test.unit, test.protocol.endswith(".")])
    assert test.possible[0] < test.possible[1]
    assert test.trend in (None, *test.details)
    assert set(test.optional_phases) <= set(test.phases)
    assert set(test.takes) <= set(vars(Options()))


@every_test
@pytest.mark.parametrize("seconds", [0.1, 35])
def test_a_phone_on_a_table_gives_a_reason_and_no_value(test, seconds):
    report = assessment_report(test.assess(on_a_table(seconds), options_for(test)))
    assert (report["test"], report["value"], report["needs_review"]) == (test.name, None, True)
    assert report["review_reasons"][0].endswith(".")


@every_test
def test_any_stretch_of_another_test_gives_a_report_that_holds_together(test):
    recording = simulate_test("tug").recording
    for stretch in (Stretch(0, 20), Stretch(0, 3), Stretch(3, 7), Stretch(11, 20)):
        result = test.assess(stretch.of(recording), options_for(test))
        json.dumps(assessment_report(result), allow_nan=False)
        assert result.value is not None or result.flags
        assert all(phase.name in test.phases for phase in result.phases)
        assert set(result.details) <= set(test.details)


@every_test
def test_a_muscle_sensor_alone_is_refused(test):
    muscle = Sensor("thigh", "emg", np.arange(100) / 50, np.ones((100, 1)))
    with pytest.raises(InputError, match="needs an accelerometer or a gyroscope"):
        test.assess(Recording((muscle,)), options_for(test))


@every_test
def test_a_phase_of_another_test_is_refused(test):
    with pytest.raises(InputError):
        test.from_marks([Phase("somersault", 1, 2)], options_for(test))


def test_an_unknown_name_lists_the_tests():
    with pytest.raises(InputError, match=r"no test 'TUG'\. Choose from: chair-30s, chair-5x"):
        clinical_test("TUG")
