"""What a patient is asked to do. A past day is judged by the plan in force that day."""

from collections.abc import Sequence
from datetime import date, timedelta
from uuid import UUID

from django.db import transaction

from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care.models import Exercise, Patient, Plan, PlanItem


@transaction.atomic
def prescribe(actor: Actor, patient: Patient, starts_on: date, items: Sequence[PlanItem]) -> Plan:
    Patient.objects.select_for_update().get(id=patient.id)
    plan = patient.plans.create(
        version=patient.plans.count() + 1, starts_on=starts_on, author_id=actor.user_id
    )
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
    for item in items_in_force(patient, day):
        same_side = side == item.side or "" in (side, item.side)
        if item.exercise_id == exercise.id and same_side and str(day.isoweekday()) in item.weekdays:
            return item
    return None


def sets_asked(patients: Sequence[Patient], days: int) -> dict[UUID, int]:
    """How many sets each patient's plans asked for in their last days, today included."""
    versions = Plan.objects.filter(patient__in=patients).order_by("-version")
    versions = versions.prefetch_related("items")
    asked = {}
    for patient in patients:
        own = [plan for plan in versions if plan.patient_id == patient.id]
        asked[patient.id] = sum(_sets_on(patient.today - timedelta(n), own) for n in range(days))
    return asked


def _sets_on(day: date, newest_first: list[Plan]) -> int:
    plan = next((plan for plan in newest_first if plan.starts_on <= day), None)
    items = plan.items.all() if plan else ()
    return sum(item.sets for item in items if str(day.isoweekday()) in item.weekdays)
