"""Find the bouts of a session: runs of one movement, each named from the plan."""

from bisect import bisect, insort
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

import numpy as np

from ml.core.expectation import NOTHING_KNOWN, Expectation
from ml.core.marks import Span
from ml.core.recording import Recording, motion_sensors
from ml.core.results import Segmentation
from ml.core.sets import Stretch, between_rests
from ml.core.signatures import Signature
from ml.emg.contractions import contractions_in, muscles_in
from ml.movements.paths import path_of
from ml.pipelines.looks import is_small, look_at, observed_in
from ml.pipelines.sessions.episodes import episodes_in
from ml.pipelines.sessions.evidence import is_stepping, likeness_of
from ml.pipelines.sessions.naming import Name, Namer
from ml.recognition.exercise import KnownExercise
from ml.recognition.expectations import expectation_of
from ml.recognition.observed import Observed
from ml.signals.motion import Motion

WALKING = Expectation(walking=True)
CLOSE_FIT = 0.7  # a distance that a stray movement seldom comes within
HOLD_MARGIN_S = 0.5
HELD_SHARE = 0.3  # of a hold's usual time, under which a movement is not that exercise
SLOWEST, SLOWEST_EXTRA_S = 2.0, 5.0  # beyond so many times its usual length, a repetition is a hold
LONGEST_STRIDE_S = 1.6  # a muscle that works more often than this is walking
MOST_SPILL_S = 4.0  # of a rest, that the network may give to the repetition next to it


class Bout(NamedTuple):
    """Repetitions of one movement with no rest between them, on the recording's clock."""

    spans: list[Span]
    name: Name
    signature: Signature | None  # None if the muscles showed it
    likeness: float = 1.0  # of one repetition to the next, as a correlation
    is_walking_about: bool = False
    # The stretch in which it was found, if that holds nothing else. Counting can reuse the work.
    seen_in: tuple[Stretch, Recording] | None = None

    @property
    def start_s(self) -> float:
        return self.spans[0].start_s

    @property
    def end_s(self) -> float:
        return self.spans[-1].end_s


def bouts_in(recording: Recording, plan: Sequence[KnownExercise]) -> list[Bout]:
    """Return the bouts in order. Each way of finding them keeps to the time that is still free."""
    search = _Search(recording, plan)
    episodes = episodes_in(recording, with_postures=any(one.kind == "hold" for one in plan))
    for span, held_s in episodes.postures:
        search.add_hold(span, held_s)
    for stretch in filter(search.is_mostly_free, episodes.movements):
        search.add_movement(stretch)
    for stretch in filter(search.is_mostly_free, episodes.contractions):
        search.add_contractions(stretch)
    return search.bouts


def at_rests(spans: Sequence[Span]) -> list[list[Span]]:
    """Cut at rests, even where the repetitions on either side have spilled into them."""
    if not spans:
        return []
    lead_s = median(span.turn_s - span.start_s for span in spans)
    tail_s = median(span.end_s - span.turn_s for span in spans)
    whole = {
        Span(
            float(np.clip(span.turn_s - lead_s, span.start_s, span.start_s + MOST_SPILL_S)),
            span.turn_s,
            float(np.clip(span.turn_s + tail_s, span.end_s - MOST_SPILL_S, span.end_s)),
        ): span
        for span in spans
    }
    return [[whole[tight] for tight in group] for group in between_rests(list(whole))]


