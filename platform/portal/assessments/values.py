"""Decide which value an assessment shows. Nothing here saves it."""

from portal.assessments.models import Assessment, ValueSource
from portal.executions.models import Analysis


def take_analysis(one: Assessment, analysis: Analysis) -> None:
    """Show what the analysis found, unless staff have given or accepted a value."""
    one.analysis = analysis
    if not one.is_reviewed:
        found = analysis.figures
        one.value, one.phases, one.details = found["value"], found["phases"], found["details"]
        if any(flag["code"] == "unfinished" for flag in one.flags):
            one.value, one.details = None, {}
        one.source = "" if one.value is None else ValueSource.ANALYSIS
    one.set_flags(one.flags)
