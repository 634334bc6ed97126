"""How a stream becomes an ordinary execution: closed, left idle, or followed by its whole file."""

import logging
from dataclasses import replace
from datetime import timedelta

from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone

from ml.readers import chunks
from portal.accounts.actors import Actor, Refused
from portal.executions import uploads
from portal.executions.attribution import Attribution, attribute
from portal.executions.models import Execution
from portal.live.models import CHUNKS_KEPT, Stream

log = logging.getLogger(__name__)

IDLE = timedelta(minutes=2)
CLOSED_A_SWEEP = 20
NEVER_CLOSED = "The stream stopped without being closed, so its end may be missing."
CHUNKS_LOST = "Some of the stream's chunks never came, so repetitions may be missing."


def make_execution(stream: Stream) -> None:
    """From all the chunks that it has. Hold its row's lock."""
    contents = list(stream.chunks.order_by("number").values_list("content", flat=True))
    stream.status = Stream.Status.CLOSED
    if contents:
        doubts = [CHUNKS_LOST] * (stream.next_chunk < len(contents))
        file = ContentFile(chunks.as_csv(map(bytes, contents), stream.columns), "stream.csv")
        upload = uploads.Upload(
            files=[file],
            exercise=stream.exercise.code,
            doubts=[*stream.doubts, *doubts, *[NEVER_CLOSED] * (not stream.is_ended)],
            **{n: getattr(stream, n) for n in ("side", "session", "client_id", "is_simulated")},
        )
        clinic_id = stream.patient.clinic_id
        sender = Actor(clinic_id, user_id=stream.sender_id, device_id=stream.device_id)
        try:
            _attach(stream, sender, upload, Attribution(stream.patient, stream.started_at, []))
        except Refused as error:
            stream.error = f"The stream is no recording that can be kept. {error}"[:300]
    stream.save(update_fields=["status", "is_ended", "execution", "error"])


def receive(actor: Actor, upload: uploads.Upload) -> tuple[Execution, bool]:
    """Any upload. One with the `client_id` of its sender's unfinished stream takes its place."""
    unfinished = Stream.objects.sent_by(actor).filter(is_ended=False, client_id=upload.client_id)
    if not (upload.client_id and unfinished.exists()):
        return uploads.receive(actor, upload)
    whose = attribute(actor, upload.patient, upload.started_at)
    with transaction.atomic():
        locked = unfinished.select_for_update(no_key=True, of=["self"])
        if (stream := locked.filter(patient=whose.patient).first()) is None:
            return uploads.receive(actor, upload)
        execution = _attach(stream, actor, upload, whose)
        stream.status, stream.is_ended = Stream.Status.CLOSED, True
        stream.is_final = stream.is_read = True
        stream.save(update_fields=["status", "is_ended", "is_final", "is_read", "execution"])
    return execution, True


def sweep() -> None:
    """Close the streams that have fallen silent, and drop chunks that a file has long held."""
    now = timezone.now()
    idle = Stream.objects.filter(status=Stream.Status.OPEN, heard_at__lte=now - IDLE)
    for stream_id in list(idle.order_by("?").values_list("id", flat=True)[:CLOSED_A_SWEEP]):
        try:
            with transaction.atomic():
                free = idle.select_for_update(no_key=True, skip_locked=True)
                if stream := free.filter(id=stream_id).first():
                    make_execution(stream)
        except Exception:  # it keeps its chunks, and the others must still be closed
            log.exception("Stream %s could not be closed", stream_id)
    old = Stream.objects.filter(size__gt=0, heard_at__lte=now - CHUNKS_KEPT)
    for stream in old.filter(status=Stream.Status.CLOSED).exclude(execution=None)[:CLOSED_A_SWEEP]:
        with transaction.atomic():
            if old.filter(id=stream.id).update(size=0, is_final=True, is_read=True):
                stream.chunks.all().delete()


def _attach(stream: Stream, actor: Actor, upload: uploads.Upload, whose: Attribution) -> Execution:
    if stream.execution:
        execution = uploads.complete(actor, upload, whose, stream.execution)
    else:
        execution = uploads.store(actor, replace(upload, id=stream.id), whose)[0]
    stream.execution = execution
    return execution
