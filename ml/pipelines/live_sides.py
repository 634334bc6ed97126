"""Count a stream in which one repetition may be several cycles.

That is so if the sides work in turn with no sensor on the other side, or if the exercise has
stages. The live network cannot tell which cycles belong together. So each of its cycles only
prompts a count of the set so far, by the exercise's movement.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from ml.core.errors import InputError
from ml.core.marks import Span
from ml.core.recording import Recording
from ml.movements.paths import path_of
from ml.pipelines.counting import analyse
from ml.recognition.exercise import KnownExercise
from ml.recognition.expectations import has_stages

# These bound the time that a look takes. Repetitions before the last few are taken as settled.
LOOKED_BACK, LONGEST_LOOK_S = 6, 80.0
SECOND_LOOK_S = 1.0  # later, as the end of a repetition may not show at once
# In an exercise with stages, a repetition takes at least these shares of the described time, and
# of the pace in the last few looks that held enough repetitions to show it.
QUICKEST_SHARE, LEAST_OF_PACE = 0.35, 0.65
UNMATCHED_SHARE = 0.55  # of the described time, that a set which never matches must take to count
ENOUGH, PACES_KEPT = 3, 10


class Turns:
    """Finds the repetitions of one stream. Its times are on the stream's clock."""

    def __init__(self, exercise: KnownExercise, kind: str) -> None:
        self.exercise, self._kind = exercise, kind
        self._described_s, self._paces_s = 0.0, deque[float](maxlen=PACES_KEPT)
        if exercise.description and has_stages(exercise.description):
            one_side_s = float(path_of(exercise.description.movement).seconds.sum())
            self._described_s = one_side_s * (2 if exercise.changes_sides else 1)
        self._seen = list[Span]()  # in the last look
        self._settled, self._settled_s = 0, 0.0  # how many, and until when
        self._told, self._told_s = 0, 0.0
        self._look_again_s: float | None = None

    def new(
        self, since: Callable[[float], Recording], now_s: float, *, is_prompted: bool
    ) -> list[Span]:
        """Return the repetitions that the count has gained. `since` gives the samples from a time.

        A count that was told too soon is not taken back. It waits for the set to catch up.
        """
        if not is_prompted and (self._look_again_s is None or now_s < self._look_again_s):
            return []
        earliest_s = now_s - LONGEST_LOOK_S
        while self._seen and (self._seen[LOOKED_BACK:] or self._seen[0].start_s < earliest_s):
            self._settled, self._settled_s = self._settled + 1, self._seen.pop(0).end_s
        from_s = max(self._settled_s, earliest_s)
        self._seen, found = self._spans_in(since(from_s), from_s), []
        for number, span in enumerate(self._seen, self._settled + 1):
            is_due = not self._told or span.end_s > self._told_s + self._least_s()
            if number > self._told and is_due:
                is_clear = span.start_s >= self._told_s
                found.append(span if is_clear else Span(self._told_s, None, span.end_s))
                self._told, self._told_s = self._told + 1, span.end_s
        self._look_again_s = now_s + SECOND_LOOK_S if is_prompted and not found else None
        return found

    def _spans_in(self, lately: Recording, from_s: float) -> list[Span]:
        try:
            result = analyse(lately, self._kind, expected=self.exercise).result
        except InputError:  # too few samples have come
            return []
        if (found := result.repetitions) and self._described_s:
            each_s = (found[-1].end_s - found[0].start_s) / len(found)
            is_plausible = len(found) >= ENOUGH and each_s > UNMATCHED_SHARE * self._described_s
            if not (result.matches_exercise or is_plausible):  # they may be stages
                return self._seen
            if len(found) >= ENOUGH:
                self._paces_s.append(each_s)
            if each_s < self._least_s():
                return self._seen
        return [Span(from_s + x.start_s, from_s + x.phase_s, from_s + x.end_s) for x in found]

    def _least_s(self) -> float:
        """The least time from one repetition to the next, if a quicker one may be only a stage."""
        if self._paces_s:
            return LEAST_OF_PACE * float(np.quantile(self._paces_s, 0.75))
        return QUICKEST_SHARE * self._described_s
