"""The URL map, and the error views: REST, patients and staff each get their own kind of answer."""

import sys

from django.http import HttpRequest, HttpResponse
from django.urls import include, path, re_path

from frontend.patient import access, cookies
from frontend.patient import errors as patient
from frontend.shared import errors as staff
from portal.api import errors as api
from portal.jobs.outages import is_outage
from reprise import probes

urlpatterns = [
    re_path(r"^health/?$", probes.health, name="health"),
    re_path(r"^ready/?$", probes.ready, name="ready"),
    re_path(r"^metrics/?$", probes.metrics, name="metrics"),
    path("api/v1/", include("portal.api.urls")),
    path("me/for/<uuid:id>/", access.under_prefix, name="for-patient"),
    path("me/for/<uuid:id>/<path:page>", access.under_prefix, name="page-for-patient"),
    path("me/", include("frontend.patient.urls")),
    path("", include("frontend.staff.urls")),
]


def _answer(request: HttpRequest, status: int, message: str = "") -> HttpResponse:
    if request.path.startswith(cookies.PATH):
        return patient.plain(request, status)
    plain = api.plain if request.path.startswith("/api/") else staff.plain
    return plain(request, status, message)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    advice = "The form has expired. Go back, reload the page and send it again."
    return _answer(request, 403, advice)


def handler400(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _answer(request, 400, api.cause_of(exception))


def handler403(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _answer(request, 403, str(exception))


def handler404(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _answer(request, 404)


def handler500(request: HttpRequest) -> HttpResponse:
    return _answer(request, 503 if is_outage(sys.exception()) else 500)
