"""Open a clinic."""

from django.db import transaction

from portal.accounts import audit
from portal.accounts.actors import Role
from portal.accounts.models import Clinic, Membership, User
from portal.care.exercises import library
from portal.care.protocols import examples


@transaction.atomic
def open_clinic(clinic: Clinic, admin: User) -> Membership:
    """Save a new clinic with its first admin and its own copy of the exercises and protocols."""
    clinic.full_clean()
    clinic.save()
    library.add_missing(clinic.id)
    examples.add_missing(clinic.id)
    member = Membership.objects.create(clinic=clinic, user=admin, role=Role.ADMIN)
    audit.record(member.as_actor(), "clinic.create", object_id=clinic.id)
    return member
