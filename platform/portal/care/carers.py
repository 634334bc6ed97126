"""Give a relative leave to act for a patient, and take it away. `phones` signs them in."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from portal.accounts import audit
from portal.accounts.actors import Actor, Refused
from portal.care.models import Carer, Patient


@transaction.atomic
def add(
    actor: Actor, patient: Patient, name: str, relationship: str = "", same_as: Carer | None = None
) -> Carer:
    """With `same_as`, this is a person who already cares for another of the clinic's patients."""
    assert actor.is_staff
    if Patient.objects.select_for_update(no_key=True).get(id=patient.id).is_archived:
        raise Refused("An archived patient can have no carer.")
    new = Carer(patient=patient, name=name, relationship=relationship, language=patient.language)
    if same_as:
        new.person, new.name, new.language = same_as.person, same_as.name, same_as.language
    if any(one.name.casefold() == new.name.casefold() for one in patient.carers.in_force()):
        raise Refused("This patient already has a carer of that name.", "name")
    new.save()
    audit.record(actor, "carer.create", patient.id, new.id)
    return new


def rows_of_person(actor: Actor, carer: Carer) -> QuerySet[Carer]:
    """A row for each patient whom this person cares for, among those whom the actor may see."""
    return Carer.objects.visible_to(actor).in_force().filter(person=carer.person)


@transaction.atomic
def revoke(actor: Actor, carer: Carer) -> None:
    """Their phones stay signed in, only so that they can hand in what was made before now."""
    carer = Carer.objects.select_for_update(no_key=True).get(id=carer.id)
    if carer.revoked_at is None:
        carer.revoked_at, carer.is_suspended = timezone.now(), False
        carer.save(update_fields=["revoked_at", "is_suspended"])
        carer.codes.all().delete()
        audit.record(actor, "carer.revoke", carer.patient_id, carer.id)


@transaction.atomic
def revoke_person(actor: Actor, carer: Carer) -> bool:
    """Revoke them for all whom the actor may see. Return whether that was all of their patients."""
    for one in rows_of_person(actor, carer).order_by("id"):
        revoke(actor, one)
    return not Carer.objects.in_force().filter(person=carer.person).exists()


def revoke_all(actor: Actor, patient: Patient) -> None:
    for carer in patient.carers.in_force():
        revoke(actor, carer)


@transaction.atomic
def save_language(actor: Actor, language: str) -> None:
    """The carer's own. It changes nothing for the patient."""
    assert actor.carer
    Carer.objects.filter(id=actor.carer.id).update(language=language)
    audit.record(actor, "carer.update", actor.patient_id, actor.carer.id)
