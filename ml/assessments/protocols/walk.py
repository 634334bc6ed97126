"""`walk`: a timed walk. Its value is the steps, and its speed is known where the distance is."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import ClassVar

from ml.assessments.base import ClinicalTest, Detail, NoValueError, Options, Score
from ml.assessments.outings import is_up_and_go
from ml.assessments.steps import Walk, steps_of, walks_in
from ml.assessments.tracks import Track, apart_deg, best_track
from ml.assessments.transfers.finding import transfers_in
from ml.core.assessments import Assessment, Phase
from ml.core.errors import InputError
from ml.core.flags import Flag
from ml.core.recording import Recording

LEAST_STEPS = 4  # 4 m takes five long ones
LONG_S = 60  # of walking; a test of minutes allows rests, and one of metres does not
PAUSE_S, BREAK_S = 1.5, 10  # a pause is worth a look, and a break parts two short walks
FAINT_SHARE = 0.3  # of the main walk's bounce; anything weaker is fidgeting
FAINTEST_ON_AN_ARM_M_S2 = 0.2  # a hand fidgets this much, and in rhythm
RUNNING_HZ = 2.6
SHORTEST_STEP_M, LONGEST_STEP_M = 0.08, 1.1
SHORT_STRETCH = 12  # steps; fewer, with the phone held another way, may be handling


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
        track = best_track(recording)
        found = walks_in(track)
        least_m_s2 = FAINTEST_ON_AN_ARM_M_S2 if track.part == "arm" else 0
        walks = _of_the_test([one for one in found if one.bounce_m_s2 > least_m_s2], options.go_s)
        if is_up_and_go(track, found):
            raise NoValueError("test_like_tug")
        if len(steps_of(walks)) < LEAST_STEPS:
            is_on_a_chair = track.shows_transfers and len(transfers_in(track).rises) > 2
            raise NoValueError("test_like_chair_stands" if is_on_a_chair else "test_no_walking")
        cut = _cut_end(track, walks)
        walks = [
            one.closed() if one.end_s + one.step_s < track.duration_s else one for one in walks
        ]
        steps_s = steps_of(walks)
        start_s, end_s = walks[0].start_s, walks[-1].end_s
        track.check_unbroken(start_s - 1, end_s + 1)
        walking_s = sum(walk.end_s - walk.start_s for walk in walks)
        is_long, flags = walking_s > LONG_S, []
        # Without a distance, a step or two at an end changes little in a long walk.
        if cut:
            if options.distance_m or not is_long:
                raise NoValueError(cut)
            flags.append(Flag("test_walk_goes_on"))
        pauses = [(b.start_s - a.end_s, a.end_s) for a, b in pairwise(walks)]
        pause_s, at_s = max(pauses, default=(0, 0))
        if pause_s > BREAK_S and not is_long:
            raise NoValueError("test_twice")
        if pause_s > PAUSE_S:
            flags.append(Flag("test_rested", {"at_s": at_s}))
        if len(steps_s) / walking_s > RUNNING_HZ:
            flags.append(Flag("test_like_running"))
        if track.part in ("arm", "lower_leg") and not is_long:
            flags.append(Flag("test_place_unsure"))
        if options.distance_m:
            step_m = options.distance_m / len(steps_s)
            if not SHORTEST_STEP_M < step_m < LONGEST_STEP_M:
                flags.append(Flag("test_distance_unlikely", {"step_m": step_m}))
        phase = Phase("walk", round(start_s, 2), round(end_s, 2))
        result = self.from_marks([phase], options, steps_s.round(2).tolist())
        return replace(result, flags=tuple(flags))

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


def _of_the_test(walks: list[Walk], go_s: float | None) -> list[Walk]:
    """Return the clear walks after "go", and the less clear stretches that join on to them."""
    walks = [walk for walk in walks if walk.end_s > (go_s or 0) + 1]
    if not (clear := [walk for walk in walks if walk.is_clear]):
        return []
    main = max(clear, key=lambda walk: len(walk.steps_s))
    walks = [
        walk
        for walk in walks
        if not walk.is_too_large
        and walk.bounce_m_s2 > FAINT_SHARE * main.bounce_m_s2
        and (len(walk.steps_s) >= SHORT_STRETCH or apart_deg(walk.up, main.up) < 20)
    ]
    ends = [number for number, walk in enumerate(walks) if walk.is_clear]
    return [
        walk
        for walk in walks[ends[0] : ends[-1] + 1]
        if walk.is_clear or 0.7 < walk.step_s / main.step_s < 1.4
    ]


def _cut_end(track: Track, walks: list[Walk]) -> str | None:
    """Return a flag's code if the recording starts or ends less than a step from the walking."""
    if walks[0].steps_s[0] < 1.1 * walks[0].step_s:
        return "test_starts_late"
    return (
        "test_ends_early" if track.duration_s - walks[-1].end_s < 1.1 * walks[-1].step_s else None
    )
