import secrets
from datetime import date
from typing import Self
from zoneinfo import ZoneInfo

from django.core.validators import RegexValidator
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Lower
from django.utils import timezone

from portal.accounts.actors import Actor
from portal.accounts.models import Clinic, HashedKey, Membership, Row, User, validate_time_zone
from portal.care.library import counted_as

FOLDS = 60  # divides evenly into 2, 3, 4, 5, 6 or 10 groups


class Side(models.TextChoices):
    LEFT = "left"
    RIGHT = "right"
    BOTH = "both"


def draw_fold() -> int:
    return secrets.randbelow(FOLDS)


class PatientQuerySet(models.QuerySet["Patient"]):
    def visible_to(self, actor: Actor) -> Self:
        patients = self.filter(clinic_id=actor.clinic_id)
        if actor.is_admin:
            return patients
        if actor.is_staff:
            return patients.filter(care_team__id=actor.membership_id)
        if actor.device_id:
            return patients.filter(loans__device_id=actor.device_id, loans__ended_at=None)
        return self.none()


class Patient(Row):
    class Cohort(models.TextChoices):
        PATIENT = "patient"
        HEALTHY = "healthy", "Healthy volunteer"

    class Language(models.TextChoices):
        ENGLISH = "en"
        ITALIAN = "it"

    clinic = models.ForeignKey(Clinic, models.PROTECT, related_name="patients", editable=False)
    code = models.CharField(max_length=40)
    name = models.CharField(max_length=150)
    time_zone = models.CharField(max_length=64, validators=[validate_time_zone])
    language = models.CharField(max_length=8, choices=Language, default=Language.ENGLISH)
    affected_side = models.CharField(max_length=8, choices=Side, blank=True)
    cohort = models.CharField(max_length=16, choices=Cohort, default=Cohort.PATIENT)
    care_team = models.ManyToManyField(Membership, related_name="patients", blank=True)
    consents_to_training = models.BooleanField(default=False)
    # Drawn once, so that a person stays on one side of every split for training and scoring.
    fold = models.PositiveSmallIntegerField(default=draw_fold, editable=False)
    is_made_up = models.BooleanField(default=False, editable=False)
    is_imported = models.BooleanField(default=False, editable=False)  # with a labelled set
    is_archived = models.BooleanField(default=False)

    objects = PatientQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint("clinic", Lower("code"), name="one_patient_a_code")]

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def today(self) -> date:
        return timezone.now().astimezone(self.zone).date()


class DeviceQuerySet(models.QuerySet["Device"]):
    def visible_to(self, actor: Actor) -> Self:
        """A device's key reaches its holder's data, so a lent device is seen as its holder is."""
        if not actor.is_staff:
            return self.none()
        others = Loan.objects.filter(ended_at=None).exclude(
            patient__in=Patient.objects.visible_to(actor)
        )
        return self.filter(clinic_id=actor.clinic_id).exclude(id__in=others.values("device"))


class Device(Row):
    clinic = models.ForeignKey(Clinic, models.PROTECT, related_name="devices", editable=False)
    name = models.CharField(max_length=100)

    objects = DeviceQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name


class DeviceKey(HashedKey):
    device = models.ForeignKey(Device, models.CASCADE, related_name="keys")


class Loan(Row):
    device = models.ForeignKey(Device, models.PROTECT, related_name="loans")
    patient = models.ForeignKey(Patient, models.CASCADE, related_name="loans")
    started_at = models.DateTimeField(default=timezone.now)
    ended_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["device"], condition=Q(ended_at=None), name="one_holder_at_a_time"
            ),
            models.CheckConstraint(
                condition=Q(ended_at__gte=F("started_at")), name="loan_in_order"
            ),
        ]


class ExerciseQuerySet(models.QuerySet["Exercise"]):
    def visible_to(self, actor: Actor) -> Self:
        return self.filter(clinic_id=actor.clinic_id)


class Exercise(Row):
    class BodyArea(models.TextChoices):
        UPPER = "upper", "Upper body"
        LOWER = "lower", "Lower body"
        TRUNK = "trunk"
        FULL = "full", "Full body"

    class Pattern(models.TextChoices):
        SYMMETRIC = "BS", "Both sides together"
        ALTERNATED = "BA", "Sides in turn"
        LEFT = "ML", "Left side only"
        RIGHT = "MR", "Right side only"
        ONE_SIDE = "MO", "One side at a time"
        BREATHING = "RE"
        STATIC = "ST"

    class Category(models.TextChoices):
        MOBILITY = "mobility"
        COORDINATION = "coordination"
        CORE = "core", "Balance and core stability"
        STRENGTH = "strength"
        STRETCHING = "stretching"
        BREATHING = "breathing"

    class Kind(models.TextChoices):
        REPETITIONS = "repetitions"
        HOLD = "hold", "Timed hold"
        UNSENSED = "unsensed", "Done without sensors"

    clinic = models.ForeignKey(Clinic, models.PROTECT, related_name="exercises", editable=False)
    code = models.CharField(
        max_length=40,
        validators=[RegexValidator(r"\A\w[\w.\-]*\Z", "Use letters, digits, dots and dashes.")],
    )
    name = models.CharField(max_length=150)
    kind = models.CharField(max_length=16, choices=Kind, default=Kind.REPETITIONS)
    body_area = models.CharField(max_length=16, choices=BodyArea)
    pattern = models.CharField(max_length=2, choices=Pattern)
    category = models.CharField(max_length=16, choices=Category, blank=True)
    equipment = models.CharField(max_length=150, blank=True)
    sensor_places = models.JSONField(default=list, blank=True)  # empty means any
    instructions = models.TextField(blank=True, max_length=4000)
    precautions = models.TextField(blank=True, max_length=4000)
    is_archived = models.BooleanField(default=False)

    objects = ExerciseQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint("clinic", Lower("code"), name="one_exercise_a_code")]

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"

    @property
    def counted_as(self) -> str:
        return counted_as(self.kind, self.pattern)


class Plan(Row):
    """One version of what a patient is asked to do. A change makes a new row."""

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="plans")
    version = models.PositiveIntegerField()
    starts_on = models.DateField()
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["patient", "version"], name="one_plan_a_version")
        ]


class PlanItem(Row):
    plan = models.ForeignKey(Plan, models.CASCADE, related_name="items")
    position = models.PositiveSmallIntegerField(default=0)
    exercise = models.ForeignKey(Exercise, models.PROTECT, related_name="+")
    sets = models.PositiveSmallIntegerField(default=1)
    repetitions = models.PositiveSmallIntegerField(null=True)
    hold_s = models.PositiveSmallIntegerField(null=True)
    load = models.CharField(max_length=60, blank=True)  # "2 kg", "red band"
    side = models.CharField(max_length=8, choices=Side, blank=True)
    weekdays = models.CharField(max_length=7, default="1234567")  # ISO: 1 is Monday

    class Meta:
        ordering = ["position"]
