"""`tug`: the timed up and go. Stand up, walk 3 m, turn, walk back, turn and sit down."""

from collections.abc import Sequence
from typing import ClassVar

from ml.assessments.base import ClinicalTest, NoValueError, Options, Score
from ml.core.assessments import Assessment, Phase
from ml.core.recording import Recording


class TimedUpAndGo(ClinicalTest):
    title = "Timed up and go"
    protocol = (
        "Mark a line 3 m from a chair with arms. The patient sits back, with their usual shoes and "
        "walking aid. On “go” they stand up, walk to the line at their usual pace, turn, walk back "
        "and sit down. Stay beside them."
    )
    unit = "s"
    decimals = 1
    possible = (3, 300)
    lower_is_better = True
    phases: ClassVar = {
        "stand_up": "Standing up",
        "walk_out": "Walking out",
        "turn": "Turning",
        "walk_back": "Walking back",
        "turn_to_sit": "Turning to sit",
        "sit_down": "Sitting down",
    }
    takes = ("go_s",)
    allows_aid = True
    needs_clearance = True
    phone = "thigh"

    def measure(self, recording: Recording, options: Options) -> Assessment:
        raise NoValueError("test_unclear")

    def score(self, phases: Sequence[Phase], options: Options, steps_s: Sequence[float]) -> Score:
        return Score(round(phases[-1].end_s - phases[0].start_s, 2), {})
