"""A test at home: the page that guides it, its recording, and its result."""

from typing import Any, cast
from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST

from frontend.patient import forms
from frontend.patient.access import patient_page
from frontend.patient.responses import refused
from frontend.shared.access import visible
from frontend.shared.forms import refusals_on
from ml.api.drawing import Pictures, goniometer_pictures, joint_movement
from ml.api.exercises import Side, find, within
from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.assessments import receiving, schedule
from portal.assessments.instructions import Instructions, instructions_for, movement_of
from portal.assessments.models import Assessment, WalkingAid
from portal.assessments.prescribing import SUBJECT
from portal.care import doses, plans
from portal.care.flags import flag
from portal.care.models import Patient, PlanItem, PrescribedTest
from portal.executions.uploads import Upload

# What the phone says of an attempt, beside its side and how it ended.
TOLD = ("test", "joint", "distance_m", "walking_aid", "was_accompanied", "go_s")


@gzip_page
@patient_page
def guide(request: HttpRequest, actor: Actor, patient: Patient, id: UUID) -> HttpResponse:
    """One that is not allowed is still a page, so that it takes the place of a cached copy."""
    one = get_object_or_404(patient.prescribed_tests, id=id)
    scheduled = next((x for x in schedule.of_patient(patient) if x.prescribed == one), None)
    words = instructions_for(one)
    if not (scheduled and words and scheduled.is_allowed_on(scheduled.today)):
        return render(request, "patient/assessments/not_offered.html", {"test": one})
    side = cast(Side, one.side or ("left" if patient.affected_side == "left" else "right"))
    limited = [x for x in plans.items_in_force(patient, patient.today) if x.limit_deg is not None]
    limited = [item for item in limited if not one.side or item.side in ("", "both", one.side)]
    context = {
        "test": one,
        "scheduled": scheduled,
        "words": words,
        "subject": {name: getattr(one, name) or "" for name in SUBJECT},
        "limits": list(dict.fromkeys(doses.ranges(item)[-1] for item in limited)),
        "aids": WalkingAid.choices,
        "place": "phone" if words.bones else f"{side}_{words.phone or one.kind.phone}",
        **_pictures(one, words, side, limited),
    }
    return render(request, "patient/assessments/guide.html", context)


@require_POST
@patient_page
def recording(request: HttpRequest, actor: Actor, patient: Patient) -> HttpResponse:
    """It is taken in whatever has become of its prescription or its clearance."""
    form = forms.AttemptForm(request.POST, request.FILES)
    if form.is_valid():
        data, (started_at, flags) = form.cleaned_data, form.when()
        if data["finished"] is False:
            flags.append(flag("unfinished"))
        elif data["interrupted"] or not data["finished"]:
            flags.append(flag("unconfirmed"))
        # It is known again by its bytes. With an id, a part sent early would bar the whole.
        upload = Upload(
            files=[data["file"]],
            patient=patient.id,
            started_at=started_at,
            side=data["side"],
            flags=flags,
        )
        with refusals_on(form):
            movement = movement_of(data["test"], data["joint"])
            attempt = receiving.Attempt(**{name: data[name] for name in TOLD}, movement=movement)
            stored, _is_new = receiving.receive(actor, upload, attempt)
            return JsonResponse({"url": reverse("me:test-result", args=[stored.id])})
    return refused(request, form)


@patient_page
def result(request: HttpRequest, actor: Actor, patient: Patient, id: UUID) -> HttpResponse:
    one = visible(Assessment.objects.in_record().select_related("recording__job"), actor, id)
    if "waiting" in request.GET:
        return JsonResponse({"is_pending": one.is_pending})
    audit.record(actor, "assessment.read", patient.id, one.id)
    asked = (x.prescribed for x in schedule.asked_at_home(patient))
    again = next((prescribed for prescribed in asked if schedule.answers(one, prescribed)), None)
    return render(request, "patient/assessments/result.html", {"attempt": one, "again": again})


def _pictures(
    one: PrescribedTest, words: Instructions, side: Side, limited: list[PlanItem]
) -> dict[str, Any]:
    """They turn back at the strictest range not to pass that the plan has for the joint."""
    limits = [item.limit for item in limited if item.limit and item.motion == one.joint]
    limit = min(limits, default=None)
    if words.bones:
        drawings = goniometer_pictures(one.joint, side, limit)
        return {"bones": list(zip(words.bones, drawings, strict=True))}
    movement = find(words.like) or (joint_movement(one.joint) if one.joint else None)
    if movement is None:
        return {}
    pictures = Pictures.of((limit and within(movement, limit)) or movement, side)
    return {"stills": pictures.stills()}
