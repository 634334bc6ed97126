"""Take in a day's recording, and mend when or on which arm it was made."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from ml.readers import limits
from portal.accounts import audit
from portal.accounts.actors import Actor, Refused
from portal.executions import results, uploads
from portal.executions.attribution import attribute
from portal.executions.models import Execution, ExecutionQuerySet
from portal.jobs import services as jobs
from portal.jobs.models import Queue

BULK_BYTES = 2 * limits.MB  # a larger one waits with the bulk work, so that it holds up no count


def receive(actor: Actor, upload: uploads.Upload) -> tuple[Execution, bool]:
    if upload.started_at is None:
        raise Refused("Say when the recording began, so that its hours are known.", "started_at")
    is_bulk = sum(file.size for file in upload.files) > BULK_BYTES
    return uploads.receive(actor, upload, Queue.TRAINING if is_bulk else Queue.ANALYSIS)


@transaction.atomic
def correct(actor: Actor, execution: Execution, started_at: datetime, side: str) -> None:
    """It also confirms whose it is. A time with no offset is on the patient's clock."""
    whose = attribute(actor, execution.patient_id, started_at)
    if whose.doubts or whose.started_at > timezone.now():
        raise Refused("That time cannot be right.", "started_at")
    local = whose.started_at.astimezone(whose.patient.zone)
    Execution.objects.filter(id=execution.id).update(
        started_at=local,
        local_date=local.date(),
        utc_offset_min=(local.utcoffset() or timedelta(0)) // timedelta(minutes=1),
        side=side,
        doubts=[],
    )
    if not results.count_again(actor, execution):
        raise Refused("The recording is being read. Try again in a moment.")
    audit.record(actor, "execution.correct", execution.patient_id, execution.id)


def read_again(executions: ExecutionQuerySet) -> None:
    """Those of them that are of arm use, the latest first."""
    for execution in executions.of_arm_use().select_related("job").order_by("-started_at"):
        if execution.job:
            jobs.retry(execution.job)
