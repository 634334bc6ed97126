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
def annotate_count(
    actor: Actor, execution: Execution, *, revision: int, count: int, held_s: float | None = None
) -> None:
    """Store a therapist's count. `revision` is the one they saw, so a stale edit is refused."""
    seen_analysis_id = execution.analysis_id
    execution = _locked(execution.id)
    if execution.annotations.count() != revision:
        raise Conflict(
            "Someone else reviewed this set meanwhile. Check their count and save again."
        )
    annotation = execution.annotations.create(
        revision=revision + 1,
        author_id=actor.user_id,
        purpose=Annotation.Purpose.DOUBT if execution.needs_review else Annotation.Purpose.CHOSEN,
        started_from_id=seen_analysis_id,
        count=count,
        held_s=held_s,
    )
    _show(execution)
    audit.record(actor, "annotation.create", execution.patient_id, annotation.id)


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
    if annotation := execution.annotations.order_by("-revision").first():
        execution.count, execution.held_s = annotation.count, annotation.held_s
        execution.count_source, execution.needs_review = CountSource.ANNOTATION, False
    elif analysis := execution.analysis:
        execution.count, execution.held_s = analysis.count, analysis.figures.get("held_s")
        execution.count_source = CountSource.ANALYSIS
        execution.needs_review = bool(analysis.review_reasons or execution.doubts)
    execution.save(update_fields=["analysis", "count", "count_source", "held_s", "needs_review"])
