"""How a stream becomes an ordinary execution: closed, left idle, or followed by its whole file."""

import logging
from dataclasses import replace
from datetime import timedelta

from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone

from ml.readers import chunks
from portal.accounts.actors import Actor, Conflict, Refused
from portal.executions import uploads
from portal.executions.attribution import Attribution, attribute
from portal.executions.models import Execution
from portal.live.models import CHUNKS_KEPT, Stream

log = logging.getLogger(__name__)

IDLE = timedelta(minutes=2)
CLOSED_A_SWEEP = 20
CLOSING = ("status", "is_ended", "execution", "error")  # the fields that it changes
NEVER_CLOSED = "The stream stopped without being closed, so its end may be missing."
CUT_SHORT = "More samples came after the stream was closed, so its end may be missing."
NOT_KEPT = "The stream is no recording that can be kept."
SAME_SET = timedelta(hours=1)  # between the starts of a stream and of its whole file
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
            stream.error = f"{NOT_KEPT} {error}"[:300]
    stream.save(update_fields=CLOSING)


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
        if not _is_of(stream, upload, whose):
            raise Conflict("That client_id was already used for another recording.", "client_id")
        execution = _attach(stream, actor, upload, whose)
        stream.status, stream.is_ended = Stream.Status.CLOSED, True
        stream.is_final = stream.is_read = True
        stream.save(update_fields=[*CLOSING, "is_final", "is_read"])
    return execution, True


def doubt_its_end(stream: Stream) -> None:
    """Its sender went on after closing it. Hold its row's lock."""
    if CUT_SHORT not in stream.doubts:
        stream.doubts.append(CUT_SHORT)
        stream.save(update_fields=["doubts"])
        if stream.execution_id:
            one = Execution.objects.select_for_update(no_key=True).get(id=stream.execution_id)
            one.doubts, one.needs_review = [*one.doubts, CUT_SHORT], True
            one.save(update_fields=["doubts", "needs_review"])


def forget_refusal(stream: Stream) -> None:
    """More of it has come, which may well make a recording."""
    if stream.error.startswith(NOT_KEPT):
        stream.error = ""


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


def _is_of(stream: Stream, upload: uploads.Upload, whose: Attribution) -> bool:
    """Else the file would replace the only copy of another set."""
    is_timed = upload.started_at and not (upload.doubts or whose.doubts or stream.doubts)
    is_apart = is_timed and abs(whose.started_at - stream.started_at) > SAME_SET
    return (upload.exercise or "").casefold() == stream.exercise.code.casefold() and not is_apart


def _attach(stream: Stream, actor: Actor, upload: uploads.Upload, whose: Attribution) -> Execution:
    if stream.execution:
        execution = uploads.complete(actor, upload, whose, stream.execution)
    else:
        execution = uploads.store(actor, replace(upload, id=stream.id), whose)[0]
    stream.execution = execution
    forget_refusal(stream)
    return execution
