"""What only a phone with a carer's sign-in shows: the choice of patient, and their settings."""

from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.cache import add_never_cache_headers

from frontend.patient import access, cookies, sign_ins
from frontend.patient.forms import SettingsForm
from frontend.shared.access import View
from frontend.shared.forms import posted
from portal.accounts.actors import Actor
from portal.care import carers
from portal.care.models import Patient


def after_choosing(today: View) -> View:
    """Where a carer is signed in, the first page asks whom it is for, every time."""

    @wraps(today)
    def view(request: HttpRequest, /, **arguments: Any) -> HttpResponseBase:
        has_ended = access.ENDED in request.GET
        may_choose = has_ended or any(x.startswith(cookies.CARER_KEY) for x in request.COOKIES)
        held = sign_ins.held_by(request) if may_choose else []
        choices = [one for one in held if not one.is_revoked]
        is_patient_alone = choices and not has_ended and not any(x.is_carer for x in choices)
        if sign_ins.addressed_to(request) or not held or is_patient_alone:
            return today(request, **arguments)
        access.describe_browser(request, held)
        choices.sort(key=lambda one: (one.phone.patient.name, one.is_carer, one.id))
        with translation.override(cookies.language(request)):
            context = {"choices": choices, "has_ended": has_ended or not choices}
            response = render(request, "patient/choose.html", context)
        add_never_cache_headers(response)
        return response

    return view


def settings(request: HttpRequest, actor: Actor, patient: Patient) -> HttpResponse:
    form = SettingsForm(patient, False, posted(request))
    if form.is_valid():
        carers.save_language(actor, form.cleaned_data["language"])
        return redirect(reverse("me:today", query={"saved": 1}))
    return render(request, "patient/settings.html", {"form": form})
