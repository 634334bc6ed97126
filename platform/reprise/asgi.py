"""The web server's entry: static files, then the size limits, then Django."""

from typing import Any

from asgiref.wsgi import WsgiToAsgi
from django.conf import settings
from django.core.asgi import get_asgi_application
from whitenoise import WhiteNoise

from reprise.body_limits import Receive, Scope, Send, limited


def _no_such_file(environ: dict[str, Any], start_response: Any) -> list[bytes]:
    start_response("404 Not Found", [("Content-Type", "text/plain")])
    return [b"There is no such file."]


_django = limited(get_asgi_application())
# WhiteNoise's Django middleware would make Django buffer each file under ASGI.
_static = limited(
    WsgiToAsgi(  # type: ignore[no-untyped-call]
        WhiteNoise(
            _no_such_file,
            root=settings.STATIC_ROOT,
            prefix=settings.STATIC_URL,
            immutable_file_test=r"\.[0-9a-f]{12}\.\w+$",
        )
    )
)


async def application(scope: Scope, receive: Receive, send: Send) -> None:
    app = _static if scope["path"].startswith(settings.STATIC_URL) else _django
    await app(scope, receive, send)
