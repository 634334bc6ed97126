"""A set that has reached the clinic: its count, and what the patient may say about that."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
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
from portal.followup import messages, ranges, tally
from portal.followup.prescriptions import Outcome, Prescriptions
from portal.followup.ranges import LimitState
from portal.learning.counting import cues


@patient_page
def counted(request: HttpRequest, actor: Actor, patient: Patient, id: UUID) -> HttpResponse:
    one = visible(
        Execution.objects.in_record().named().select_related("recording__job", "exercise"),
        actor,
        id,
    )
    if "waiting" in request.GET:
        return JsonResponse({"is_pending": one.is_pending})
    audit.record(actor, "execution.read", patient.id, one.id)
    asked = Prescriptions([patient.id])
    live = request.GET.get("live", "")[:4]  # what the screen last showed
    is_settled = one.count is not None and one.held_s is None and not one.is_pending
    limit = ranges.limit_check(one, asked)
    is_at_limit = limit and limit.state in (LimitState.EXCEEDED, LimitState.TOO_NEAR)
    context = {
        "execution": one,
        "outcome": asked.outcome_of(one),
        "sets_done": sum(part.outcome == Outcome.DONE for part in asked.judge(one)),
        "is_mismatch": one.matches_exercise is False or "other_side" in one.flag_codes,
        "looks_like": one.looks_like,
        **_what_follows(patient, one),
        "limit": limit,
        "cue": None if is_at_limit else cues.cue_after(one),
        "was_live": live if is_settled and live.isdecimal() and int(live) != one.count else None,
    }
    return render(request, "patient/set.html", context)


@patient_page
def dispute(request: HttpRequest, actor: Actor, patient: Patient, id: UUID) -> HttpResponse:
    one, form = (
        visible(Execution.objects.in_record().named(), actor, id),
        forms.DisputeForm(posted(request)),
    )
    form.initial["count"] = round(one.held_s or 0) if one.is_hold else one.count
    if one.is_duration:
        form.fields["count"].label = _("For how many seconds?")
    elif one.is_hold:
        form.fields["count"].label = _("For how many seconds did you hold, in all?")
    if form.is_valid():
        if one.annotation_id:
            _tell_therapist(actor, patient, one, form, form.cleaned_data["count"])
        else:
            results.dispute(actor, one, form.cleaned_data["count"])
        return accepted(request)
    return refused(request, form, {"title": _("That count is wrong"), "effect": "disputed"})


@patient_page
def correct(request: HttpRequest, actor: Actor, patient: Patient, id: UUID) -> HttpResponse:
    """Correct a set with no recording. One that was taken back is found too, for a second tap."""
    one = get_object_or_404(
        patient.executions, is_self_reported=True, is_owner_doubted=False, id=id
    )
    form = forms.CorrectionForm(posted(request))
    if one.is_duration:
        form.ask_duration(one.held_s or 0)
    else:
        each_s = max(round(one.held_s / one.count), 1) if one.held_s and one.count else None
        form.ask_count(one.count, each_s is not None, each_s)
    if form.is_valid():
        count, seconds = form.amount()
        try:
            counts.correct_self_report(actor, one, count, seconds)
        except Conflict:
            amount = f"{seconds} s" if one.is_duration else count
            _tell_therapist(actor, patient, one, form, amount)
        return accepted(request)
    context = {"title": _("Change this number"), "exercise": one.exercise, "effect": "disputed"}
    return refused(request, form, context)


def _what_follows(patient: Patient, one: Execution) -> dict[str, Any]:
    """The set to do next, of this side or else of the other, or when the day's next time is."""
    now = timezone.now()
    today = tally.today_of(patient).tasks if one.local_date == patient.today else []
    tasks = [task for task in today if task.item.exercise_id == one.exercise_id]
    own = next((task for task in tasks if any(one.id in s.execution_ids for s in task.sets)), None)
    tasks.sort(key=lambda task: task is not own)
    task = next((task for task in tasks if task.next_set(now)), None)
    rest_s = (task.item.rest_s or 0) if task and task is own and not one.is_exercise_doubted else 0
    next_time_at = own.next_time_at if own and not task else None
    return {
        "task": task,
        "next_set": task and task.next_set(now),
        "is_other_side": task and own and task is not own,
        "rest_s": max(round(rest_s - (now - one.received_at).total_seconds()), 0),
        "next_time_at": next_time_at and timezone.localtime(next_time_at),
        "is_too_soon": own
        and own.total.too_soon
        and any(one.id in s.execution_ids for s in own.too_soon),
    }


def _tell_therapist(
    actor: Actor, patient: Patient, one: Execution, form: forms.Sent, amount: object
) -> None:
    """A therapist's count stands, so the patient's goes to them as a message."""
    client_id = form.cleaned_data["client_id"]
    text = f"{_('That count is wrong')}: {one.exercise}, {one.local_date}, {amount}."
    messages.from_patient(actor, patient, text, client_id, form.when()[0])
