from django.db import models

from portal.accounts.models import Clinic, Row
from portal.jobs.models import Job


class Erasure(Row):
    """That a patient was erased, or is being. Its id is the one that they had."""

    clinic = models.ForeignKey(Clinic, models.PROTECT, related_name="+")
    job = models.OneToOneField(Job, models.SET_NULL, null=True, related_name="+")
