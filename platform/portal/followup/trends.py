"""A patient's range, tempo, pain and measures through time, each with its goal."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from statistics import median
from typing import Any, NamedTuple
from uuid import UUID

from portal.care.models import Patient
from portal.executions.models import standing_of
from portal.followup.models import UNITS, Goal

SOURCES = {
    "sure": "Counted",
    "reviewed": "Reviewed",
    "doubtful": "Needs review",
    "counting": "Being counted",
    "uncounted": "Not counted",
    "timed": "Timed by the phone",
    "reported": "Self-reported",
    "measured": "Measured by staff",
}
PAIN = "Pain"  # the line that a goal for pain is about
VALUE, TEMPO = "Value", "Tempo"  # the lines of a measure and of a tempo that have no side


class Point(NamedTuple):
    day: date
    value: float
    source: str  # a key of SOURCES


@dataclass
class Trend:
    key: str
    title: str
    unit: str
    goal: Goal | None
    is_said: bool = False  # its lines are then pain, fatigue and effort, and its goal is for pain
    is_simulated: bool = False
    lines: dict[str, list[Point]] = field(default_factory=dict)  # by side, or by what was reported

    def add(self, line: str, point: Point) -> None:
        self.lines.setdefault(line, []).append(point)

    @property
    def ends(self) -> list[tuple[str, Point, Point, Goal | None]]:
        """Each line's full name, its first and last point that nobody doubts, and its goal."""
        return [
            (self._name_of(line), sound[0], sound[-1], self._goal_of(line))
            for line, points in self.lines.items()
            if (sound := [point for point in points if point.source != "doubtful"])
        ]

    def _name_of(self, line: str) -> str:
        if self.is_said:
            return line
        return self.title if line in (VALUE, TEMPO) else f"{self.title}, {line.lower()}"

    def _goal_of(self, line: str) -> Goal | None:
        return None if self.is_said and line != PAIN else self.goal


def trends(patient: Patient, first: date, last: date) -> list[Trend]:
    goals = {(g.of, g.exercise_id or g.measure_id): g for g in patient.goals.order_by("created_at")}
    found: dict[object, Trend] = {}

    def trend_of(of: str, subject: UUID | None, title: str, unit: str) -> Trend:
        if (key := (of, subject)) not in found:
            found[key] = Trend(f"{of}-{subject or 'said'}", title, unit, goals.get(key))
        return found[key]

    said = trend_of(Goal.Of.PAIN, None, "Pain, fatigue and effort", "0 to 10")
    said.is_said = True
    reports = patient.reports.in_record().filter(local_date__range=(first, last))
    for report in reports.order_by("reported_at"):
        for name in ("pain", "fatigue", "effort"):
            if (value := getattr(report, name)) is not None:
                said.add(name.capitalize(), Point(report.local_date, value, "reported"))
    measurements = patient.measurements.filter(day__range=(first, last)).select_related("measure")
    for one in measurements.order_by("day", "created_at"):
        trend = trend_of(Goal.Of.MEASURE, one.measure_id, one.measure.name, one.measure.unit)
        trend.add(one.side.capitalize() or VALUE, Point(one.day, one.value, "measured"))
    values = defaultdict(list)
    for row in _sets(patient, first, last):
        source = standing_of(row.count_source, row.needs_review or row.has_doubtful_figures)
        for of, line, value in _figures(row):
            trend = trend_of(of, row.exercise, f"{row.exercise__name}: {of}", UNITS[of])
            trend.is_simulated |= row.is_simulated
            values[(of, row.exercise), line, row.local_date, source].append(value)
    for (key, line, day, source), own in values.items():
        found[key].add(line, Point(day, round(median(own), 1), source))
    return [trend for trend in found.values() if trend.lines]


def _sets(patient: Patient, first: date, last: date) -> Iterable[Any]:
    """The sets as plain rows, because a year has thousands."""
    sets = patient.executions.exercised().filter(local_date__range=(first, last))
    sets = sets.exclude(repetition_s=None)
    return sets.order_by("exercise__name", "started_at").values_list(
        *("exercise", "exercise__name", "local_date", "side", "count_source", "needs_review"),
        *("is_simulated", "range_deg", "range_place", "repetition_s", "held_s"),
        *("has_doubtful_figures", "analysis__figures"),
        named=True,
    )


def _figures(row: Any) -> list[tuple[str, str, float]]:
    """The set's range and tempo, each with its line. Each sensor's place has its own line."""
    side, figures = row.side.capitalize(), row.analysis__figures or {}
    found: list[tuple[str, str, float]] = []
    if figures.get("left_range_deg") is not None and row.side in ("", "both"):
        found += [
            (Goal.Of.RANGE, s.capitalize(), figures[f"{s}_range_deg"]) for s in ("left", "right")
        ]
    elif row.range_deg is not None:
        place = row.range_place.replace("_", " ")
        line = place.capitalize() if row.side in place else f"{side}, at the {place}"
        found.append((Goal.Of.RANGE, line, row.range_deg))
    if row.repetition_s and row.held_s is None:
        found.append((Goal.Of.TEMPO, side or TEMPO, row.repetition_s))
    return found
