"""An assessment as plain JSON values, under the names that the command line and the API share."""

from dataclasses import asdict
from typing import Any

from ml.core.assessments import Assessment


def assessment_report(result: Assessment) -> dict[str, Any]:
    report: dict[str, Any] = {
        "test": result.test,
        "value": result.value,
        "unit": result.unit,
        "needs_review": result.needs_review,
        "flags": [flag.code for flag in result.flags],
        "review_reasons": list(result.review_reasons),
        "warnings": list(result.warnings),
        "details": dict(result.details),
        "phases": [asdict(phase) for phase in result.phases],
    }
    if result.steps_s:
        report["steps_s"] = list(result.steps_s)
    if result.joint:
        report["joint"] = result.joint.stored()
    if result.angle:
        report["angle"] = {"time_s": list(result.angle.time_s), "deg": list(result.angle.deg)}
    return report
