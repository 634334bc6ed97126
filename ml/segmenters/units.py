"""Convert between cycles and repetitions. A clinic may count two cycles as one, or one as two."""

import math
from collections.abc import Sequence

from ml.core.marks import Span
from ml.kinematics.sides import side_pairs

UNITS = (1.0, 2.0, 0.5)  # cycles a repetition
NEAR = 0.25  # how far a ratio may be from a unit, as a logarithm
MOSTLY = 0.7
LEAST_CASES = 3


def regrouped(spans: Sequence[Span], unit: float) -> list[Span]:
    """Turn cycles into repetitions of `unit` cycles each. The inverse unit turns them back."""
    if unit == 2:
        pairs = zip(spans[::2], spans[1::2], strict=False)
        return [Span(a.start_s, (a.end_s + b.start_s) / 2, b.end_s) for a, b in pairs]
    if unit == 0.5:
        halves = [((s.start_s, s.turn_s), (s.turn_s, s.end_s)) for s in spans]
        return [Span(start_s, None, end_s) for pair in halves for start_s, end_s in pair]
    return list(spans)


def usual_unit(kind: str, places: Sequence[str]) -> float:
    """Return the cycles a repetition for the shipped live network, to which a side is a cycle."""
    return 2.0 if kind == "alternated" and side_pairs(places) else 1.0


def layout_of(places: Sequence[str]) -> list[str]:
    """Return the sensor places with no regard to side.

    A unit holds only for one layout, since other sensors may see other cycles in the same movement.
    """
    return sorted(place.replace("right", "left") for place in places)


def unit_of(cycles: Sequence[int], counts: Sequence[int]) -> float:
    """Return the unit that most of an exercise's labelled counts agree on, or else 1."""
    ratios = [c / n for c, n in zip(cycles, counts, strict=True) if min(c, n) >= 2]
    for unit in UNITS:
        agreeing = sum(abs(math.log(ratio / unit)) < NEAR for ratio in ratios)
        if agreeing >= max(LEAST_CASES, MOSTLY * len(ratios)):
            return unit
    return 1.0
