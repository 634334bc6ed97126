"""Count with the model in use, or the last good one. Only workers import this."""

import logging
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from uuid import UUID

from django.core.files.storage import default_storage
from django.db import transaction

from ml import counting
from ml.errors import InputError, ModelError
from ml.models.card import UNTRAINED
from ml.models.folder import Model, open_model
from ml.signals.recording import Recording
from portal.care.models import Exercise
from portal.executions.counting import analysis_of
from portal.executions.layouts import read_or_ask
from portal.executions.models import Execution
from portal.executions.results import add_analysis
from portal.learning import choices
from portal.learning.models import ModelVersion

log = logging.getLogger(__name__)


def count_execution(execution_id: UUID) -> Callable[[], None]:
    """Do the slow part, and return the step that stores its result."""
    execution = Execution.objects.select_related("exercise").get(id=execution_id)
    recording = read_or_ask(execution)
    found = _found(recording, execution.exercise)
    return partial(add_analysis, analysis_of(execution, recording, found))


def count_past(exercise_id: UUID) -> None:
    """Each set is stored as it is counted, so a second attempt goes on where the first stopped."""
    exercise = Exercise.objects.get(id=exercise_id)
    version = next(choices.line_of(exercise), None)
    fresh = {"analysis__model_id": version.id} if version else {"analysis__method": UNTRAINED}
    past = exercise.executions.exclude(analysis=None)
    stale = past.exclude(analysis__method_version=counting.VERSION, **fresh).order_by("-started_at")
    for execution_id in list(stale.values_list("id", flat=True)):
        try:
            count_execution(execution_id)()
        except InputError as error:  # it keeps the count that it has
            log.warning("Execution %s was not counted again: %s", execution_id, error)


def opened(version: ModelVersion) -> Model:
    def content(name: str) -> bytes:
        with default_storage.open(f"{version.path}/{name}") as file:
            return bytes(file.read())

    model = open_model(content)
    if model.id != version.id:
        raise ModelError("The model is damaged: its folder holds another model.")
    return model


def note_fault(version: ModelVersion, code: str, fault: str) -> None:
    """For one exercise, since each has weights of its own. An empty `fault` clears it."""
    if version.faults.get(code, "") != fault:
        with transaction.atomic():
            row = ModelVersion.objects.select_for_update(no_key=True).get(id=version.id)
            row.faults = {key: text for key, text in (row.faults | {code: fault}).items() if text}
            row.save(update_fields=["faults"])
        if fault:
            log.error("%s (%s) cannot be used. %s", version, version.id, fault)


def _found(recording: Recording, exercise: Exercise | None) -> counting.Found:
    if exercise is None:
        return counting.analyse(recording)
    for version in choices.line_of(exercise):
        try:
            found = counting.analyse(recording, exercise.counted_as, opened(version), exercise.code)
        except ModelError as error:
            note_fault(version, exercise.code, str(error))
            warning = f"{version} could not be used, so an earlier counter was. {error}"
            recording = replace(recording, warnings=(*recording.warnings, warning))
        else:
            note_fault(version, exercise.code, "")
            return found
    return counting.analyse(recording, exercise.counted_as)
