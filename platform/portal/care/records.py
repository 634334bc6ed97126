"""Add and change patients and exercises."""

from collections.abc import Iterable

from django.db import IntegrityError, transaction

from portal.accounts import audit
from portal.accounts.actors import Actor, Refused
from portal.accounts.models import Membership
from portal.care.models import Exercise, Patient


@transaction.atomic
def save_patient(actor: Actor, patient: Patient, care_team: Iterable[Membership]) -> Patient:
    team = {member for member in care_team if member.clinic_id == actor.clinic_id}
    if patient._state.adding and actor.membership_id and not actor.is_admin:
        # Else they could not see whom they have just added.
        team.add(Membership.objects.get(id=actor.membership_id))
    action = _save(actor, patient)
    patient.care_team.set(team)
    audit.record(actor, f"patient.{action}", patient.id)
    return patient


@transaction.atomic
def save_exercise(actor: Actor, exercise: Exercise) -> Exercise:
    audit.record(actor, f"exercise.{_save(actor, exercise)}", object_id=exercise.id)
    return exercise


def _save(actor: Actor, row: Patient | Exercise) -> str:
    action = "create" if row._state.adding else "update"
    row.clinic_id = actor.clinic_id
    try:
        with transaction.atomic():
            row.save()
    except IntegrityError as error:
        kind = row._meta.verbose_name
        raise Refused(f"Another {kind} in this clinic has that code.", "code") from error
    return action
