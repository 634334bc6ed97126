"""The retraining schedule, and each run's progress and verdicts."""

from collections import defaultdict
from uuid import UUID

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from frontend.shared.access import admin_page, visible
from frontend.shared.forms import posted
from frontend.shared.lists import page_of
from frontend.shared.refreshing import is_unchanged, stamp_of
from frontend.staff.learning import charts
from frontend.staff.learning.forms import ScheduleForm
from portal.accounts.actors import Actor
from portal.care.models import Exercise
from portal.learning.models import Run, Verdict
from portal.learning.training import runs, schedules


@admin_page
def overview(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = ScheduleForm(posted(request), instance=runs.schedule_of(actor.clinic_id))
    if form.is_valid():
        schedules.save(actor, form.instance)
        messages.success(request, "Saved the schedule.")
        return redirect("training")
    rows = Run.objects.visible_to(actor).select_related("job", "version", "asked_by")
    in_use = Verdict.Decision.PROMOTED
    rows = rows.annotate(
        promoted=Count("verdicts", filter=Q(verdicts__decision=in_use), distinct=True),
        with_examples=Count(
            "example_verdicts", filter=Q(example_verdicts__decision=in_use), distinct=True
        ),
    )
    page = page_of(request, rows.defer("stages").order_by("-created_at"), 20)
    stamp = stamp_of((one.id, one.state, round(one.share_done, 1)) for one in page)
    if is_unchanged(request, stamp):
        return HttpResponse(status=204)
    return render(request, "learning/training.html", {"form": form, "page": page, "stamp": stamp})


@require_POST
@admin_page
def start(request: HttpRequest, actor: Actor) -> HttpResponse:
    return redirect("run", runs.start(actor.clinic_id, actor).id)


@admin_page
def run(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    one = visible(Run.objects.select_related("job", "version", "asked_by"), actor, id)
    stamp = stamp_of([one.state, one.doing, round(one.share_done, 2)])
    if is_unchanged(request, stamp):
        return HttpResponse(status=204)
    grouped = defaultdict(list)
    names = dict(Exercise.objects.visible_to(actor).values_list("code", "name"))
    for stage in one.stages:
        named = {"exercises": [names.get(code, code) for code in stage["exercises"]]}
        grouped[stage["method"], stage["group"]].append(stage | named)
    context = {
        "run": one,
        "stamp": stamp if one.is_pending else None,
        "groups": [
            {"id": f"losses-{n}", "first": own[0], "figure": charts.losses(own)}
            for n, own in enumerate(grouped.values())
        ],
        "example_verdicts": one.example_verdicts.select_related("exercise").order_by("created_at"),
        "verdicts": one.verdicts.select_related("exercise", "version").order_by(
            "decision", "created_at"
        ),
    }
    return render(request, "learning/run.html", context)


@require_POST
@admin_page
def cancel(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    if not runs.cancel(actor, visible(Run.objects.all(), actor, id)):
        messages.error(request, "The run had already ended.")
    return redirect("run", id)
