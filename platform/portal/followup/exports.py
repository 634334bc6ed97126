"""A patient's figures, one a row, as CSV. The FHIR bundle is made from the same rows."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple
from uuid import UUID

from ml.readers.spreadsheets import as_csv
from portal.armuse.totals import hours_of, summed
from portal.care.models import Patient
from portal.followup.trends import SOURCES


class Figure(NamedTuple):
    id: UUID  # of the set, report or measurement
    at: datetime | date
    what: str
    value: float | str | None
    unit: str
    source: str  # a key of SOURCES
    exercise: str = ""
    side: str = ""
    is_simulated: bool = False
    is_measure: bool = False  # `what` is then the clinic's own name


def figures_of(patient: Patient) -> Iterator[Figure]:
    sets = patient.executions.sets().select_related("exercise", "analysis").order_by("started_at")
    for one in sets.defer("analysis__repetitions", "analysis__curves"):
        source = "doubtful" if one.count is None else one.standing
        about = (source, one.exercise.name if one.exercise else "", one.side, one.is_simulated)
        yield Figure(one.id, one.local_start, "repetitions", one.count, "", *about)
        for what, value, unit in (
            ("time held", one.held_s, "s"),
            ("range", one.range_deg, "deg"),
            ("tempo", one.repetition_s, "s"),
            ("duration", one.analysis.duration_s if one.analysis else None, "s"),
        ):
            if value is not None:
                yield Figure(one.id, one.local_start, what, round(value, 1), unit, *about)
    for report in patient.reports.select_related("skipped").order_by("reported_at"):
        at, skipped = report.reported_at.astimezone(patient.zone), report.skipped
        said: dict[str, float | str | None] = {
            "pain": report.pain,
            "fatigue": report.fatigue,
            "effort": report.effort,
            "fall": "yes" if report.fall else None,
            "note": report.note or None,
            "doubt": " ".join(report.doubts) or None,
            "skipped": report.skipped_because or None,
        }
        for what, word in said.items():
            if word is not None:
                name, side = skipped.name if skipped else "", report.skipped_side
                yield Figure(
                    report.id, at, what, word, "", "reported", name, side, patient.is_made_up
                )
    for taken in patient.measurements.select_related("measure").order_by("day"):
        name, unit, made_up = taken.measure.name, taken.measure.unit, patient.is_made_up
        yield Figure(
            taken.id, taken.day, name, taken.value, unit, "measured", "", taken.side, made_up, True
        )


def as_table(patient: Patient) -> str:
    header = (
        "patient",
        "time",
        "what",
        "value",
        "unit",
        "source",
        "exercise",
        "side",
        "simulated",
        "id",
    )
    rows = (
        (
            *(patient.code, one.at.isoformat(), one.what, one.value, one.unit, SOURCES[one.source]),
            *(one.exercise, one.side, "yes" if one.is_simulated else "no", one.id),
        )
        for one in (*figures_of(patient), *_of_arm_use(patient))
    )
    return as_csv(header, rows)


def _of_arm_use(patient: Patient) -> Iterator[Figure]:
    for (day, side), total in summed(hours_of(patient), lambda hour: hour.local_date).items():
        if total.worn_s:
            figures = [
                ("arm: worn", total.worn_s, "s"),
                ("arm: in use, by rule", total.in_use_s, "s"),
            ]
            figures += [
                (f"arm: {kind}, by {total.by}", n, "") for kind, n in total.movements.items()
            ]
            for what, value, unit in figures:
                about = "", side, total.is_simulated
                yield Figure(patient.id, day, what, round(value), unit, "sure", *about)
