"""Transfers from a sensor on the trunk, by how far it goes up and down.

Its tilt would not do, because the trunk leans twice in each stand: going up and coming down.
"""

from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np
import scipy

from ml.assessments.tracks import Track, apart_deg, sample, smooth, unit
from ml.assessments.transfers.found import Transfer, Transfers
from ml.core.recording import Array
from ml.kinematics.angles import RATE_HZ
from ml.signals.motion import blur, runs

LEAST_M, MOST_M = 0.17, 1.0  # standing up lifts the waist 0.3 to 0.4 m, and leaning moves it 0.1
FULL, HALF = 0.62, 0.35  # of this person's usual transfer
LEAST_M_S = 0.04  # slower is within the error of the vertical speed
MOST_SEATED_DEG, MOST_UPRIGHT_DEG = 45, 55  # from the usual tilt, which wanders in a hand
SLOWEST_M_S = 0.085  # on average; a slower lift is drift
MOST_LEAN_DEG = 68  # from the sensor's usual tilt; further, it is being handled or is on a limb
LEAN_ARM_M = 0.2  # leaning lowers a sensor that is about this far above the hips
HESITATION_S = 2.0  # two movements the same way are one transfer if they come within this
QUIET_SHARE, QUIET_S = 0.15, 0.3  # of the trunk's fastest leaning, and for how long
SERIES_WIDTHS_S = (8.0, 4.0, 2.0, 1.2)  # each suits stands that take up to 2.5 times as long
KEPT_SHARE = 0.72  # of the highest stands that any reading shows
LEAST_SERIES, RISES_A_DOUBT = 4, 6  # drift alone can make up fewer rises, or less orderly ones


class Lift(NamedTuple):
    first: int
    last: int
    metres: float  # negative if downward


def transfers_by_height(track: Track) -> Transfers:
    """Find transfers that have rests or walking between them."""
    return _transfers(track, track.rising_m_s, in_series=False)


def series_by_height(track: Track) -> Transfers:
    """Find transfers that may follow each other with no rest, at any pace.

    A slow and smooth stand passes for stillness, which spoils the usual measure of the drift. But
    over a series the speed is 0 on average, so its running mean is the drift too. So if rising
    and sitting do not take turns, the reading in which they best do so is kept.
    """
    usual = transfers_by_height(track)
    if len(usual.rises) >= LEAST_SERIES and not _doubts(usual):
        return usual
    speed = scipy.signal.detrend(track.drifting_m_s)
    series = [usual] if _is_a_series(usual, track.rising_m_s) else []
    for width_s in SERIES_WIDTHS_S:
        rising_m_s = speed - blur(speed, width_s, RATE_HZ)
        if _is_a_series(found := _transfers(track, rising_m_s), rising_m_s):
            series.append(found)
    # A mean over too short a time flattens the stands, and then each lean passes for one.
    least_m = KEPT_SHARE * max((one.lift_m or 0 for one in series), default=0)
    return min((one for one in series if (one.lift_m or 0) >= least_m), key=_doubts, default=usual)


def _is_a_series(found: Transfers, rising_m_s: Array) -> bool:
    """Rises of two sizes are stands with the leaning back between them taken for stands too."""
    if len(found.rises) < max(LEAST_SERIES, RISES_A_DOUBT * _doubts(found)):
        return False
    sizes = [
        rising_m_s[sample(one.start_s) : sample(one.end_s)].clip(0).sum() for one in found.rises
    ]
    low, high = np.percentile(sizes, [25, 75])
    return bool(low > KEPT_SHARE * high)


def _doubts(found: Transfers) -> int:
    """Count the half stands, and the transfers that go the same way as the one before."""
    return len(found.half_stands_s) + sum(a.rises == b.rises for a, b in pairwise(found.all))


def _transfers(track: Track, rising_m_s: Array, *, in_series: bool = True) -> Transfers:
    usual = unit(np.median(track.up, axis=0))
    lean_deg = apart_deg(track.up, usual)
    sinking_m = LEAN_ARM_M * (1 - np.cos(np.radians(lean_deg.clip(max=MOST_LEAN_DEG))))
    rising_m_s = rising_m_s + smooth(np.gradient(sinking_m) * RATE_HZ, 1.5)
    lifts = [one for one in _lifts(rising_m_s) if _may_be_a_transfer(track, one, lean_deg)]
    # Among many like it, a high lift shows a wrong clock or scale, and not a flight of stairs.
    if sum(abs(one.metres) > MOST_M for one in lifts) < 2 * LEAST_SERIES or not in_series:
        lifts = [one for one in lifts if abs(one.metres) < MOST_M]
    usual_m = _usual_m([one.metres for one in lifts])
    found, halves = _full_and_half(lifts, usual_m, len(lean_deg))
    edges = [0, *(at for one in found for at in (one.first, one.last)), len(lean_deg) - 1]
    transfers = [
        _transfer(track, rising_m_s, one, edges[2 * number], edges[2 * number + 3])
        for number, one in enumerate(found)
    ]
    if found and found[0].metres > 0.8 * usual_m:  # all of it was recorded, however early it came
        transfers[0] = transfers[0]._replace(is_cut=False)
    # Handling lifts a phone too, but does not start or end with it tilted as it is on a chair.
    on_seat = [sample(one.start_s if one.rises else one.end_s) for one in transfers]
    from_a_seat = list(compress(transfers, lean_deg[on_seat] < MOST_SEATED_DEG))
    return Transfers(from_a_seat, halves, lift_m=usual_m)


