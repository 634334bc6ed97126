"""Transfers from a sensor on the thigh, by how it tilts from one posture to the other."""

from itertools import pairwise

import numpy as np
import scipy

from ml.assessments.tracks import STILL_DEG_S, Track, sample, unit
from ml.assessments.transfers.found import Transfer, Transfers
from ml.assessments.transfers.postures import (
    SEATED,
    UPRIGHT,
    Crossing,
    Postures,
    around,
    crossings_in,
    postures_of,
    usual_lift_m,
)
from ml.core.recording import GRAVITY, Array
from ml.kinematics.angles import RATE_HZ
from ml.signals.motion import blur, low_pass, runs

MOST_DEG = 110  # no thigh tilts further in standing up
TRUNK_DEG = 62  # a trunk may lean this far, so a smaller tilt alone does not prove a thigh
HALF_STAND = 0.25  # the least share to go and come back by
QUIET_DEG_S = 16  # while the trunk leans, a thigh on the chair turns a little faster than this
BRISK_S = 0.45  # for the steepest stretch; that speed is scaled down for slower people
LEAN_SHARE, LONGEST_LEAN_S = 1.0, 1.8  # the trunk's lean, beside the thigh's steepest stretch
CUT_SHARE = 0.45  # of its top speed; so fast at an end of the recording, a thigh is on its way
ABOVE_M, BELOW_M = 0.015, -0.015  # from its pivot; between these, a sensor may be on either side
OFFSET_SCALE = 0.3  # an accelerometer's offset in m/s² is about this share of a lever in metres
RIDGE = 0.002  # in 1/s⁴; it keeps the part of a lever that never turns near 0
MOST_UNEXPLAINED = 0.6  # of the vertical acceleration's variance


