"""How accurate the counts are, by exercise, and the sets behind each figure."""

from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from frontend.shared.access import staff_page, visible
from frontend.shared.lists import page_of
from frontend.staff.learning import charts
from frontend.staff.learning.forms import AccuracyForm
from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care.models import Exercise, Patient
from portal.executions.models import Execution
from portal.learning.evaluation import accuracy as scores
from portal.learning.evaluation import accuracy_cache, class_accuracy, session_accuracy
from portal.learning.models import ModelVersion, Task
from portal.learning.versions import choices


@staff_page
def accuracy(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = _chosen(request, actor)
    version, baseline, rule = (form.cleaned_data[name] for name in ("model", "baseline", "rule"))
    task = form.cleaned_data["task"]
    lines = accuracy_cache.lines(actor.clinic_id, version, baseline, rule, task)
    classed = class_accuracy.lines(version) if version else []
    grading = {i: c.version for i, c in choices.all_current(actor.clinic_id, Task.QUALITY).items()}
    linked = [
        (line, _url(line, version if line.is_baseline else baseline, rule, task)) for line in lines
    ]
    in_use = {
        id_: choice.version for id_, choice in choices.all_current(actor.clinic_id, task).items()
    }
    context = {
        "form": form,
        "is_lenient": rule != "strict",
        "rows": [(line, url, in_use.get(line.exercise.id) == line.version) for line, url in linked],
        "charts": charts.accuracy(linked),
        "is_simulated": any(line.is_simulated for line in lines)
        or any(x.is_simulated for x in classed),
        "of_sessions": session_accuracy.scores_of(actor.clinic_id),
        "class_lines": [(line, grading.get(line.exercise.id) == version) for line in classed],
    }
    return render(request, "learning/accuracy.html", context)


@staff_page
def scored_sets(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    exercise, chosen = (
        visible(Exercise.objects.all(), actor, id),
        _chosen(request, actor).cleaned_data,
    )
    trials = scores.trials_of(actor.clinic_id, chosen["model"], chosen["baseline"], chosen["task"])
    trials = trials.filter(execution__exercise=exercise)
    if (cohort := request.GET.get("cohort")) in Patient.Cohort.values:
        trials = trials.filter(execution__patient__cohort=cohort)
    own = trials.filter(execution__in=Execution.objects.visible_to(actor))
    page = page_of(request, scores.worst_first(own, chosen["rule"]))
    audit.record_list(actor, "trial.list", [trial.execution.patient_id for trial in page])
    context = {
        "exercise": exercise,
        "version": chosen["model"],
        "cohort": charts.COHORTS.get(cohort or ""),
        "page": page,
        "hidden": trials.count() - page.paginator.count,
    }
    return render(request, "learning/scored_sets.html", context)


def _chosen(request: HttpRequest, actor: Actor) -> AccuracyForm:
    """Read the page's filters. By default the newest model is compared with the standard one."""
    versions = ModelVersion.objects.filter(clinic_id=actor.clinic_id).order_by("-number")
    defaults: dict[str, Any] = {
        "model": versions.values_list("id", flat=True).first(),
        "rule": "strict",
        "task": Task.COUNT,
    }
    form = AccuracyForm(versions.defer("exercises"), defaults | request.GET.dict())
    if not form.is_valid():
        raise BadRequest("There is no such model or matching rule.")
    return form


def _url(line: scores.AccuracyRow, other: ModelVersion | None, rule: str, task: str) -> str:
    ids = [version.id if version else "" for version in (line.version, other)]
    query = {"model": ids[0], "baseline": ids[1], "rule": rule, "task": task, "cohort": line.cohort}
    return f"{reverse('scored-sets', args=[line.exercise.id])}?{urlencode(query)}"
