"""The two postures of a sensor on the thigh, which is level on a chair and upright off it.

Nothing says which of the sensor's directions those are, and it may have been handled before and
after. So they are the two in which it dwells that best explain its movement.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ml.assessments.tracks import STILL_DEG_S, Track, apart_deg, sample, unit
from ml.core.recording import Array
from ml.kinematics.angles import RATE_HZ
from ml.signals.motion import runs

LEAST_DEG = 27  # a phone high in a loose pocket tilts far less than the thigh
ASTRAY_DEG = 30  # a sensor that is further from the way between the two postures is being handled
SEATED, UPRIGHT = 0.3, 0.72  # as shares of that way
CLEAR_LIFT_M = 0.12  # a smaller lift may even have the wrong sign


class Postures(NamedTuple):
    """Which way is up for the sensor, on the chair and off it."""

    seated: Array
    upright: Array

    @property
    def apart_deg(self) -> float:
        return float(apart_deg(self.seated, self.upright))

    def share(self, up: Array) -> Array:
        """How far each direction is from seated (0) to upright (1), or NaN if it is astray."""
        axis = unit(np.cross(self.seated, self.upright))
        along_deg = np.degrees(np.arctan2(up @ np.cross(axis, self.seated), up @ self.seated))
        aside_deg = np.degrees(np.arcsin((up @ axis).clip(-1, 1)))
        is_near = (np.abs(aside_deg) < ASTRAY_DEG) & (along_deg > -ASTRAY_DEG)
        is_near &= along_deg < self.apart_deg + 1.5 * ASTRAY_DEG
        return np.where(is_near, along_deg / self.apart_deg, np.nan)


class Crossing(NamedTuple):
    """The last sample in one posture and the first in the other."""

    rises: bool
    first: int
    last: int


def postures_of(track: Track, up: Array) -> Postures | None:
    is_moving = track.tilt_rate > STILL_DEG_S

    def fit(postures: Postures) -> float:
        """Handling comes at the ends of a recording, so crossings near them weigh least."""
        share = postures.share(up)
        central = sum(min(one.last, len(up) - one.first) for one in crossings_in(share))
        explained = np.count_nonzero(is_moving & (share > -0.3) & (share < 1.3))
        return float(central * explained * postures.apart_deg)

    pairs = [Postures(*pair) for pair in combinations(_dwellings(up), 2)]
    pairs = [pair for pair in pairs if pair.apart_deg > LEAST_DEG]
    if not pairs or not fit(best := max(pairs, key=fit)):
        return None
    best = _refined(best, up)
    share = best.share(up)
    crossings = crossings_in(share)
    rests = runs((np.abs(share - 0.5) > 0.25) & (track.tilt_rate < STILL_DEG_S))
    rests = [(a, b) for a, b in rests if b - a > sample(0.8 if a else 0.25)]
    is_early = rests and rests[0][0] <= crossings[min(2, len(crossings) - 1)].first
    starts_seated = share[rests[0][0]] < 0.5 if is_early else crossings[0].rises
    lift_m = 0 if track.spin is None else usual_lift_m(track, crossings)
    # Near the knee a sensor hardly rises. Then the first posture to be kept is the seated one.
    is_right = lift_m > 0 if abs(lift_m) > CLEAR_LIFT_M else starts_seated
    return best if is_right else Postures(best.upright, best.seated)


def _refined(postures: Postures, up: Array) -> Postures:
    """Take each posture from beside the crossings, since a pose in the hand may lie near one."""
    share = postures.share(up)
    crossings = crossings_in(share)
    edges = [0, *(at for one in crossings for at in (one.first, one.last)), len(up)]
    furthest: tuple[list[int], list[int]] = [], []
    for first, last in zip(edges[::2], edges[1::2], strict=True):
        far = np.nan_to_num(np.abs(share[first : last + 1] - 0.5))
        if first and last < len(up):
            at = first + int(far.argmax())
            furthest[int(share[at] > 0.5)].append(at)
    refined = Postures(
        *(
            unit(np.median(up[own], axis=0)) if len(own) > 1 else before
            for own, before in zip(furthest, postures, strict=True)
        )
    )
    return refined if crossings_in(refined.share(up)) else postures


def _dwellings(up: Array) -> list[Array]:
    """Return the few directions in which the sensor spends most time."""
    some, found = up[:: len(up) // 500 + 1], list[Array]()
    while len(some) > 3 and len(found) < 6:
        near = some @ some.T > np.cos(np.radians(10))
        centre = some[near.sum(1).argmax()]
        for _ in range(3):
            centre = unit(some[apart_deg(some, centre) < 16].sum(0))
        found.append(centre)
        some = some[apart_deg(some, centre) > 22]
    return found


def crossings_in(share: Array) -> list[Crossing]:
    settled = np.flatnonzero(~((share >= SEATED) & (share <= UPRIGHT)))
    state = np.sign(share[settled] - 0.5)
    changes = np.flatnonzero(state[:-1] * state[1:] < 0)
    return [Crossing(bool(state[at] < 0), settled[at], settled[at + 1]) for at in changes]


def around(crossing: Crossing) -> slice:
    length = crossing.last - crossing.first
    return slice(max(crossing.first - length, 0), crossing.last + length // 2)


def usual_lift_m(track: Track, crossings: list[Crossing]) -> float:
    """How much higher the sensor is when upright, at the median."""
    lifts = [track.rising_m_s[around(one)].sum() * (1 if one.rises else -1) for one in crossings]
    return float(np.median(lifts)) / RATE_HZ
