"""`chair-5x`: five times sit-to-stand, from the start of the first to the top of the fifth."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from ml.assessments.attempts import late_start
from ml.assessments.base import ClinicalTest, NoValueError, Options, Score
from ml.assessments.chair import phases_of, stands_in
from ml.core.assessments import Assessment, Phase
from ml.core.errors import InputError
from ml.core.flags import Flag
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
        found = stands_in(recording, options.go_s)
        stands = found.without_practice()
        if len(stands.rises) < STANDS:
            stands = found
        if len(stands.rises) < STANDS or stands.rises[STANDS - 1].is_cut:
            stands.check_no_walking(options.go_s or 0, recording.duration_s)
            if not stands.rises:
                raise NoValueError("test_no_stand")
            whole = sum(not one.is_cut for one in stands.rises)
            raise NoValueError("test_too_few_stands", count=whole)
        rises = [stands.first_rise(), *stands.rises[1:STANDS]]
        if rises[0].is_cut:
            raise NoValueError("test_starts_late")
        flags = stands.doubts(rises[0].start_s, rises[-1].end_s)
        if sum(len(series) >= STANDS for series in stands.series) > 1:
            raise NoValueError("test_twice")
        if stands.series != found.series:
            flags.append(Flag("test_practice", {"at_s": rises[0].start_s}))
        elif len(stands.series[0]) < STANDS:
            flags.append(Flag("test_rested", {"at_s": stands.series[0][-1].end_s}))
        if rises[0] != stands.rises[0]:
            flags.append(Flag("test_failed_tries"))
        flags += late_start(rises[0].start_s, options.go_s)
        return replace(self.from_marks(phases_of(rises), options), flags=tuple(flags))

    def score(self, phases: Sequence[Phase], options: Options, steps_s: Sequence[float]) -> Score:
        if len(phases) != STANDS:
            raise InputError(f"Mark {STANDS} stands, not {len(phases)}.")
        return Score(round(phases[-1].end_s - phases[0].start_s, 2), {})
