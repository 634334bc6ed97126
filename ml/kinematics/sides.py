"""Tell left from right, and join them: one repetition of an alternated exercise has both."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ml.core.flags import Flag
from ml.core.marks import Span
from ml.core.recording import Array
from ml.signals.motion import RATE_HZ, Motion

ONE_SIDED = 0.35  # one limb moves twice as much as the other
MOSTLY = 0.75
TRUNK = {"trunk", "chest", "sternum", "torso", "back", "spine", "lumbar", "waist"}


class JoinedSides(NamedTuple):
    spans: list[Span]
    alternated: bool
    flag: Flag | None = None


def side_pairs(places: Sequence[str]) -> list[tuple[str, str]]:
    twins = [(place, place.replace("left", "right")) for place in places]
    return [(left, right) for left, right in twins if left != right and right in places]


def is_on_trunk(place: str) -> bool:
    return bool(TRUNK & {*place.split("_")})


def sees_sides_alike(places: Sequence[str]) -> bool:
    """Whether every sensor is on the trunk or has a twin. A lone one misses the other limb."""
    paired = {place for pair in side_pairs(places) for place in pair}
    return all(place in paired or is_on_trunk(place) for place in places)


def join_sides(spans: list[Span], motion: Motion, expected: bool) -> JoinedSides:
    """Join pairs of cycles that are one side each. `expected` says that the exercise alternates."""
    pairs = side_pairs(motion.places)
    if not spans or not pairs:
        return JoinedSides(spans, expected)
    starts, turns, ends = np.array([(s.start_s, s.turn_s, s.end_s) for s in spans]).T
    whole, first, second = _asymmetry(
        motion, pairs, np.array([starts, starts, turns]), np.array([ends, turns, ends])
    )
    sides = np.sign(whole) * (np.abs(whole) > ONE_SIDED)
    changes = sides[1:] * sides[:-1] < 0
    if len(changes) and changes.mean() >= MOSTLY:
        return JoinedSides(_paired(spans, sides), True)
    in_turn = bool(np.mean(np.abs(first - second) > 2 * ONE_SIDED) >= 0.5)
    if expected and not in_turn and np.abs(sides).mean() >= MOSTLY:
        return JoinedSides(spans, False, Flag("one_side_at_a_time"))
    return JoinedSides(spans, expected or in_turn)


def _asymmetry(motion: Motion, pairs: list[tuple[str, str]], start_s: Array, end_s: Array) -> Array:
    """Return a value from 1, where only the left limbs move, to -1, where only the right do."""
    first = np.minimum((start_s * RATE_HZ).astype(int), len(motion) - 1)
    stop = np.maximum((end_s * RATE_HZ).astype(int), first + 2).clip(max=len(motion))
    columns = np.array([[motion.places.index(place) for place in pair] for pair in pairs])
    signal = motion.gyr if motion.has_gyr[columns].all() else motion.acc
    limbs = np.pad(signal[:, columns].astype(float), ((1, 0), (0, 0), (0, 0), (0, 0)))
    mean, square = (
        (total[stop] - total[first]) / (stop - first)[..., None, None, None]
        for total in (limbs.cumsum(0), (limbs * limbs).cumsum(0))
    )
    left, right = np.moveaxis(np.sqrt((square - mean * mean).sum(-1).clip(0)).sum(-2), -1, 0)
    return np.asarray((left - right) / (left + right + 1e-9))


def _paired(spans: list[Span], sides: Array) -> list[Span]:
    """Pair up cycles of opposite sides. One with no partner is half a repetition, so drop it."""
    joined, i = [], 0
    while i + 1 < len(spans):
        if sides[i] * sides[i + 1] <= 0:
            first, second = spans[i : i + 2]
            joined.append(Span(first.start_s, (first.end_s + second.start_s) / 2, second.end_s))
            i += 1
        i += 1
    return joined
