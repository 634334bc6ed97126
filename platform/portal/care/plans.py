"""What a patient is asked to do. A past day is judged by the plan in force that day."""

from collections.abc import Sequence
from datetime import date
from itertools import combinations

from django.db import transaction

from portal.accounts import audit
from portal.accounts.actors import Actor, Conflict, Refused
from portal.care.models import Exercise, Patient, Plan, PlanItem


@transaction.atomic
def prescribe(
    actor: Actor,
    patient: Patient,
    starts_on: date,
    items: Sequence[PlanItem],
    seen: int | None = None,
) -> Plan:
    """A new version. `seen` is the version that its author started from, if they may be stale."""
    Patient.objects.select_for_update(no_key=True).get(id=patient.id)
    latest = patient.plans.count()
    if seen not in (None, latest):
        raise Conflict(
            "Someone else changed this plan meanwhile. Yours is not saved yet: "
            "see theirs under Versions, and save again to replace it."
        )
    if seen is not None and starts_on < patient.today:
        raise Refused("A past day keeps the plan that it had. Choose today or later.", "starts_on")
    for one, other in combinations(items, 2):
        if one.takes(other.exercise_id, other.side) and set(one.weekdays) & set(other.weekdays):
            raise Refused(f"{one.exercise.name} is there twice for one day and side. Keep one.")
    plan = patient.plans.create(version=latest + 1, starts_on=starts_on, author_id=actor.user_id)
    for position, item in enumerate(items):
        item.plan, item.position = plan, position
    PlanItem.objects.bulk_create(items)
    audit.record(actor, "plan.create", patient.id, plan.id)
    return plan


def items_in_force(patient: Patient, day: date) -> list[PlanItem]:
    plan = patient.plans.filter(starts_on__lte=day).order_by("-version").first()
    return list(plan.items.select_related("exercise")) if plan else []


def item_for(patient: Patient, exercise: Exercise, day: date, side: str) -> PlanItem | None:
    """The item that a set of this exercise on this day answers."""
    items = items_in_force(patient, day)
    return next(
        (item for item in items if item.takes(exercise.id, side) and item.is_due(day)), None
    )
