"""Which model counts each exercise, and an admin's say in that."""

from uuid import UUID

from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from frontend.access import admin_page, visible
from portal.accounts.actors import Actor, Refused
from portal.care.models import Exercise
from portal.executions.models import Execution
from portal.learning import choices
from portal.learning.models import ModelVersion


@admin_page
def in_use(request: HttpRequest, actor: Actor) -> HttpResponse:
    versions = list(ModelVersion.objects.filter(clinic_id=actor.clinic_id).order_by("-number"))
    now = choices.all_current(actor.clinic_id)
    done = Exercise.objects.visible_to(actor).filter(
        Exists(Execution.objects.filter(exercise=OuterRef("id")))
    )
    rows = [
        (exercise, now.get(exercise.id), [one for one in versions if one.counts(exercise.code)])
        for exercise in done.order_by("code")
    ]
    damaged = [version for version in versions if version.faults]
    return render(request, "learning/models.html", {"rows": rows, "damaged": damaged})


@require_POST
@admin_page
def change(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    exercise = visible(Exercise.objects.all(), actor, id)
    try:
        messages.success(request, f"{exercise.name}: {_changed(request, actor, exercise)}")
    except Refused as error:
        messages.error(request, str(error))
    return redirect("models")


def _changed(request: HttpRequest, actor: Actor, exercise: Exercise) -> str:
    match request.POST.get("do"):
        case "pin":
            choices.pin(actor, exercise, _version(actor, request.POST.get("version", "")))
            return "pinned. No run will change its model."
        case "unpin":
            choices.unpin(actor, exercise)
            return "a better model may take over again."
        case "roll-back":
            seen = request.POST.get("seen", "")
            choices.roll_back(actor, exercise, int(seen[:18]) if seen.isdecimal() else None)
            return "rolled back. New sets are counted by the earlier model."
        case "recount":
            choices.count_past(actor, exercise)
            return "its past sets are being counted again. Reviews are left as they are."
    raise Refused("Choose what to do with the exercise's model.")


def _version(actor: Actor, id_: str) -> ModelVersion | None:
    versions = {str(one.id): one for one in ModelVersion.objects.filter(clinic_id=actor.clinic_id)}
    if id_ and id_ not in versions:
        raise Refused("There is no such model.")
    return versions.get(id_)
