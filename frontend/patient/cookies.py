"""What a phone's cookies hold: its keys, and the language for when it is not signed in."""

from uuid import UUID

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.utils import translation

from portal.care.models import Patient

PATH = "/me/"
AGE_S = 400 * 24 * 3600  # the most that browsers allow; each visit renews it
KEY = "reprise_phone"  # the patient's own
CARER_KEY = "reprise_carer_"  # and the carer's id
# A choice on the sign-in page becomes the setting of whoever signs in next. The language that was
# merely used last does not, since two patients may share a phone.
CHOSEN_LANGUAGE, LAST_LANGUAGE = "reprise_chosen_language", "reprise_language"


def key_of(carer_id: UUID | None) -> str:
    """The name of the cookie that holds this carer's key, or with None the patient's."""
    return f"{CARER_KEY}{carer_id}" if carer_id else KEY


def store(response: HttpResponseBase, name: str, value: str) -> None:
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(name, value, AGE_S, path=PATH, secure=secure, httponly=True, samesite="Lax")


def chosen_language(request: HttpRequest) -> str | None:
    return _first_known(request.GET.get("language"), request.COOKIES.get(CHOSEN_LANGUAGE))


def language(request: HttpRequest) -> str:
    """The best guess for a page that does not know its patient."""
    browsers = translation.get_language_from_request(request)[:2]
    last = request.COOKIES.get(LAST_LANGUAGE)
    return _first_known(chosen_language(request), last, browsers) or "en"


def _first_known(*codes: str | None) -> str | None:
    return next((code for code in codes if code in Patient.Language.values), None)
