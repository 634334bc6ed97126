"""What the two chair-stand tests share: the stands in a recording, and the doubts about them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ml.assessments.attempts import EARLY_S
from ml.assessments.base import NoValueError
from ml.assessments.outings import is_up_and_go
from ml.assessments.steps import Walk, walks_in
from ml.assessments.tracks import Track, best_track
from ml.assessments.transfers.by_tilt import TRUNK_DEG
from ml.assessments.transfers.finding import transfers_in, with_failed_tries
from ml.assessments.transfers.found import Transfer, Transfers
from ml.core.assessments import Phase
from ml.core.flags import Flag
from ml.core.recording import Recording

BREAK_S = 5.0  # a rest this long, and far longer than the others, parts two series of stands
FULL_TILT_DEG = 50  # less may be a loose pocket, but may be half stands or leg raises
MOST_PRACTICE = 2
LEAST_WALK = 6  # steps; fewer may be keeping one's balance
# A squat tilts a thigh as a stand does, but takes it down from its rest, and not up. The lift of a
# pocket that tilts under `TRUNK_DEG` is less sure, since the phone slides.
LIFTS_M, SINKS_M = 0.02, -0.05
STRIDE_LIFT_M, STRIDE_DEG = 0.08, 55  # a long stride neither lifts nor swings a thigh so far
SETTLING_S = 1.0  # somebody who sits down to start the test stays seated for longer


class Stands(NamedTuple):
    """The rises from "go" on, in series that long rests divide."""

    track: Track
    found: Transfers
    walks: list[Walk]
    series: list[list[Transfer]]
    go_s: float | None

    @property
    def rises(self) -> list[Transfer]:
        return [rise for one in self.series for rise in one]

    def with_first(self, rise: Transfer) -> "Stands":
        found = self.found._replace(all=[rise, *self.found.all])
        return self._replace(found=found, series=[[rise, *self.series[0]], *self.series[1:]])

    def without_practice(self) -> "Stands":
        """Leave out a stand or two that came well before the rest, unless "go" came first."""
        has_practice = len(self.series) > 1 and len(self.series[0]) <= MOST_PRACTICE
        if has_practice and self.go_s is None and len(self.series[1]) > MOST_PRACTICE:
            return self._replace(series=self.series[1:])
        return self

    def first_rise(self) -> Transfer:
        """Return it with any failed tries, or raise if the test did not start from sitting."""
        first, *others = self.rises
        since_s = self.go_s or 0
        before = [one for one in self.found.all if since_s < one.halfway_s < first.halfway_s]
        seated_s = first.halfway_s - before[-1].halfway_s if before else np.inf
        usual_s = np.median([_seated_s(self.found, one) for one in others]) if others else 0
        if seated_s < usual_s + SETTLING_S:
            raise NoValueError("test_starts_late")
        return with_failed_tries(self.track, first, self.found, self.go_s)

    def check_no_walking(self, start_s: float, end_s: float) -> None:
        for walk in self.walks:
            steps_s = walk.steps_s[(walk.steps_s > start_s) & (walk.steps_s < end_s)]
            if len(steps_s) >= LEAST_WALK and walk.is_clear and not self._stands_during(walk):
                raise NoValueError("test_has_walking")

    def doubts(self, start_s: float, end_s: float) -> list[Flag]:
        """Check the stretch that was measured. Return its flags, or raise `NoValueError`."""
        self.track.check_unbroken(start_s, end_s)
        self.check_no_walking(start_s, end_s)
        flags = []
        during = [one for one in self.found.all if start_s <= one.halfway_s <= end_s]
        unpaired = [b.halfway_s for a, b in pairwise(during) if a.rises == b.rises]
        if len(unpaired) > len(during) / 4:
            raise NoValueError("test_unclear")
        halves = [at_s for at_s in self.found.half_stands_s if start_s < at_s < end_s]
        if unsure := sorted(unpaired + halves):
            flags.append(Flag("test_half_stand", {"at_s": unsure[0]}))
        tilt_deg = self.found.tilt_deg or np.inf
        lift_m = np.inf if self.found.lift_m is None else self.found.lift_m
        if lift_m < SINKS_M and tilt_deg > TRUNK_DEG:
            raise NoValueError("test_like_squats")
        if lift_m < LIFTS_M:
            flags.append(Flag("test_may_be_squats"))
        if self.track.part == "arm" or self.found.may_hang:
            flags.append(Flag("test_place_unsure"))
        elif self.track.spin is None and self.track.part != "thigh":
            if unsure or tilt_deg < TRUNK_DEG:
                raise NoValueError("test_needs_gyroscope")
            flags.append(Flag("test_no_gyroscope"))
        if tilt_deg < FULL_TILT_DEG:
            flags.append(Flag("test_small_tilt", {"deg": tilt_deg}))
        return flags

    def _stands_during(self, walk: Walk) -> bool:
        """Each stand jolts a sensor a few times, which can pass for steps."""
        rises = [one for one in self.found.rises if walk.start_s < one.halfway_s < walk.end_s]
        # A stride has two steps, and tilts a thigh as a small stand does, but does not lift it.
        lift_m, tilt_deg = self.found.lift_m or 0, self.found.tilt_deg or 0
        may_stride = lift_m < STRIDE_LIFT_M and tilt_deg < STRIDE_DEG
        return len(rises) > 1 and 2.5 * may_stride < len(walk.steps_s) / len(rises) < 8


def stands_in(recording: Recording, go_s: float | None) -> Stands:
    track = best_track(recording)
    if not track.shows_transfers:
        raise NoValueError("test_wrong_place")
    found = transfers_in(track)
    rises = [one for one in found.rises if go_s is None or one.halfway_s > go_s - EARLY_S]
    gaps_s = np.diff([one.halfway_s for one in rises])
    usual_s = np.percentile(gaps_s, 40) if len(gaps_s) else 0
    breaks = np.flatnonzero(gaps_s > usual_s + max(BREAK_S, usual_s)) + 1
    series = [rises[a:b] for a, b in pairwise([0, *breaks, len(rises)])] if rises else []
    walks = walks_in(track)
    if len(rises) < 3 and is_up_and_go(track, walks):
        raise NoValueError("test_like_tug")
    return Stands(track, found, walks, series, go_s)


def phases_of(rises: Sequence[Transfer]) -> list[Phase]:
    return [Phase("stand_up", round(one.start_s, 2), round(one.end_s, 2)) for one in rises]


def _seated_s(found: Transfers, rise: Transfer) -> float:
    return rise.halfway_s - found.all[found.all.index(rise) - 1].halfway_s
