"""The push services that may be called. An address comes from a browser, so it is not trusted."""

import re
from fnmatch import fnmatchcase

from django.conf import settings

# Narrower than a URL, so that no two parsers can disagree about its host.
ADDRESS = re.compile(r"(https?://[a-z0-9.-]+(?::[0-9]{1,5})?)/[!-~]*")


def is_offered() -> bool:
    return bool(settings.PUSH_SERVICES)


def service_of(address: str) -> str | None:
    """Its origin, if that is one of the allowed services."""
    found = ADDRESS.fullmatch(address)
    is_allowed = found and any(fnmatchcase(found[1], one) for one in settings.PUSH_SERVICES)
    return found[1] if found and is_allowed else None
