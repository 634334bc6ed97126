"""The template tags that show an exercise. A clinic's own picture or video comes first.

A drawing is put in the page itself, so that it is there without a connection and when it is
printed. Only the staff's thumbnails are fetched, because one page shows the whole library.
"""

from typing import Any, Literal
from urllib.parse import quote
from uuid import uuid4

from django import template
from django.template import Context
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from ml.api.drawing import Drawing, Pictures
from ml.api.exercises import Limit, within
from portal.care.models import Exercise, PlanItem

register = template.Library()

JPEG = "image/jpeg"
WIDE = 1.25  # pictures of this width over height go one under the other on a phone


@register.filter
def data_url(drawing: Drawing) -> SafeString:
    """For an attribute in double quotes: what is left unquoted can end no such attribute."""
    return SafeString("data:image/svg+xml," + quote(drawing.svg, safe=" '=:;/,()"))


@register.filter
def is_pictured_past_limit(item: PlanItem) -> bool:
    """Whether its movement passes its range not to pass, and cannot be drawn shorter."""
    description, limit = item.exercise.description, item.limit
    return bool(description and limit and not within(description, limit))


def pictures_of(
    exercise: Exercise, side: str | None, limit: Limit | None = None
) -> Pictures | None:
    description = exercise.description
    if description and limit:
        description = within(description, limit) or description
    return Pictures.of(description, exercise.working_side(side)) if description else None


@register.inclusion_tag("parts/animation.html", takes_context=True)
def animation(
    context: Context,
    exercise: Exercise,
    side: str | None = None,
    hold_s: int | Literal["usual"] | None = "usual",
    tempo_s: float | None = None,
    limit: Limit | None = None,
) -> dict[str, Any]:
    """`tempo_s` is the time of one repetition, out and back, without its hold."""
    if hold_s == "usual":
        hold_s = exercise.usual_dose.hold_s if exercise.usual_dose else None
    pictures = pictures_of(exercise, side, limit)
    moving = pictures and pictures.animation(hold_s or 0, tempo_s or None)
    return _shown(context, exercise, pictures) | {
        "animation": moving,
        "switch_id": f"pause-{uuid4().hex}",
    }


@register.inclusion_tag("parts/stills.html", takes_context=True)
def stills(
    context: Context, exercise: Exercise, side: str | None = None, limit: Limit | None = None
) -> dict[str, Any]:
    """For paper, where a video cannot stand in for them."""
    pictures = pictures_of(exercise, side, limit)
    return _shown(context, exercise, pictures) | {"is_own": exercise.media_type == JPEG}


@register.inclusion_tag("parts/thumbnail.html", takes_context=True)
def thumbnail(
    context: Context, exercise: Exercise, side: str | None = None, limit: Limit | None = None
) -> dict[str, Any]:
    pictures = pictures_of(exercise, side, limit)
    own_url = _media_url(context, exercise) if exercise.media_type == JPEG else ""
    if own_url or pictures is None:
        return {"url": own_url}
    # The route knows only saved exercises, and no patient's limit.
    if _is_for_patient(context) or exercise._state.adding or limit:
        return {"url": data_url(pictures.thumbnail())}
    query = {"side": pictures.side or "", "digest": pictures.digest}
    return {"url": reverse("thumbnail", args=[exercise.id], query=query)}


def _shown(context: Context, exercise: Exercise, pictures: Pictures | None) -> dict[str, Any]:
    drawings = pictures.stills() if pictures else []
    captions = [_("Starting position"), *[_("Then")] * (len(drawings) - 2), _("End position")]
    return {
        "exercise": exercise,
        "media_url": _media_url(context, exercise),
        "stills": list(zip(drawings, captions, strict=False)),
        "are_wide": any(drawing.width > WIDE * drawing.height for drawing in drawings),
    }


def _is_for_patient(context: Context) -> bool:
    return hasattr(context.get("request"), "patient")


def _media_url(context: Context, exercise: Exercise) -> str:
    return reverse("me:picture" if _is_for_patient(context) else "picture", args=[exercise.id])
