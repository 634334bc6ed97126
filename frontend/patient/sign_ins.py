"""The sign-ins that one browser holds, and the addresses that tell their pages apart.

A browser holds at most one patient's own sign-in, and one for each patient whom a carer acts for.
The pages of each are under `/me/for/<id>/`, so a link, a tab, a cached page and a waiting request
all say whose they are, and nothing remembers a "current" patient. The addresses without that
prefix are always those of the patient's own sign-in.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from django.http import HttpRequest
from django.urls import (
    get_script_prefix,
    get_urlconf,
    include,
    path,
    set_script_prefix,
    set_urlconf,
)
from django.utils.functional import SimpleLazyObject

from frontend.patient import cookies
from portal.care import phones
from portal.care.models import Phone

PREFIX = re.compile(rf"{cookies.PATH}for/([0-9a-f-]{{36}})/")
MOST_CARERS = 30  # each costs a query on every request
# This module is also the URL map of the patient's pages alone. It is lazy since they import it.
urlpatterns = SimpleLazyObject(lambda: [path("", include("frontend.patient.urls"))])


class SignIn(NamedTuple):
    phone: Phone
    secret: str

    @property
    def id(self) -> str:
        """The carer's id, or else the patient's. The phone keeps what it stores under this."""
        return str(self.phone.carer_id or self.phone.patient_id)

    @property
    def home(self) -> str:
        return f"{cookies.PATH}for/{self.id}/"

    @property
    def cookie(self) -> str:
        return cookies.key_of(self.phone.carer_id)

    @property
    def language(self) -> str:
        return (self.phone.carer or self.phone.patient).language

    @property
    def is_revoked(self) -> bool:
        return phones.actor_of(self.phone).is_revoked

    @property
    def is_carer(self) -> bool:
        return self.phone.carer is not None and not self.is_revoked


def held_by(request: HttpRequest) -> list[SignIn]:
    """The patient's own comes first."""
    names = [name for name in request.COOKIES if name.startswith(cookies.CARER_KEY)]
    held = []
    for name in (cookies.KEY, *names[-MOST_CARERS:]):
        secret = request.COOKIES.get(name, "")
        if (phone := phones.phone_with(secret)) and (one := SignIn(phone, secret)).cookie == name:
            held.append(one)
    return held


def addressed_to(request: HttpRequest) -> str | None:
    """The id of the sign-in that the address names, if it names one."""
    found = PREFIX.match(request.path)
    return found[1] if found else None


@contextmanager
def links_under_prefix(request: HttpRequest) -> Iterator[None]:
    """Give every address that is made inside the block the same prefix as the request's."""
    before = get_script_prefix(), get_urlconf()
    if found := PREFIX.match(request.path):
        set_script_prefix(found[0])
        set_urlconf(__name__)
    try:
        yield
    finally:
        set_script_prefix(before[0])
        set_urlconf(before[1])
