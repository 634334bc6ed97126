"""The interface that every segmenter has."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple, Self
from uuid import UUID

from ml.core.errors import InputError
from ml.core.expectation import Expectation
from ml.core.recording import Recording
from ml.core.results import SURE, Segmentation
from ml.model_store.card import SegmenterEntry
from ml.model_store.folder import Model, Weights, weights_file

if TYPE_CHECKING:  # a segmenter that needs no PyTorch to count must not load it
    from ml.datasets.recordings import LabelledRecording
    from ml.fitting.run import Run

Signal = Literal["motion", "muscle"]


class Segmenter(ABC):
    """Finds the repetitions in recordings of one exercise.

    `entry` holds its settings, among them the exercise's `kind`, and `weights` its learned arrays.
    """

    name: ClassVar[str]  # set from the name of its module
    signal: ClassVar[Signal] = "motion"
    # Whether its confidence can be used as it is. If not, `second_opinion` checks its answers.
    is_calibrated: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        cls.name = cls.__module__.rpartition(".")[2].replace("_", "-")

    def __init__(
        self, entry: SegmenterEntry, weights: Weights, model_id: UUID | None = None
    ) -> None:
        self.entry, self.weights, self.model_id = entry, weights, model_id

    @classmethod
    def create(cls, kind: str, weights: Weights | None = None, /, **settings: Any) -> Self:
        """Make one for this kind of exercise. `settings` are fields of `SegmenterEntry`."""
        return cls(SegmenterEntry(method=cls.name, kind=kind, **settings), weights or {})

    @classmethod
    def without_model(cls, kind: str) -> Self:
        """Make one that is ready to count with no training."""
        return cls.create(kind)

    @abstractmethod
    def segment(self, recording: Recording) -> Segmentation:
        """Return the repetitions in order, in seconds from the recording's first sample."""

    def segment_expecting(self, recording: Recording, expected: Expectation) -> Segmentation:
        """Segment a recording of whose exercise something is known. Most have no use for that."""
        return self.segment(recording)

    def segment_given(
        self, recording: Recording, default: Segmentation, expected: Expectation
    ) -> Segmentation:
        """Segment a recording in which the default segmenter has found `default`.

        Most segmenters cannot tell when they are unsure, so they take on the default's doubts.
        Nor can they tell walking or breathing from exercise, so its sure count of 0 stands.
        """
        if not default.spans and default.confidence >= SURE:
            return default
        own = self.segment_expecting(recording, expected)
        held_s = round(sum(span.end_s - span.start_s for span in own.spans), 1)
        return default._replace(
            spans=own.spans,
            confidence=min(own.confidence, default.confidence),
            flags=[*own.flags, *default.flags],
            held_s=held_s if self.entry.kind == "hold" else None,
        )

    def save(self) -> bytes:
        """Return the content of its weights file."""
        return weights_file(self.weights)

    @classmethod
    def load(cls, model: Model, entry: SegmenterEntry) -> Self:
        """Read a saved one from a model."""
        assert entry.file
        return cls(entry, model.arrays(entry.file), model.id)


class Candidate(NamedTuple):
    """A segmenter that `fit` has trained for one exercise."""

    exercise: str
    segmenter: "TrainableSegmenter"
    variant: str = ""  # tells apart several for one exercise, of which the last is preferred
    beats_default: bool = True  # False if `fit` found it no better than using no model


class TrainableSegmenter(Segmenter):
    """A segmenter that learns from labelled recordings."""

    # The classifiers that training tries for the repetitions' classes, unless the user names one.
    classifiers: ClassVar[tuple[str, ...]] = ()
    counts_live: ClassVar[bool] = False  # streams use its network too
    is_large: ClassVar[bool] = False  # its networks are slow to load, and gain from more threads

    @classmethod
    def without_model(cls, kind: str) -> Self:
        raise InputError(f"{cls.name} needs --model, a folder that `reprise train` wrote.")

    @classmethod
    @abstractmethod
    def fit(
        cls,
        run: "Run",
        training: Sequence["LabelledRecording"],
        validation: Sequence["LabelledRecording"],
    ) -> Iterator[Candidate]:
        """Yield a trained segmenter for each exercise that it could learn.

        It gets all the exercises at once, so that they can share a network. It must take its
        random numbers from `run.rng` or PyTorch, and stop when `run.seconds_left` runs out.
        """
