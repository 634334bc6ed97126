"""`compact`: the standard model's network, fine-tuned on a clinic's own recordings.

It is tuned first for a group of exercises with the same sensor places, and then for each one.
It can learn from counts alone.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

from ml.core.expectation import NOTHING_KNOWN, Expectation
from ml.core.recording import Recording
from ml.core.results import Segmentation
from ml.datasets.recordings import LabelledRecording
from ml.fitting.run import Run
from ml.model_store.networks import network_with, size_of, weights_of
from ml.segmenters.base import Candidate, TrainableSegmenter
from ml.segmenters.phase.model import PhaseModel, shipped
from ml.segmenters.phase.network import Network
from ml.segmenters.phase.training.fine_tuning import fine_tune
from ml.segmenters.phase.untrained import segment
from ml.segmenters.units import regrouped
from ml.signals.motion import motion_of


class Compact(TrainableSegmenter):
    @cached_property
    def model(self) -> PhaseModel:
        return PhaseModel(network_with(self.weights, Network), shipped().calibration)

    def segment(self, recording: Recording) -> Segmentation:
        return self.segment_expecting(recording, NOTHING_KNOWN)

    def segment_expecting(self, recording: Recording, expected: Expectation) -> Segmentation:
        return self._segment(recording, expected, other_cycles=None)

    def segment_given(
        self, recording: Recording, default: Segmentation, expected: Expectation
    ) -> Segmentation:
        """The default's count gets a vote. The confidence and flags are this network's own."""
        return self._segment(recording, expected, default.cycles)

    def _segment(
        self, recording: Recording, expected: Expectation, other_cycles: int | None
    ) -> Segmentation:
        unit = self.entry.cycles_a_repetition
        kind = self.entry.kind if unit == 1 else "repetitions"  # a learned unit overrides the kind
        found = segment(motion_of(recording), self.model, kind, expected, other_cycles)
        spans = regrouped(found.spans, unit)
        return found._replace(spans=spans, alternated=found.alternated or unit == 2)

    @classmethod
    def fit(
        cls,
        run: Run,
        training: Sequence[LabelledRecording],
        validation: Sequence[LabelledRecording],
    ) -> Iterator[Candidate]:
        for exercise, profile, shared, own in fine_tune(run, training):
            for variant, network in (("for its group", shared), ("fine-tuned", own)):
                segmenter = cls.create(
                    profile.kind,
                    weights_of(network),
                    weights=size_of(network),
                    cycles_a_repetition=profile.unit,
                    layout=list(profile.places),
                )
                yield Candidate(exercise, segmenter, variant)
