"""A patient's carers, and the mark on what they enter."""

from datetime import timedelta
from typing import Any, Self
from uuid import uuid4

from django.db import models
from django.utils import timezone

from portal.accounts.actors import Actor, CarerMark
from portal.accounts.models import Row
from portal.care.models.patients import Patient

LATE_FOR = timedelta(weeks=4)  # as long as a phone with no connection knows the plan


class CarerQuerySet(models.QuerySet["Carer"]):
    def visible_to(self, actor: Actor) -> Self:
        patients = Patient.objects.visible_to(actor)
        return self.filter(patient__in=patients) if actor.is_staff else self.none()

    def in_force(self) -> Self:
        return self.filter(revoked_at=None)


class Carer(Row):
    """Someone who may act for one patient. A carer of two patients has two rows.

    Each row has its own codes and keys, so a code opens only the patient for whom it was made.
    """

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="carers")
    person = models.UUIDField(default=uuid4, db_index=True)  # the same in all of one person's rows
    name = models.CharField(max_length=150)
    relationship = models.CharField(max_length=50, blank=True)
    language = models.CharField(max_length=8, choices=Patient.Language)
    revoked_at = models.DateTimeField(null=True)
    is_suspended = models.BooleanField(default=False)  # see `HashedKey`

    objects = CarerQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["patient", "person"],
                condition=models.Q(revoked_at=None),
                name="one_carer_a_person",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def may_send_late(self) -> bool:
        """Whether they were revoked so lately that their phone may still hand in what it holds."""
        return self.revoked_at is not None and timezone.now() < self.revoked_at + LATE_FOR


class MaybeByCarer(Row):
    """A row that a carer may have entered.

    It has its own copy of their name, because it may be moved to another patient and so outlive
    the carer's row.
    """

    carer_id = models.UUIDField(null=True, editable=False)
    carer_name = models.CharField(max_length=150, blank=True, editable=False)

    class Meta:
        abstract = True

    @property
    def carer(self) -> CarerMark | None:
        return CarerMark(self.carer_id, self.carer_name) if self.carer_id else None

    @carer.setter
    def carer(self, mark: CarerMark | None) -> None:
        self.carer_id, self.carer_name = mark or (None, "")


def mark_of(actor: Actor) -> dict[str, Any]:
    """The fields with which a new `MaybeByCarer` row names the actor, if they are a carer."""
    return {"carer_id": actor.carer.id, "carer_name": actor.carer.name} if actor.carer else {}
