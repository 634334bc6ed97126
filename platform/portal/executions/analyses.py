"""Turn what the counter found in a set into a row."""

from ml.api.analysis import COUNTER_VERSION, CountedSet
from ml.api.files import READER_VERSION
from ml.api.files import Recording as Signals
from ml.api.results import repetition_report, sensor_report, set_figures
from portal.executions import files
from portal.executions.angles.shown import measured_as
from portal.executions.models import Analysis, Execution


def analysis_of(execution: Execution, signals: Signals, found: CountedSet) -> Analysis:
    """The row is not saved yet, but the file that its chart draws from is."""
    assert execution.recording
    edges_s = execution.stretch if execution.is_part else ()
    return Analysis(
        recording=execution.recording,
        execution=execution,
        method=found.result.method,
        method_version=COUNTER_VERSION,
        reader_version=READER_VERSION,
        model_id=found.model_id,
        count=None if found.is_unknown else found.result.count,
        confidence=found.result.confidence,
        matches_exercise=found.result.matches_exercise,
        signature=found.signature and found.signature.stored(),
        flags=[flag.stored() for flag in found.result.flags],
        review_reasons=found.result.review_reasons,
        warnings=found.result.warnings,
        repetitions=[repetition_report(repetition) for repetition in found.result.repetitions],
        figures=set_figures(found.result) | {"measured_as": measured_as(execution)},
        curves=found.curves._asdict() | {"joint": found.joint_curves},
        duration_s=signals.duration_s,
        sensors=[sensor_report(sensor) for sensor in signals.sensors],
        traces_path=files.store_traces(execution.recording, signals, edges_s),
    )