class _Search:
    def __init__(self, recording: Recording, plan: Sequence[KnownExercise]) -> None:
        self.recording, self.plan = recording, plan
        self.namer = Namer(plan, recording)
        self.bouts: list[Bout] = []
        self.special: dict[Expectation, list[KnownExercise]] | None = None

    def add_hold(self, span: Span, held_s: float) -> None:
        """One or two long holds make no rhythm, so only their likeness to the plan shows them."""
        among = [
            one for one in self.plan if _usual_s(one) * HELD_SHARE <= held_s or one.kind != "hold"
        ]
        among = [
            one
            for one in among
            if one.kind == "hold" or held_s < SLOWEST * _usual_s(one) + SLOWEST_EXTRA_S
        ]
        if not (any(one.kind == "hold" for one in among) and self._is_free(span)):
            return
        stretch = Stretch(max(span.start_s - HOLD_MARGIN_S, 0), span.end_s + HOLD_MARGIN_S)
        observed, spans = observed_in(stretch.of(self.recording)), [_later(span, -stretch.from_s)]
        name = self.namer.of_movement(observed, Segmentation(spans), among)
        if name.exercise and name.exercise.kind == "hold" and name.distance <= 1:
            self._add(Bout([span], name, observed.signature(spans)))

    def add_movement(self, stretch: Stretch) -> None:
        """Show the network one episode alone, so that a vigorous set cannot hide a faint one."""
        own = stretch.of(self.recording)
        if not motion_sensors(own):
            return
        observed, found = look_at(own, NOTHING_KNOWN)
        if self.special is None:
            self.special = _special_expectations(self.plan, observed.motion)
        bouts = self._bouts(stretch, own, observed, found, NOTHING_KNOWN)
        for expected, among in self.special.items():
            if not any(bout.name.distance <= 1 for bout in bouts):
                others = self._bouts(stretch, own, *look_at(own, expected), expected)
                fitting = (bout for bout in others if bout.name.distance <= 1)
                bouts = [bout for bout in fitting if bout.name.exercise in among] or bouts
        self._add(*bouts)

    def add_contractions(self, stretch: Stretch) -> None:
        """Search one episode alone, as each set has its own muscle and level."""
        own = stretch.of(self.recording)
        found, main = contractions_in(own), muscles_in(own).main
        for spans in self._groups(found, stretch):
            steps_s = np.diff([span.start_s for span in spans])
            if main and len(steps_s) and np.median(steps_s) > LONGEST_STRIDE_S:
                on_clock = [_later(span, stretch.from_s) for span in spans]
                seen_in = (stretch, own) if spans == found.spans else None
                self._add(Bout(on_clock, self.namer.of_muscle(main.place), None, seen_in=seen_in))

    def is_mostly_free(self, stretch: Stretch) -> bool:
        moments_s = np.linspace(stretch.from_s, stretch.until_s, 20).tolist()
        return sum(self._is_free(Span(at_s, None, at_s)) for at_s in moments_s) > len(moments_s) / 3

    def _bouts(
        self,
        stretch: Stretch,
        own: Recording,
        observed: Observed,
        found: Segmentation,
        expected: Expectation,
    ) -> list[Bout]:
        bouts = []
        for spans in self._groups(found, stretch):
            steps = is_stepping(observed.motion, spans)
            name = self._name(observed, found._replace(spans=spans), expected, steps=steps)
            bouts.append(
                Bout(
                    [_later(span, stretch.from_s) for span in spans],
                    name,
                    observed.signature(spans),
                    likeness_of(observed.motion, spans),
                    is_walking_about=steps and not name.exercise,
                    seen_in=(stretch, own) if spans == found.spans else None,
                )
            )
        return bouts

    def _name(
        self, observed: Observed, found: Segmentation, expected: Expectation, *, steps: bool
    ) -> Name:
        """A stride swings a limb as many exercises do, so only a walk or an example may name it."""
        if not steps:
            length_s = median(span.end_s - span.start_s for span in found.spans)
            among = [
                one
                for one in self.plan
                if one.kind != "hold" or _usual_s(one) * HELD_SHARE <= length_s
            ]
            return self.namer.of_movement(observed, found, among)
        if expected.walking and self.special:
            return self.namer.of_steps(observed, found, self.special[WALKING])
        name = self.namer.of_movement(observed, found, [one for one in self.plan if _is_quick(one)])
        return name if name.distance <= CLOSE_FIT else Name()

    def _groups(self, found: Segmentation, stretch: Stretch) -> list[list[Span]]:
        """Leave out the repetitions that lie in a bout, and cut the others at rests."""
        return at_rests([one for one in found.spans if self._is_free(_later(one, stretch.from_s))])

    def _is_free(self, span: Span) -> bool:
        """Whether its middle is in no bout, and no bout begins in its middle half."""
        quarter_s = (span.end_s - span.start_s) / 4
        after = bisect(self.bouts, span.end_s - quarter_s, key=lambda bout: bout.start_s)
        return not after or self.bouts[after - 1].end_s < span.start_s + quarter_s

    def _add(self, *bouts: Bout) -> None:
        for bout in bouts:
            insort(self.bouts, bout, key=lambda one: one.start_s)


def _special_expectations(
    plan: Sequence[KnownExercise], motion: Motion
) -> dict[Expectation, list[KnownExercise]]:
    """Group the exercises that the network takes for no exercise unless it is told of them."""
    expected = [(one, expectation_of(one, motion)) for one in plan]
    small = {its.range_deg for _, its in expected if its.range_deg is not None and is_small(its)}
    groups = {
        WALKING: [one for one, its in expected if its.walking],
        Expectation(standing_up=True): [one for one, its in expected if its.standing_up],
        Expectation(range_deg=min(small, default=None)): [
            one for one, its in expected if its.range_deg in small
        ],
    }
    return {expectation: among for expectation, among in groups.items() if among}


def _usual_s(exercise: KnownExercise) -> float:
    """How long a hold is usually kept, or a repetition usually takes. It is 0 if unknown."""
    if not (description := exercise.description):
        return 0
    moving_s = 0 if exercise.kind == "hold" else float(path_of(description.movement).seconds.sum())
    return moving_s + (description.dose.hold_s or 0)


def _is_quick(exercise: KnownExercise) -> bool:
    """Whether the person does it about as fast as they walk."""
    return any(example.moving_s < LONGEST_STRIDE_S + 0.4 for example in exercise.examples)


def _later(span: Span, by_s: float) -> Span:
    return span.retimed(lambda time_s: time_s + by_s)
