"""Find transfers in the way that suits the sensor's place, and the failed tries before one."""

import numpy as np
import scipy

from ml.assessments.attempts import EARLY_S
from ml.assessments.tracks import Track, apart_deg, sample
from ml.assessments.transfers.by_height import leans_and_returns, series_by_height
from ml.assessments.transfers.by_tilt import transfers_by_tilt
from ml.assessments.transfers.found import Transfer, Transfers
from ml.kinematics.angles import RATE_HZ
from ml.signals.motion import low_pass

BETWEEN_TRIES_S = 4.0  # a longer wait on the chair makes the next try a fresh start
MOST_SLOUCH_DEG = 38  # between a trunk that sits and one that stands
LEAST_TRY_DEG, MOST_TRY_DEG = 15, 60  # less is getting comfortable, and more is handling


def transfers_in(track: Track) -> Transfers:
    """A sensor on an arm moves as the trunk does, since the arms are crossed on the chest."""
    if track.part == "thigh":
        return transfers_by_tilt(track) or Transfers([], [])
    by_height = series_by_height(track)
    if track.part in ("trunk", "arm"):
        return by_height
    if not (by_tilt := transfers_by_tilt(track)):
        is_trunk = track.part == "unknown" and not _ends_tilted(track, by_height.rises)
        return by_height if is_trunk else Transfers([], [])
    # By its tilt, a trunk seems to stand twice as often as it does, and at each failed try.
    may_be_trunk = track.part == "unknown" and len(by_tilt.rises) <= 2 * len(by_height.rises) + 2
    return by_height if may_be_trunk and leans_and_returns(track, by_height.rises) else by_tilt


def _ends_tilted(track: Track, rises: list[Transfer]) -> bool:
    """Whether the sensor is left tilted by what lifts it, as on a limb that is raised."""
    ends = [(track.up[sample(one.start_s)], track.up[sample(one.end_s)]) for one in rises]
    return bool(sum(apart_deg(*pair) > MOST_SLOUCH_DEG for pair in ends) > len(rises) / 2)


def with_failed_tries(
    track: Track, rise: Transfer, found: Transfers, go_s: float | None
) -> Transfer:
    """Start the rise at the first of the tries, or of the rocking, that led straight to it."""
    sat_s = [one.end_s for one in found.all if not one.rises and one.end_s < rise.start_s]
    since_s = max([0, (go_s or 0) - EARLY_S, *sat_s])
    since, start = sample(since_s), sample(rise.start_s)
    if track.part == "arm" or start - since < RATE_HZ:
        return rise
    up = low_pass(track.up, RATE_HZ, 2)[since : start + 1]
    effort = apart_deg(up / np.linalg.norm(up, axis=1, keepdims=True), track.up[start])
    tops, shape = scipy.signal.find_peaks(effort, prominence=LEAST_TRY_DEG, width=0, rel_height=0.9)
    start_s = rise.start_s
    for top, first, last in np.c_[tops, shape["left_ips"], shape["right_ips"]].astype(int)[::-1]:
        from_seat = effort[max(first - sample(0.5), 0) : first + 1].max() < LEAST_TRY_DEG * 2 / 3
        is_astray = effort[top:].max() > MOST_TRY_DEG or not from_seat
        if is_astray or start_s - (since + last) / RATE_HZ > BETWEEN_TRIES_S:
            break
        # The lean starts a little before it shows.
        start_s = float(since + max(first - 0.2 * (last - first), 0)) / RATE_HZ
    return rise._replace(start_s=start_s)
