"""Use an exercise's movement to decide what makes one repetition of it."""

from collections.abc import Iterator, Sequence
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from ml.core.flags import Flag
from ml.core.marks import Span
from ml.core.results import DOUBTED, SURE, Segmentation
from ml.core.signatures import ACC_POINTS, Signature
from ml.kinematics.sides import side_pairs
from ml.recognition.by_movement import UNLIKE, Fit
from ml.recognition.exercise import KnownExercise
from ml.recognition.expectations import has_stages, stands_up
from ml.recognition.fits import fit_of
from ml.recognition.observed import NOISE_M_S2, Observed
from ml.recognition.places import place_of
from ml.recognition.stands import stands_in
from ml.signals.motion import RATE_HZ, Motion
from ml.signals.shapes import joint_signal, stretched

# These are added to a reading's distance. One that changes the count has to fit better, unless
# the exercise is known to be seen so.
PAIRING_SIDES_COST, PAIRING_HALVES_COST, BY_HEIGHT_COST = -0.25, 0.4, -0.15
HALVES_SLOWER = 1.25  # times a cycle, that an example must take if it may hold two of them
FAINT_SHARE = 0.55  # of the size of the larger cycles
CLOSE = 0.7  # a reading this near the movement settles what makes one repetition
UNIT_FLAGS = ("doubled", "split")
ALTERNATING = 1.6  # times as unlike its neighbour as the one after, in a cycle of one side
PLAINLY_ALTERNATING = 2.5  # uneven repetitions may reach less than this by chance
ANOTHER_MOVEMENT = 0.8  # of a cycle's size. Repetitions of one side differ by far less.
LEAST_BREAK_S, BREAK_REPETITIONS = 8.0, 2.0  # a longer pause than both ends a bout
LEAST_TO_COMPARE = 4  # repetitions, from which the typical one is known
NEIGHBOURS = 12  # the most repetitions at each end of a bout that are compared
# A first or last repetition is setting up if it differs from the usual one by this share of their
# size, by this many times what others do, and misses a posture of it by this many times its size.
UNLIKE_SHARE, UNLIKE_OTHERS, MISSED = 0.85, 1.5, 1.7


class Reading(NamedTuple):
    """One way to make repetitions of what a segmenter found, and how well it fits."""

    found: Segmentation
    fit: Fit | None


class _Option(NamedTuple):
    found: Segmentation
    in_turn: bool = False
    cost: float = 0.0
    compared: Sequence[Span] | None = None  # if not its own repetitions
    is_guess: bool = False  # it joins cycles that may each be a repetition


def best_reading(
    observed: Observed, found: Segmentation, exercise: KnownExercise, *, may_recount: bool = True
) -> Reading:
    """Return the reading that fits the exercise best. If none fits, the spans stay as found."""
    options = _options(observed, found, exercise) if may_recount else _as_found(found, exercise)
    scored = list[tuple[Fit, _Option]]()
    for option in options:
        if option.cost > 0 and any(fit.distance < CLOSE for fit, _ in scored):
            continue
        signature = observed.signature(option.compared or option.found.spans)
        if fit := signature and fit_of(signature, exercise, option.in_turn):
            scored.append((fit, option))
    fitting = [pair for pair in scored if pair[0].distance <= (UNLIKE if pair[1].cost < 0 else 1)]
    if not fitting:
        return Reading(found, min((fit for fit, _ in scored), default=None, key=_distance))
    fit, option = min(fitting, key=lambda pair: pair[0].distance + pair[1].cost)
    chosen = option.found._replace(alternated=option.found.alternated or option.in_turn)
    if option.is_guess:
        flags, confidence = [Flag("doubled"), *chosen.flags], min(chosen.confidence, DOUBTED)
        return Reading(chosen._replace(flags=flags, confidence=confidence), fit)
    is_settled = may_recount and exercise.description and fit.distance < CLOSE
    return Reading(_without(UNIT_FLAGS, chosen) if is_settled else chosen, fit)


def _distance(fit: Fit) -> float:
    return fit.distance


def _as_found(found: Segmentation, exercise: KnownExercise) -> Iterator[_Option]:
    yield _Option(found)
    if exercise.description and exercise.description.sides == "in_turn":
        yield _Option(found, in_turn=True)


def _options(observed: Observed, found: Segmentation, exercise: KnownExercise) -> Iterator[_Option]:
    if not (description := exercise.description):
        yield _Option(found)
        if _may_be_halves(observed.signature(found.spans), exercise):
            yield from (_Option(paired, cost=PAIRING_HALVES_COST) for paired in _pairings(found))
        return
    # A pair of sensors shows the sides, unless both limbs move in each side's turn.
    are_joined = side_pairs(observed.motion.places) and not has_stages(description)
    joins_sides = description.sides == "in_turn" and not are_joined
    if joins_sides and _alternate(observed.motion, found.spans):
        found = _without((*UNIT_FLAGS, "unlike", "pace"), found)
        is_guess = not _alternate(observed.motion, found.spans, PLAINLY_ALTERNATING)
        for paired in _pairings(found):
            yield _Option(paired, in_turn=True)
            # Where only its single cycles fit, their alternation is all that speaks for pairs.
            sided, cost = paired._replace(alternated=True), PAIRING_HALVES_COST * is_guess
            yield _Option(sided, cost=cost, compared=found.spans, is_guess=is_guess)
    else:
        yield from _as_found(found, exercise)
        if joins_sides and exercise.changes_sides:
            yield from (_Option(paired, True, PAIRING_SIDES_COST) for paired in _pairings(found))
    if stands_up(description):
        yield from _by_height(observed, found)
    elif description.movement.poses[1:]:  # each of its stages may have been taken for a cycle
        has_both = joins_sides and exercise.changes_sides
        stages = _without_faint(observed.motion, found) if has_both else found
        for paired in _pairings(stages):
            yield _Option(paired, cost=PAIRING_HALVES_COST)
            if has_both and stages is found:
                yield from (_Option(both, in_turn=True) for both in _pairings(paired))


