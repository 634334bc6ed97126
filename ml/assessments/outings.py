"""Find each time that somebody leaves a chair, walks and sits down again.

The search starts in the walking and goes outward, and treats each end on its own. So it does not
matter how the phone was handled before and after, or that it slid in its pocket meanwhile.
"""

from typing import NamedTuple

import numpy as np

from ml.assessments.steps import Walk, steps_of
from ml.assessments.tracks import STILL_DEG_S, Track, apart_deg, sample, unit
from ml.assessments.transfers.by_height import transfers_by_height
from ml.assessments.transfers.by_tilt import (
    MOST_DEG,
    TRUNK_DEG,
    timed_crossing,
)
from ml.assessments.transfers.found import Transfer
from ml.assessments.transfers.postures import SEATED, UPRIGHT, Crossing, Postures
from ml.assessments.turns import turns_in
from ml.core.recording import Array
from ml.kinematics.angles import RATE_HZ
from ml.signals.motion import blur, low_pass, runs

AWAY_DEG, AWAY_S = 24, 1.2  # sitting keeps the thigh this far from upright, for this long
LOOSE_DEG = 14  # or only so far, where the phone has slid to the top of a loose pocket
WRONG_WAY_M = 0.3  # a phone that is taken out of a pocket goes up, whereas sitting takes it down
MOST_SHORT_TRIP = 70  # steps; a longer walk may well start and end on a chair


class Outing(NamedTuple):
    """Time on the feet. A transfer is None if the recording does not show it."""

    rise: Transfer | None
    descent: Transfer | None
    steps_s: Array


def outings_in(track: Track, walks: list[Walk], level_deg: float | None = None) -> list[Outing]:
    """With `level_deg`, the sensor is on a thigh, which is on a chair only if it tilts that far."""
    may_be_trunk = track.part in ("trunk", "unknown") and not level_deg
    by_height = transfers_by_height(track).all if may_be_trunk else []
    by_height = [one for one in by_height if _is_at_a_seat(track, one)]
    up = unit(low_pass(track.up, RATE_HZ, 2.5))
    if track.spin is None or track.part == "arm":  # otherwise the turns tell it from exercise
        walks = [walk for walk in walks if not walk.is_too_large]
    steps_s, outings = steps_of(walks), []
    whole_s: list[tuple[float, float]] = []
    for walk in sorted(walks, key=lambda one: -len(one.steps_s)):
        if any(since_s < np.median(walk.steps_s) < until_s for since_s, until_s in whole_s):
            continue
        rise, descent = (
            _nearest_by_tilt(track, up, walk, rises, level_deg)
            if level_deg
            else _nearest(track, up, walk, by_height, rises)
            for rises in (True, False)
        )
        since_s, until_s = rise.end_s if rise else 0, descent.halfway_s if descent else np.inf
        if rise and descent:
            if any(since_s < last_s and first_s < until_s for first_s, last_s in whole_s):
                continue  # what passed for steps was handling, or rocking on the chair
            whole_s.append((since_s, until_s))
        outings.append(Outing(rise, descent, steps_s[(steps_s > since_s) & (steps_s < until_s)]))
    return outings


def is_up_and_go(track: Track, walks: list[Walk]) -> bool:
    """Whether most of the walking is one short trip from a chair and back."""
    if not track.shows_transfers:
        return False
    for rise, descent, steps_s in outings_in(track, walks):
        if rise and descent and max(len(steps_of(walks)) / 2, 4) < len(steps_s) < MOST_SHORT_TRIP:
            if track.spin is not None:
                return len(turns_in(track, rise, descent) or ()) == 2
            # Somebody who only takes the phone from a pocket first stops, and stands a moment.
            return bool(max(steps_s[0] - rise.end_s, descent.start_s - steps_s[-1]) < 1.2)
    return False


def _is_at_a_seat(track: Track, transfer: Transfer) -> bool:
    """Stairs lift the trunk too, but only on a chair does it keep still before or after."""
    at = sample(transfer.start_s if transfer.rises else transfer.end_s)
    near = slice(max(at - sample(0.7), 0), at + sample(0.7))
    slowest_deg_s = blur(track.speed_deg_s, 0.3, RATE_HZ)[near].min()
    return bool(slowest_deg_s < 1.5 * STILL_DEG_S)


