"""A patient's tests over time, and running one in the clinic."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from frontend.shared.access import staff_page, visible
from frontend.shared.forms import posted, refusals_on
from frontend.staff.assessments import charts
from frontend.staff.assessments.forms import RunForm
from ml.api.assessments import ClinicalTest, clinical_tests
from portal.accounts import audit
from portal.accounts.actors import Actor, Refused
from portal.assessments import receiving, trends
from portal.assessments.models import Assessment
from portal.assessments.receiving import Attempt
from portal.assessments.values import Measured
from portal.care.flags import flag
from portal.care.models import Patient
from portal.executions.uploads import Upload

NOTHING_GIVEN = "Type what you measured, or add a recording."
CAME_BEFORE = "It was already here, so nothing was added."
PRESET = ("joint", "side", "distance_m")  # what a link may fill in


@staff_page
def overview(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    patient = visible(Patient.objects.all(), actor, id)
    audit.record(actor, "assessment.list", patient.id)
    context = {
        "patient": patient,
        "tests": clinical_tests(),
        "every_series": [(one, charts.over_time(one)) for one in trends.series_of(patient)],
    }
    return render(request, "assessments/overview.html", context)


@staff_page
def run(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    patient = visible(Patient.objects.all(), actor, id)
    context: dict[str, Any] = {"patient": patient, "tests": clinical_tests()}
    if test := chosen_test(request):
        preset = {name: request.GET[name] for name in PRESET if name in request.GET}
        form = RunForm(test, posted(request), initial=preset)
        is_recorder = request.headers.get("Accept") == "application/json"
        if form.is_valid():
            with refusals_on(form):
                one, is_new = _save(actor, patient, form, request.FILES.getlist("file"))
                messages.success(request, f"Saved for {patient}." if is_new else CAME_BEFORE)
                url = reverse("assessment", args=[one.id])
                return JsonResponse({"url": url}) if is_recorder else redirect(url)
        if form.is_bound and is_recorder:
            return JsonResponse({"error": _first_error(form)}, status=400)
        context |= {"test": test, "form": form, "lost_files": request.FILES.getlist("file")}
    audit.record(actor, "patient.read", patient.id)
    return render(request, "assessments/run.html", context)


def chosen_test(request: HttpRequest) -> ClinicalTest | None:
    return next((test for test in clinical_tests() if test.name == request.GET.get("test")), None)


def _save(
    actor: Actor, patient: Patient, form: RunForm, files: list[Any]
) -> tuple[Assessment, bool]:
    given, conditions = form.cleaned_data, form.conditions
    upload = Upload(
        files=files,
        patient=patient.id,
        started_at=given["started_at"],
        side=conditions.pop("side", ""),
        flags=[flag("recorder_stopped")] * (given["interrupted"] and bool(files)),
    )
    measured = Measured(given["value"], given.get("duration_s"), given["unable"])
    if files:
        return receiving.receive(actor, upload, Attempt(**conditions), measured=measured)
    if not measured:
        raise Refused(NOTHING_GIVEN)
    return receiving.enter(actor, upload, Attempt(**conditions), measured)


def _first_error(form: RunForm) -> str:
    name, errors = next(iter(form.errors.items()))
    return f"{form[name].label}: {errors[0]}" if name in form.fields else str(errors[0])
