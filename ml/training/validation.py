"""Try fitted segmenters on the validation recordings, to pick one and calibrate its confidence."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, zip_longest
from typing import NamedTuple
from uuid import uuid4

import numpy as np
import scipy

from ml.datasets.recordings import LabelledRecording, by_exercise
from ml.fitting.run import Run
from ml.model_store.card import Card, SegmenterEntry
from ml.model_store.folder import Model, files_in
from ml.scoring.comparison import error, is_within_one
from ml.scoring.scores import Outcome
from ml.segmenters import registry
from ml.segmenters.base import TrainableSegmenter
from ml.segmenters.second_opinion import segment_and_compare

MOST_RECORDINGS = 40  # of one exercise
# One exercise has few validation recordings, so its gain is shrunk toward the mean gain of all
# exercises, which counts as this many more recordings.
PRIOR_RECORDINGS = 20
LEAST_GAIN = 0.005
MOST_LOST = 0.5  # summed over the exercise's own recordings; one wrong count loses more
MOST_DEFAULT_TRIALS, DEFAULT_TRIALS_SHARE = 80, 0.5  # and of the time that is left
OTHER_UNIT = 1.7  # a count this many times higher or lower
SHIFT_SPREAD = 1.0  # the standard deviation of the prior on a shift, in log-odds


class Saved(NamedTuple):
    """A candidate whose weights are in the run's scratch folder."""

    exercise: str
    title: str  # its method and variant
    entry: SegmenterEntry
    beats_default: bool = True


class ValidationResult(NamedTuple):
    """One candidate's answer for one validation recording."""

    exercise: str
    title: str
    outcome: Outcome
    gain: float  # how much smaller its error is than the default segmenter's
    confidence: float
    agrees: bool  # with the default segmenter, to within one
    # A gain from learning another unit of repetition says nothing about other exercises.
    generalises: bool = True


def validate(
    run: Run,
    segmenter: type[TrainableSegmenter],
    candidates: Sequence[Saved],
    validation: Sequence[LabelledRecording],
) -> list[ValidationResult]:
    """Try each candidate on its exercise's recordings, for as long as the time allows."""
    empty = Card(method=segmenter.name, seed=run.seed, exercises={}, people=[], recordings=[])
    scratch, trials = Model(uuid4(), empty, files_in(run.scratch)), []
    fitted = {candidate.exercise for candidate in candidates}
    groups = [own[:MOST_RECORDINGS] for x, own in by_exercise(validation).items() if x in fitted]
    # Exercises take turns, so that each has some trials if time runs out. A large network takes
    # longer to load than to run, though, so it gets its recordings in a row.
    ordered = [
        one for one in chain(*(groups if segmenter.is_large else zip_longest(*groups))) if one
    ]
    for number, labelled in enumerate(ordered):
        if run.seconds_left <= 0:
            break
        run.report(number / len(ordered), "Trying the models on validation recordings")
        recording = labelled.read()
        default = registry.default(segmenter.signal, labelled.kind).segment(recording)
        for exercise, title, entry, _ in candidates:
            if exercise == labelled.exercise:
                found, agrees = segment_and_compare(
                    registry.load(scratch, entry), recording, default
                )
                outcome = labelled.outcome(found.spans)
                gain = error(labelled.outcome(default.spans)) - error(outcome)
                same_unit = entry.cycles_a_repetition == 1
                trials.append(
                    ValidationResult(
                        exercise, title, outcome, gain, found.confidence, agrees, same_unit
                    )
                )
    return trials


def try_default(run: Run, training: Sequence[LabelledRecording]) -> list[ValidationResult]:
    """Try the default segmenter on training recordings, which it has not learned from.

    A few validation recordings may all be right by luck. These show as well how often a count that
    looks sure differs from this clinic's labels. A count in another unit is left out.
    """
    drawn = [training[index] for index in run.rng.permutation(len(training))[:MOST_DEFAULT_TRIALS]]
    trials = []
    for labelled in run.while_in_time(drawn, DEFAULT_TRIALS_SHARE):
        found = registry.default("motion", labelled.kind).segment(labelled.read())
        if labelled.count / OTHER_UNIT < len(found.spans) < labelled.count * OTHER_UNIT:
            outcome = labelled.outcome(found.spans)
            trials.append(ValidationResult("", "", outcome, 0, found.confidence, agrees=True))
    return trials


def best_of(candidates: Sequence[Saved], trials: Sequence[ValidationResult]) -> Saved | None:
    """Return the one of an exercise's candidates that gains most on the default, if any gains."""

    def gain(candidate: Saved) -> float:
        everywhere = [trial for trial in trials if trial.title == candidate.title]
        own = [trial.gain for trial in everywhere if trial.exercise == candidate.exercise]
        if sum(own) < -MOST_LOST:
            return 0.0
        overall = np.mean([trial.gain for trial in everywhere if trial.generalises] or [0])
        return float((sum(own) + PRIOR_RECORDINGS * overall) / (len(own) + PRIOR_RECORDINGS))

    best = max(reversed(candidates), key=gain)
    return best if gain(best) > LEAST_GAIN else None


def calibrate(
    candidate: Saved,
    trials: Sequence[ValidationResult],
    of_default: Sequence[ValidationResult] = (),
) -> SegmenterEntry:
    """Return its entry with the shifts in log-odds that make its confidence fit its trials."""
    exercise, title, entry, _ = candidate
    everywhere = [trial for trial in trials if trial.title == title]
    own = [trial for trial in everywhere if trial.exercise == exercise]
    others = [trial for trial in everywhere if trial.exercise != exercise] + [*of_default]

    def shift(agrees: bool, prior: float) -> float:
        for some in (others, own):  # the other exercises give the prior for this one
            prior = fit_shift([trial for trial in some if trial.agrees == agrees], prior)
        return prior

    right = sum(is_within_one(trial.outcome) for trial in own)
    return replace(
        entry,
        why=f"{title}, within one on {right} of {len(own)} validation recordings",
        agreeing=shift(True, entry.agreeing),
        differing=shift(False, entry.differing),
    )


def fit_shift(trials: Sequence[ValidationResult], prior: float) -> float:
    """The shift is never above 0, so that a few lucky recordings cannot make a count surer."""
    log_odds = scipy.special.logit(np.clip([trial.confidence for trial in trials], 1e-3, 1 - 1e-3))
    signs = np.array([1 if is_within_one(trial.outcome) else -1 for trial in trials])

    def loss(shift: float) -> float:
        penalty = ((shift - prior) / SHIFT_SPREAD) ** 2 / 2
        return float(np.logaddexp(0, -signs * (log_odds + shift)).sum() + penalty)

    return round(float(scipy.optimize.minimize_scalar(loss, bounds=(-10, 0)).x), 2) + 0.0
