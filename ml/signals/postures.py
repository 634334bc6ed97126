"""Find where a posture is taken, held and left again, in a recording of many postures."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ml.core.marks import Span
from ml.core.recording import Array
from ml.signals.motion import RATE_HZ, Motion, blur, runs

STEADY_DEG_S = 5.0  # slower than the gentlest way into a stretch
LEAST_STEADY_S, LEAST_HELD_S = 0.5, 2.0
OTHER_POSTURE_DEG = 12.0
LONGEST_CHANGE_S = 8.0


class _Posture(NamedTuple):
    first: int
    stop: int
    up: Array  # (place, axis)


def excursions_in(motion: Motion) -> Iterator[tuple[Span, float]]:
    """Yield each move into a steady posture and back to the one before, with the seconds held.

    They may overlap, as the rest between two holds is such a move too.
    """
    up = blur(motion.acc[:, motion.has_acc], 0.6)
    up /= np.linalg.norm(up, axis=2, keepdims=True) + 1e-9
    reach = round(LONGEST_CHANGE_S * RATE_HZ)
    for first, stop, held in _postures(up, motion.seen):
        if stop - first < LEAST_HELD_S * RATE_HZ:
            continue
        before = _change(apart_deg(up[max(first - reach, 0) : first + 1][::-1], held))
        after = _change(apart_deg(up[stop - 1 : stop + reach], held))
        if before and after:
            start, end = first - before, stop - 1 + after
            if apart_deg(up[start], up[end]) < apart_deg(up[start], held) / 2:
                marks = start, (first + stop) / 2, end
                yield Span(*(mark / RATE_HZ for mark in marks)), (stop - first) / RATE_HZ


def _postures(up: Array, seen: Array) -> list[_Posture]:
    """Return the steady stretches. A wobble that stays near the posture ends none."""
    speed = apart_deg(up, np.concatenate([up[:1], up[:-1]])) * RATE_HZ
    postures: list[_Posture] = []
    for first, stop in runs((speed < STEADY_DEG_S) & seen):
        if stop - first < LEAST_STEADY_S * RATE_HZ:
            continue
        last = postures[-1] if postures else None
        if last and apart_deg(up[last.stop : first + 1], last.up).max() < OTHER_POSTURE_DEG:
            postures[-1] = last._replace(stop=stop)
        else:
            postures.append(_Posture(first, stop, mean_up(up[first:stop])))
    return postures


def _change(away_deg: Array) -> int:
    """Return the samples until a move away from a posture comes to rest, or 0 if none does."""
    slows = np.diff(away_deg) * RATE_HZ < STEADY_DEG_S / 2
    return int(np.argmax(np.r_[False, slows & (away_deg[1:] > OTHER_POSTURE_DEG)]))


def mean_up(up: Array) -> Array:
    """Return the mean of directions, from (time, place, axis)."""
    total = up.sum(0)
    return np.asarray(total / (np.linalg.norm(total, axis=-1, keepdims=True) + 1e-9))


def apart_deg(a: Array, b: Array) -> Array:
    """Return the largest angle between two postures at any sensor."""
    chord = np.linalg.norm(a - b, axis=-1).max(-1, initial=0)
    return np.asarray(2 * np.degrees(np.arcsin(np.minimum(chord / 2, 1))))
