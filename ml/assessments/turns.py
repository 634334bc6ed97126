"""Find the two half turns of an outing, from how far the sensor turns about the vertical."""

from typing import NamedTuple

import numpy as np

from ml.assessments.tracks import Track, sample
from ml.assessments.transfers.found import Transfer
from ml.core.recording import Array
from ml.kinematics.angles import RATE_HZ
from ml.signals.motion import blur

LEAST_TURN_DEG, MOST_TURN_DEG = 105, 260  # half a turn, as a swinging sensor sees it


class Turn(NamedTuple):
    start_s: float
    end_s: float


def turns_in(track: Track, rise: Transfer, descent: Transfer) -> list[Turn] | None:
    """Return the half turn far from the chair and the one at it, as far as they were made.

    None means that they turned more than that, or in some other way.
    """
    assert track.heading_deg is not None
    first, last = sample(rise.end_s), sample(descent.end_s)
    heading = blur(track.heading_deg, 0.5, RATE_HZ)[first : last + 1]
    heading = heading - heading[0]
    if np.abs(heading).max() < LEAST_TURN_DEG:
        return []
    out = int(np.argmax(np.abs(heading) > 90))
    back = len(heading) - int(np.argmax(np.abs(heading - heading[-1])[::-1] > 70))
    has_second = back - out > RATE_HZ
    between = heading[out : back if has_second else None]
    level = float(np.median(between))
    sizes = [abs(level), abs(heading[-1] - level)][: 1 + has_second]
    if np.abs(between - level).max() > max(130, max(sizes) - 50) or max(sizes) > MOST_TURN_DEG:
        return None
    turns = [_turn(heading / level, out, first)]
    if has_second:
        turns.append(_turn((heading - level) / (heading[-1] - level), back - 1, first))
    return [turn for turn, size in zip(turns, sizes, strict=True) if size > LEAST_TURN_DEG]


def _turn(share: Array, during: int, offset: int) -> Turn:
    """Follow the turn from a sample in it to 20 and 80 per cent, and extend that at its pace."""
    first = during - int(np.argmax(share[during::-1] < 0.2))
    last = during + int(np.argmax(share[during:] > 0.8))
    margin = min((last - first) / 3, sample(1.5))
    return Turn((offset + first - margin) / RATE_HZ, (offset + last + margin) / RATE_HZ)