def leans_and_returns(track: Track, rises: list[Transfer]) -> bool:
    """Whether the sensor ends most of its rises tilted as it began them, as on a trunk."""
    fits = []
    for one in rises:
        up = track.up[sample(one.start_s) : sample(one.end_s) + 1]
        returns = apart_deg(up[-1], up[0]) < 0.6 * max(apart_deg(up, up[0]).max(), 30)
        fits.append(returns and track.lift_m(one.start_s, one.end_s) > 0.1)
    return bool(sum(fits) > len(fits) / 2)


def _full_and_half(
    lifts: list[Lift], usual_m: float, length: int
) -> tuple[list[Lift], list[float]]:
    """Return the lifts that are transfers, and the times of rises that went only part of the way.

    Sitting down is slower than standing up, so more of it is lost with the drift. After a rise,
    the deepest fall is taken for it, even if that is shallow. And a shallow rise was a full one
    if the fall after it makes up the difference, since drift takes from one and gives the other.
    """
    full: list[Lift] = []
    halves_s, half_m = [], max(0.7 * LEAST_M, HALF * usual_m)
    # Many lifts of a size are stands even if they are small, as from a high chair.
    is_series = sum(one.metres > LEAST_M for one in lifts) > 3
    floor_m = 0.7 * LEAST_M if is_series else LEAST_M
    sizable = [one for one in lifts if abs(one.metres) > half_m]
    for one, after in pairwise([*sizable, Lift(length, length, 0)]):
        is_seated = bool(full) and full[-1].metres < 0
        # Either end of the recording may cut off a part of a rise, and halfway up counts.
        is_at_an_end = one.last >= length - 2 or one.first < RATE_HZ
        least_m = max(floor_m, (0.5 if is_at_an_end else FULL) * usual_m)
        is_made_up = is_seated and one.metres > half_m and -after.metres > FULL * usual_m
        is_made_up &= one.metres - after.metres > 2 * FULL * usual_m
        is_full = abs(one.metres) > least_m or is_made_up
        if is_full or (one.metres < -half_m and full and not is_seated):
            if is_seated and one.metres < 0 and -full[-1].metres < least_m:
                full.pop()
            full.append(one)
        elif one.metres > half_m and not (is_seated and one.first - full[-1].last < sample(0.3)):
            halves_s.append(one.last / RATE_HZ)  # and not just leaning back after sitting down
    return full, halves_s


def _usual_m(lifts_m: list[float]) -> float:
    return float(np.percentile([one for one in lifts_m if one > LEAST_M] or [LEAST_M], 70))


def _may_be_a_transfer(track: Track, lift: Lift, lean_deg: Array) -> bool:
    """The trunk is near upright at the top of one, and never tilts as far as a limb does."""
    up, lean_deg = track.up[lift.first : lift.last], lean_deg[lift.first : lift.last]
    return bool(
        lean_deg.max() < MOST_LEAN_DEG
        and lean_deg[-1 if lift.metres > 0 else 0] < MOST_UPRIGHT_DEG
        and apart_deg(up[0], up[-1]) < MOST_LEAN_DEG
        and SLOWEST_M_S * len(up) / RATE_HZ < abs(lift.metres)
    )


def _lifts(rising_m_s: Array) -> list[Lift]:
    lifts: list[Lift] = []
    for first, last in sorted([*runs(rising_m_s > LEAST_M_S), *runs(rising_m_s < -LEAST_M_S)]):
        metres = float(rising_m_s[first:last].sum()) / RATE_HZ
        if lifts and (before := lifts[-1]) and first - before.last < sample(HESITATION_S):
            is_one = metres * before.metres > 0 and min(abs(metres), abs(before.metres)) > 0.08
            if is_one:
                lifts[-1] = Lift(before.first, last, before.metres + metres)
                continue
        lifts.append(Lift(first, last, metres))
    return lifts


def _transfer(track: Track, rising_m_s: Array, lift: Lift, since: int, until: int) -> Transfer:
    """A rise starts when the trunk starts to lean, and a descent ends when it has leaned back."""
    speed = np.abs(rising_m_s[lift.first : lift.last])
    halfway = lift.first + int(np.searchsorted(speed.cumsum(), speed.sum() / 2))
    brisk = lift.first + np.flatnonzero(speed > 0.15 * speed.max())
    first, last = int(brisk[0]), int(brisk[-1])
    is_cut = first == 0 or last >= len(track.up) - 3
    leaning = blur(track.tilt_rate, 0.1, RATE_HZ)
    fastest = leaning[max(first - sample(1), 0) : last + sample(1)].max()
    is_quiet = leaning < max(QUIET_SHARE * fastest, 4)
    longest = last - first + sample(0.5)
    if lift.metres > 0:
        since = max((since + first) // 2 if since else 0, first - longest)
        first -= _until_quiet(is_quiet[since:first][::-1])
    else:
        until = min((until + last) // 2 if until < len(is_quiet) - 1 else until, last + longest)
        last += _until_quiet(is_quiet[last:until])
    end_s = min(last / RATE_HZ, track.duration_s)
    return Transfer(lift.metres > 0, first / RATE_HZ, halfway / RATE_HZ, end_s, is_cut)


def _until_quiet(is_quiet: Array) -> int:
    """Count the samples before a quiet that lasts, and is not just the turn of a lean."""
    lasting = (a for a, b in runs(is_quiet) if b - a >= sample(QUIET_S) or b == len(is_quiet))
    return next(lasting, len(is_quiet))
