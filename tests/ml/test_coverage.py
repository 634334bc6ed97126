"""Every library exercise that a phone can feel is counted, simulated, from its own placement."""

from dataclasses import replace

import pytest

from ml.movements.library import library
from ml.pipelines.counting import analyse
from ml.pipelines.exercises import known_exercise
from ml.simulation.exercises import simulate_exercise, usual_bout


@pytest.mark.slow
@pytest.mark.parametrize("code", [one.code for one in library() if one.phone_place()])
def test_a_phone_in_its_own_place_counts_the_exercise_and_does_not_refuse_it(code):
    exercise = known_exercise(code)
    is_hold, usual = exercise.kind == "hold", usual_bout(exercise.description)
    done = 2 if is_hold else 12 if exercise.description.kind == "timed" else 6
    bout = replace(usual, repetitions=done, hold_s=min(usual.hold_s, 8 if is_hold else 2))
    recording = simulate_exercise(exercise.description, bout).recording
    result = analyse(
        recording, exercise.kind, changes_sides=exercise.changes_sides, expected=exercise
    ).result
    assert abs(result.count - done) <= (0 if is_hold else 1)
    assert result.matches_exercise is not False
    assert {"no_sensor_pair", "hold_of_one_side"}.isdisjoint(flag.code for flag in result.flags)
