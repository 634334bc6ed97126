"""`untrained`: the standard model, which has learned from simulation alone."""

from functools import cached_property
from typing import Self

from ml.core.expectation import NOTHING_KNOWN, Expectation
from ml.core.recording import Recording
from ml.core.results import Segmentation
from ml.model_store.networks import network_with
from ml.segmenters.base import Segmenter
from ml.segmenters.phase.model import PhaseModel, shipped
from ml.segmenters.phase.network import Network
from ml.segmenters.phase.untrained import segment
from ml.signals.motion import motion_of


class Untrained(Segmenter):
    """Uses the shipped weights, or those of a model that `reprise pretrain` wrote."""

    is_calibrated = True

    @classmethod
    def without_model(cls, kind: str) -> Self:
        segmenter = cls.create(kind)
        segmenter.model_id = shipped().id
        return segmenter

    @cached_property
    def model(self) -> PhaseModel:
        if not self.weights:
            return shipped()
        return PhaseModel(network_with(self.weights, Network), self.entry.calibration)

    def segment(self, recording: Recording) -> Segmentation:
        return self.segment_expecting(recording, NOTHING_KNOWN)

    def segment_expecting(self, recording: Recording, expected: Expectation) -> Segmentation:
        return segment(motion_of(recording), self.model, self.entry.kind, expected)
