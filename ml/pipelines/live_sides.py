"""Count both sides in turn while streaming, with no sensor on the other side.

Such a sensor sees one, two or more cycles in a repetition, and the live network cannot tell which.
So each of its cycles only prompts a count of the set so far, by the exercise's movement.
"""

from collections.abc import Callable

from ml.core.errors import InputError
from ml.core.marks import Span
from ml.core.recording import Recording
from ml.pipelines.counting import analyse
from ml.recognition.exercise import KnownExercise

# These bound the time that a look takes. Repetitions before the last few are taken as settled.
LOOKED_BACK, LONGEST_LOOK_S = 6, 80.0
SECOND_LOOK_S = 1.0  # later, as the end of a repetition may not show at once


class Turns:
    """Finds the repetitions of one stream. Its times are on the stream's clock."""

    def __init__(self, exercise: KnownExercise) -> None:
        self._exercise = exercise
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
            if number > self._told and span.end_s > self._told_s:
                is_clear = span.start_s >= self._told_s
                found.append(span if is_clear else Span(self._told_s, None, span.end_s))
                self._told, self._told_s = self._told + 1, span.end_s
        self._look_again_s = now_s + SECOND_LOOK_S if is_prompted and not found else None
        return found

    def _spans_in(self, lately: Recording, from_s: float) -> list[Span]:
        try:
            found = analyse(lately, "alternated", expected=self._exercise).result.repetitions
        except InputError:  # too few samples have come
            return []
        return [Span(from_s + x.start_s, from_s + x.phase_s, from_s + x.end_s) for x in found]
