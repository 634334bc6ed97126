"""Redirects that keep a request's method.

After a 301, most clients send a POST again as a GET. An upload to an address without its last
slash, or over plain HTTP, would then get a list with status 200 and believe itself stored.
"""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

View = Callable[[HttpRequest], HttpResponse]


def keep_method(view: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = view(request)
        if response.status_code == 301 and request.method not in ("GET", "HEAD"):
            response.status_code = 308
        return response

    return middleware
