"""Measure a recording of a test. Only workers import this."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial

from django.db import transaction

from ml.api.assessments import ASSESSMENT_VERSION
from ml.api.files import READER_VERSION
from ml.api.files import Recording as Signals
from ml.api.results import sensor_report
from portal.assessments import values
from portal.assessments.models import Assessment
from portal.executions import files, results
from portal.executions.models import Analysis, Recording


def assess(recording: Recording, signals: Signals) -> Callable[[], None]:
    """Do the slow part, and return the step that stores its result."""
    one = recording.assessment
    found = one.kind.assess(signals, one.options)
    analysis = Analysis(
        recording=recording,
        method=one.test,
        method_version=ASSESSMENT_VERSION,
        reader_version=READER_VERSION,
        flags=[flag.stored() for flag in found.flags],
        review_reasons=found.review_reasons,
        warnings=found.warnings,
        figures={
            "value": found.value,
            "phases": [asdict(phase) for phase in found.phases],
            "details": dict(found.details),
            "steps_s": found.steps_s,
            "joint": found.joint and found.joint.stored(),
        },
        curves={"angle": found.angle._asdict()} if found.angle else {},
        duration_s=signals.duration_s,
        sensors=[sensor_report(sensor) for sensor in signals.sensors],
        traces_path=files.store_traces(recording, signals),
    )
    return partial(_store, one, analysis)


@transaction.atomic
def _store(seen: Assessment, analysis: Analysis) -> None:
    one = results.locked(seen)
    if one.analysed_as != seen.analysed_as:
        return  # it was corrected meanwhile, and another job analyses it as it now is
    analysis.save()
    values.take_analysis(one, analysis)
    one.save()
