"""An exercise's thumbnail, which a browser keeps for as long as its address is the same."""

from uuid import UUID

from django.core.cache import cache
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.gzip import gzip_page

from frontend.shared.access import staff_page, visible
from frontend.shared.pictures import pictures_of
from portal.accounts.actors import Actor
from portal.care.models import Exercise

A_YEAR_S = 365 * 24 * 3600


@gzip_page
def thumbnail(request: HttpRequest, id: UUID) -> HttpResponseBase:
    """Other staff pages are never cached. This says nothing of a patient, so it may be."""
    response = _drawn(request, id=id)
    if response.get("ETag") == f'"{request.GET.get("digest")}"':
        response["Cache-Control"] = f"private, max-age={A_YEAR_S}, immutable"
        del response["Expires"]
    return response


@staff_page
def _drawn(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    pictures = pictures_of(visible(Exercise.objects.all(), actor, id), request.GET.get("side"))
    if pictures is None:
        raise Http404
    key = f"thumbnail-{pictures.digest}-{pictures.side}"
    svg = cache.get_or_set(key, lambda: pictures.thumbnail().svg)
    return HttpResponse(svg, "image/svg+xml", headers={"ETag": f'"{pictures.digest}"'})
