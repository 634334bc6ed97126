"""The side that a set names, and sides in turn, in live and final counts. All are simulated."""

from dataclasses import replace

import pytest

import reprise
from ml.core.recording import Recording
from ml.datasets.recordings import LabelledRecording
from ml.evaluation.outcomes import live_outcome_of, outcome_of
from ml.movements.library import find
from ml.pipelines.exercises import known_exercise
from ml.pipelines.replay import replayed
from ml.simulation.device import SensorSetup
from ml.simulation.exercises import simulate_exercise, usual_bout
from tests import samples


def counted(code, side, *places):
    """Four repetitions, counted as the portal counts an alternated exercise."""
    bout = replace(usual_bout(find(code), side), repetitions=4)
    done = simulate_exercise(find(code), bout, side=side, wearing=SensorSetup(places, 25))
    return replayed(done.recording, "alternated", expected=known_exercise(code, side))


def test_one_side_of_an_alternated_exercise_counts_each_cycle_and_is_not_flagged():
    live, final = counted("march-seated", "left", "left_thigh", "right_thigh")
    assert (live.count, final, live.flags) == (4, 4, ())


@pytest.mark.parametrize(
    ("code", "place"),
    [("F.BA.004", "trunk"), ("march-seated", "right_thigh")],  # it feels both sides, or its own
)
def test_one_phone_counts_sides_in_turn_live_as_it_does_in_the_end(code, place):
    live, final = counted(code, None, place)
    assert (live.count, final, live.flags) == (4, 4, ())


@pytest.mark.parametrize(
    ("code", "side", "places"),
    [
        ("L.BA.009", "left", ["left_thigh"]),  # a step up and a step down each swing the thigh
        ("L.BA.011", "left", ["left_thigh"]),
        ("L.BA.009", None, ["trunk", "left_ankle", "right_ankle"]),  # both feet move in each turn
    ],
)
def test_the_stages_of_a_repetition_are_not_counted_live_or_in_the_end(code, side, places):
    live, final = counted(code, side, *places)
    assert (live.count, final) == (pytest.approx(4, abs=1), 4)


def test_an_evaluation_counts_a_library_exercise_by_its_movement():
    """The trunk leans twice in each stand."""
    bout = replace(usual_bout(find("sit-to-stand")), repetitions=5, hold_s=2, pause_s=2)
    done = simulate_exercise(find("sit-to-stand"), bout, wearing=SensorSetup(("trunk",), 25))
    labelled = LabelledRecording(
        name="set",
        person="one",
        exercise="sit-to-stand",
        kind="repetitions",
        count=5,
        read=lambda: done.recording,
    )
    counted = reprise.count(done.recording, exercise="sit-to-stand")
    assert [span.end_s for span in outcome_of(labelled).found] == [
        one.end_s for one in counted.repetitions
    ]
    assert len(live_outcome_of(labelled).found) == counted.count == 5


def test_muscles_show_their_side_and_may_be_an_example(tmp_path):
    (path := tmp_path / "set.csv").write_bytes(samples.contractions(4))
    muscle = next(one for one in reprise.read(path).sensors if one.kind == "emg")
    left = Recording((replace(muscle, place="left_quadriceps"),))
    for side, flags in (("left", []), ("right", ["other_side"])):
        found = reprise.count(left, exercise="quad-set", side=side, examples=[left])
        assert (found.count, [flag.code for flag in found.flags]) == (4, flags)
