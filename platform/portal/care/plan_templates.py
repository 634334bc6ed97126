"""What a new plan starts from: the patient's last plan, a clinic's template, or an example."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Q

from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care import plans
from portal.care.models import Exercise, Patient, Plan, PlanItem, PlanTemplate
from portal.care.plans import FIELDS

Item = dict[str, Any]
USUAL_SETS = 2
# For an exercise with no usual dose of its own, by its kind.
USUAL_AMOUNTS: dict[str, Item] = {
    Exercise.Kind.HOLD: {"hold_s": 20},
    Exercise.Kind.TIMED: {"sets": 1, "duration_s": 300},
}
_THRICE_WEEKLY = {"sets": 2, "repetitions": 10, "weekdays": "135"}
EXAMPLES: dict[str, list[Item]] = {
    f"Example: {name}": [{"exercise": code, **_THRICE_WEEKLY} for code in codes]
    for name, codes in (
        ("shoulders", ("U.BS.003", "U.BS.006", "U.BS.007")),
        ("legs", ("L.BS.001", "L.BA.007", "L.BA.002")),
    )
}


class Draft(NamedTuple):
    """The next version of a patient's plan, before the therapist changes anything."""

    items: list[Item]
    starts_on: date
    after_version: int  # 0 if they have no plan yet
    exercises: dict[str, Exercise]  # those that it may hold, by code


def draft_for(actor: Actor, patient: Patient) -> Draft:
    """An archived exercise is offered only if the last plan has it."""
    last = patient.plans.order_by("version").last()
    items = as_items(list(last.items.select_related("exercise"))) if last else []
    kept = Q(is_archived=False) | Q(code__in=[item["exercise"] for item in items])
    library = Exercise.objects.visible_to(actor).filter(kept).order_by("name")
    starts_on = max(patient.today, last.starts_on) if last else patient.today
    return Draft(items, starts_on, last.version if last else 0, {e.code: e for e in library})


@transaction.atomic
def prescribe(
    actor: Actor, patient: Patient, items: list[PlanItem], starts_on: date, seen: int, template: str
) -> Plan:
    """Save a new version of the plan, and keep it as a template too if `template` names one."""
    plan = plans.prescribe(actor, patient, starts_on, items, seen)
    if template:
        save(actor, template, items)
    return plan


def offered(actor: Actor) -> dict[str, list[Item]]:
    own = PlanTemplate.objects.filter(clinic_id=actor.clinic_id).order_by("name")
    named = {template.name: template.items for template in own}
    return named | {name: items for name, items in EXAMPLES.items() if name not in named}


def usual_item(exercise: Exercise) -> Item:
    """Each of an item's `FIELDS`, with the exercise's usual dose and no side."""
    blank, dose = PlanItem(sets=USUAL_SETS), exercise.usual_dose
    item = {name: getattr(dose if hasattr(dose, name) else blank, name) for name in FIELDS}
    return item if dose else item | USUAL_AMOUNTS.get(exercise.kind, {"repetitions": 10})


def as_items(items: Sequence[PlanItem]) -> list[Item]:
    return [
        {"exercise": i.exercise.code} | {name: getattr(i, name) for name in FIELDS} for i in items
    ]


@transaction.atomic
def save(actor: Actor, name: str, items: Sequence[PlanItem]) -> None:
    """It replaces one of that name."""
    named = {"clinic_id": actor.clinic_id, "name": name}
    template, _ = PlanTemplate.objects.get_or_create(**named, defaults={"items": []})
    template.items = as_items(items)
    changes = audit.changes_in(template)
    template.save()
    audit.record(actor, "template.update", object_id=template.id, changes=changes)


@transaction.atomic
def remove(actor: Actor, template: PlanTemplate) -> None:
    changes = {"name": [template.name, None], "items": [template.items, None]}
    audit.record(actor, "template.delete", object_id=template.id, changes=changes)
    template.delete()
