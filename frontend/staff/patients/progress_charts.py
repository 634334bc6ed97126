"""The charts on a patient's page. Each one's table is fetched when it is opened."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple
from uuid import UUID

from django.db.models import Min

from frontend.shared import charts
from frontend.shared.charts import Bar
from frontend.staff.patients import trend_charts
from portal.care.models import Exercise, Patient
from portal.executions.models import STANDINGS
from portal.followup import tally, trends
from portal.followup.prescriptions import seconds_held

UNITS = {"": "Repetitions", "-held": "Seconds held", "-minutes": "Minutes"}  # by a chart's suffix


class Chart(NamedTuple):
    id: str
    title: str
    unit: str
    is_simulated: bool
    figure: charts.Figure
    table: str  # the template that lists `rows`
    rows: object


def of_work(patient: Patient, first: date) -> list[Chart]:
    """One for each exercise and unit, since an exercise may once have been of another kind."""
    earliest = patient.executions.in_record().aggregate(day=Min("local_date"))["day"]
    if earliest is None:
        return []
    bars: dict[tuple[UUID, str], list[Bar]] = defaultdict(list)
    for day in tally.between(patient, max(first, earliest), patient.today):
        for exercise_id in {one.exercise_id for one in day.sets}:
            for suffix, bar in _bars(day, exercise_id).items():
                bars[exercise_id, suffix].append(bar)
    exercises = Exercise.objects.filter(id__in={id_ for id_, _ in bars}).order_by("name")
    return [
        Chart(
            id=f"progress-{exercise.id}{suffix}",
            title=f"{exercise.name}: done each day",
            unit=unit,
            is_simulated=any(bar.total.is_simulated for bar in own),
            figure=charts.progress(own, unit),
            table="patients/progress.html",
            rows=own,
        )
        for exercise in exercises
        for suffix, unit in UNITS.items()
        if (own := bars.get((exercise.id, suffix)))
    ]


def _bars(day: tally.Day, exercise_id: UUID) -> dict[str, Bar]:
    total = tally.over([day], exercise_id)
    tasks = [task for task in day.tasks if task.item.exercise_id == exercise_id]
    session_id = next(one.session_id for one in day.sets if one.exercise_id == exercise_id)
    amounts = {
        "": (total.repetitions, sum(t.asked * (t.item.repetitions or 0) for t in tasks)),
        "-held": (total.seconds_held, sum(t.asked * seconds_held(t.item) for t in tasks)),
    }
    bars = {
        suffix: Bar(day.date, session_id, total, own, asked or None)
        for suffix, (own, asked) in amounts.items()
        if own
    }
    if total.duration_s:
        minutes = {one: round(total.duration_s[one] / 60, 1) for one in STANDINGS}
        asked_s = sum(task.asked * (task.item.duration_s or 0) for task in tasks)
        bars["-minutes"] = Bar(day.date, session_id, total, minutes, round(asked_s / 60, 1) or None)
    return bars


def of_trends(patient: Patient, first: date) -> list[Chart]:
    return [
        Chart(
            id=trend.key,
            title=trend.title,
            unit=trend.unit,
            is_simulated=trend.is_simulated or patient.is_made_up,
            figure=trend_charts.figure_of(trend),
            table="patients/trend.html",
            rows=trend,
        )
        for trend in trends.trends(patient, first, patient.today)
    ]
