"""Assessments in the test database: typed, recorded and marked."""

from datetime import timedelta

from django.core.files.base import ContentFile
from django.utils import timezone

from ml.core.assessments import Phase
from portal.assessments import receiving
from portal.assessments.receiving import Attempt
from portal.assessments.values import Measured
from portal.corrections import assessments
from portal.executions.uploads import Upload
from tests import samples
from tests.clinics import worked

TUG_NAMES = ("stand_up", "walk_out", "turn", "walk_back", "turn_to_sit", "sit_down")


def tug_marks(start_s=1.0, end_s=13.0):
    """Six phases of equal length."""
    step_s = (end_s - start_s) / 6
    return [
        Phase(name, start_s + n * step_s, start_s + (n + 1) * step_s)
        for n, name in enumerate(TUG_NAMES)
    ]


def entered(clinic, value=12.5, test="tug", days_ago=0, duration_s=None, side="", **attempt):
    at = timezone.now() - timedelta(days_ago)
    about = Upload(files=[], patient=clinic.patient.id, started_at=at, side=side)
    actor, measured = clinic.therapist.as_actor(), Measured(value, duration_s)
    return receiving.enter(actor, about, Attempt(test=test, **attempt), measured)[0]


def recorded(clinic, content=None, test="tug", side="", **attempt):
    """One that has been analysed. By default it is of curls, which are no test."""
    file = ContentFile(content or samples.curls(), "test.csv")
    upload = Upload(files=[file], patient=clinic.patient.id, side=side)
    actor = clinic.therapist.as_actor()
    return worked(receiving.receive(actor, upload, Attempt(test=test, **attempt))[0])


def revised(clinic, one, **revision):
    return assessments.revise(clinic.therapist.as_actor(), one, assessments.Revision(**revision))


def marked(clinic):
    """A timed up and go of 12 s."""
    return revised(clinic, recorded(clinic), phases=tug_marks())
