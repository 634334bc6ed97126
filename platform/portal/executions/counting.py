"""What was found in a recording, as a row."""

import hashlib

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from ml import counting
from ml.readers import reading
from ml.reports import repetition_report, sensor_report, set_figures
from ml.signals import traces
from ml.signals.recording import Recording
from portal.executions.models import Analysis, Execution


def analysis_of(execution: Execution, recording: Recording, found: counting.Found) -> Analysis:
    """The row, not yet saved. The signals that its page draws are stored now."""
    read_as = repr([execution.layout, *execution.files.values_list("name", flat=True)])
    how = hashlib.sha256(read_as.encode()).hexdigest()[:12]
    name = f"{execution.fingerprint}-{how}-{reading.VERSION}-{traces.VERSION}.npz"
    traces_path = f"{execution.patient_id}/traces/{name}"
    return Analysis(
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
