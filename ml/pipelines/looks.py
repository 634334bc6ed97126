"""A look at one recording, which counting can take over so as not to run the network again.

Splitting a session must find a set's repetitions to name it, and know its name to count it.
"""

from functools import cache, cached_property
from statistics import median

from ml.core.expectation import NOTHING_KNOWN, Expectation
from ml.core.recording import Recording
from ml.core.results import Segmentation
from ml.recognition.observed import Observed
from ml.segmenters import registry
from ml.segmenters.base import Segmenter
from ml.segmenters.phase.sizes import least_deg
from ml.segmenters.second_opinion import segment_and_check
from ml.signals.motion import motion_of

SLOW_S = 5.0  # the standard model reads longer cycles only once, whatever it expects


class Look:
    """A recording, with its motion and its plain repetitions once they have been asked for."""

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self._found: dict[Expectation, Segmentation] = {}

    @cached_property
    def observed(self) -> Observed:
        return Observed(motion_of(self.recording))

    def cycles(self, expected: Expectation) -> Segmentation:
        """The plain repetitions that the standard model finds."""
        # A range that is not small changes nothing.
        expected = expected if is_small(expected) else expected._replace(range_deg=None)
        # Nor does expecting holds, once slow cycles have passed for a set without that.
        plain = self._found.get(expected._replace(holding=False))
        if plain and plain.spans and median(x.end_s - x.start_s for x in plain.spans) > SLOW_S:
            return plain
        if expected not in self._found:
            self._found[expected] = segment_and_check(_standard(), self.recording, expected)
        return self._found[expected]

    def found_by(self, segmenter: Segmenter, expected: Expectation) -> Segmentation:
        if (segmenter.model_id, segmenter.entry) == (_standard().model_id, _standard().entry):
            return self.cycles(expected)
        return segment_and_check(segmenter, self.recording, expected)


def is_small(expected: Expectation) -> bool:
    """Whether the exercise may be taken for sway, unless the counter is told its range."""
    return least_deg(expected) < least_deg(NOTHING_KNOWN)


@cache
def _standard() -> Segmenter:
    return registry.default("motion", "repetitions")
