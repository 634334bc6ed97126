from collections.abc import Mapping
from typing import Any, Self

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from ml.api.assessments import ClinicalTest, Options, clinical_test
from portal.accounts.models import User
from portal.care.flags import About, Flag
from portal.care.models import Patient
from portal.care.models.motions import MOTIONS
from portal.care.models.sent import IN_RECORD, WithClientId
from portal.executions.models import Activity, ActivityQuerySet, Recording

# The keys of `MOTIONS` that a test can measure. An extension is the bend that is left.
JOINTS = (
    *("knee_flexion", "knee_extension", "hip_flexion"),
    *("shoulder_flexion", "shoulder_abduction", "elbow_flexion", "elbow_extension"),
)


class Setting(models.TextChoices):
    CLINIC = "clinic", "In the clinic"
    HOME = "home", "At home"


class WalkingAid(models.TextChoices):
    NONE = "none", _("No walking aid")
    STICK = "stick", _("A stick")
    CRUTCHES = "crutches", _("Crutches or two sticks")
    WALKER = "walker", _("A walker or a frame")
    OTHER = "other", _("Another walking aid")


class ValueSource(models.TextChoices):
    ANALYSIS = "analysis", "Measured by sensor"
    MARKS = "marks", "Marked by staff"  # on the sensor's signals
    ENTERED = "entered", "Measured by staff"  # with a stopwatch, by counting or with a goniometer


class AssessmentQuerySet(ActivityQuerySet["Assessment"]):
    def sound(self) -> Self:
        """Those that count, and have a value that nobody doubts."""
        return self.filter(IN_RECORD, needs_review=False, value__isnull=False)

    def done_at_home(self) -> Self:
        return self.filter(setting=Setting.HOME)


class Assessment(Activity, WithClientId):
    """One attempt at a clinical test, with a recording or without. An unknown value is null."""

    is_assessment = True  # for the templates that show any kind of activity
    RESULT_FIELDS = ("value", "source", "phases", "details", "is_absolute", "is_estimate")

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="assessments")
    recording = models.OneToOneField(
        Recording, models.CASCADE, null=True, related_name="assessment"
    )
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # who ran it

    test = models.CharField(max_length=32)  # its name in `ml.assessments`
    joint = models.CharField(max_length=32, blank=True)  # one of `JOINTS`
    sent_as = models.CharField(max_length=80, blank=True)  # its first `subject`
    setting = models.CharField(max_length=8, choices=Setting)
    distance_m = models.FloatField(null=True)
    walking_aid = models.CharField(max_length=16, choices=WalkingAid, blank=True)
    was_accompanied = models.BooleanField(null=True)  # the patient's word that someone was there
    go_s = models.FloatField(null=True)  # when "go" was said, on the recording's clock
    reference_deg = models.FloatField(null=True)  # a goniometer's reading in the starting pose

    # The result that is shown: what staff said, or else what the newest analysis found.
    value = models.FloatField(null=True)
    unit = models.CharField(max_length=16)
    source = models.CharField(max_length=16, choices=ValueSource, blank=True)
    phases = models.JSONField(default=list)  # each has name, start_s and end_s
    details = models.JSONField(default=dict)  # further figures, such as cadence and speed
    is_absolute = models.BooleanField(default=False)  # the joint's real angle, and not an arc
    is_estimate = models.BooleanField(default=False)  # an angle from one sensor alone
    is_reviewed = models.BooleanField(default=False)  # staff gave or accepted it, so it stays

    objects = AssessmentQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["patient", "client_id"],
                condition=~Q(client_id=""),
                name="one_assessment_an_id",
            )
        ]

    @property
    def kind(self) -> ClinicalTest:
        return clinical_test(self.test)

    @property
    def subject(self) -> str:
        """What was tested. The same files sent for another subject are another assessment."""
        return f"{self.test} {self.joint} {self.side}"

    @property
    def title(self) -> str:
        joint = f"{self.side} {MOTIONS[self.joint].name.lower()}".strip() if self.joint else ""
        return f"{self.kind.title}, {joint}" if joint else self.kind.title

    @property
    def options(self) -> Options:
        """What its test is told beside the recording."""
        known: Mapping[str, Any] = {
            "distance_m": self.distance_m,
            "go_s": self.go_s,
            "joint": self.joint or None,
            "side": self.side or None,
        }
        return Options(**{name: known[name] for name in self.kind.takes if name in known})

    @property
    def analysed_as(self) -> tuple[object, ...]:
        return *super().analysed_as, self.test, self.options

    @property
    def state(self) -> tuple[object, ...]:
        # `repr`, because a page's hash takes 0 for nothing.
        result = repr(self.value), self.phases, self.source, self.flag_codes
        return *super().state, self.subject, self.options, *result

    @property
    def exercise_doubts(self) -> list[str]:
        return []  # a doubt about which test it was is settled with the value

    def _found_doubts(self) -> list[tuple[Flag, str]]:
        found = [] if self.is_reviewed else super()._found_doubts()
        return [({**flag, "about": About.COUNT}, sentence) for flag, sentence in found]
