"""How a patient feels, their messages, and the clinic's advice."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from frontend.patient import forms
from frontend.patient.access import patient_page
from frontend.patient.responses import accepted, refused
from frontend.shared import advice
from frontend.shared.forms import posted
from portal.accounts.actors import Actor
from portal.care.models import Patient, Report
from portal.followup import alerts, amendments, messages, reports


@patient_page
def feeling(request: HttpRequest, actor: Actor, patient: Patient) -> HttpResponse:
    form = forms.FeelingForm(posted(request))
    # A fault in another field must not lose a fall.
    if form.is_valid() or (form.is_bound and form.answers().get("fall")):
        client_id, amends = (form.cleaned_data.get(name, "") for name in ("client_id", "amends"))
        report = amendments.receive(
            actor, patient, client_id, form.answers(), *form.when(), amends=bool(amends)
        )
        if form.is_valid():
            is_worrying = report is not None and reports.is_worrying(report)
            return accepted(request, is_worrying or bool(form.cleaned_data["fall"]))
    high = range(alerts.thresholds_of(patient).high_pain, 11)
    context = {
        "title": _("How I feel"),
        "worrying": ["fall=yes", *(f"pain={pain}" for pain in high)],
        "advice": advice.for_patient(patient),
    }
    return refused(request, form, context, "feeling")


@patient_page
def thread(request: HttpRequest, actor: Actor, patient: Patient) -> HttpResponse:
    """Serving this page marks nothing read, since it may never reach the screen. `read` does."""
    form = forms.MessageForm(posted(request))
    if form.is_valid():
        text, client_id = form.cleaned_data["text"], form.cleaned_data["client_id"]
        if actor.is_revoked:  # a report's note can wait for staff, and then becomes a message
            reports.receive(actor, Report(client_id=client_id, note=text), patient.id, *form.when())
        else:
            messages.from_patient(actor, patient, text, client_id, form.when()[0])
        return accepted(request, onward="me:messages")
    shown = messages.thread(actor, patient)
    unread = messages.unread_by_patient(patient, as_carer=bool(actor.carer))
    # Above the form is what they may want to answer, in the order in which it was written.
    above = [one for one in shown if one.author and (one.id in unread or one == shown[0])]
    context = {
        "title": _("Messages"),
        "above": above[::-1],
        "below": [one for one in shown if one not in above],
        "unread": unread,
    }
    return refused(request, form, context, "messages")


@require_POST
@patient_page
def read(request: HttpRequest, actor: Actor, patient: Patient) -> HttpResponse:
    """The phone says which messages were on its screen."""
    form = forms.ReadForm(request.POST)
    if not form.is_valid():
        return refused(request, form)
    messages.mark_read(actor, patient, form.cleaned_data["shown"])
    return accepted(request)


@patient_page
def urgent_help(request: HttpRequest, actor: Actor, patient: Patient) -> HttpResponse:
    return render(request, "patient/help.html", {"advice": advice.for_patient(patient)})
