"""`lstm`: the live network of Bevilacqua et al. 2020, fine-tuned for each exercise."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ml.core.recording import Recording, places_in
from ml.core.results import Segmentation
from ml.datasets.recordings import LabelledRecording, by_exercise
from ml.fitting.run import Run
from ml.model_store.card import VOTES
from ml.model_store.networks import network_with, size_of, weights_of
from ml.scoring.comparison import error, is_within_one
from ml.segmenters.base import Candidate, TrainableSegmenter
from ml.segmenters.streaming.cycles import cycles_in
from ml.segmenters.streaming.fine_tuning import fine_tune, prepare
from ml.segmenters.streaming.learning import TrainingSequence
from ml.segmenters.streaming.network import LiveNetwork, shipped_live
from ml.segmenters.units import layout_of, unit_of, usual_unit

MOST_TRAINING, MOST_VALIDATION = 120, 40  # recordings of one exercise
LEAST_GAIN = 0.005  # in the mean error, over the shipped network


class Lstm(TrainableSegmenter):
    classifiers = VOTES
    counts_live = True

    @cached_property
    def network(self) -> LiveNetwork:
        return network_with(self.weights, LiveNetwork)

    def segment(self, recording: Recording) -> Segmentation:
        return Segmentation(cycles_in(recording, self.network, self.entry.cycles_a_repetition))

    @classmethod
    def fit(
        cls,
        run: Run,
        training: Sequence[LabelledRecording],
        validation: Sequence[LabelledRecording],
    ) -> Iterator[Candidate]:
        held_out, simulated = by_exercise(validation), list[TrainingSequence]()
        for exercise, own in run.in_turn(by_exercise(training), "Training the live counter"):
            some = run.while_in_time(own[:MOST_TRAINING], 0.35)
            examples = [example for labelled in some if (example := prepare(labelled))]
            if not examples or run.seconds_left <= 0:
                continue
            unit = unit_of([x.cycles_found for x in examples], [len(x.spans) for x in examples])
            layouts = Counter(tuple(layout_of(example.places)) for example in examples)
            with run.part(0.8):
                network = fine_tune(run, exercise, examples, unit, simulated)
            gains, right = _validate(run, network, unit, held_out.get(exercise, []))
            segmenter = cls.create(
                own[0].kind,
                weights_of(network),
                why=f"{cls.name}, within one on {right} of {len(gains)} validation recordings",
                weights=size_of(network),
                cycles_a_repetition=unit,
                layout=list(layouts.most_common(1)[0][0]),
            )
            is_better = bool(gains and np.mean(gains) > LEAST_GAIN)
            yield Candidate(exercise, segmenter, beats_default=is_better)


def _validate(
    run: Run, network: LiveNetwork, unit: float, validation: Sequence[LabelledRecording]
) -> tuple[list[float], int]:
    """Return each recording's gain over the shipped network, and how many were within one."""
    gains, right = [], 0
    for labelled in run.while_in_time(validation[:MOST_VALIDATION], 1):
        recording = labelled.read()
        shipped_unit = usual_unit(labelled.kind, places_in(recording.sensors))
        new = labelled.outcome(cycles_in(recording, network, unit))
        old = labelled.outcome(cycles_in(recording, shipped_live(), shipped_unit))
        gains.append(error(old) - error(new))
        right += is_within_one(new)
    return gains, right
