"""The training job: train a model, score it, and decide on it. Only workers import this."""

import hashlib
import os
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from uuid import UUID

from django.db import transaction

from ml.api.files import InputError
from ml.api.results import FORMAT, Card
from ml.api.training import Progress, TrainingOptions, train_model
from portal.executions.models import Annotation
from portal.learning.evaluation.trials import score_clinic
from portal.learning.models import ModelVersion, Run, Task
from portal.learning.reviews import labels
from portal.learning.training import examples, runs
from portal.learning.training.promotion import judge
from portal.learning.versions import folders

SECONDS_A_REPORT = 1.0
TRAINING_SHARE = 0.9  # of the progress; scoring has the rest
MOST_NOTES = 100
NOTHING_YET = "There is nothing to learn from yet. Review some sets, or import a dataset."


class _Stopped(Exception):
    """The run was cancelled, or has passed to another worker."""


class _Outdated(Exception):
    """A set that the run trains on may no longer be used, so training must start again."""


class _ProgressWriter:
    def __init__(self, run: Run) -> None:
        self.mine = Run.objects.filter(id=run.id, outcome="", job__attempt=run.job.attempt)
        self.clinic_id, self.reported_at = run.clinic_id, 0.0
        self.training_set: Sequence[Annotation] = ()

    def now(self, **fields: Any) -> None:
        if not self.mine.update(**fields):
            raise _Stopped
        self.reported_at = time.monotonic()

    def check(self) -> None:
        if not labels.may_still_train_on(self.clinic_id, self.training_set):
            raise _Outdated

    def training(self, notes: list[str], progress: Progress) -> None:
        if self._is_due() or progress.share >= 1:
            self.check()
            self.now(
                doing=progress.doing[:200],
                share_done=TRAINING_SHARE * progress.share,
                stages=[asdict(stage) for stage in progress.stages],
                notes=[*notes, *progress.notes][:MOST_NOTES],
            )

    def scoring(self, share: float) -> None:
        if self._is_due():
            done = TRAINING_SHARE + (1 - TRAINING_SHARE) * share
            self.now(doing="Checking its accuracy", share_done=done)

    def _is_due(self) -> bool:
        return time.monotonic() - self.reported_at >= SECONDS_A_REPORT


def carry_out(run_id: UUID) -> Callable[[], None] | None:
    """Return the step that ends the run. After a crash, a model that was stored is reused."""
    run = Run.objects.select_related("job", "version").get(id=run_id)
    writer = _ProgressWriter(run)
    try:
        writer.now(doing="Gathering the reviews")
        version = run.version or _newest_model(run, writer)
        score_clinic(run.clinic_id, writer.scoring)
        trying = partial(writer.now, doing="Trying examples for recognising exercises")
        proposals = list(examples.proposals(run.clinic_id, trying))
    except _Stopped:
        return None
    return partial(_conclude, run, version, proposals, writer)


def _newest_model(run: Run, writer: _ProgressWriter) -> ModelVersion | None:
    while True:
        with suppress(_Outdated):
            return _trained(run, writer)
        writer.now(doing="Gathering the reviews again", share_done=0, stages=[], notes=[])


def _trained(run: Run, writer: _ProgressWriter) -> ModelVersion | None:
    """Train a new model, or return the last one if it was trained on the same reviews."""
    training_set, by_recording, notes = labels.divide(run.clinic_id)
    dataset = [labels.labelled_of(annotation) for annotation in training_set]
    inputs = [
        (str(annotation.id), labelled.person, labelled.exercise, labelled.kind)
        for annotation, labelled in zip(training_set, dataset, strict=True)
    ]
    fingerprint = hashlib.sha256(
        repr([FORMAT, run.method, run.minutes, inputs]).encode()
    ).hexdigest()
    last = ModelVersion.objects.filter(clinic_id=run.clinic_id).order_by("-number").first()
    if not training_set:
        writer.now(notes=[NOTHING_YET, *notes])
        return None
    if last and last.fingerprint == fingerprint and not (last.faults or last.is_withdrawn_from):
        writer.now(notes=[f"There is nothing new to learn from since {last}.", *notes])
        return last
    number, spare_cores = last.number + 1 if last else 1, max((os.cpu_count() or 1) - 1, 1)
    recipe = TrainingOptions(
        method=run.method, minutes=run.minutes, seed=number, threads=spare_cores
    )
    with TemporaryDirectory(prefix="reprise-model-") as folder:
        writer.training_set, watch = training_set, partial(writer.training, notes)
        try:
            card = train_model(dataset, recipe, Path(folder), watch)
        except InputError:
            writer.check()  # an erasure takes its patient's files away
            raise
        path = folders.stored(card, Path(folder), f"models/{run.clinic_id}/{card.id}")
    version = ModelVersion(
        id=card.id,
        clinic_id=run.clinic_id,
        number=number,
        method=run.method,
        path=path,
        exercises=_summary(card),
        fingerprint=fingerprint,
        by_recording=by_recording,
    )
    try:
        _store(version, training_set, writer)
    except (_Outdated, _Stopped):
        if not ModelVersion.objects.filter(path=path).exists():  # another attempt's equal model
            folders.remove(path)  # no row would lead an erasure to these weights
        raise
    run.version = version
    return version


@transaction.atomic
def _store(version: ModelVersion, training_set: list[Annotation], writer: _ProgressWriter) -> None:
    runs.lock(version.clinic_id)
    writer.check()
    version.save(force_insert=True)
    version.annotations.set(training_set)
    version.patients.set({annotation.execution.patient for annotation in training_set})
    writer.now(version=version)


def _summary(card: Card) -> dict[str, dict[str, str]]:
    summary = {code: {"method": e.method, "why": e.why} for code, e in card.exercises.items()}
    for code, entry in card.live.items():
        summary[code][Task.LIVE] = entry.why
    for code, grader in card.graders.items():
        summary[code][Task.QUALITY] = grader.why
    return summary


def _conclude(
    run: Run,
    version: ModelVersion | None,
    proposals: list[examples.Proposal],
    writer: _ProgressWriter,
) -> None:
    """A skipped run still judges the last model, for which new audits may have come."""
    outcome = Run.Outcome.TRAINED if run.version else Run.Outcome.SKIPPED
    runs.lock(run.clinic_id)
    if not writer.mine.update(outcome=outcome, share_done=1, doing=""):
        return
    examples.conclude(run, proposals)
    if version:
        version.refresh_from_db()
        judge(run, version)
        if version.is_withdrawn_from:  # while it was scored, when no other run could start
            runs.start(run.clinic_id, is_replacement=True)
