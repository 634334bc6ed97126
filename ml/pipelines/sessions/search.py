"""Look at each episode of a session, and name the bouts in it from the plan."""

from bisect import bisect, insort
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

import numpy as np

from ml.core.expectation import NOTHING_KNOWN, Expectation
from ml.core.marks import Span
from ml.core.recording import Recording
from ml.core.results import Segmentation
from ml.core.sets import LEAST_REPETITIONS, Stretch
from ml.emg.contractions import contractions_in, muscles_in
from ml.pipelines.looks import Look
from ml.pipelines.sessions import candidates
from ml.pipelines.sessions.bouts import CLOSE_FIT, Bout, at_rests
from ml.pipelines.sessions.episodes import episodes_in
from ml.pipelines.sessions.naming import Name, Namer
from ml.pipelines.sessions.steps import is_all_steps, is_stepping
from ml.recognition.exercise import KnownExercise
from ml.recognition.observed import Observed

HOLD_MARGIN_S = 0.5  # the posture beyond it may be no rest, by which a hold is timed
SLOW_CYCLE_S = 15.0  # the network may take the rests between such slow holds for the repetitions
SHORTEST_CONTRACTION_CYCLE_S = 1.6  # a muscle that works more often is walking
OVERLAP_S = 1.0  # by which the edges of two neighbours may be out


def bouts_in(recording: Recording, plan: Sequence[KnownExercise]) -> list[Bout]:
    """Return the bouts in order. The surest come first, and the others keep to what is left."""
    search, timeline = _Search(recording, plan), _Timeline()
    episodes = episodes_in(recording, with_postures=any(map(candidates.is_hold, plan)))
    unsure = list[Bout]()
    for stretch in episodes.movements:
        bouts = search.movements(stretch, timeline)
        timeline.add(filter(_has_rhythm, bouts))
        unsure += [bout for bout in bouts if not _has_rhythm(bout)]
    free = (posture for posture in episodes.postures if timeline.is_free(posture[0]))
    holds = filter(None, (search.hold(*posture) for posture in free))
    timeline.add(sorted(holds, key=lambda bout: bout.name.distance))
    timeline.add(bout for bout in unsure if len(bout.spans) >= LEAST_REPETITIONS)
    for stretch in episodes.contractions:
        timeline.add(search.contractions(stretch, timeline))
    timeline.add(unsure)
    return timeline.bouts


def _has_rhythm(bout: Bout) -> bool:
    count = len(bout.spans)
    is_quick = (bout.end_s - bout.start_s) / count < SLOW_CYCLE_S
    return count >= LEAST_REPETITIONS and is_quick and not candidates.is_hold(bout.name.exercise)


class _Timeline:
    """Bouts in order, of which none overlaps another."""

    def __init__(self) -> None:
        self.bouts: list[Bout] = []

    def add(self, bouts: Iterable[Bout]) -> None:
        """Add each one whose time is still free."""
        for bout in bouts:
            if self.is_free(Span(bout.start_s, None, bout.end_s)):
                insort(self.bouts, bout, key=lambda one: one.start_s)

    def is_free(self, span: Span) -> bool:
        slack_s = min(OVERLAP_S, (span.end_s - span.start_s) / 3)
        after = bisect(self.bouts, span.end_s - slack_s, key=lambda bout: bout.start_s)
        return not after or self.bouts[after - 1].end_s < span.start_s + slack_s

    def groups(self, spans: Sequence[Span], stretch: Stretch) -> list[list[Span]]:
        """Leave out a stretch's repetitions that lie in a bout, and cut the others at rests."""
        return at_rests([span for span in spans if self.is_free(_later(span, stretch.from_s))])