def transfers_by_tilt(track: Track) -> Transfers | None:
    """Return None if the sensor does not move as a thigh does."""
    up = unit(low_pass(track.up, RATE_HZ, 2.5))
    if not (postures := postures_of(track, up)):
        return None
    share = postures.share(up)
    if not (crossings := crossings_in(share)):
        return None
    above_m = _lever_m(track, crossings) @ unit(postures.seated + postures.upright)
    may_hang = bool(track.part == "unknown" and track.spin is not None and above_m < ABOVE_M)
    hangs = may_hang and above_m < BELOW_M and len(crossings) > 3
    if hangs or postures.apart_deg > MOST_DEG:
        return None
    # A trunk that rocks sinks and passes through its lean, whereas a thigh rises from a rest.
    has_risen = track.spin is None or usual_lift_m(track, crossings) > 0.05
    rests = runs((share < SEATED) & (track.tilt_rate < STILL_DEG_S))
    has_rested = any(last - first > sample(0.5) for first, last in rests)
    may_be_trunk = track.part == "unknown" and postures.apart_deg < TRUNK_DEG
    if may_be_trunk and not (has_rested and has_risen):
        return None
    middles = [0, *((a.last + b.first) // 2 for a, b in pairwise(crossings)), len(share) - 1]
    found = [
        timed_crossing(track, share, crossing, *bounds)
        for crossing, bounds in zip(crossings, pairwise(middles), strict=True)
    ]
    # Where the recording ends during a rise, halfway up counts.
    last_seated = int(np.flatnonzero(share < SEATED)[-1])
    if not found[-1].rises and (share[last_seated + 1 :] >= SEATED).all() and share[-1] > 0.5:
        halfway_s = (last_seated + int(np.argmax(share[last_seated:] > 0.5))) / RATE_HZ
        if track.duration_s - last_seated / RATE_HZ < 2:
            found.append(Transfer(True, last_seated / RATE_HZ, halfway_s, track.duration_s, True))
    lift_m = _fitted_lift_m(track, postures, crossings)
    return Transfers(found, _half_stands(share), postures.apart_deg, may_hang, lift_m)


def _fitted_lift_m(track: Track, postures: Postures, crossings: list[Crossing]) -> float | None:
    """How much higher the sensor is when upright, or None if its tilt does not explain its height.

    Its height is its lever times the way up, so its vertical acceleration is linear in that lever.
    A fit over many stands needs no sum, and so shows a few centimetres that drift would hide.
    """
    if track.spin is None or len(crossings) < 4:
        return None
    bending = np.gradient(np.gradient(track.up, axis=0), axis=0) * RATE_HZ**2
    columns = np.c_[track.lifting_m_s2, bending, OFFSET_SCALE * track.up]
    columns = blur(columns, 0.3, RATE_HZ) - blur(columns, 4, RATE_HZ)
    during = slice(max(crossings[0].first - RATE_HZ, 0), crossings[-1].last + RATE_HZ)
    columns = columns[during][~np.isnan(postures.share(track.up[during]))]
    felt, terms = columns[:, 0], columns[:, 1:]
    sizes = np.linalg.solve(terms.T @ terms + RIDGE * len(felt) * np.eye(6), terms.T @ felt)
    is_explained = np.var(felt - terms @ sizes) < MOST_UNEXPLAINED * np.var(felt)
    return float(sizes[:3] @ (postures.upright - postures.seated)) if is_explained else None


def _lever_m(track: Track, crossings: list[Crossing]) -> Array:
    """Return the line from the pivot to the sensor that best explains its acceleration.

    A thigh swings above the knee, whereas a forearm or a shank hangs below its joint.
    """
    if track.spin is None:
        return np.zeros(3)
    at = np.r_[tuple(around(one) for one in crossings)]
    at = at[at < len(track.acc)]
    spin = low_pass(np.radians(track.spin), RATE_HZ, 2)
    quickening, spin = np.gradient(spin, axis=0)[at, None] * RATE_HZ, spin[at, None]
    effects = np.cross(quickening, np.eye(3)) + np.cross(spin, np.cross(spin, np.eye(3)))
    pushed = low_pass(track.acc - GRAVITY * track.up, RATE_HZ, 2)[at]
    effects, pushed = effects - effects.mean(0), pushed - pushed.mean(0)
    effects = effects.transpose(0, 2, 1).reshape(-1, 3)
    return np.asarray(np.linalg.lstsq(effects, pushed.ravel(), rcond=0.2)[0])


def timed_crossing(
    track: Track, share: Array, crossing: Crossing, since: int, until: int
) -> Transfer:
    """Find where the transfer around a crossing starts and ends, between those two samples."""
    if crossing.rises:
        seatward, upward = np.arange(crossing.last, since - 1, -1), np.arange(crossing.last, until)
    else:
        seatward = np.arange(crossing.first, until + 1)
        upward = np.arange(crossing.first, since, -1)
    steep = crossing.last - crossing.first
    down = np.nan_to_num(share[seatward], nan=float(track.part == "arm"))  # a hand may roam
    on_seat = 0 if track.part == "arm" else max(down[: 3 * steep + sample(1)].min(), -0.15)
    down = (down - on_seat) / (1 - on_seat)
    seat_side = seatward[min(_samples_to_rest(track, down, seatward), len(seatward) - 1)]
    pace = np.diff(share[upward[: 2 * steep]]) * steep / (UPRIGHT - SEATED)
    top_side = upward[_first(~(pace > 0.2))] if len(upward) else seatward[0]
    first, last = sorted((int(seat_side), int(top_side)))
    is_fast = track.tilt_rate > CUT_SHARE * track.tilt_rate[first : last + 1].max()
    is_cut = (first < 3 and is_fast[:6].any()) or (last > len(share) - 6 and is_fast[-8:].any())
    halfway_s, end_s = seatward[_first(down < 0.5)] / RATE_HZ, min(last / RATE_HZ, track.duration_s)
    return Transfer(crossing.rises, first / RATE_HZ, float(halfway_s), end_s, bool(is_cut))


def _samples_to_rest(track: Track, down: Array, seatward: Array) -> int:
    """The trunk leans before the thigh leaves the chair, and leans back after it has landed."""
    if track.part == "arm":  # a hand on the lap moves with the trunk
        return _first(down < 0.06)
    landed = _first(down < 0.15)
    by_pace = landed + min(round(LEAN_SHARE * landed), sample(LONGEST_LEAN_S))
    if track.spin is None:
        return by_pace
    speed = blur(track.speed_deg_s, 0.4, RATE_HZ)[seatward]
    quiet = QUIET_DEG_S * min(sample(BRISK_S) / max(landed, 1), 1)
    longest = min(2 * landed + sample(0.4), sample(LONGEST_LEAN_S))
    by_stillness = landed + _first(speed[landed : landed + longest] < quiet)
    return (by_pace + by_stillness) // 2


def _first(mask: Array) -> int:
    """The index of the first True, or the last index if there is none."""
    return int(mask.argmax()) if mask.any() else max(len(mask) - 1, 0)


def _half_stands(share: Array) -> list[float]:
    known = np.nan_to_num(share)
    tops = scipy.signal.find_peaks(known, (SEATED + 0.1, UPRIGHT), prominence=HALF_STAND)[0]
    dips = scipy.signal.find_peaks(-known, (-UPRIGHT + 0.1, -SEATED), prominence=HALF_STAND)[0]
    return sorted((np.r_[tops, dips] / RATE_HZ).tolist())
