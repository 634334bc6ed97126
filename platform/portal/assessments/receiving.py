"""Take in an attempt at a test: a recording of it, or a value that staff measured."""

from dataclasses import dataclass, replace

from django.db import transaction
from django.db.models import Q

from ml.api.assessments import ClinicalTest, clinical_test
from ml.api.exercises import find
from ml.api.files import InputError
from ml.api.joints import motion_named, motion_of
from portal.accounts import audit
from portal.accounts.actors import Actor, Conflict, Refused
from portal.assessments import values
from portal.assessments.models import JOINTS, Assessment, Setting
from portal.assessments.values import Measured
from portal.care import clearances
from portal.care.flags import flag
from portal.care.models import Patient, Side
from portal.executions import uploads
from portal.executions.attribution import Attribution, attribute
from portal.executions.models import Purpose, Recording
from portal.executions.uploads import Upload
from portal.jobs.models import Queue

# The fields that only some tests take, with their names in `Options` and in words.
OPTIONS = {
    "joint": ("joint", "joint"),
    "distance_m": ("distance_m", "distance"),
    "go_s": ("go_s", "time of “go”"),
    "reference_deg": ("references", "starting angle"),
    "movement": ("exercise", "movement"),
}
SAME_ENTRY = ("started_at", "value", "details", "source", "sent_as")
IMPOSSIBLE_TIME = "That time cannot be right: it is in the future, or before 2001."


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
    movement: str = ""


def receive(
    actor: Actor,
    upload: Upload,
    attempt: Attempt,
    queue: str = Queue.ANALYSIS,
    measured: Measured | None = None,
) -> tuple[Assessment, bool]:
    """Take in a recording of a test. Return its assessment, and whether that is new.

    What staff `measured` meanwhile is shown in the place of what the sensors give.
    """
    new = _described(actor, upload, attempt)
    if measured:
        values.take_entered(new, measured)
    is_same = new.as_recorded | Q(assessment__sent_as=new.subject)
    upload = replace(upload, purpose=Purpose.TEST, side=new.side, same_if=is_same)

    def add_assessment(recording: Recording, whose: Attribution) -> None:
        new.id, new.recording = recording.id, recording
        uploads.describe(new, upload, whose)
        check_clearance(new)
        twins = whose.patient.assessments.filter(recording__fingerprint=upload.fingerprint)
        if twin := twins.filter(voided_at=None).first():
            new.set_flags([*new.flags, flag("also_another_test", other=twin.title)])
        new.save(force_insert=True)

    recording, is_new = uploads.receive_recording(actor, upload, add_assessment, queue)
    return recording.assessment, is_new


@transaction.atomic
def enter(
    actor: Actor, about: Upload, attempt: Attempt, measured: Measured
) -> tuple[Assessment, bool]:
    """Take in what staff measured. Return its assessment, and whether that is new.

    `about` has no files. A repeat is known by its `client_id`, or else by its time and result.
    """
    assert actor.is_staff
    new = _described(actor, about, attempt)
    whose = attribute(actor, about.patient, about.started_at)
    if whose.flags:  # a typed time is a slip, which its author can mend at once
        raise Refused(IMPOSSIBLE_TIME, "started_at")
    uploads.describe(new, replace(about, side=new.side), whose)
    values.take_entered(new, measured)
    new.client_id = about.client_id
    uploads.lock(whose.patient)
    if earlier := _entered_before(actor, new):
        audit.record(actor, "assessment.read", earlier.patient_id, earlier.id)
        return earlier, False
    new.save(force_insert=True)
    changes = {"result": [None, f"{new.title}: {new.result_in_words}"]}
    audit.record(actor, "assessment.create", new.patient_id, new.id, changes)
    return new, True


def check_clearance(one: Assessment, is_moved: bool = False) -> None:
    """Flag it for its patient, time, place and test as they now are.

    A flag that staff have answered stays so, unless it `is_moved` to another patient.
    """
    wanted = []
    if one.recording and one.setting == Setting.HOME:
        wanted = clearances.flags_for(one.patient, one.kind, one.started_at, one.was_accompanied)
    had = {old["code"]: old for old in one.flags if not is_moved}
    others = (old for old in one.flags if old["code"] not in clearances.FLAG_CODES)
    one.set_flags([*(had.get(new["code"], new) for new in wanted), *others])


def takes(test: ClinicalTest, field: str) -> bool:
    """Whether the test uses one of the fields in `OPTIONS`."""
    return OPTIONS[field][0] in test.takes


def drop_unused(one: Assessment) -> None:
    """Empty the fields that its test has no use for, once it has become another test."""
    test = _test_of(one)
    for field in OPTIONS:
        if not takes(test, field):
            setattr(one, field, getattr(Attempt, field))
    if not test.allows_aid:
        one.walking_aid = ""


def check(one: Assessment) -> None:
    """Refuse a description that does not fit its test, and fill in what follows from it."""
    test = _test_of(one)
    for field, (_, words) in OPTIONS.items():
        if getattr(one, field) not in (None, "") and not takes(test, field):
            raise Refused(f"“{test.title}” takes no {words}.", field)
    one.unit, one.side = test.unit, one.side if one.joint else ""
    if takes(test, "joint"):
        one.joint = _joint_of(one)
        if one.side not in (Side.LEFT, Side.RIGHT):
            raise Refused("Say whether the left or the right side was measured.", "side")
    if one.movement:
        one.movement = _movement_of(one)
    try:
        test.check_options(one.options)
    except InputError as error:
        raise Refused(str(error)) from error


def _movement_of(one: Assessment) -> str:
    if not (exercise := find(one.movement)):
        raise Refused("The library has no exercise with that code.", "movement")
    if not (own := motion_of(exercise)) or motion_named(own) != motion_named(one.joint):
        raise Refused(f"“{exercise.name}” does not measure that joint's angle.", "movement")
    return exercise.code


def _test_of(one: Assessment) -> ClinicalTest:
    try:
        return clinical_test(one.test)
    except InputError as error:
        raise Refused(str(error), "test") from error


def _joint_of(one: Assessment) -> str:
    """A joint alone means its flexion."""
    name = one.joint.replace("-", "_")
    for joint in (name, f"{name}_flexion"):
        if joint in JOINTS:
            return joint
    raise Refused(f"Say which joint was measured: {', '.join(JOINTS)}.", "joint")


def _described(actor: Actor, upload: Upload, attempt: Attempt) -> Assessment:
    new = Assessment(**vars(attempt), side=upload.side, author_id=actor.user_id)
    check(new)
    new.setting = attempt.setting or (Setting.CLINIC if actor.is_staff else Setting.HOME)
    new.sent_as = new.subject
    return new


def _entered_before(actor: Actor, new: Assessment) -> Assessment | None:
    theirs = Assessment.objects.filter(Q(patient=new.patient) | Q(sent_for=new.patient_id))
    if not new.client_id:
        same = {name: getattr(new, name) for name in SAME_ENTRY}
        return theirs.filter(patient=new.patient, recording=None, voided_at=None, **same).first()
    for earlier in theirs.filter(client_id=new.client_id):
        if earlier.sent_for not in (None, new.patient_id):  # it was moved here with another's id
            theirs.filter(id=earlier.id).update(client_id=earlier.unique_client_id)
        elif earlier.sent_as != new.sent_as:
            raise Conflict("That client_id was already used for another test.", "client_id")
        elif not Patient.objects.visible_to(actor).filter(id=earlier.patient_id).exists():
            raise Conflict(uploads.MOVED, "client_id")
        else:
            return earlier
    return None
