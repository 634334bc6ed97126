"""Use an exercise's movement to decide what makes one repetition of it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ml.core.marks import Span
from ml.core.results import SURE, Segmentation
from ml.kinematics.sides import side_pairs
from ml.recognition.by_movement import Fit
from ml.recognition.exercise import KnownExercise
from ml.recognition.expectations import stands_up
from ml.recognition.fits import fit_of
from ml.recognition.observed import Observed, mean_shape, typical_among
from ml.recognition.places import place_of
from ml.recognition.shapes import MIRROR, SHIFTS, energy, trust, unexplained
from ml.recognition.stands import stands_in

# These are added to a reading's distance. One that changes the count has to fit better, unless
# the exercise is known to be seen so.
PAIRING_SIDES_COST, PAIRING_HALVES_COST, BY_HEIGHT_COST = -0.25, 0.4, -0.15
LEAST_BREAK_S, BREAK_REPETITIONS = 8.0, 2.0  # a longer pause than both ends a bout
LEAST_TO_TRIM = 4  # repetitions, from which the typical one is known
UNLIKE_SHARE = 0.75  # of a first or last repetition that the typical one leaves unexplained
UNLIKE_OTHERS = 2.0  # and how many times the others' usual share that must be


class Reading(NamedTuple):
    """One way to make repetitions of what a segmenter found, and how well it fits."""

    found: Segmentation
    fit: Fit | None
    in_turn: bool = False  # each repetition has both sides


class _Option(NamedTuple):
    found: Segmentation
    in_turn: bool = False
    cost: float = 0.0


def best_reading(
    observed: Observed, found: Segmentation, exercise: KnownExercise, *, may_recount: bool = True
) -> Reading:
    """Return the reading that fits the exercise best. If none fits, the spans stay as found."""
    scored = []
    for option in _options(observed, found, exercise, may_recount):
        signature = observed.signature(option.found.spans)
        fit = fit_of(signature, exercise, option.in_turn) if signature else None
        if fit and (fit.distance <= 1 or option.found.spans == found.spans):
            cost = fit.distance + option.cost
            scored.append((fit.distance > 1, cost, Reading(option.found, fit, option.in_turn)))
    return min(scored, key=lambda one: one[:2])[2] if scored else Reading(found, None)


def _options(
    observed: Observed, found: Segmentation, exercise: KnownExercise, may_recount: bool
) -> Iterator[_Option]:
    description = exercise.description
    yield _Option(found)
    if description and description.sides == "in_turn":
        is_whole = exercise.changes_sides and may_recount
        yield _Option(_without("doubled", found) if is_whole else found, in_turn=True, cost=0.05)
    if not may_recount:
        return
    if exercise.changes_sides and not side_pairs(observed.motion.places):
        for paired in _pairings(found):
            yield _Option(paired._replace(alternated=True), True, PAIRING_SIDES_COST)
    elif description and stands_up(description):
        for name, track in observed.tracks.items():
            place = place_of(name)
            stands = stands_in(track) if not place or place.part in ("trunk", "waist") else found
            if abs(len(stands.spans) - len(found.spans)) > 1:
                yield _Option(stands, cost=BY_HEIGHT_COST)
    elif description and description.movement.poses[1:] and not found.alternated:
        yield from (_Option(paired, cost=PAIRING_HALVES_COST) for paired in _pairings(found))


def _pairings(found: Segmentation) -> Iterator[Segmentation]:
    """Join cycles in twos within each bout. If one is left over, it is the last or the first."""
    bouts = bouts_in(found.spans)
    for skips in (False, True)[: 1 + any(len(bout) % 2 for bout in bouts)]:
        kept = [bout[len(bout) % 2 * skips :] for bout in bouts]
        pairs = (pair for bout in kept for pair in zip(bout[::2], bout[1::2], strict=False))
        spans = [Span(a.start_s, (a.end_s + b.start_s) / 2, b.end_s) for a, b in pairs]
        yield _without("split", found._replace(spans=spans))


def _without(code: str, found: Segmentation) -> Segmentation:
    """Drop a doubt about what makes one repetition, which the movement has answered."""
    flags = [flag for flag in found.flags if flag.code != code]
    is_cleared = bool(found.flags) and not flags
    return found._replace(flags=flags, confidence=SURE if is_cleared else found.confidence)


def bouts_in(spans: Sequence[Span]) -> list[list[Span]]:
    """Group repetitions into runs with no break in them."""
    bouts = [list(spans[:1])] if spans else []
    for before, span in pairwise(spans):
        longest_s = max(LEAST_BREAK_S, BREAK_REPETITIONS * (before.end_s - before.start_s))
        if span.start_s - before.end_s > longest_s:
            bouts.append([])
        bouts[-1].append(span)
    return bouts


def without_setting_up(observed: Observed, spans: Sequence[Span]) -> list[Span]:
    """Drop a bout's first or last repetition if it is another movement than the rest."""
    return [span for bout in bouts_in(spans) for span in _trimmed(observed, bout)]


def _trimmed(observed: Observed, bout: list[Span]) -> list[Span]:
    if len(bout) < LEAST_TO_TRIM:
        return bout
    shares = unlikeness(observed, bout if len(bout) <= 24 else [*bout[:12], *bout[-12:]])
    limit = max(UNLIKE_SHARE, UNLIKE_OTHERS * float(np.quantile(shares[1:-1], 0.75)))
    return bout[int(shares[0] > limit) : len(bout) - int(shares[-1] > limit)]


def unlikeness(observed: Observed, spans: Sequence[Span]) -> np.ndarray:
    """Return the share of each repetition that the typical one, at any size, does not explain."""
    by_place, moving_s = observed.shapes(spans)
    shapes = [own * trust(moving_s) for own in by_place.values()]
    typical, left = typical_among(shapes), np.zeros(len(spans))
    for own in shapes:
        starts = mean_shape(own[typical])[SHIFTS[[-2, -1, 0, 1, 2]]]
        left += unexplained(own, np.r_[starts, starts * MIRROR], (0.2, 1.6), (0, 2)).min(1)
    return np.asarray(np.sqrt(left / sum(energy(own) for own in shapes).clip(1e-9)))
