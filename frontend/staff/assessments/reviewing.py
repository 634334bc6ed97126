"""One assessment: its result and its signals, and every correction of what it measured."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from frontend.shared import stale
from frontend.shared.access import staff_page, visible
from frontend.shared.forms import posted, posted_for, refusals_on
from frontend.shared.refreshing import is_unchanged
from frontend.staff.assessments import charts
from frontend.staff.assessments.forms import DescriptionForm, ValueForm, marks_form
from frontend.staff.assessments.running import chosen_test
from frontend.staff.corrections import history
from frontend.staff.executions.signals import chart_of
from ml.api.assessments import clinical_tests
from portal.accounts import audit
from portal.accounts.actors import Actor, Refused
from portal.assessments.models import Assessment
from portal.assessments.values import Measured
from portal.care import clearances
from portal.corrections import assessments
from portal.corrections.assessments import Revision

BUTTONS = {
    "accept": Revision(is_accepted=True),
    "withdraw": Revision(is_accepted=False),
    "unable": Revision(measured=Measured(None, is_unable=True)),
}
ROWS = Assessment.objects.select_related("patient", "recording__job", "analysis", "author")


@staff_page
def assessment(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    one = visible(ROWS, actor, id)
    if is_unchanged(request, one.status):
        return HttpResponse(status=204)
    form = ValueForm(one, posted_for(request, "value"))
    marks = marks_form(one, posted_for(request, "marks"))
    revision = BUTTONS.get(request.POST.get("form", ""))
    if form.is_valid():
        measured = Measured(form.cleaned_data["value"], form.cleaned_data.get("duration_s"))
        revision = Revision(measured=measured)
    elif marks.is_valid():
        revision = Revision(phases=marks.phases)
    if revision and not stale.refuses(request, *one.state):
        try:
            return _saved(request, assessments.revise(actor, one, revision))
        except Refused as error:
            messages.error(request, f"Nothing is saved. {error}")
    if request.method == "POST" and not (form.is_bound or marks.is_bound):
        return redirect("assessment", one.id)
    audit.record(actor, "assessment.read", one.patient_id, one.id)
    context = {
        "execution": one,  # as the parts that show any activity call it
        "row": one,
        "patient": one.patient,
        "form": form,
        "marks": marks,
        "is_cleared": one.test in clearances.in_force(one.patient),
        "stamp": one.status if one.is_pending and request.method != "POST" else None,
        **history.about(actor, one),
        **(_findings(one) if one.analysis else {}),
    }
    return render(request, "assessments/assessment.html", context)


@staff_page
def describe(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    one = visible(ROWS, actor, id)
    test = chosen_test(request) or one.kind
    form = DescriptionForm(test, one, posted(request))
    if form.is_valid():
        with refusals_on(form):
            if request.POST.get("was", one.test) != one.test:
                raise Refused(f"Someone has meanwhile changed it to “{one.title}”. Look again.")
            revision = Revision(described=form.conditions, reason=form.cleaned_data["reason"])
            return _saved(request, assessments.revise(actor, one, revision))
    audit.record(actor, "assessment.read", one.patient_id, one.id)
    context = {"execution": one, "patient": one.patient, "form": form}
    return render(
        request, "assessments/describe.html", context | {"test": test, "tests": clinical_tests()}
    )


def _findings(one: Assessment) -> dict[str, Any]:
    assert one.analysis
    chart = chart_of(one, [])
    chart["signals"]["steps_s"] = one.analysis.figures["steps_s"]
    if places := (one.analysis.figures.get("joint") or {}).get("places"):
        chart["main_place"] = places[-1]  # beyond the joint, where the movement shows
    return {"analysis": one.analysis, "angle": charts.angle_of(one), **chart}


def _saved(request: HttpRequest, one: Assessment) -> HttpResponse:
    if one.has_result:
        messages.success(request, f"It is saved, as {one.result_in_words}.")
    else:
        messages.success(request, "It is saved" + ", and is being measured" * one.is_pending + ".")
    return redirect("assessment", one.id)
