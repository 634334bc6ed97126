from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from portal.accounts.models import Row
from portal.care.models.exercises import Exercise
from portal.care.models.patients import Patient, Side


class Report(Row):
    """What a patient says. Pain, fatigue and effort run from 0 to 10, and are null if not given."""

    class Reason(models.TextChoices):
        PAIN = "pain", _("It hurts")
        UNWELL = "unwell", _("I feel unwell")
        TIRED = "tired", _("I am too tired")
        TIME = "time", _("I have no time")
        UNSURE = "unsure", _("I do not know how")
        OTHER = "other", _("Another reason")

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="reports", db_index=False)
    client_id = models.CharField(max_length=100, blank=True)
    reported_at = models.DateTimeField()
    local_date = models.DateField()
    doubts = models.JSONField(default=list)  # about its time or its owner
    pain = models.PositiveSmallIntegerField(null=True)
    fatigue = models.PositiveSmallIntegerField(null=True)
    effort = models.PositiveSmallIntegerField(null=True)
    fall = models.BooleanField(default=False)
    note = models.TextField(blank=True)
    skipped = models.ForeignKey(Exercise, models.PROTECT, null=True, related_name="+")
    skipped_side = models.CharField(max_length=8, choices=Side, blank=True)
    skipped_because = models.CharField(max_length=16, choices=Reason, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["patient", "client_id"], condition=~Q(client_id=""), name="one_report_an_id"
            )
        ]
        indexes = [models.Index(fields=["patient", "local_date"], name="report_by_day")]
