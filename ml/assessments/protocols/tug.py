"""`tug`: the timed up and go. Stand up, walk 3 m, turn, walk back, turn and sit down."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import ClassVar

import numpy as np

from ml.assessments.attempts import late_start
from ml.assessments.base import ClinicalTest, NoValueError, Options, Score
from ml.assessments.outings import AWAY_DEG, Outing, outings_in
from ml.assessments.steps import steps_of, walks_in
from ml.assessments.tracks import STILL_DEG_S, Track, apart_deg, best_track, sample, tracks_in, unit
from ml.assessments.transfers.finding import transfers_in, with_failed_tries
from ml.assessments.transfers.found import Transfer
from ml.assessments.turns import Turn, turns_in
from ml.core.assessments import Assessment, Phase
from ml.core.flags import Flag
from ml.core.recording import Array, Recording
from ml.kinematics.angles import RATE_HZ
from ml.signals.motion import blur

LEAST_STEPS, MOST_STEPS = 3, 150  # that show in 6 m and two turns: by strides, and by a shuffle
MOST_FIRM_STEPS, FIRM_M_S2 = 32, 1.2  # steps with such a bounce are 0.4 m long or more
SHORTEST_WALK_S = 0.5  # between standing up and turning, and between the turns
LEVELS_DEG = (AWAY_DEG, 35, 45)  # from upright; a long stride swings a thigh nearly to the last
LIKE_SEATS_DEG = 15  # a phone that stays put in its pocket is back within this on the chair
MOST_SEATED = 0.05  # of the time on the feet, in which a stride may reach a loose pocket's seat
AGREEMENT_S = 0.7  # a wrist that differs more from the thigh was doing something else

Attempt = tuple[Transfer, list[Turn], Transfer]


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
    optional_phases = ("walk_out", "turn", "walk_back", "turn_to_sit")
    takes = ("go_s",)
    allows_aid = True
    needs_clearance = True
    phone = "thigh"

    def measure(self, recording: Recording, options: Options) -> Assessment:
        track = best_track(recording)
        if not track.shows_transfers:
            raise NoValueError("test_wrong_place")
        try:
            rise, turns, descent = _attempt(track, options.go_s)
        except NoValueError as fault:
            if not (found := _by_a_wrist(recording, track, fault, options.go_s)):
                raise
            track, (rise, turns, descent) = found
        tried = with_failed_tries(track, rise, transfers_in(track), options.go_s)
        track.check_unbroken(tried.start_s, descent.end_s)
        flags = [Flag("test_failed_tries")] if tried != rise else []
        if track.part == "arm":
            flags.append(Flag("test_place_unsure"))
        elif track.spin is None:
            flags.append(Flag("test_turns_unseen"))
        elif tried == rise:
            rise, descent = _with_the_wrist(recording, rise, descent)
            tried = rise
        if track.part != "arm" and (seat_s := _unlike_a_seat_s(track, rise, descent)) is not None:
            flags.append(Flag("test_seat_unsure", {"at_s": seat_s}))
        if _is_a_long_way(track, rise, descent):
            flags.append(Flag("test_too_far"))
        inner_s = [*turns[0], turns[1].start_s] if turns else []
        marks_s = [tried.start_s, rise.end_s, *inner_s, descent.start_s, descent.end_s]
        marks_s = np.minimum(np.maximum.accumulate(marks_s), descent.end_s).round(2).tolist()
        spans = list(pairwise(marks_s))
        if turns:
            phases = [Phase(name, *span) for name, span in zip(self.phases, spans, strict=True)]
        else:
            phases = [Phase("stand_up", *spans[0]), Phase("sit_down", *spans[-1])]
        flags += late_start(tried.start_s, options.go_s)
        return replace(self.from_marks(phases, options), flags=tuple(flags))

    def score(self, phases: Sequence[Phase], options: Options, steps_s: Sequence[float]) -> Score:
        return Score(round(phases[-1].end_s - phases[0].start_s, 2), {})


def _attempt(track: Track, go_s: float | None) -> Attempt:
    """A thigh that stops in mid-stride passes for seated, which breaks or shortens an attempt.

    So if there is none, or it starts and ends in unlike postures, look for a chair that tilts the
    thigh further. The two turns must then confirm it.
    """
    try:
        nearest = _only_attempt(track, go_s)
    except NoValueError as fault:
        if fault.flag.code != "test_twice" and (found := next(_further(track, go_s), None)):
            return found
        raise
    if _seats_apart_deg(track, nearest) < 2 * LIKE_SEATS_DEG:
        return nearest
    alike = (one for one in _further(track, go_s) if _seats_apart_deg(track, one) < LIKE_SEATS_DEG)
    return next(alike, nearest)


def _by_a_wrist(
    recording: Recording, main: Track, fault: NoValueError, go_s: float | None
) -> tuple[Track, Attempt] | None:
    """A phone high in a loose pocket may hardly tilt in standing up, which a wrist still shows.

    The phone must be at rest before that, or else the recording was cut short.
    """
    if fault.flag.code != "test_starts_late":
        return None
    for wrist in (one for one in tracks_in(recording) if one.part == "arm" and one is not main):
        with suppress(NoValueError):
            rise, turns, descent = _only_attempt(wrist, go_s)
            before_deg_s = blur(main.speed_deg_s, 0.1, RATE_HZ)[: sample(rise.start_s) + 1]
            if turns and before_deg_s.min() < STILL_DEG_S:
                return wrist, (rise, turns, descent)
    return None


def _further(track: Track, go_s: float | None) -> Iterator[Attempt]:
    if track.spin is not None and track.part in ("thigh", "unknown"):
        for level_deg in LEVELS_DEG:
            with suppress(NoValueError):
                rise, _, descent = attempt = _only_attempt(track, go_s, level_deg)
                # A thigh that keeps coming back to its seated tilt is squatting, not walking.
                between = track.up[sample(rise.end_s) : sample(descent.start_s), None]
                seats = track.up[[sample(rise.start_s), sample(descent.end_s)]]
                if (apart_deg(between, seats) < LIKE_SEATS_DEG).mean(0).max() < MOST_SEATED:
                    yield attempt


def _seats_apart_deg(track: Track, attempt: Attempt) -> float:
    rise, _, descent = attempt
    return float(apart_deg(track.up[sample(rise.start_s)], track.up[sample(descent.end_s)]))


def _only_attempt(track: Track, go_s: float | None, level_deg: float | None = None) -> Attempt:
    """Return the one outing that is the test, or raise with the fault of the likeliest."""
    walks = walks_in(track)
    outings = [
        outing
        for outing in outings_in(track, walks, level_deg)
        if len(outing.steps_s) >= LEAST_STEPS and outing.steps_s[-1] > (go_s or 0)
    ]
    attempts, faults = [], []
    for outing in sorted(outings, key=lambda one: (not one.rise) + (not one.descent)):
        try:
            attempts.append(_checked(track, outing))
        except NoValueError as fault:
            faults.append(fault)
    if len(attempts) > 1:
        raise NoValueError("test_twice")
    if attempts:
        return attempts[0]
    if not any(walk.is_clear for walk in walks) and len(transfers_in(track).rises) > 2:
        raise NoValueError("test_like_chair_stands")
    raise faults[0] if faults else NoValueError("test_no_walking")


def _checked(track: Track, outing: Outing) -> Attempt:
    rise, descent, steps_s = outing
    if track.spin is None and track.part != "thigh" and not (rise and descent):
        raise NoValueError("test_needs_gyroscope")
    if not rise and not descent:
        raise NoValueError("test_only_walking")
    if not rise or rise.is_cut:
        raise NoValueError("test_starts_late")
    if not descent or descent.is_cut:
        has_stopped = not descent and track.duration_s - steps_s[-1] > 2
        raise NoValueError("test_never_sat" if has_stopped else "test_ends_early")
    if len(steps_s) > MOST_STEPS:
        raise NoValueError("test_too_far")
    if track.spin is None:
        return rise, [], descent
    turns = turns_in(track, rise, descent)
    if track.part == "arm" and turns != [] and len(turns or []) != 2:
        return rise, [], descent  # a swinging arm blurs the turns
    if turns is None or len(turns) != 2:
        raise NoValueError("test_too_far" if turns is None else "test_no_turn")
    legs = (rise.end_s, turns[0].start_s), (turns[0].end_s, turns[1].start_s)
    if all(_is_walked(track, steps_s, *leg) for leg in legs):
        return rise, turns, descent
    if track.part == "arm":
        return rise, [], descent
    raise NoValueError("test_no_walking")


def _is_walked(track: Track, steps_s: Array, start_s: float, end_s: float) -> bool:
    if end_s - start_s < SHORTEST_WALK_S:
        return False
    has_steps = np.count_nonzero((steps_s > start_s) & (steps_s < end_s)) > 1
    usual_deg_s = np.median(track.speed_deg_s[sample(start_s) : sample(end_s)])
    return bool(has_steps or usual_deg_s > STILL_DEG_S)


def _unlike_a_seat_s(track: Track, rise: Transfer, descent: Transfer) -> float | None:
    """Return the end at which a thigh tilts far less than at the other, as in a halted stride."""
    upright = unit(track.up[sample(rise.end_s) : sample(descent.start_s) + 1].sum(0))
    ends_s = rise.start_s, descent.end_s
    tilts_deg = apart_deg(track.up[[sample(at_s) for at_s in ends_s]], upright)
    is_unlike = tilts_deg.min() < LEVELS_DEG[-1] and np.ptp(tilts_deg) > 2 * LIKE_SEATS_DEG
    return ends_s[int(tilts_deg.argmin())] if is_unlike else None


def _is_a_long_way(track: Track, rise: Transfer, descent: Transfer) -> bool:
    """The distance is not measured, but only a shuffle needs many steps to cover 6 m."""
    firm = [walk for walk in walks_in(track) if walk.bounce_m_s2 > FIRM_M_S2]
    steps_s = steps_of(firm)
    return bool(np.sum((steps_s > rise.end_s) & (steps_s < descent.start_s)) > MOST_FIRM_STEPS)


def _with_the_wrist(
    recording: Recording, rise: Transfer, descent: Transfer
) -> tuple[Transfer, Transfer]:
    """Average each end with a wrist's. The hands move with the trunk, which a thigh misses."""
    for wrist in (one for one in tracks_in(recording) if one.part == "arm"):
        for own_rise, own_descent, _ in outings_in(wrist, walks_in(wrist)):
            if own_rise and abs(own_rise.start_s - rise.start_s) < AGREEMENT_S:
                rise = rise._replace(start_s=(rise.start_s + own_rise.start_s) / 2)
            if own_descent and abs(own_descent.end_s - descent.end_s) < AGREEMENT_S:
                descent = descent._replace(end_s=(descent.end_s + own_descent.end_s) / 2)
    return rise, descent
