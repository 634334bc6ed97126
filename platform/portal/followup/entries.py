"""What staff write down: measurements, goals and their own minutes."""

from django.db import IntegrityError, transaction
from django.utils import timezone

from portal.accounts import audit
from portal.accounts.actors import Actor, Refused
from portal.care.models import Patient
from portal.followup.models import Goal, Measure, Measurement, TimeSpent

Entry = Goal | Measurement | TimeSpent


def of(patient: Patient) -> list[Entry]:
    """Newest first."""
    found: list[Entry] = [
        *patient.goals.select_related("author", "exercise", "measure"),
        *patient.measurements.select_related("author", "measure"),
        *patient.time_spent.select_related("author"),
    ]
    return sorted(found, key=lambda entry: entry.created_at, reverse=True)


@transaction.atomic
def add(actor: Actor, patient: Patient, entry: Entry) -> None:
    assert actor.user_id
    if not isinstance(entry, Goal) and entry.day > max(patient.today, timezone.localdate()):
        raise Refused("That day has not come yet.", "day")
    entry.patient, entry.author_id = patient, actor.user_id
    entry.save()
    audit.record(actor, f"{entry._meta.model_name}.create", patient.id, entry.id)


@transaction.atomic
def remove(actor: Actor, entry: Entry) -> None:
    if not actor.is_admin and entry.author_id != actor.user_id:
        raise Refused("Only its author or an admin can remove an entry.")
    audit.record(actor, f"{entry._meta.model_name}.delete", entry.patient_id, entry.id)
    entry.delete()


def add_measure(actor: Actor, name: str, unit: str) -> None:
    try:
        with transaction.atomic():
            measure = Measure.objects.create(clinic_id=actor.clinic_id, name=name, unit=unit)
            audit.record(actor, "measure.create", object_id=measure.id)
    except IntegrityError as error:
        raise Refused("The clinic has a measure of that name.", "name") from error
