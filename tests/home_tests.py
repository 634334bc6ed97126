"""Prescribed tests, and attempts at them."""

from datetime import timedelta

from django.utils import timezone

from portal.assessments import prescribing
from portal.assessments.models import Assessment
from portal.care import clearances
from portal.care.models import PrescribedTest


def prescribed_test(clinic, test="tug", **fields):
    """By default it is done at home every week, from today."""
    usual = {"is_at_home": True, "every_days": 7, "starts_on": clinic.patient.today}
    new = PrescribedTest(patient=clinic.patient, test=test, **usual | fields)
    prescribing.prescribe(clinic.therapist.as_actor(), new)
    return new


def cleared(clinic, test="tug", **fields):
    clearances.clear(clinic.therapist.as_actor(), clinic.patient, [test], **fields)
    return clearances.in_force(clinic.patient)[test]


def attempted(clinic, test="tug", hours_ago=0, **fields):
    at = timezone.now() - timedelta(hours=hours_ago)
    fields = {"setting": "home", "value": 12.5, "unit": "s", **fields}
    one = Assessment(patient=clinic.patient, test=test, started_at=at, **fields)
    one.set_clock(at, clinic.patient.zone)
    one.save()
    return one
