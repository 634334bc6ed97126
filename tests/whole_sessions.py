"""A short whole session, and a patient whose plan it follows."""

from datetime import timedelta
from functools import cache

from django.core.files.base import ContentFile
from django.utils import timezone

from ml.api.exercises import find
from ml.api.files import write_csv
from ml.api.simulation import Bout, SensorSetup, SessionSet, simulate_session
from portal.care import plans
from portal.care.models import Exercise, PlanItem
from portal.executions.models import Purpose
from portal.executions.uploads import Upload, receive_whole_session
from tests.clinics import work_off

CURL, KNEE = "elbow-curl", "knee-extension-seated"
SETS = ((CURL, 5), (KNEE, 6), (CURL, 4))


@cache
def simulated(sets=SETS):
    done = [SessionSet(find(code), "left", Bout(n, 2, pause_s=0.4), rest_s=20) for code, n in sets]
    return simulate_session(done, wearing=SensorSetup(("left_wrist", "left_ankle"), 20))


@cache
def content(sets=SETS):
    return write_csv(simulated(sets).recording)


def true_edges(sets=SETS):
    return [(marks[0].start_s, marks[-1].end_s) for marks in simulated(sets).marks]


def planned(clinic, *codes, patient=None):
    patient = patient or clinic.patient
    exercises = Exercise.objects.filter(clinic=patient.clinic, code__in=codes or (CURL, KNEE))
    items = [PlanItem(exercise=one, sets=2, repetitions=5, side="left") for one in exercises]
    plans.prescribe(clinic.admin.as_actor(), patient, patient.today - timedelta(5), items)


def yesterday_at_noon(patient):
    return timezone.now().astimezone(patient.zone).replace(hour=12) - timedelta(1)


def split_up(clinic, file=None):
    """A whole session of yesterday's whose sets have been found."""
    upload = Upload(
        files=[ContentFile(file or content(), "session.csv")],
        purpose=Purpose.WHOLE_SESSION,
        patient=clinic.patient.id,
        started_at=yesterday_at_noon(clinic.patient),
    )
    whole = receive_whole_session(clinic.admin.as_actor(), upload)[0]
    work_off()
    return type(whole).objects.get(id=whole.id)


def counting(whole):
    """Its sets that are not voided, in order, once every job is done."""
    work_off()
    return list(whole.recording.executions.filter(voided_at=None).order_by("start_s"))


def summary(whole):
    return tuple((one.exercise and one.exercise.code, one.count) for one in counting(whole))
