"""Signing in and out, settings, and what makes the pages installable."""

import json

from django.conf import settings as site
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.templatetags.static import static
from django.utils import translation
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from frontend.assets import OWN
from frontend.forms import posted, refusals_on
from frontend.patient.access import COOKIE, PATH, patient_page, signed_in
from frontend.patient.forms import CodeForm, SettingsForm
from portal.accounts import keys, letters
from portal.accounts.actors import Actor
from portal.accounts.attempts import TooMany
from portal.care import phones
from portal.care.models import Patient
from portal.custody import consent
from portal.followup import reminders


@never_cache
def sign_in(request: HttpRequest) -> HttpResponseBase:
    """A QR code holds the code after the #, so no log or link preview ever sees or uses it."""
    asked = request.GET.get("language") or translation.get_language_from_request(request)[:2]
    with translation.override(asked if asked in Patient.Language.values else "en"):
        form, status = CodeForm(posted(request)), 200
        if form.is_valid():
            with refusals_on(form):
                try:
                    secret = phones.sign_in(form.cleaned_data["code"], request.META["REMOTE_ADDR"])
                except TooMany:
                    status = 429
                    raise
                return signed_in(redirect("me:today"), secret)
        if not form.is_bound and phones.phone_with(request.COOKIES.get(COOKIE, "")):
            return render(request, "patient/sign_in.html", {"form": form, "is_signed_in": True})
        return render(request, "patient/sign_in.html", {"form": form}, status=status)


@require_POST
@patient_page
def sign_out(request: HttpRequest, actor: Actor, patient: Patient) -> HttpResponse:
    keys.revoke(actor, patient.phones.get(id=str(actor.key_id)))
    response = redirect("me:sign-in")
    response.delete_cookie(COOKIE, PATH)
    return response


@patient_page
def settings(request: HttpRequest, actor: Actor, patient: Patient) -> HttpResponse:
    form = SettingsForm(patient, letters.can_send(), posted(request))
    if form.is_valid():
        reminders.save_preferences(actor, patient, **form.cleaned_data)
        return redirect("me:today")
    return render(request, "patient/settings.html", {"form": form})


@require_POST
@patient_page
def withdraw(request: HttpRequest, actor: Actor, patient: Patient) -> HttpResponse:
    consent.withdraw(actor, patient)
    return redirect("me:settings")


def manifest(request: HttpRequest) -> JsonResponse:
    icons = [
        {"src": static(f"icon-{size}.png"), "sizes": f"{size}x{size}", "type": "image/png"}
        for size in (192, 512)
    ]
    look = {"display": "standalone", "theme_color": "#0e6374", "background_color": "#f5f7f9"}
    return JsonResponse(
        {"name": "Reprise", "start_url": PATH, "scope": PATH, "icons": icons, **look},
        content_type="application/manifest+json",
    )


@never_cache
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from here because a worker may only act below its own address."""
    modules = [path.relative_to(OWN).as_posix() for path in sorted(OWN.glob("js/patient/*"))]
    files = [static(name) for name in ("css/patient.css", "mark.svg", *modules)]
    # A module names another without its checksum.
    files += [f"{site.STATIC_URL}{name}" for name in modules]
    context = {"files": json.dumps(sorted(set(files)))}
    return render(request, "patient/worker.js", context, "text/javascript")
