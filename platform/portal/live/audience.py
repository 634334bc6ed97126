"""Whether a phone, which counts by itself, should also stream its set to the server.

A stream takes four requests a second and a worker. It is worth that only if someone may watch, or
if the server has something to say that the phone has not.
"""

from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from ml.api.browser import browser_needs_help
from ml.api.recognition import KnownExercise
from portal.accounts.actors import Actor
from portal.accounts.models import Membership
from portal.care.models import Exercise, Patient
from portal.executions import references
from portal.learning.counting.cues import has_passed
from portal.learning.models import Task
from portal.learning.versions import choices

LOOKING = timedelta(minutes=10)  # after opening a page that leads to a live set
STEP = timedelta(minutes=1)  # so that most pages write nothing


def note_looking(actor: Actor) -> None:
    now = timezone.now()
    is_old = Q(looked_at=None) | Q(looked_at__lt=now - STEP)
    Membership.objects.filter(is_old, id=str(actor.membership_id)).update(looked_at=now)


def is_stream_wanted(patient: Patient, exercise: Exercise, side: str) -> bool:
    is_useful = counts_better(exercise, side) or _has_cues(patient, exercise, side)
    return is_useful or _may_be_watched(patient)


def counts_better(exercise: Exercise, side: str) -> bool:
    """Whether the server's live count is to be preferred to the phone's.

    A clinic's own live model has learned from its patients, so it is never sent to a phone.
    """
    if any(choices.with_fallbacks(exercise, Task.LIVE)):
        return True
    expected = KnownExercise(exercise.code, exercise.description, exercise.working_side(side))
    return browser_needs_help(exercise.counted_as, expected)


def _may_be_watched(patient: Patient) -> bool:
    since = timezone.now() - LOOKING
    looking = Membership.objects.working().filter(clinic_id=patient.clinic_id, looked_at__gt=since)
    own = Patient.objects.filter(id=patient.id)
    return any(own.visible_to(member.as_actor()).exists() for member in looking)


def _has_cues(patient: Patient, exercise: Exercise, side: str) -> bool:
    grader = next(choices.with_fallbacks(exercise, Task.QUALITY), None)
    is_graded = grader is not None and has_passed(exercise, grader.id)
    return is_graded or references.set_for(patient, exercise, side) is not None
