from typing import Self

from django.db import models

from portal.accounts.models import Row
from portal.care.models import Phone


class ServerKey(models.Model):
    """The portal's one VAPID key (RFC 8292). A subscription works only with the key that it saw."""

    id = models.PositiveSmallIntegerField(primary_key=True)
    private_pem = models.TextField()


class Subscription(Row):
    """Where a browser takes notifications, and the keys that encrypt them for it (RFC 8291)."""

    push_address = models.TextField()
    browser_key = models.CharField(max_length=100)
    browser_secret = models.CharField(max_length=100)

    class Meta:
        abstract = True


class PhoneSubscriptionQuerySet(models.QuerySet["PhoneSubscription"]):
    def in_force(self) -> Self:
        return self.filter(phone__revoked_at=None, phone__is_suspended=False)


class PhoneSubscription(Subscription):
    """That of a patient's own signed-in phone."""

    phone = models.OneToOneField(Phone, models.CASCADE, related_name="subscription")
    reminder_hour = models.PositiveSmallIntegerField()  # of the day's first, on the patient's clock

    objects = PhoneSubscriptionQuerySet.as_manager()
