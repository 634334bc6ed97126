"""The charts on a patient's page. Each one's table is fetched when it is opened."""

from datetime import date
from typing import NamedTuple

from frontend import figures, trend_figures
from portal.care.models import Exercise, Patient
from portal.executions import progress
from portal.followup import trends


class Chart(NamedTuple):
    id: str
    title: str
    unit: str
    is_simulated: bool
    figure: figures.Figure
    table: str  # the template that lists `rows`
    rows: object


def of_sessions(patient: Patient, first: date) -> list[Chart]:
    charts = []
    for exercise, totals in progress.by_exercise(patient, first).items():
        unit = "Seconds held" if exercise.kind == Exercise.Kind.HOLD else "Repetitions"
        charts.append(
            Chart(
                id=f"progress-{exercise.id}",
                title=f"{exercise.name}: done in each session",
                unit=unit,
                is_simulated=any(total.is_simulated for total in totals),
                figure=figures.progress(totals, unit),
                table="patients/progress.html",
                rows=totals,
            )
        )
    return charts


def of_trends(patient: Patient, first: date) -> list[Chart]:
    return [
        Chart(
            id=trend.key,
            title=trend.title,
            unit=trend.unit,
            is_simulated=trend.is_simulated or patient.is_made_up,
            figure=trend_figures.figure_of(trend),
            table="patients/trend.html",
            rows=trend,
        )
        for trend in trends.trends(patient, first, patient.today)
    ]
