"""Correct a number that a person mistyped: a patient's own count, or a blind audit."""

from django.db import transaction
from django.utils import timezone

from portal.accounts import audit
from portal.accounts.actors import Actor, Conflict
from portal.care import history
from portal.care.models import Correction
from portal.executions import results
from portal.executions.models import Annotation, CountSource, Execution
from portal.followup import monitoring
from portal.learning.reviews.relabelling import withdraw

NOT_DONE = "The patient says that they did not do it."
NOT_DONE_BY_CARER = "The carer says that the patient did not do it."


@transaction.atomic
def correct_self_report(actor: Actor, seen: Execution, count: int, held_s: float | None) -> None:
    """A count of 0 takes the set back. Sending the same again changes nothing.

    A set that the phone timed becomes self-reported once the patient changes its amount.
    """
    execution = results.locked(seen)
    if not execution.is_unmeasured:
        raise Conflict("Only a set done without a sensor, and not yet reviewed, can be changed.")
    if actor.carer and actor.carer != execution.carer:
        raise Conflict("A carer can change only a set that they entered.")
    if execution.voided_at:
        return
    if count == 0:
        reason = NOT_DONE_BY_CARER if actor.carer else NOT_DONE
        execution.voided_at, execution.void_reason = timezone.now(), reason
        execution.save(update_fields=["voided_at", "void_reason"])
        history.note(actor, execution.patient_id, execution, Correction.Action.VOID, None, reason)
        monitoring.reconsider(execution.patient)
        return
    execution.count, execution.held_s = count, held_s
    if changes := audit.changes_in(execution, ["count", "held_s"]):
        execution.count_source = CountSource.PATIENT
        execution.save(update_fields=["count", "held_s", "count_source"])
        history.note(actor, execution.patient_id, execution, Correction.Action.CHANGE, changes)


def audit_of(execution: Execution) -> Annotation | None:
    """The blind audit by which the counter is scored on this set."""
    return (
        execution.annotations.filter(purpose=Annotation.Purpose.AUDIT).order_by("revision").last()
    )


@transaction.atomic
def correct_audit(
    actor: Actor, seen: Execution, *, count: int, held_s: float | None = None, reason: str
) -> None:
    """Replace a mistyped blind audit with an ordinary review.

    Whoever corrects it has seen the counter's answer, so the new count cannot score the counter.
    The set can be drawn again for someone who has not seen it.
    """
    execution = results.locked(seen)
    if (mistyped := audit_of(execution)) is None:
        raise Conflict("This set's blind audit has already been corrected.")
    withdraw(execution, execution.annotations.filter(purpose=Annotation.Purpose.AUDIT))
    revision = execution.annotations.count()
    results.annotate_count(actor, execution, revision=revision, count=count, held_s=held_s)
    changes: audit.Changes = {"blind_audit": [mistyped.count, count]}
    if held_s != mistyped.held_s:
        changes["held_s"] = [mistyped.held_s, held_s]
    history.note(actor, execution.patient_id, execution, Correction.Action.CHANGE, changes, reason)
