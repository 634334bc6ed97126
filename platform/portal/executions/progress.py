"""What a patient did of each exercise in each session. Plain rows, since a year has thousands."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any
from uuid import UUID

from portal.care.models import Exercise, Patient, PlanItem
from portal.executions.models import standing_of


@dataclass(frozen=True)
class SessionTotal:
    """One exercise in one session. Amounts are repetitions, or seconds for a timed hold."""

    session_id: UUID
    local_date: date
    local_start: datetime
    sets: int
    sure: float
    reviewed: float
    doubtful: float
    reported: float
    uncounted_sets: int
    prescribed: int | None
    is_simulated: bool


def by_exercise(patient: Patient, first: date) -> dict[Exercise, list[SessionTotal]]:
    recent = patient.executions.sets().filter(local_date__gte=first).order_by("started_at")
    rows = recent.values_list(
        *("exercise", "plan_item", "session", "session__local_date", "session__started_at"),
        *("count", "held_s", "count_source", "needs_review", "is_simulated"),
        named=True,
    )
    grouped: dict[UUID, dict[UUID, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        grouped[row.exercise][row.session].append(row)
    items = PlanItem.objects.in_bulk({row.plan_item for row in rows})
    return {
        exercise: [_total(patient, exercise, sets, items) for sets in grouped[exercise.id].values()]
        for exercise in Exercise.objects.filter(id__in=grouped).order_by("name")
    }


def _total(
    patient: Patient, exercise: Exercise, sets: list[Any], items: dict[UUID, PlanItem]
) -> SessionTotal:
    timed = exercise.kind == Exercise.Kind.HOLD
    amounts = {"sure": 0.0, "reviewed": 0.0, "doubtful": 0.0, "reported": 0.0}
    for one in sets:
        standing = standing_of(one.count_source, one.needs_review)
        amounts[standing] += (one.held_s if timed else one.count) or 0
    asked = [
        item.sets * (item.repetitions or 1) * ((item.hold_s or 0) if timed else 1)
        for item in {items.get(one.plan_item) for one in sets}
        if item
    ]
    return SessionTotal(
        session_id=sets[0].session,
        local_date=sets[0].session__local_date,
        local_start=sets[0].session__started_at.astimezone(patient.zone),
        sets=len(sets),
        uncounted_sets=sum(one.count is None for one in sets),
        prescribed=sum(asked) or None,
        is_simulated=any(one.is_simulated for one in sets),
        **amounts,
    )
