"""Open a clinic."""

from django.db import transaction

from portal.accounts import audit
from portal.accounts.actors import Role
from portal.accounts.models import Clinic, Membership, User
from portal.care.library import LIBRARY
from portal.care.models import Exercise


@transaction.atomic
def open_clinic(clinic: Clinic, admin: User) -> Membership:
    """Save a new clinic with its first admin and its own copy of the exercise library."""
    clinic.full_clean()
    clinic.save()
    Exercise.objects.bulk_create(
        Exercise(
            clinic=clinic,
            body_area=entry.body_area,
            pattern=entry.pattern,
            sensor_places=list(entry.sensor_places),
            **entry._asdict(),
        )
        for entry in LIBRARY
    )
    member = Membership.objects.create(clinic=clinic, user=admin, role=Role.ADMIN)
    audit.record(member.as_actor(), "clinic.create", object_id=clinic.id)
    return member
