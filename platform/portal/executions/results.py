"""Keep analyses and annotations side by side, and decide which count is shown."""

from uuid import UUID

from django.db import transaction

from portal.accounts import audit
from portal.accounts.actors import Actor, Conflict
from portal.executions.models import Analysis, Annotation, CountSource, Execution
from portal.jobs import services as jobs


@transaction.atomic
def add_analysis(analysis: Analysis) -> None:
    execution = _locked(analysis.execution_id)
    analysis.save()
    execution.analysis = analysis
    _show(execution)


@transaction.atomic
def annotate(actor: Actor, annotation: Annotation) -> None:
    """Store it as its revision, which follows the one its author saw. A stale edit is refused."""
    execution = _locked(annotation.execution_id)
    if annotation.revision != execution.annotations.count() + 1:
        raise Conflict(
            "Someone else reviewed this set meanwhile. Yours is not saved yet: "
            "save again to put it in the place of theirs."
        )
    if not annotation.purpose:
        doubted = execution.needs_review
        annotation.purpose = Annotation.Purpose.DOUBT if doubted else Annotation.Purpose.CHOSEN
    annotation.author_id = actor.user_id
    annotation.save()
    execution.annotation = annotation
    _show(execution)
    audit.record(actor, "annotation.create", execution.patient_id, annotation.id)


def annotate_count(
    actor: Actor, execution: Execution, *, revision: int, count: int, held_s: float | None = None
) -> None:
    """Store a count. One that confirms a person's marks keeps them."""
    last = execution.annotation
    annotation = Annotation(
        execution=execution,
        revision=revision + 1,
        started_from_id=execution.analysis_id,
        count=count,
        held_s=held_s,
        repetitions=last.repetitions if last and last.count == count else None,
    )
    annotate(actor, annotation)


@transaction.atomic
def count_again(actor: Actor, execution: Execution) -> bool:
    """Queue the execution's job again, unless it is still under way."""
    queued = execution.job is not None and jobs.retry(execution.job)
    if queued:
        audit.record(actor, "execution.recount", execution.patient_id, execution.id)
    return queued


def _locked(execution_id: UUID) -> Execution:
    return Execution.objects.select_for_update(no_key=True).get(id=execution_id)


def _show(execution: Execution) -> None:
    if annotation := execution.annotation:
        execution.count, execution.held_s = annotation.count, annotation.held_s
        execution.count_source, execution.needs_review = CountSource.ANNOTATION, False
    elif analysis := execution.analysis:
        execution.count, execution.held_s = analysis.count, analysis.figures.get("held_s")
        execution.count_source = CountSource.ANALYSIS
        execution.needs_review = bool(analysis.review_reasons or execution.doubts)
    shown = ["count", "count_source", "held_s", "needs_review"]
    execution.save(update_fields=["analysis", "annotation", *shown])
