"""`chair-5x`: five times sit-to-stand, from the start of the first to the top of the fifth."""

from collections.abc import Sequence
from typing import ClassVar

from ml.assessments.base import ClinicalTest, NoValueError, Options, Score
from ml.core.assessments import Assessment, Phase
from ml.core.errors import InputError
from ml.core.recording import Recording

STANDS = 5


class FiveTimesSitToStand(ClinicalTest):
    title = "Five times sit-to-stand"
    protocol = (
        "Put a chair without arms against a wall. The patient sits with their arms crossed on "
        "their chest. On “go” they stand up fully five times, as fast as they safely can, and sit "
        "down between. The time ends when they are upright for the fifth time."
    )
    unit = "s"
    decimals = 1
    possible = (2, 300)
    lower_is_better = True
    phases: ClassVar = {"stand_up": "Standing up"}
    phases_repeat = True
    takes = ("go_s",)
    needs_clearance = True
    phone = "thigh"

    def measure(self, recording: Recording, options: Options) -> Assessment:
        raise NoValueError("test_unclear")

    def score(self, phases: Sequence[Phase], options: Options, steps_s: Sequence[float]) -> Score:
        if len(phases) != STANDS:
            raise InputError(f"Mark {STANDS} stands, not {len(phases)}.")
        return Score(round(phases[-1].end_s - phases[0].start_s, 2), {})
