"""The figures of a progress note. They are counts of what happened, and no claim for payment."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.db.models import Sum
from django.db.models.functions import TruncMonth

from portal.care.models import Exercise, Patient
from portal.followup import adherence
from portal.followup.trends import trends


@dataclass
class Work:
    """One exercise over the period. Amounts are repetitions, or seconds held, by their standing."""

    sets_asked: int = 0
    sets: int = 0
    uncounted: int = 0
    amounts: Counter[str] = field(default_factory=Counter)


def note_of(patient: Patient, first: date, last: date) -> dict[str, Any]:
    days = adherence.between(patient, first, last)
    work: dict[Exercise, Work] = defaultdict(Work)
    for task in (task for day in days for task in day.tasks):
        work[task.item.exercise].sets_asked += task.item.sets
    sets = list(
        patient.executions.filter(local_date__range=(first, last)).select_related("exercise")
    )
    for one in sets:
        if one.exercise:
            work[one.exercise].sets += one.count != 0
            work[one.exercise].uncounted += one.count is None
            work[one.exercise].amounts[one.standing] += round(
                (one.count or 0) if one.held_s is None else one.held_s
            )
    reports = list(
        patient.reports.filter(local_date__range=(first, last)).select_related("skipped")
    )
    recorded = {one.local_date for one in sets if one.fingerprint}
    heard = {one.local_date for one in sets} | {report.local_date for report in reports}
    months = patient.time_spent.filter(day__range=(first.replace(day=1), last))
    return {
        "first": first,
        "last": last,
        "days": len(days),
        "days_recorded": len(recorded),
        "days_reported": len(heard - recorded),
        "sets_asked": sum(day.asked for day in days),
        "sets_done": sum(day.done for day in days),
        "sets_reported": sum(day.reported for day in days),
        "pauses": list(dict.fromkeys(day.pause for day in days if day.pause)),
        "work": sorted(work.items(), key=lambda pair: pair[0].name),
        "trends": trends(patient, first, last),
        "worst_pain": max((r.pain for r in reports if r.pain is not None), default=None),
        "falls": sorted(report.local_date for report in reports if report.fall),
        "skips": Counter(
            r.get_skipped_because_display() for r in reports if r.skipped
        ).most_common(),
        "minutes": list(
            months.values(month=TruncMonth("day"))
            .annotate(minutes=Sum("minutes"))
            .order_by("month")
        ),
        "is_simulated": any(one.is_simulated for one in sets),
    }
