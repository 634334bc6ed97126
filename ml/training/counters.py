"""Fit one segmenter to a labelled dataset, or fit several and keep the best for each exercise."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ml.core.errors import InputError
from ml.datasets.recordings import LabelledRecording, by_exercise
from ml.fitting.run import Run
from ml.model_store.card import SegmenterEntry
from ml.scoring.comparison import error
from ml.segmenters import registry
from ml.segmenters.base import TrainableSegmenter
from ml.training.validation import (
    Saved,
    ValidationResult,
    best_of,
    calibrate,
    fit_shift,
    try_default,
    validate,
)

# Shares of the time that is left. Validation gets most of what fitting leaves.
FITTING_SHARE, VALIDATION_SHARE, LIVE_SHARE = 0.88, 0.9, 0.25
# The slow fallback is tried for an exercise whose error is still this large, if it has this long.
POOR_ERROR, FALLBACK_S = 0.3, 300

Entries = dict[str, SegmenterEntry]  # by exercise


class Split(NamedTuple):
    """Recordings, some of which are held out for validation."""

    recordings: list[LabelledRecording]
    held_out: set[LabelledRecording]

    @property
    def training(self) -> list[LabelledRecording]:
        return [one for one in self.recordings if one not in self.held_out]

    @property
    def validation(self) -> list[LabelledRecording]:
        return [one for one in self.recordings if one in self.held_out]

    def where(self, is_kept: Callable[[LabelledRecording], bool]) -> "Split":
        return Split(list(filter(is_kept, self.recordings)), self.held_out)


def fit_one(
    run: Run, split: Split, by_muscle: set[LabelledRecording], segmenter: type[TrainableSegmenter]
) -> tuple[Entries, Entries]:
    """Use this segmenter however it scores. Return the entries for whole sets, and for streams."""
    split = split.where(lambda one: (one in by_muscle) == (segmenter.signal == "muscle"))
    preferred = {one.exercise: one for one in _fit(run, segmenter, split, FITTING_SHARE)}
    entries = {exercise: one.entry for exercise, one in preferred.items()}
    live = entries if segmenter.counts_live else {}
    if segmenter.is_calibrated:
        return entries, live
    with run.part(VALIDATION_SHARE):
        trials = validate(run, segmenter, list(preferred.values()), split.validation)
    of_default = try_default(run, split.training)
    return {
        exercise: calibrate(one, trials, of_default) for exercise, one in preferred.items()
    }, live


def fit_best(
    run: Run,
    split: Split,
    by_muscle: set[LabelledRecording],
    muscles: type[TrainableSegmenter],
    streaming: type[TrainableSegmenter],
    main: type[TrainableSegmenter],
    fallback: type[TrainableSegmenter],
) -> tuple[Entries, Entries]:
    """Use a trained segmenter only where it beats the default one on the validation recordings."""
    with run.part(FITTING_SHARE * len(by_muscle) / len(split.recordings)):
        entries = dict(_fit_muscles(run, muscles, split, by_muscle))
    moving = split.where(lambda one: one not in by_muscle and one.exercise not in entries)
    live = _fit(run, streaming, moving, LIVE_SHARE)
    candidates, trials = _fit_and_validate(run, main, moving)
    if poor := _poorly_segmented(trials)[: int(max(run.seconds_left, 0) / FALLBACK_S)]:
        try:
            with run.part(FALLBACK_S * len(poor) / max(run.seconds_left, 1)):
                more = _fit_and_validate(run, fallback, moving.where(lambda x: x.exercise in poor))
        except InputError as refusal:
            run.progress.notes.append(str(refusal))
        else:
            candidates, trials = candidates + more[0], trials + more[1]
    of_default = try_default(run, moving.training)
    for exercise, kind in {one.exercise: one.entry.kind for one in candidates}.items():
        if best := best_of([one for one in candidates if one.exercise == exercise], trials):
            entries[exercise] = calibrate(best, trials, of_default)
        else:
            kept = untrained_entry(kind, "nothing beat it on validation recordings")
            entries[exercise] = replace(kept, agreeing=fit_shift(of_default, prior=0))
    return entries, {one.exercise: one.entry for one in live if one.beats_default}


def untrained_entry(kind: str, why: str) -> SegmenterEntry:
    name = registry.UNTRAINED
    return SegmenterEntry(method=name, kind=kind, why=f"{name}, since {why}")


def _fit(
    run: Run, segmenter: type[TrainableSegmenter], split: Split, time_share: float
) -> list[Saved]:
    """Each candidate is saved as soon as it is fitted, so that they need not all fit in memory."""
    saved = []
    with run.part(time_share):
        fitted = segmenter.fit(run, split.training, split.validation) if split.recordings else ()
        for exercise, one, variant, beats_default in fitted:
            entry = replace(one.entry, file=run.keep_file(one.save()))
            saved.append(Saved(exercise, f"{one.name} {variant}".strip(), entry, beats_default))
            del one  # the next one may need its memory
    return saved


def _fit_and_validate(
    run: Run, segmenter: type[TrainableSegmenter], split: Split
) -> tuple[list[Saved], list[ValidationResult]]:
    candidates = _fit(run, segmenter, split, FITTING_SHARE)
    with run.part(VALIDATION_SHARE):
        return candidates, validate(run, segmenter, candidates, split.validation)


def _fit_muscles(
    run: Run, segmenter: type[TrainableSegmenter], split: Split, by_muscle: set[LabelledRecording]
) -> Iterator[tuple[str, SegmenterEntry]]:
    """Yield an entry for each exercise of which muscles count most recordings."""
    exercises = {
        exercise
        for exercise, own in by_exercise(split.recordings).items()
        if 2 * len(by_muscle.intersection(own)) > len(own)
    }
    split = split.where(lambda one: one in by_muscle and one.exercise in exercises)
    why = "the muscle search did best with its usual settings"
    for exercise, _, entry, beats_default in _fit(run, segmenter, split, 1):
        yield exercise, entry if beats_default else untrained_entry(entry.kind, why)


def _poorly_segmented(trials: Sequence[ValidationResult]) -> list[str]:
    """Return the exercises whose marks neither a candidate nor the default finds well."""
    errors: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for trial in trials:
        if trial.outcome.truth:
            errors[trial.exercise][trial.title].append(error(trial.outcome) + min(trial.gain, 0))
    return [
        exercise
        for exercise, by_title in errors.items()
        if min(sum(own) / len(own) for own in by_title.values()) > POOR_ERROR
    ]
