"""A set that has reached the clinic: its count, and what the patient may say about that."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from frontend.patient import forms
from frontend.patient.access import patient_page
from frontend.patient.responses import accepted, refused
from frontend.shared.access import visible
from frontend.shared.forms import posted
from portal.accounts import audit
from portal.accounts.actors import Actor, Conflict
from portal.care.models import Patient
from portal.corrections import counts
from portal.executions import results
from portal.executions.models import Execution
from portal.followup import messages, tally
from portal.followup.prescriptions import Prescriptions
from portal.learning.counting import cues


@patient_page
def counted(request: HttpRequest, actor: Actor, patient: Patient, id: UUID) -> HttpResponse:
    one = visible(
        Execution.objects.in_record().select_related("recording__job", "exercise"), actor, id
    )
    if "waiting" in request.GET:
        return JsonResponse({"is_pending": one.is_pending})
    audit.record(actor, "execution.read", patient.id, one.id)
    tasks = tally.today_of(patient).tasks if one.local_date == patient.today else []
    fitting = (task for task in tasks if task.item.takes(one.exercise_id, one.side))
    task = next((task for task in fitting if task.state in ("open", "skipped")), None)
    live = request.GET.get("live", "")[:4]  # what the screen last showed
    is_settled = one.count is not None and one.held_s is None and not one.is_pending
    context = {
        "execution": one,
        "outcome": Prescriptions([patient.id]).outcome_of(one),
        "task": task,
        "next_set": task and len(task.sent) + 1,
        "cue": cues.cue_after(one),
        "was_live": live if is_settled and live.isdecimal() and int(live) != one.count else None,
    }
    return render(request, "patient/set.html", context)


@patient_page
def dispute(request: HttpRequest, actor: Actor, patient: Patient, id: UUID) -> HttpResponse:
    one, form = (
        visible(Execution.objects.in_record(), actor, id),
        forms.DisputeForm(posted(request)),
    )
    form.initial["count"] = round(one.held_s or 0) if one.is_hold else one.count
    if one.is_hold:
        form.fields["count"].label = _("For how many seconds did you hold, in all?")
    if form.is_valid():
        if one.annotation_id:
            _tell_therapist(actor, patient, one, form)
        else:
            results.dispute(actor, one, form.cleaned_data["count"])
        return accepted(request)
    return refused(request, form, {"title": _("That count is wrong"), "effect": "disputed"})


@patient_page
def correct(request: HttpRequest, actor: Actor, patient: Patient, id: UUID) -> HttpResponse:
    """Correct a self-reported set. One that was taken back is found too, for a second tap."""
    one = get_object_or_404(
        patient.executions, is_self_reported=True, is_owner_doubted=False, id=id
    )
    each_s = round(one.held_s / one.count) if one.held_s and one.count else None
    form = forms.CorrectionForm(posted(request), initial={"count": one.count, "hold_s": each_s})
    if each_s is None:
        del form.fields["hold_s"]
    if form.is_valid():
        count, hold_s = form.cleaned_data["count"], form.cleaned_data.get("hold_s")
        try:
            counts.correct_self_report(actor, one, count, hold_s and count * hold_s)
        except Conflict:
            _tell_therapist(actor, patient, one, form)
        return accepted(request)
    context = {"title": _("Change this number"), "exercise": one.exercise, "effect": "disputed"}
    return refused(request, form, context)


def _tell_therapist(actor: Actor, patient: Patient, one: Execution, form: forms.Sent) -> None:
    """A therapist's count stands, so the patient's goes to them as a message."""
    count, client_id = form.cleaned_data["count"], form.cleaned_data["client_id"]
    text = f"{_('That count is wrong')}: {one.exercise}, {one.local_date}, {count}."
    messages.from_patient(actor, patient, text, client_id, form.when()[0])