def _by_height(observed: Observed, found: Segmentation) -> Iterator[_Option]:
    for name, track in observed.tracks.items():
        if (place := place_of(name)) and place.part not in ("trunk", "waist"):
            continue
        stands = stands_in(track)
        if abs(len(stands.spans) - len(found.spans)) > 1:
            # Height may miss a slow stand, so it is preferred only if it loses no cycles.
            is_whole = _lost(found.spans, stands.spans) <= 1
            yield _Option(stands, cost=BY_HEIGHT_COST if is_whole else PAIRING_HALVES_COST)
            continue
        # With no rest, the cycles may have been cut while standing.
        yield _Option(found, compared=stands.spans)
        if last := _unfinished(found.spans, stands.spans, len(observed.motion) / RATE_HZ):
            whole = found._replace(spans=[*found.spans, last])
            for compared in (found.spans, stands.spans):
                yield _Option(whole, cost=BY_HEIGHT_COST, compared=compared)


def _may_be_halves(cycle: Signature | None, exercise: KnownExercise) -> bool:
    examples = (*exercise.examples, *exercise.clinic_examples)
    return cycle is not None and any(x.moving_s > HALVES_SLOWER * cycle.moving_s for x in examples)


def _without_faint(motion: Motion, found: Segmentation) -> Segmentation:
    """Leave out the other limb's turn, which is felt faintly and is found only some of the time."""
    if not found.spans:
        return found
    sizes = np.sqrt(stretched(joint_signal(motion), found.spans, ACC_POINTS).var(1).sum(1))
    plain = list(compress(found.spans, sizes > FAINT_SHARE * np.quantile(sizes, 0.75)))
    return found._replace(spans=plain) if len(plain) < len(found.spans) else found


def _lost(cycles: Sequence[Span], stands: Sequence[Span]) -> int:
    """The number of cycles that overlap no stand, or that one holds beyond its two leans."""
    begun = np.searchsorted([stand.start_s for stand in stands], [one.end_s for one in cycles])
    ended = np.searchsorted([stand.end_s for stand in stands], [one.start_s for one in cycles])
    middles_s = [(one.start_s + one.end_s) / 2 for one in cycles]
    edges_s = np.reshape([(stand.start_s, stand.end_s) for stand in stands], (-1, 2))
    held = np.diff(np.searchsorted(middles_s, edges_s))
    return int((begun == ended).sum() + (held - 2).clip(0).sum())


def _unfinished(cycles: Sequence[Span], stands: Sequence[Span], end_s: float) -> Span | None:
    """Return a stand that the recording ends in, which makes no whole cycle."""
    if not cycles or len(stands) != len(cycles) + 1:
        return None
    before, last = cycles[-1], stands[-1]
    is_cut_short = end_s - last.turn_s < (before.end_s - before.start_s) / 2
    if is_cut_short and before.end_s < last.turn_s:
        return last._replace(start_s=max(last.start_s, before.end_s))
    return None


def _alternate(motion: Motion, spans: Sequence[Span], times: float = ALTERNATING) -> bool:
    """Whether each cycle is another movement than the next, and like the one after that."""
    if len(spans) < LEAST_TO_COMPARE:
        return False
    cycles = stretched(joint_signal(motion), spans, ACC_POINTS)
    apart = [np.median(np.linalg.norm(cycles[n:] - cycles[:-n], axis=(1, 2))) for n in (1, 2)]
    usual_size = np.median(np.linalg.norm(cycles - cycles.mean(1, keepdims=True), axis=(1, 2)))
    return bool(apart[0] > max(times * apart[1], ANOTHER_MOVEMENT * usual_size))


def _pairings(found: Segmentation) -> Iterator[Segmentation]:
    """Join cycles in twos within each bout. If one is left over, it is the last or the first."""
    bouts = bouts_in(found.spans)
    for skips in (False, True)[: 1 + any(len(bout) % 2 for bout in bouts)]:
        kept = [bout[len(bout) % 2 * skips :] for bout in bouts]
        pairs = (pair for bout in kept for pair in zip(bout[::2], bout[1::2], strict=False))
        spans = [Span(a.start_s, (a.end_s + b.start_s) / 2, b.end_s) for a, b in pairs]
        yield found._replace(spans=spans)


def _without(codes: Sequence[str], found: Segmentation) -> Segmentation:
    """Drop doubts that the movement has answered."""
    flags = [flag for flag in found.flags if flag.code not in codes]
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
    if len(bout) < LEAST_TO_COMPARE:
        return bout
    ends = [*bout[:NEIGHBOURS], *bout[NEIGHBOURS:][-NEIGHBOURS:]]
    felt = np.concatenate(list(observed.accelerations(ends).values()), axis=2)
    usual = np.median(felt, axis=0)
    usual_size = usual.var(0).sum() + NOISE_M_S2**2
    unlike = np.sqrt(((felt - usual) ** 2).sum(2).mean(1) / (usual_size + felt.var(1).sum(1)))
    least = max(UNLIKE_SHARE, UNLIKE_OTHERS * float(np.quantile(unlike[1:-1], 0.75)))
    # A tired or clumsy repetition is unlike the others too, but it passes through their postures.
    missed = ((felt[[0, -1], :, None] - usual) ** 2).sum(3).min(1).max(1)
    first, last = (unlike[[0, -1]] > least) & (missed > MISSED**2 * usual_size)
    return bout[int(first) : len(bout) - int(last)]
