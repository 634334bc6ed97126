from django.db import models

from portal.accounts.models import HashedKey, Row
from portal.care.models.carers import Carer
from portal.care.models.patients import Patient


class SignInCode(Row):
    """Lets one phone in, once. Only a keyed hash is kept, until it is used or revoked."""

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="codes")
    carer = models.ForeignKey(Carer, models.CASCADE, null=True, related_name="codes")
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()


class Phone(HashedKey):
    """A browser in which a patient, or their carer, has signed in. Its key is in a cookie."""

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="phones")
    carer = models.ForeignKey(Carer, models.CASCADE, null=True, related_name="phones")
