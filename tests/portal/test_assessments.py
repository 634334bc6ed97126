"""Clinical tests: taking them in, correcting them, and what the record then shows."""

import pytest
from django.core.files.base import ContentFile

from portal.assessments.receiving import Attempt, receive
from portal.executions.uploads import Upload
from tests import samples
from tests.clinics import worked

pytestmark = pytest.mark.django_db


def test_what_was_not_the_test_has_no_value_and_waits_for_review(clinic):
    upload = Upload(files=[ContentFile(samples.curls(2), "a.csv")], patient=clinic.patient.id)
    one, _ = receive(clinic.admin.as_actor(), upload, Attempt(test="tug"))
    one = worked(one)
    assert (one.status, one.value, one.needs_review) == ("done", None, True)
    assert receive(clinic.admin.as_actor(), upload, Attempt(test="tug")) == (one, False)
    other, is_new = receive(clinic.admin.as_actor(), upload, Attempt(test="walk"))
    assert (is_new, other.flag_codes) == (True, ["also_another_test"])
