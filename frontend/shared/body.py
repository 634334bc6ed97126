"""The template tags that show where the phone and the sensors go."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from django import template
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ml.api import drawing

register = template.Library()

PARTS = {
    "head": _("head"),
    "trunk": _("chest"),
    "chest": _("chest"),
    "waist": _("waist"),
    "shoulder": _("shoulder"),
    "upper_arm": _("upper arm"),
    "forearm": _("forearm"),
    "wrist": _("wrist"),
    "hand": _("hand"),
    "thigh": _("thigh"),
    "knee": _("knee"),
    "shank": _("shin"),
    "shin": _("shin"),
    "ankle": _("ankle"),
    "foot": _("foot"),
}
SIDES = {"left": _("left"), "right": _("right")}
# Whole sentences, because a side's word changes with its noun in other languages.
WHERE_THE_PHONE_GOES = {
    "trunk": _("Hold the phone flat on your chest"),
    "waist": _("Tuck the phone under your belt"),
    "left_thigh": _("Put the phone in your left trouser pocket"),
    "right_thigh": _("Put the phone in your right trouser pocket"),
    "left_ankle": _("Tuck the phone into your left sock"),
    "right_ankle": _("Tuck the phone into your right sock"),
    "left_foot": _("Fix the phone on top of your left foot"),
    "right_foot": _("Fix the phone on top of your right foot"),
    "left_upper_arm": _("Strap the phone to your left upper arm"),
    "right_upper_arm": _("Strap the phone to your right upper arm"),
    "left_wrist": _("Strap the phone above your left wrist"),
    "right_wrist": _("Strap the phone above your right wrist"),
    "left_hand": _("Hold the phone in your left hand"),
    "right_hand": _("Hold the phone in your right hand"),
}
HOW_TO_FIX_IT = {
    "trunk": _(
        "If you need your hands, use a snug chest pocket, or a scarf tied round your chest."
    ),
    "waist": _("Put it at the front, where it cannot slip. A snug waistband will do."),
    "thigh": _("Use a snug front pocket. If you have none, tie it to your thigh with a scarf."),
    "ankle": _(
        "Push it well down on the outer side, so that it cannot fall out. "
        "If you must not bend down, as with a new hip, ask someone to do it."
    ),
    "foot": _(
        "Slide it inside a snug sock, so that it lies flat and moves with your foot. "
        "If you must not bend down, as with a new hip, ask someone to do it."
    ),
    "upper_arm": _("Use a sports armband, or a long sock with its toe cut off."),
    "wrist": _("Use a sweatband, a snug sleeve, or a sock with its toe cut off."),
    "hand": _("If you cannot grip it, tuck it into a sock or band on that arm."),
}

_phone_picture = lru_cache(maxsize=32)(drawing.phone_picture)
_sensors_picture = lru_cache(maxsize=64)(drawing.sensors_picture)


@register.filter
def phone_sentence(place: str | None) -> str:
    return str(WHERE_THE_PHONE_GOES[place]) if place else ""


@register.inclusion_tag("parts/phone_picture.html")
def phone_picture(place: str | None, heading: bool = False) -> dict[str, Any]:
    """With `heading`, the caption says where the phone goes as well as how to fix it there."""
    if not place:
        return {}
    return {
        "drawing": _phone_picture(place, _letters()),
        "where": WHERE_THE_PHONE_GOES[place],
        "how": HOW_TO_FIX_IT[_split(place)[1]],
        "heading": heading,
    }


@register.inclusion_tag("parts/body.html")
def body(places: Sequence[str]) -> dict[str, Any]:
    names = ", ".join(map(place_name, places))
    return {"drawing": _sensors_picture(tuple(places), _letters()), "names": names}


def place_name(place: str) -> str:
    """A place that the drawing does not know keeps its own name."""
    side, part = _split(place)
    if part not in PARTS:
        return place.replace("_", " ")
    return f"{PARTS[part]} ({SIDES[side]})" if side else str(PARTS[part])


def _split(place: str) -> tuple[str, str]:
    side, _underscore, part = place.partition("_")
    return (side, part) if side in SIDES else ("", place)


def _letters() -> tuple[str, str]:
    return gettext("L"), gettext("R")
