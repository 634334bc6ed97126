"""`walk`: a timed walk. Its value is the steps, and its speed is known where the distance is."""

from collections.abc import Sequence
from typing import ClassVar

from ml.assessments.base import ClinicalTest, Detail, NoValueError, Options, Score
from ml.core.assessments import Assessment, Phase
from ml.core.errors import InputError
from ml.core.recording import Recording


class TimedWalk(ClinicalTest):
    title = "Timed walk"
    protocol = (
        "Measure a level course, such as 4 m or 10 m. The patient stands still at its start, with "
        "their usual walking aid. On “go” they walk to its end at their usual pace, and stand "
        "still again. The distance is all that they walked, from the first step to the last."
    )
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
    takes = ("distance_m", "go_s")
    allows_aid = True
    needs_clearance = True
    phone = "thigh"

    def measure(self, recording: Recording, options: Options) -> Assessment:
        raise NoValueError("test_unclear")

    def score(self, phases: Sequence[Phase], options: Options, steps_s: Sequence[float]) -> Score:
        (walk,) = phases
        if not walk.duration_s:
            raise InputError("The walk must end after it starts.")
        steps = sum(walk.start_s <= at_s <= walk.end_s for at_s in steps_s)
        return Score(steps, self.details_for(steps, walk.duration_s, options))

    def details_for(self, value: float, duration_s: float, options: Options) -> dict[str, float]:
        details = {"duration_s": round(duration_s, 2)}
        if value:
            details["cadence_per_min"] = round(60 * value / duration_s, 1)
        if options.distance_m:
            details["speed_m_s"] = round(options.distance_m / duration_s, 2)
        return details
