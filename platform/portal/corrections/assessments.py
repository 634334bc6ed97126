"""Correct what an assessment was and what it measured. `activities` corrects whose and when."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction

from ml.api.assessments import Phase
from portal.accounts import audit
from portal.accounts.actors import Actor, Conflict, Refused
from portal.assessments import receiving, values
from portal.assessments.models import Assessment, ValueSource
from portal.assessments.values import Measured
from portal.care import history
from portal.care.models import Correction
from portal.corrections import activities
from portal.corrections.changes import MEANWHILE, Change
from portal.executions import results

VOIDED = "This has been voided. Restore it before you correct it."
MEASURED_AS = ("subject", "reference_deg", "movement")  # no analysis outlives a change of these
ONE_RESULT = "Give one of a value, marks and whether it is accepted."


@dataclass(frozen=True, kw_only=True)
class Revision:
    """What staff say of an assessment. What they leave out stays as it is."""

    # By field: the test, joint, side, setting, distance, walking aid, reference angle or movement.
    described: Mapping[str, Any] = field(default_factory=dict)
    measured: Measured | None = None
    phases: Sequence[Phase] | None = None
    is_accepted: bool | None = None  # False goes back to what the sensors gave, with its doubts
    reason: str = ""

    @property
    def is_empty(self) -> bool:
        return self == Revision(reason=self.reason)


def correct(actor: Actor, seen: Assessment, change: Change, revision: Revision) -> Assessment:
    """Make both corrections or neither."""
    if revision.is_empty:
        return activities.correct(actor, seen, change)
    if change.is_void:
        raise Refused("Void it or correct it, and not both at once.", "void")
    _apply(copy(seen), revision)  # on a copy, so that a refusal leaves no moved files behind
    with transaction.atomic():
        return revise(actor, activities.correct(actor, seen, change), revision)


@transaction.atomic
def revise(actor: Actor, seen: Assessment, revision: Revision) -> Assessment:
    """Apply the revision, unless the assessment has changed since it was `seen`."""
    one = activities.locked(seen)
    if one.state != seen.state:
        raise Conflict(MEANWHILE)
    if one.voided_at:
        raise Conflict(VOIDED)
    before = copy(one)
    _apply(one, revision)
    activities.check_for_twin(one)
    one.save()
    if one.recording and one.analysed_as != before.analysed_as:
        results.replace_job(one.recording)
        one.refresh_from_db(fields=["is_result_kept"])
    if changes := _changes(before, one):
        history.note(actor, one.patient_id, one, Correction.Action.CHANGE, changes, revision.reason)
    elif one.flag_codes != before.flag_codes:
        accepted = {"result": [one.result_in_words] * 2}
        history.note(actor, one.patient_id, one, Correction.Action.CONFIRM, accepted)
    return one


def _apply(one: Assessment, revision: Revision) -> None:
    if [revision.measured, revision.phases, revision.is_accepted].count(None) < 2:
        raise Refused(ONE_RESULT)
    if revision.described:
        _describe(one, revision.described)
    if revision.measured is not None:
        values.take_entered(one, revision.measured)
    elif revision.phases is not None:
        values.take_marks(one, revision.phases)
    elif revision.is_accepted:
        values.accept(one)
    elif revision.is_accepted is False:
        if one.recording is None:
            raise Refused("It has no recording to go back to. Void it instead.", "accept")
        values.forget(one)


def _describe(one: Assessment, described: Mapping[str, Any]) -> None:
    """A result is dropped with the test that it was of. What staff measured fits another side."""
    before = copy(one)
    one.test = described.get("test", one.test)
    receiving.drop_unused(one)
    for name, value in described.items():
        setattr(one, name, value)
    receiving.check(one)
    receiving.check_clearance(one)
    is_other = any(getattr(one, name) != getattr(before, name) for name in MEASURED_AS)
    if is_other:
        one.analysis = None
    if one.test != before.test or (is_other and not one.is_by_staff):
        values.forget(one)
    elif one.source == ValueSource.ENTERED and one.joint != before.joint:
        values.take_entered(one, Measured(one.value))  # which checks it for that joint
    elif one.distance_m != before.distance_m:
        values.follow_distance(one)


def _changes(before: Assessment, after: Assessment) -> audit.Changes:
    was, now = _in_words(before), _in_words(after)
    changes = {name: [was[name], now[name]] for name in now if was[name] != now[name]}
    if before.phases and after.phases and before.phases != after.phases:
        changes["marks"] = [_marks_only_in(before, after), _marks_only_in(after, before)]
    return changes


def _marks_only_in(one: Assessment, other: Assessment) -> str:
    own = (phase for phase in one.phases if phase not in other.phases)
    return ", ".join("{start_s:g}\N{EN DASH}{end_s:g} s".format_map(phase) for phase in own)


def _in_words(one: Assessment) -> dict[str, Any]:
    return {
        "test": one.title,
        "setting": one.get_setting_display().lower(),
        "distance": one.distance_m and f"{one.distance_m:g} m",
        "walking_aid": one.aid_in_words,
        "starting_angle": one.reference_deg,
        "movement": one.movement_in_words,
        "result": one.result_in_words,
    }
