"""Decide which result an assessment shows, and check what staff give. Nothing here saves it."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from ml.api.assessments import Phase
from ml.api.files import InputError
from portal.accounts.actors import Refused
from portal.assessments.models import DURATION, Assessment, ValueSource
from portal.care import flags
from portal.executions.marks import SLACK_S
from portal.executions.models import Analysis

MOST_MARKS = 200  # several times the stands of the fittest person's chair test
LEAST_S, MOST_S = 1, 3600  # a time outside these was typed into the wrong field


@dataclass(frozen=True)
class Measured:
    """What staff timed, counted or read. Of a walk they take the time, and may count the steps."""

    value: float | None
    duration_s: float | None = None
    is_unable: bool = False  # the patient could not do the test

    @property
    def has_figures(self) -> bool:
        return (self.value, self.duration_s) != (None, None)

    def __bool__(self) -> bool:
        return self.has_figures or self.is_unable


def take_analysis(one: Assessment, analysis: Analysis) -> None:
    """Show what the analysis found, unless staff have given or accepted a result."""
    if not one.is_reviewed:
        _show_found(one, analysis.figures)
    elif not one.is_by_staff and _found_otherwise(one.analysis, analysis):
        one.flags = flags.raised(one.flags, flags.flag("measured_otherwise"))
    one.analysis = analysis
    one.set_flags(one.flags)


def forget(one: Assessment) -> None:
    """Drop what staff said, and show the newest analysis, if there is one, with every doubt."""
    _show_found(one, one.analysis.figures if one.analysis else {})
    one.is_reviewed = one.is_result_kept = False
    kept = (flag for flag in one.flags if flag["code"] not in ("no_value", "measured_otherwise"))
    doubts = flags.settled(kept, flags.ANSWERED_BY_REVIEW, is_settled=False)
    one.set_flags(doubts if one.recording else [flags.flag("no_value"), *doubts])


def take_entered(one: Assessment, measured: Measured) -> None:
    if measured.is_unable:
        return _take_unable(one, measured)
    kind, value, duration_s = one.kind, measured.value, measured.duration_s
    if DURATION not in kind.details:
        if duration_s is not None:
            raise Refused(f"“{kind.title}” has one value, and no time beside it.", DURATION)
    elif duration_s is None or not LEAST_S <= duration_s <= MOST_S:
        raise Refused(f"Give the time that it took, from {LEAST_S} to {MOST_S} s.", DURATION)
    if value is not None:
        _check(one, value, "value")
    details = {} if duration_s is None else kind.details_for(value or 0, duration_s, one.options)
    if value is None and kind.trend not in details:
        either = f"the distance or the {kind.unit}" if kind.trend else "the value"
        raise Refused(f"Give {either}.", "value")
    one.value, one.phases, one.details, one.source = value, [], details, ValueSource.ENTERED
    one.is_absolute, one.is_estimate = one.reads_an_angle, False
    accept(one)


def _take_unable(one: Assessment, measured: Measured) -> None:
    """It scores 0 in a count that can be 0, as the 30-second chair stand's is. Else it has none."""
    if measured.has_figures:
        raise Refused("Give a result or say that they were unable, and not both.", "unable")
    one.value = 0 if one.is_a_count and one.possible[0] == 0 else None
    one.phases, one.details, one.source = [], {}, ValueSource.UNABLE
    one.is_absolute = one.is_estimate = False
    accept(one)


def take_marks(one: Assessment, phases: Sequence[Phase]) -> None:
    """Show the result that follows from staff's marks on the signals."""
    if one.analysis is None:
        raise Refused("It has no signals to mark. Enter its value instead.", "phases")
    if not 0 < len(phases) <= MOST_MARKS:
        raise Refused(f"Give 1 to {MOST_MARKS} marks, or enter the value instead.", "phases")
    if any(phase.end_s > (end_s := one.analysis.duration_s) + SLACK_S for phase in phases):
        raise Refused(f"A mark lies beyond the recording, which ends at {end_s:.1f} s.", "phases")
    if one.kind.phases_repeat:
        phases = sorted(phases, key=lambda phase: phase.start_s)
    try:
        found = one.kind.from_marks(phases, one.options, one.analysis.figures["steps_s"])
    except InputError as error:
        raise Refused(str(error), "phases") from error
    assert found.value is not None
    _check(one, found.value, "phases")
    one.value, one.details, one.source = found.value, dict(found.details), ValueSource.MARKS
    one.phases = [asdict(phase) for phase in found.phases]
    accept(one)


def accept(one: Assessment) -> None:
    """Settle the doubts about its value and its signals. Those about whose or when it is remain."""
    if not one.has_result:
        raise Refused("It has no value to accept. Mark it, enter its value or void it.", "accept")
    one.is_reviewed = True
    one.is_result_kept |= one.error is not None  # a file that cannot be read needs nobody now
    one.set_flags(flags.settled(one.flags, flags.ANSWERED_BY_REVIEW))


def follow_distance(one: Assessment) -> None:
    """Work out again what depends on the distance, such as a walk's speed."""
    if DURATION in one.details and "distance_m" in one.kind.takes:
        others = {name: value for name, value in one.details.items() if name != one.kind.trend}
        anew = one.kind.details_for(one.value or 0, one.details[DURATION], one.options)
        if one.value is None and one.kind.trend not in anew:
            raise Refused("Only the time was taken, so the distance is needed.", "distance_m")
        one.details = others | anew


def _show_found(one: Assessment, found: dict[str, Any]) -> None:
    is_unfinished = any(flag["code"] == "unfinished" for flag in one.flags)
    one.value, one.phases = None if is_unfinished else found.get("value"), found.get("phases", [])
    one.source = "" if one.value is None else ValueSource.ANALYSIS
    one.details = found.get("details", {}) if one.has_result else {}
    one.is_absolute = one.has_result and one.reads_an_angle
    one.is_estimate = (found.get("joint") or {}).get("is_estimate", False)


def _found_otherwise(before: Analysis | None, now: Analysis) -> bool:
    return before is not None and before.figures["value"] != now.figures["value"]


def _check(one: Assessment, value: float, field: str) -> None:
    (least, most), unit = one.possible, one.kind.unit
    if not least <= value <= most:
        said = f"“{one.title}” is from {least:g} to {most:g} {unit}, and this is {value:g}."
        raise Refused(said, field)
    if one.is_a_count and value != math.floor(value):
        raise Refused(f"Give a whole number of {unit}.", field)
