"""`walk`: a timed walk. Its value is the steps, and its speed is known where the distance is."""

from collections.abc import Sequence
from typing import ClassVar

from ml.assessments.base import ClinicalTest, Detail, NoValueError, Options, Score
from ml.core.assessments import Assessment, Phase
from ml.core.errors import InputError
from ml.core.recording import Recording


class TimedWalk(ClinicalTest):
    title = "Timed walk"
    unit = "steps"
    possible = (1, 3000)
    lower_is_better = None
    phases: ClassVar = {"walk": "Walking"}
    details: ClassVar = {
        "duration_s": Detail("Time", "s"),
        "cadence_per_min": Detail("Cadence", "steps/min", 0, lower_is_better=False),
        "speed_m_s": Detail("Speed", "m/s", 2, lower_is_better=False),
    }
    trend = "speed_m_s"
    takes = ("distance_m",)
    needs_clearance = True
    phone = "thigh"

    def measure(self, recording: Recording, options: Options) -> Assessment:
        raise NoValueError("test_unclear")

    def score(self, phases: Sequence[Phase], options: Options, steps_s: Sequence[float]) -> Score:
        (walk,) = phases
        if not walk.duration_s:
            raise InputError("The walk must end after it starts.")
        steps = sum(walk.start_s <= at_s <= walk.end_s for at_s in steps_s)
        details = {"duration_s": round(walk.duration_s, 2)}
        if steps:
            details["cadence_per_min"] = round(60 * steps / walk.duration_s, 1)
        if options.distance_m:
            details["speed_m_s"] = round(options.distance_m / walk.duration_s, 2)
        return Score(steps, details)