class _Search:
    """Finds bouts in three ways: by rhythm, by posture, and by the muscles."""

    def __init__(self, recording: Recording, plan: Sequence[KnownExercise]) -> None:
        self.recording, self.plan = recording, plan
        self.namer = Namer(plan, recording)
        self.needing_notice: dict[Expectation, list[KnownExercise]] | None = None

    def movements(self, stretch: Stretch, timeline: _Timeline) -> list[Bout]:
        """Show the network one episode alone, so that a vigorous set cannot hide a faint one."""
        own = Look(stretch.of(self.recording))
        motion = own.observed.motion
        if self.needing_notice is None:
            self.needing_notice = candidates.needing_notice(self.plan, motion)
        is_walk = is_all_steps(motion) and not candidates.for_steps(self.plan)
        bouts = [] if is_walk else list(self._cycles(stretch, own, NOTHING_KNOWN, timeline))
        for expected, among in self.needing_notice.items():
            is_named = any(bout.name.distance <= 1 for bout in bouts)
            if not is_named and (expected.walking or not is_walk):
                others = self._cycles(stretch, own, expected, timeline)
                fitting = (bout for bout in others if bout.name.distance <= 1)
                bouts = [bout for bout in fitting if bout.name.exercise in among] or bouts
        return bouts

    def hold(self, span: Span, held_s: float) -> Bout | None:
        """One or two long holds make no rhythm, so only their likeness to the plan shows them."""
        among = candidates.for_posture(self.plan, held_s)
        if not any(map(candidates.is_hold, among)):
            return None
        stretch = Stretch(max(span.start_s - HOLD_MARGIN_S, 0), span.end_s + HOLD_MARGIN_S)
        observed, spans = Look(stretch.of(self.recording)).observed, [_later(span, -stretch.from_s)]
        name = self.namer.of_movement(observed, Segmentation(spans), among)
        is_found = candidates.is_hold(name.exercise) and name.distance <= 1
        return Bout([span], name, observed.signature(spans)) if is_found else None

    def contractions(self, stretch: Stretch, timeline: _Timeline) -> Iterator[Bout]:
        """Search one episode alone, as each set has its own muscle and level."""
        third_s = (stretch.until_s - stretch.from_s) / 3
        if not timeline.is_free(Span(stretch.from_s + third_s, None, stretch.until_s - third_s)):
            return
        own = stretch.of(self.recording)
        found, main = contractions_in(own), muscles_in(own).main
        for spans in timeline.groups(found.spans, stretch):
            cycles_s = np.diff([span.start_s for span in spans])
            if main and len(cycles_s) and np.median(cycles_s) > SHORTEST_CONTRACTION_CYCLE_S:
                on_clock = [_later(span, stretch.from_s) for span in spans]
                seen_in = (stretch, Look(own)) if spans == found.spans else None
                yield Bout(on_clock, self.namer.of_muscle(main.place), None, seen_in)

    def _cycles(
        self, stretch: Stretch, own: Look, expected: Expectation, timeline: _Timeline
    ) -> Iterator[Bout]:
        observed, found = own.observed, own.cycles(expected)
        for spans in timeline.groups(found.spans, stretch):
            if name := self._name(observed, found._replace(spans=spans), expected):
                yield Bout(
                    [_later(span, stretch.from_s) for span in spans],
                    name,
                    observed.signature(spans),
                    (stretch, own) if spans == found.spans else None,
                )

    def _name(self, observed: Observed, found: Segmentation, expected: Expectation) -> Name | None:
        """Return None for walking about."""
        if not is_stepping(observed.motion, found.spans):
            signature = observed.signature(found.spans)
            length_s = median(span.end_s - span.start_s for span in found.spans)
            moving_s = signature.moving_s if signature else length_s
            among = candidates.for_cycles(self.plan, moving_s, length_s - moving_s)
            return self.namer.of_movement(observed, found, among)
        if expected.walking and self.needing_notice:
            return self.namer.of_steps(observed, found, self.needing_notice[expected])
        name = self.namer.of_movement(observed, found, candidates.for_steps(self.plan))
        return name if name.distance <= CLOSE_FIT else None


def _later(span: Span, by_s: float) -> Span:
    return span.retimed(lambda time_s: time_s + by_s)
