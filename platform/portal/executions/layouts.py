"""Ask staff how to read a file that does not explain itself, and remember it for its device."""

from django.db import transaction
from django.utils import timezone

from ml.errors import InputError
from ml.readers.layouts import Layout, Unclear
from ml.signals.recording import Recording
from portal.accounts import audit
from portal.accounts.actors import Actor, Refused
from portal.executions import results
from portal.executions.models import Execution, ExecutionQuerySet
from portal.executions.recordings import question_about, recording_of


def read_or_ask(execution: Execution) -> Recording:
    """With the newest answer for a file of the same shape, if this one needs one."""
    try:
        return recording_of(execution)
    except Unclear as unclear:
        if not execution.layout:
            execution.shape = unclear.shape
            answered = _alike(execution, unclear.shape).exclude(layout_at=None)
            if newest := answered.order_by("-layout_at").first():
                execution.layout, execution.layout_at = newest.layout, newest.layout_at
            execution.save(update_fields=["shape", "layout", "layout_at"])
            if newest:
                return read_or_ask(execution)
        raise InputError(f"{unclear.question} Staff can say how to read it.") from unclear


def answer(actor: Actor, execution: Execution, layout: Layout) -> int:
    """Count it again, with the others that wait for this answer. Returns how many those are."""
    if execution.is_pending:
        raise Refused("The set is being counted. Try again in a moment.")
    if execution.annotation and execution.annotation.repetitions is not None:
        raise Refused("A therapist has marked this recording, so how it is read cannot change.")
    try:
        if unclear := question_about(execution, layout):
            raise Refused(unclear.question)
    except InputError as error:
        raise Refused(str(error)) from error
    with transaction.atomic():
        waiting = (
            _alike(execution, execution.shape).visible_to(actor).filter(layout_at=None, count=None)
        )
        others = list(waiting.exclude(id=execution.id).select_related("job"))
        execution.layout, execution.layout_at = layout.stored(), timezone.now()
        execution.save(update_fields=["layout", "layout_at"])
        audit.record(actor, "execution.layout", execution.patient_id, execution.id)
        for one in (execution, *others):
            results.count_again(actor, one)
    return len(others)


def _alike(execution: Execution, shape: str) -> ExecutionQuerySet:
    """From the same device. What staff upload comes from the patient's own."""
    if execution.device_id:
        return Execution.objects.filter(device_id=execution.device_id, shape=shape)
    return Execution.objects.filter(device=None, patient_id=execution.patient_id, shape=shape)