def _nearest(
    track: Track, up: Array, walk: Walk, by_height: list[Transfer], rises: bool
) -> Transfer | None:
    """Return the rise before the walk, or the descent after it, as a thigh or a trunk shows it."""
    at_s, sign = float(np.median(walk.steps_s)), -1 if rises else 1
    outward = [one for one in by_height[::sign] if sign * (one.halfway_s - at_s) > 0]
    of_trunk = outward[0] if outward and outward[0].rises == rises else None
    if track.part == "trunk":
        return of_trunk
    of_thigh = _nearest_by_tilt(track, up, walk, rises, AWAY_DEG)
    if track.part != "arm" and track.spin is not None:
        slight = _nearest_by_tilt(track, up, walk, rises, LOOSE_DEG)
        if slight and -sign * track.lift_m(slight.start_s, slight.end_s) > 0.045:
            is_nearer = not of_thigh or sign * (of_thigh.halfway_s - slight.halfway_s) > 1
            of_thigh = slight if is_nearer else of_thigh
    if not of_trunk or track.spin is None:
        return of_thigh
    on_seat = up[sample(of_trunk.start_s if rises else of_trunk.end_s)]
    if apart_deg(on_seat, walk.up) > 30:
        return of_thigh
    is_nearer = not of_thigh or sign * (of_thigh.halfway_s - of_trunk.halfway_s) > -1
    return of_trunk if is_nearer else of_thigh


def _nearest_by_tilt(
    track: Track, up: Array, walk: Walk, rises: bool, least_deg: float
) -> Transfer | None:
    """Go back from the walk to where the thigh left the chair, or on to where it lands."""
    first, middle, last = (sample(at_s) for at_s in np.percentile(walk.steps_s, [0, 50, 100]))
    outward = np.arange(middle, -1, -1) if rises else np.arange(middle, len(up))
    upright = unit(up[slice(first, middle) if rises else slice(middle, last)].mean(0))
    away_deg = apart_deg(up[outward], upright)
    is_still = track.speed_deg_s[outward] < STILL_DEG_S

    def rest_s(stay: tuple[int, int]) -> float:
        rests = runs(is_still[slice(*stay)])
        return np.inf if stay[1] == len(outward) else max(map(np.ptp, rests), default=0) / RATE_HZ

    # A stride may swing the thigh as far, but neither for long nor to rest there.
    stays = (
        stay
        for stay in runs(away_deg > least_deg)
        if np.ptp(stay) > sample(max(AWAY_S, 2 * walk.step_s)) or rest_s(stay) > 0.6 * walk.step_s
    )
    if not (stay := next(stays, None)):
        return None
    is_a_lean = rest_s(stay) < 0.5 and away_deg[slice(*stay)].max() < TRUNK_DEG
    is_back = (away_deg[stay[1] : stay[1] + sample(0.6)] <= least_deg).all()
    if track.part == "unknown" and is_a_lean and is_back and stay[1] - stay[0] < sample(4):
        return None  # it came back upright, as a trunk does from its lean
    seated = stay[0] + _seat(track, outward[slice(*stay)], away_deg[slice(*stay)])
    if away_deg[seated] > MOST_DEG * (1.3 if track.part == "arm" else 1):
        return None
    share = Postures(up[outward[seated]], upright).share(up)
    top = seated - int(np.argmax(share[outward[seated::-1]] > UPRIGHT))
    bottom = top + int(np.argmax(share[outward[top:]] < SEATED))
    if bottom == top:
        return None
    crossing = Crossing(rises, *sorted((int(outward[top]), int(outward[bottom]))))
    found = timed_crossing(track, share, crossing, 0, len(up) - 1)
    if track.spin is not None and track.part != "arm":
        lift_m = track.lift_m(found.start_s, found.end_s)
        if (-lift_m if rises else lift_m) > WRONG_WAY_M:
            return None
    # A recording that stops with the thigh only part of the way may have stopped in a stride.
    slowest_deg_s = blur(track.speed_deg_s, 0.1, RATE_HZ)[outward[slice(*stay)]].min()
    is_cut = stay[1] == len(outward) and slowest_deg_s > (30 if away_deg[seated] > 40 else 15)
    return found._replace(is_cut=bool(found.is_cut or is_cut))


def _seat(track: Track, samples: Array, away_deg: Array) -> int:
    """Return the index at which the sensor comes to rest, unless that is only a hesitation."""
    rate = blur(track.tilt_rate, 0.2, RATE_HZ)[samples[: sample(5)]]
    least_deg = min(28, 0.8 * away_deg[: sample(2)].max())
    is_still = rate < np.clip(0.12 * rate[: sample(1)].max(), 3, STILL_DEG_S)
    rests = [min((a + b) // 2, a + 5) for a, b in runs(is_still)]
    rests = [at for at in rests if away_deg[at] > least_deg]
    if not rests:
        return int(away_deg[: sample(2)].argmax())
    if away_deg[rests[0]] < 60 and len(rests) > 1 and rests[1] - rests[0] < sample(3):
        onward_deg = np.diff(away_deg[rests[0] : rests[1]])
        is_onward = onward_deg.sum() > 20 and onward_deg.sum() > 0.8 * np.abs(onward_deg).sum()
        is_gentle = rate[rests[0] : rests[1]].max() < 1.3 * rate[: rests[0] + 1].max()
        if is_onward and is_gentle and away_deg[rests[1]] < 95:
            return rests[1]
    return rests[0]
