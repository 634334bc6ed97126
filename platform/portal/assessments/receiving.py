"""Take in an attempt at a test: a recording of it, or a value that staff measured."""

from dataclasses import dataclass, replace

from django.db.models import Q

from ml.api.assessments import clinical_test
from ml.api.files import InputError
from portal.accounts.actors import Actor, Refused
from portal.assessments.models import JOINTS, Assessment, Setting
from portal.care import clearances
from portal.care.flags import flag
from portal.care.models import Side
from portal.executions import uploads
from portal.executions.attribution import Attribution
from portal.executions.models import Purpose, Recording
from portal.executions.uploads import Upload
from portal.jobs.models import Queue


@dataclass(frozen=True, kw_only=True)
class Attempt:
    """Which test was done, and how. Its patient, time and side are the `Upload`'s."""

    test: str
    joint: str = ""
    setting: str = ""  # by default the clinic if staff send it, and else the patient's home
    distance_m: float | None = None
    walking_aid: str = ""
    was_accompanied: bool | None = None
    go_s: float | None = None
    reference_deg: float | None = None


def receive(
    actor: Actor, upload: Upload, attempt: Attempt, queue: str = Queue.ANALYSIS
) -> tuple[Assessment, bool]:
    """Take in a recording of a test. Return its assessment, and whether that is new."""
    new = _described(actor, upload, attempt)
    as_now = Q(assessment__test=new.test, assessment__joint=new.joint, assessment__side=new.side)
    is_same = as_now | Q(assessment__sent_as=new.subject)
    upload = replace(upload, purpose=Purpose.TEST, side=new.side, same_if=is_same)

    def add_assessment(recording: Recording, whose: Attribution) -> None:
        new.id, new.recording = recording.id, recording
        uploads.describe(new, upload, whose)
        if new.setting == Setting.HOME:
            told = clearances.flags_for(new.patient, new.kind, new.started_at, new.was_accompanied)
            new.set_flags([*told, *new.flags])
        twins = whose.patient.assessments.filter(recording__fingerprint=upload.fingerprint)
        if twin := twins.filter(voided_at=None).first():
            new.set_flags([*new.flags, flag("also_another_test", other=twin.title)])
        new.save(force_insert=True)

    recording, is_new = uploads.receive_recording(actor, upload, add_assessment, queue)
    return recording.assessment, is_new


def check(one: Assessment) -> None:
    """Refuse a description that does not fit its test. Nothing is saved."""
    try:
        test = clinical_test(one.test)
    except InputError as error:
        raise Refused(str(error), "test") from error
    for name, words in (("joint", "joint"), ("distance_m", "distance"), ("go_s", "time of “go”")):
        if getattr(one, name) not in (None, "") and name not in test.takes:
            raise Refused(f"“{test.title}” takes no {words}.", name)
    if "joint" in test.takes:
        if one.joint not in JOINTS:
            raise Refused(f"Say which joint was measured: {', '.join(JOINTS)}.", "joint")
        if one.side not in (Side.LEFT, Side.RIGHT):
            raise Refused("Say whether the left or the right side was measured.", "side")
    try:
        test.check_options(one.options)
    except InputError as error:
        raise Refused(str(error)) from error


def _described(actor: Actor, upload: Upload, attempt: Attempt) -> Assessment:
    new = Assessment(**vars(attempt), side=upload.side if attempt.joint else "")
    check(new)
    new.setting = attempt.setting or (Setting.CLINIC if actor.is_staff else Setting.HOME)
    new.unit, new.sent_as, new.author_id = new.kind.unit, new.subject, actor.user_id
    return new
