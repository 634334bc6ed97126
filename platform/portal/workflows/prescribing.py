"""Prescribe, and keep the alerts about phases right."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction

from portal.accounts.actors import Actor
from portal.care import plans
from portal.care.models import Patient, Phase, Plan, PlanItem
from portal.followup import phases


@transaction.atomic
def prescribe(
    actor: Actor,
    patient: Patient,
    starts_on: date,
    items: Sequence[PlanItem],
    seen: int | None = None,
    phase: Phase | None = None,
) -> Plan:
    """As `plans.prescribe`. Confirming a phase answers the alert that it is due."""
    plan = plans.prescribe(actor, patient, starts_on, items, seen, phase)
    phases.check([patient])
    return plan
