"""A bout is a run of one movement. Join bouts into sets, and tell sets from stray movements."""

from collections.abc import Iterable, Sequence
from statistics import median
from typing import NamedTuple

from ml.core.marks import Span
from ml.core.sets import LEAST_REPETITIONS, Stretch, between_rests
from ml.core.signatures import Signature
from ml.pipelines.looks import Look
from ml.pipelines.sessions.candidates import is_hold, travels
from ml.pipelines.sessions.naming import Name
from ml.recognition.by_example import distance_to_example

CLOSE_FIT = 0.7  # a distance that a stray movement seldom comes within
MOST_SPILL_S = 4.0  # of a rest, that the network may give to the repetition next to it
LEAST_WALK_S = 30.0  # a shorter walk is only the way to the next exercise
CUT_SHORT_S = 3.0  # a bout that ends this near to the recording's end may have gone on


class Bout(NamedTuple):
    """Repetitions of one movement with no rest between them, on the recording's clock."""

    spans: list[Span]
    name: Name
    signature: Signature | None  # None if the muscles showed it
    # The stretch in which it was found, if that holds nothing else. Counting can reuse the work.
    seen_in: tuple[Stretch, Look] | None = None

    @property
    def start_s(self) -> float:
        return self.spans[0].start_s

    @property
    def end_s(self) -> float:
        return self.spans[-1].end_s


def at_rests(spans: Sequence[Span]) -> list[list[Span]]:
    """Cut at rests, even where the repetitions on either side have spilled into them."""
    if not spans:
        return []
    lead_s = median(span.turn_s - span.start_s for span in spans)
    tail_s = median(span.end_s - span.turn_s for span in spans)
    whole = {
        Span(
            min(max(span.turn_s - lead_s, span.start_s), span.start_s + MOST_SPILL_S),
            span.turn_s,
            max(min(span.turn_s + tail_s, span.end_s), span.end_s - MOST_SPILL_S),
        ): span
        for span in spans
    }
    return [[whole[tight] for tight in group] for group in between_rests(list(whole))]


def joined(bouts: Iterable[Bout]) -> list[Bout]:
    """Join bouts of one exercise that no rest divides, and drop any stray movement between them."""
    sets: list[Bout] = []
    for bout in bouts:
        sets.append(bout)
        for number in reversed(range(len(sets) - 1)):
            before = sets[number]
            spans = [*before.spans, *bout.spans]
            if not _is_one_run(before, bout):
                break
            if _are_one_exercise(before, bout):
                longer = max(before, bout, key=lambda one: len(one.spans))
                sets[number:] = [longer._replace(spans=spans, seen_in=None)]
                break
            if len(before.spans) >= LEAST_REPETITIONS or is_hold(before.name.exercise):
                break
    return sets


def is_set(bout: Bout, duration_s: float) -> bool:
    """Tell a set from stray movements. The more it is like the plan, the less else is needed."""
    exercise, distance, count = bout.name.exercise, bout.name.distance, len(bout.spans)
    if travels(exercise):
        return bout.end_s - bout.start_s >= LEAST_WALK_S
    if is_hold(exercise) and distance <= (CLOSE_FIT if count == 1 else 1):
        return True
    is_plain = distance <= (1 if duration_s - bout.end_s < CUT_SHORT_S else CLOSE_FIT)
    return count >= (2 if exercise and exercise.examples and is_plain else LEAST_REPETITIONS)


def _is_one_run(before: Bout, after: Bout) -> bool:
    """Whether the gap between them is no rest."""
    groups = at_rests([*before.spans, *after.spans])
    return all(group[0] != after.spans[0] for group in groups)


def _are_one_exercise(one: Bout, other: Bout) -> bool:
    name, its_name = one.name, other.name
    if None not in (name.side, its_name.side) and name.side != its_name.side:
        return False
    if name.exercise and name.exercise is its_name.exercise:
        return True
    if not (one.signature and other.signature):
        return one.signature is other.signature and name == its_name
    are_told_apart = its_name.exercise not in name.alike and name.exercise not in its_name.alike
    if max(name.distance, its_name.distance) <= 1 and are_told_apart:
        return False
    if is_hold(name.exercise) != is_hold(its_name.exercise):
        return False
    distance = distance_to_example(one.signature, other.signature)
    return distance is not None and distance <= 1
