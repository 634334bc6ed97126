"""A patient's range, tempo, pain and measures through time, each with its goal."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from statistics import median
from typing import NamedTuple

from portal.care.models import Patient
from portal.executions.models import Execution
from portal.followup.models import UNITS, Goal

SOURCES = {
    "sure": "Counted",
    "reviewed": "Reviewed",
    "doubtful": "Needs review",
    "reported": "Self-reported",
    "measured": "Measured by staff",
}


class Point(NamedTuple):
    day: date
    value: float
    source: str  # a key of SOURCES


@dataclass
class Trend:
    title: str
    unit: str
    goal: Goal | None
    is_said: bool = False  # its lines are then pain, fatigue and effort, and its goal is for pain
    is_simulated: bool = False
    lines: dict[str, list[Point]] = field(default_factory=dict)  # by side, or by what was reported

    def add(self, line: str, point: Point) -> None:
        self.lines.setdefault(line, []).append(point)

    @property
    def ends(self) -> list[tuple[str, Point, Point]]:
        """Each line's first and last point that nobody doubts."""
        sound = {n: [p for p in own if p.source != "doubtful"] for n, own in self.lines.items()}
        return [(name, points[0], points[-1]) for name, points in sound.items() if points]


def trends(patient: Patient, first: date, last: date) -> list[Trend]:
    goals = {(g.of, g.exercise_id or g.measure_id): g for g in patient.goals.order_by("created_at")}
    said = Trend("Pain, fatigue and effort", "0 to 10", goals.get((Goal.Of.PAIN, None)), True)
    for report in patient.reports.filter(local_date__range=(first, last)).order_by("reported_at"):
        for name in ("pain", "fatigue", "effort"):
            if (value := getattr(report, name)) is not None:
                said.add(name.capitalize(), Point(report.local_date, value, "reported"))
    found: dict[object, Trend] = {"said": said}
    measurements = patient.measurements.filter(day__range=(first, last)).select_related("measure")
    for one in measurements.order_by("day", "created_at"):
        goal = goals.get((Goal.Of.MEASURE, one.measure_id))
        trend = found.setdefault(one.measure_id, Trend(one.measure.name, one.measure.unit, goal))
        trend.add(one.side.capitalize() or "Value", Point(one.day, one.value, "measured"))
    sets = patient.executions.filter(local_date__range=(first, last)).exclude(repetition_s=None)
    sets = sets.select_related("exercise", "analysis").defer(
        "analysis__repetitions", "analysis__curves"
    )
    values = defaultdict(list)
    for execution in sets.order_by("exercise__name", "started_at"):
        for of, line, value in _figures(execution):
            assert execution.exercise
            title, unit = f"{execution.exercise.name}: {of}", UNITS[of]
            key = (of, execution.exercise_id)
            found.setdefault(
                key, Trend(title, unit, goals.get(key))
            ).is_simulated |= execution.is_simulated
            values[key, line, execution.local_date, execution.standing].append(value)
    for (key, line, day, source), own in values.items():
        found[key].add(line, Point(day, round(median(own), 1), source))
    return [trend for trend in found.values() if trend.lines]


def _figures(execution: Execution) -> list[tuple[str, str, float]]:
    """A range is of one sensor, so each place has a line of its own."""
    side, figures = (
        execution.side.capitalize(),
        execution.analysis.figures if execution.analysis else {},
    )
    found: list[tuple[str, str, float]] = []
    if figures.get("left_range_deg") is not None and execution.side in ("", "both"):
        found += [
            (Goal.Of.RANGE, s.capitalize(), figures[f"{s}_range_deg"]) for s in ("left", "right")
        ]
    elif execution.range_deg is not None:
        place = execution.range_place.replace("_", " ")
        line = place.capitalize() if execution.side in place else f"{side}, at the {place}"
        found.append((Goal.Of.RANGE, line, execution.range_deg))
    if execution.repetition_s and execution.held_s is None:
        found.append((Goal.Of.TEMPO, side or "Tempo", execution.repetition_s))
    return found
