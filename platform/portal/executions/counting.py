"""The work of a count job. Only workers import this: it loads the network."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from uuid import UUID

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from ml import counting
from ml.readers import reading
from ml.reports import repetition_report, sensor_report, set_figures
from ml.signals import traces
from portal.care.library import counted_as
from portal.executions.models import Analysis, Execution
from portal.executions.results import add_analysis


def count_execution(execution_id: UUID) -> Callable[[], None]:
    """Do the slow part, and return the step that stores its result."""
    execution = Execution.objects.select_related("exercise").get(id=execution_id)
    with ExitStack() as stack:
        files = [stack.enter_context(default_storage.open(f.path)) for f in execution.files.all()]
        recording = reading.read_files(files)
    exercise = execution.exercise
    kind = counted_as(exercise.kind, exercise.pattern) if exercise else "repetitions"
    found = counting.analyse(recording, kind)
    name = f"{execution.fingerprint}-{reading.VERSION}-{traces.VERSION}.npz"
    traces_path = f"{execution.patient_id}/traces/{name}"
    analysis = Analysis(
        execution=execution,
        method=found.result.method,
        method_version=counting.VERSION,
        reader_version=reading.VERSION,
        model_id=found.model_id,
        count=found.result.count,
        confidence=found.result.confidence,
        review_reasons=found.result.review_reasons,
        warnings=found.result.warnings,
        repetitions=[repetition_report(repetition) for repetition in found.result.repetitions],
        figures=set_figures(found.result),
        curves=found.curves._asdict(),
        duration_s=recording.duration_s,
        sensors=[sensor_report(sensor) for sensor in recording.sensors],
        traces_path=default_storage.save(traces_path, ContentFile(traces.pack(recording))),
    )
    return partial(add_analysis, analysis)
