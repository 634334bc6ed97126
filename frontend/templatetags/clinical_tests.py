"""The template tags that list a patient's prescribed tests, and word a test for the patient."""

from django import template
from django.urls import reverse

from portal.assessments import instructions, prescribing, schedule
from portal.care.models import PrescribedTest

register = template.Library()
register.simple_tag(schedule.of_patient, name="scheduled_tests")
register.filter("test_name", instructions.name_of)
register.filter("particulars", instructions.particulars_of)
register.filter("interval", instructions.interval_of)
register.filter("result_in_words", instructions.result_of)


@register.simple_tag
def run_url(one: PrescribedTest) -> str:
    """The staff's page for running it, with its joint, side or distance filled in."""
    query = {name: value for name in prescribing.SUBJECT if (value := getattr(one, name))}
    return reverse("run-test", args=[one.patient_id], query=query)
