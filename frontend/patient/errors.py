"""Error pages under /me/, in a patient's language and with a way back to their exercises."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from frontend.patient import cookies, sign_ins
from frontend.patient.responses import wants_json

NOT_HERE = (_("That page is not here"), _("The address may be wrong, or out of date."))
NOT_SENT = (_("That was not sent"), _("Go back to today, and try again from there."))
BROKEN = (_("Something went wrong"), _("Nothing that was saved is lost. Try again in a moment."))


def plain(request: HttpRequest, status: int) -> HttpResponse:
    """Drawn without the database, which may be what failed."""
    title, message = NOT_HERE if status == 404 else NOT_SENT if status < 500 else BROKEN
    with translation.override(cookies.language(request)), sign_ins.links_under_prefix(request):
        if wants_json(request):
            return JsonResponse({"fields": {"__all__": [f"{title}. {message}"]}}, status=status)
        page = render_to_string("patient/error.html", {"title": title, "message": message})
    return HttpResponse(page, status=status)
