"""Watch a set while it is done."""

from datetime import timedelta
from uuid import UUID

import numpy as np
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from frontend.shared.access import staff_page, visible
from frontend.shared.refreshing import is_unchanged, stamp_of
from frontend.staff.executions import quality
from ml.api.files import sensors_in
from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.executions import references, results
from portal.followup.prescriptions import Prescriptions
from portal.live import audience
from portal.live.models import Stream

SILENT = timedelta(seconds=5)
SHOWN_S, MOST_CHUNKS, MOST_POINTS = 15, 80, 300
WIDTH, HEIGHT = 600, 120  # of the trace
LATEST = 30  # repetitions


@staff_page
def watch(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    stream = visible(
        Stream.objects.select_related("patient", "exercise", "execution__recording__job"), actor, id
    )
    is_open, execution = stream.status == Stream.Status.OPEN, stream.execution
    is_silent = is_open and timezone.now() - stream.heard_at > SILENT
    is_over = not is_open and stream.is_read and not (execution and execution.is_pending)
    stamp = stamp_of([stream.size, stream.count, stream.status, is_silent, is_over])
    if is_unchanged(request, stamp):
        return HttpResponse(status=204)
    audit.record_once(actor, "execution.read", stream.patient_id, stream.id)
    if "HX-Request" not in request.headers:
        audience.note_looking(actor)
        results.note_seen(actor, [stream.id])  # its execution has the same id
    chosen = references.set_for(stream.patient, stream.exercise, stream.side)
    reference_set = references.ReferenceSet(chosen) if chosen else None
    latest = stream.after(max(stream.count - LATEST, 0))
    patient = stream.patient
    day = stream.started_at.astimezone(patient.zone).date()
    context = {
        "stream": stream,
        "patient": patient,
        "item": Prescriptions([patient.id]).item_on(
            patient.id, day, stream.exercise_id, stream.side
        ),
        "rows": quality.described(latest, stream.exercise, reference_set, None)[::-1],
        "reference_set": reference_set,
        "is_silent": is_silent,
        "traces": _traces(stream) if is_open else [],
        "stamp": None if is_over else stamp,
    }
    return render(request, "executions/watch.html", context)


def _traces(stream: Stream) -> list[str]:
    """The last seconds of the liveliest sensor, as the points of a line for each axis."""
    chunks = list(stream.chunks.order_by("-number")[:MOST_CHUNKS])
    rows: dict[tuple[str, str], list[np.ndarray]] = {}
    for chunk in (one for one in reversed(chunks) if one.last_s > chunks[0].last_s - SHOWN_S):
        for sensor in sensors_in(bytes(chunk.content), chunks[0].last_s - SHOWN_S):
            if sensor.kind == "acc" and len(sensor.time_s):
                rows.setdefault((sensor.place, sensor.kind), []).append(
                    np.c_[sensor.time_s, sensor.values]
                )
    if not rows:
        return []
    table = max(map(np.concatenate, rows.values()), key=lambda own: own[:, 1:].var(0).sum())
    table = table[:: len(table) // MOST_POINTS + 1]
    reach = max(np.abs(table[:, 1:]).max(), 12)
    xs, axes = table[:, 0] * WIDTH / SHOWN_S, HEIGHT / 2 * (1 - table[:, 1:].T / reach)
    return [" ".join(f"{x:.1f},{y:.1f}" for x, y in zip(xs, ys, strict=True)) for ys in axes]
