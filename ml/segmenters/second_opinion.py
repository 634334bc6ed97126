"""Decide how far to trust a segmenter's count, by comparing it with the default segmenter's."""

import scipy

from ml.core.expectation import NOTHING_KNOWN, Expectation
from ml.core.flags import NOTHING_FOUND, Flag
from ml.core.recording import Recording, places_in
from ml.core.results import DOUBTED, SURE, Segmentation
from ml.segmenters import registry
from ml.segmenters.base import Segmenter
from ml.segmenters.units import layout_of, regrouped


def segment_and_check(
    segmenter: Segmenter, recording: Recording, expected: Expectation = NOTHING_KNOWN
) -> Segmentation:
    """Segment a recording, with a confidence and flags that can be shown to a therapist."""
    entry = segmenter.entry
    if segmenter.is_calibrated:
        found = segmenter.segment_expecting(recording, expected)
        return _trusted_less(found, entry.agreeing) if entry.agreeing else found
    default = registry.default(segmenter.signal, entry.kind).segment_expecting(recording, expected)
    found, agrees = segment_and_compare(segmenter, recording, default, expected)
    confidence = _shifted(found.confidence, entry.agreeing if agrees else entry.differing)
    flags = list(found.flags)
    if flags:  # a good record in validation cannot outweigh a doubt about this recording
        confidence = min(confidence, found.confidence)
    if confidence < SURE and not agrees:
        count = len(regrouped(default.spans, entry.cycles_a_repetition))
        flags.insert(0, Flag("model_disagrees", {"count": count}))
    if entry.cycles_a_repetition != 1 and layout_of(places_in(recording.sensors)) != entry.layout:
        flags.insert(0, Flag("model_other_places"))
        confidence = min(confidence, DOUBTED)
    if missing := entry.missing_from(recording):
        names = ", ".join(missing).replace("_", " ")
        flags.insert(0, Flag("model_lacks_sensors", {"sensors": names}))
        confidence = min(confidence, DOUBTED)
    if confidence < SURE and not flags:
        flags = [Flag("model_unproven")]
    return found._replace(confidence=confidence, flags=flags)


def _trusted_less(found: Segmentation, shift: float) -> Segmentation:
    confidence = _shifted(found.confidence, shift)
    flags = found.flags or [Flag("reviews_differ")] * (confidence < SURE)
    return found._replace(confidence=confidence, flags=flags)


def _shifted(confidence: float, log_odds: float) -> float:
    return float(scipy.special.expit(scipy.special.logit(confidence) + log_odds))


def segment_and_compare(
    segmenter: Segmenter,
    recording: Recording,
    default: Segmentation,
    expected: Expectation = NOTHING_KNOWN,
) -> tuple[Segmentation, bool]:
    """Return what the segmenter finds, and whether the default's count is within one of that."""
    found = segmenter.segment_given(recording, default, expected)
    flags = [flag for flag in found.flags if flag != NOTHING_FOUND]
    default_count = len(regrouped(default.spans, segmenter.entry.cycles_a_repetition))
    agrees = abs(len(found.spans) - default_count) <= 1
    return found._replace(flags=flags if found.spans else [NOTHING_FOUND, *flags]), agrees
