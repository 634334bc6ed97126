from typing import Self

from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Lower

from portal.accounts.actors import Actor
from portal.accounts.models import Clinic, Row
from portal.care.library import counted_as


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
    media_path = models.CharField(max_length=255, blank=True, editable=False)  # a picture or video
    media_type = models.CharField(max_length=32, blank=True, editable=False)
    is_archived = models.BooleanField(default=False)

    objects = ExerciseQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint("clinic", Lower("code"), name="one_exercise_a_code")]

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"

    @property
    def counted_as(self) -> str:
        return counted_as(self.kind, self.pattern)


class Deviation(Row):
    """One way of doing an exercise wrongly, which therapists label and models learn."""

    exercise = models.ForeignKey(Exercise, models.CASCADE, related_name="deviations")
    code = models.CharField(max_length=100, editable=False)
    name = models.CharField(max_length=100)
    cue = models.CharField(max_length=60, blank=True)  # what the patient is told, if anything
    is_archived = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["exercise", "code"], name="one_deviation_a_code")
        ]
