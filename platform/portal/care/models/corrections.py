from django.db import models

from portal.accounts.models import User
from portal.care.models.carers import MaybeByCarer
from portal.care.models.patients import Patient


class Correction(MaybeByCarer):
    """Who mended something in a patient's record, and why. It is never changed, only followed."""

    class Action(models.TextChoices):
        CHANGE = "change", "Changed"
        VOID = "void", "Voided"
        RESTORE = "restore", "Restored"
        CONFIRM = "confirm", "Confirmed"

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="corrections")
    kind = models.CharField(max_length=32)  # of what was mended: its table, such as `execution`
    subject_id = models.UUIDField(db_index=True)
    action = models.CharField(max_length=8, choices=Action)
    changes = models.JSONField(default=dict)  # for each field that changed, [before, after]
    reason = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # or the patient
