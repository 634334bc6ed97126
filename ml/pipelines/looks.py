"""Remember a first look at a recording, so that counting it next does not run the network again.

Splitting a session must find a set's repetitions to name it, and know its name to count it.
"""

from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ml.core.expectation import NOTHING_KNOWN, Expectation
from ml.core.recording import Recording
from ml.core.results import Segmentation
from ml.recognition.observed import Observed
from ml.segmenters import registry
from ml.segmenters.base import Segmenter
from ml.segmenters.phase.sizes import least_deg
from ml.segmenters.second_opinion import segment_and_check
from ml.signals.motion import motion_of


class _Look(NamedTuple):
    observed: Observed
    found: dict[Expectation, Segmentation]  # by the standard model, as plain repetitions


_looks: WeakKeyDictionary[Recording, _Look] = WeakKeyDictionary()


def observe(recording: Recording) -> Observed:
    """Work out a recording's motion, and keep it for as long as the recording lives."""
    return _look_for(recording).observed


def look_at(recording: Recording, expected: Expectation) -> Segmentation:
    """Find plain repetitions with the standard model, and keep them likewise."""
    found = segment_and_check(_standard(), recording, expected)
    _look_for(recording).found[_in_effect(expected)] = found
    return found


def observed_in(recording: Recording) -> Observed:
    look = _looks.get(recording)
    return look.observed if look else Observed(motion_of(recording))


def found_in(recording: Recording, segmenter: Segmenter, expected: Expectation) -> Segmentation:
    """Segment a recording, unless a first look has done just that."""
    is_standard = recording in _looks and _identity(segmenter) == _identity(_standard())
    found = _looks[recording].found.get(_in_effect(expected)) if is_standard else None
    return found or segment_and_check(segmenter, recording, expected)


def is_small(expected: Expectation) -> bool:
    """Whether the exercise may be taken for sway, unless the counter is told its range."""
    return least_deg(expected) < least_deg(NOTHING_KNOWN)


def _look_for(recording: Recording) -> _Look:
    return _looks.setdefault(recording, _Look(observed_in(recording), {}))


@cache
def _standard() -> Segmenter:
    return registry.default("motion", "repetitions")


def _identity(segmenter: Segmenter) -> object:
    return segmenter.model_id, segmenter.entry


def _in_effect(expected: Expectation) -> Expectation:
    """A range that is not small changes nothing."""
    return expected if is_small(expected) else expected._replace(range_deg=None)
