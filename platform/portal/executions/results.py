"""Keep analyses and annotations side by side, and decide which count is shown."""

from uuid import UUID

from django.db import transaction

from portal.accounts import audit
from portal.accounts.actors import Actor, Conflict
from portal.executions.models import Analysis, Annotation, CountSource, Execution
from portal.executions.selectors import typical
from portal.jobs import services as jobs

DISPUTED = "The patient says that the count is wrong, and that it was"


@transaction.atomic
def add_analysis(analysis: Analysis) -> None:
    execution = _locked(analysis.execution_id)
    if execution.fingerprint != analysis.execution.fingerprint:
        return  # the rest of its stream came meanwhile, and another job counts the whole
    analysis.save()
    execution.analysis = analysis
    _show(execution)


@transaction.atomic
def annotate(actor: Actor, annotation: Annotation, fingerprint: str = "") -> None:
    """Store it as its revision, which follows the one its author saw. A stale edit is refused.

    `fingerprint` is that of the recording which they saw.
    """
    execution = _locked(annotation.execution_id)
    if execution.fingerprint != (fingerprint or annotation.execution.fingerprint):
        raise Conflict(
            "The rest of this recording came meanwhile, so you saw only a part. "
            "Yours is not saved yet: check it against the whole, and save again."
        )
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
    execution.annotation, execution.needs_review = annotation, False
    _show(execution)
    audit.record(actor, "annotation.create", execution.patient_id, annotation.id)


def annotate_count(
    actor: Actor,
    execution: Execution,
    *,
    revision: int,
    count: int,
    held_s: float | None = None,
    fingerprint: str = "",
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
    annotate(actor, annotation, fingerprint)


@transaction.atomic
def dispute(actor: Actor, execution: Execution, count: int) -> None:
    """A patient's word flags the count for a therapist. It is never the count, nor a label."""
    execution = _locked(execution.id)
    others = [doubt for doubt in execution.doubts if not doubt.startswith(DISPUTED)]
    unit = " s" if execution.held_s is not None else ""
    execution.doubts, execution.needs_review = [f"{DISPUTED} {count}{unit}.", *others], True
    execution.save(update_fields=["doubts", "needs_review"])
    audit.record(actor, "execution.dispute", execution.patient_id, execution.id)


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
        execution.count_source = CountSource.ANNOTATION
    elif analysis := execution.analysis:
        execution.count, execution.held_s = analysis.count, analysis.figures.get("held_s")
        execution.count_source = CountSource.ANALYSIS
        execution.needs_review = bool(analysis.review_reasons or execution.doubts)
    usual = typical(execution.repetitions)
    execution.range_deg, execution.repetition_s = usual["range_deg"], usual["duration_s"]
    execution.range_place = ((execution.analysis and execution.analysis.curves.get("place")) or "")[
        :100
    ]
    shown = ["count", "count_source", "held_s", "needs_review"]
    shown += ["range_deg", "repetition_s", "range_place"]
    execution.save(update_fields=["analysis", "annotation", *shown])
