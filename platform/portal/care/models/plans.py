from datetime import date
from typing import Any, Literal
from uuid import UUID

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import get_language

from ml.api.exercises import Limit
from portal.accounts.models import Clinic, Row, User
from portal.care.models.exercises import Exercise
from portal.care.models.motions import MOTIONS
from portal.care.models.patients import Patient, Side
from portal.care.models.protocols import Phase


def _within(least: int, most: int) -> list[Any]:
    return [MinValueValidator(least), MaxValueValidator(most)]


def _optional(least: int, most: int) -> "models.PositiveSmallIntegerField[int | None, int | None]":
    return models.PositiveSmallIntegerField(null=True, blank=True, validators=_within(least, most))


class Plan(Row):
    """One version of what a patient is asked to do. A change makes a new row."""

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="plans")
    version = models.PositiveIntegerField()
    starts_on = models.DateField()
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    phase = models.ForeignKey(Phase, models.PROTECT, null=True, related_name="plans")
    # These are copies, so that a later edit of the protocol changes no plan. Names go by language.
    phase_number = models.PositiveSmallIntegerField(null=True)
    phase_names = models.JSONField(default=dict)
    protocol_names = models.JSONField(default=dict)
    # If not, a guided session may reorder the exercises, so that the phone is moved less.
    is_order_fixed = models.BooleanField(default=False, db_default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["patient", "version"], name="one_plan_a_version")
        ]

    @property
    def phase_name(self) -> str:
        return _in_active_language(self.phase_names)

    @property
    def protocol_name(self) -> str:
        return _in_active_language(self.protocol_names)


def _in_active_language(names: dict[str, str]) -> str:
    return names.get((get_language() or "en")[:2]) or names.get("en", "")


class PlanItem(Row):
    plan = models.ForeignKey(Plan, models.CASCADE, related_name="items")
    position = models.PositiveSmallIntegerField(default=0)
    exercise = models.ForeignKey(Exercise, models.PROTECT, related_name="+")
    sets = models.PositiveSmallIntegerField(default=1, validators=_within(1, 20))  # each time
    repetitions = _optional(1, 500)
    hold_s = _optional(1, 600)
    duration_s = _optional(5, 7200)  # of one set, in place of repetitions
    times_a_day = models.PositiveSmallIntegerField(default=1, validators=_within(1, 12))
    rest_s = _optional(0, 600)  # between sets
    tempo_s = _optional(1, 30)  # for one repetition, out and back, without its hold
    load = models.CharField(max_length=60, blank=True)  # "2 kg", "red band"
    side = models.CharField(max_length=8, choices=Side, blank=True)
    weekdays = models.CharField(  # ISO: 1 is Monday
        max_length=7,
        default="1234567",
        validators=[RegexValidator(r"\A1?2?3?4?5?6?7?\Z", "Give days from 1 to 7, in order.")],
    )
    motion = models.CharField(max_length=32, blank=True)  # the key in `MOTIONS` of the two ranges
    reach_deg = _optional(0, 180)
    limit_deg = _optional(0, 180)  # not to be passed
    note = models.CharField(max_length=500, blank=True)  # for the patient
    # The easier or harder variant that it replaced on its plan's first day.
    swapped_from = models.ForeignKey(
        Exercise, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["position"]

    @property
    def sets_a_day(self) -> int:
        return self.sets * self.times_a_day

    @property
    def needs_side(self) -> bool:
        """Whether its exercise is done with one side, which the plan chooses."""
        return self.exercise.pattern == Exercise.Pattern.ONE_SIDE

    @property
    def working_side(self) -> Literal["left", "right"] | None:
        """The one side that works. None if both do, or if nobody has said which."""
        return self.exercise.working_side(self.side)

    @property
    def limit(self) -> Limit | None:
        """Its range not to pass, which its pictures keep within."""
        if self.limit_deg is None:
            return None
        return Limit(self.motion, self.limit_deg * (-1 if MOTIONS[self.motion].counts_down else 1))

    @property
    def is_held(self) -> bool:
        """Whether a set is judged by its seconds held."""
        is_only_held = bool(self.hold_s) and not (self.repetitions or self.duration_s)
        return is_only_held or self.exercise.kind == Exercise.Kind.HOLD

    @property
    def is_timed(self) -> bool:
        """Whether the patient's phone times a set, in place of feeling it.

        To a phone on one limb, the other side's hold looks like rest, so holds in turn are timed.
        """
        is_unfelt = not self.exercise.phone_can_feel
        if self.hold_s and self.is_held:
            return is_unfelt or self.exercise.changes_sides(self.side)
        return bool(self.duration_s or (self.repetitions and is_unfelt))

    def is_due(self, day: date) -> bool:
        return str(day.isoweekday()) in self.weekdays

    def takes(self, exercise_id: UUID | None, side: str) -> bool:
        """Whether a set of that exercise and side answers it."""
        return self.exercise_id == exercise_id and (side == self.side or "" in (side, self.side))


class PlanTemplate(Row):
    """A plan to start from. Its `items` have a plan item's fields, and name exercises by code."""

    clinic = models.ForeignKey(Clinic, models.PROTECT, related_name="+", db_index=False)
    name = models.CharField(max_length=100)
    items = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["clinic", "name"], name="one_template_a_name")
        ]
