from datetime import date, timedelta
from typing import Self

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import Q

from portal.accounts.actors import Actor
from portal.accounts.models import Clinic, Row, User
from portal.care.models.patients import Patient

MOST_WEEKS = 104


class Named(Row):
    """Something whose name the patient reads."""

    name = models.CharField(max_length=100)
    name_it = models.CharField("Name in Italian", max_length=100, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @property
    def names(self) -> dict[str, str]:
        return {"en": self.name, "it": self.name_it or self.name}


class ProtocolQuerySet(models.QuerySet["Protocol"]):
    def visible_to(self, actor: Actor) -> Self:
        return self.filter(clinic_id=actor.clinic_id) if actor.is_staff else self.none()


class Protocol(Named):
    """A course of plans, each due some weeks after a patient's surgery or onset date."""

    clinic = models.ForeignKey(
        Clinic, models.PROTECT, related_name="protocols", editable=False, db_index=False
    )
    about = models.TextField(max_length=1000, blank=True)  # for staff: whom it is for
    example = models.CharField(max_length=40, blank=True, editable=False)  # the file it came from
    approved_by = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", editable=False
    )
    approved_at = models.DateTimeField(null=True, editable=False)
    is_archived = models.BooleanField(default=False)

    objects = ProtocolQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["clinic", "name"], name="one_protocol_a_name")
        ]

    @property
    def is_unchecked(self) -> bool:
        """Whether it is a model-written example that nobody in the clinic has approved."""
        return bool(self.example) and self.approved_at is None

    @property
    def course(self) -> list["Phase"]:
        """Its phases in order, without those that were removed."""
        return [phase for phase in self.phases.all() if not phase.is_removed]


class PhaseQuerySet(models.QuerySet["Phase"]):
    def visible_to(self, actor: Actor) -> Self:
        return self.filter(protocol__in=Protocol.objects.visible_to(actor))


class Phase(Named):
    """One step of a protocol. Its `items` are like a template's."""

    protocol = models.ForeignKey(Protocol, models.CASCADE, related_name="phases", editable=False)
    weeks = models.PositiveSmallIntegerField(validators=[MaxValueValidator(MOST_WEEKS)])
    criteria = models.TextField(max_length=1000, blank=True)  # what staff check before it starts
    items = models.JSONField(default=list)
    is_removed = models.BooleanField(default=False)  # the row stays, since plans may point to it

    objects = PhaseQuerySet.as_manager()

    class Meta:
        ordering = ["weeks"]
        constraints = [
            models.UniqueConstraint(
                fields=["protocol", "weeks"], condition=Q(is_removed=False), name="one_phase_a_week"
            )
        ]

    @property
    def number(self) -> int:
        return 1 + sum(phase.weeks < self.weeks for phase in self.protocol.course)

    def due_on(self, patient: Patient) -> date | None:
        return patient.onset_on + timedelta(weeks=self.weeks) if patient.onset_on else None
