"""`chair-30s`: how many times the patient stands up from a chair in 30 seconds."""

from collections.abc import Sequence
from typing import ClassVar

from ml.assessments.base import ClinicalTest, NoValueError, Options, Score
from ml.core.assessments import Assessment, Phase
from ml.core.recording import Recording

LASTS_S = 30


class ChairStand(ClinicalTest):
    title = "30-second chair stand"
    protocol = (
        "Put a chair without arms against a wall. The patient sits in the middle of it, with their "
        "arms crossed on their chest. On “go” they stand up fully and sit down again, as often as "
        "they can in 30 seconds. A last stand counts if it is more than halfway up. If they need "
        "their arms to stand, the score is 0."
    )
    unit = "stands"
    possible = (0, 45)
    lower_is_better = False
    phases: ClassVar = {"stand_up": "Standing up"}
    phases_repeat = True
    takes = ("go_s",)
    needs_clearance = True
    phone = "thigh"
    lasts_s = LASTS_S

    def measure(self, recording: Recording, options: Options) -> Assessment:
        raise NoValueError("test_unclear")

    def score(self, phases: Sequence[Phase], options: Options, steps_s: Sequence[float]) -> Score:
        return Score(len(phases), {})
