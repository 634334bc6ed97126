"""What a patient's page needs to offer sensors that are worn, and read over Bluetooth."""

from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from frontend.shared.body import WHERE_THE_PHONE_GOES, place_name
from portal.care.models import PlanItem

PLACES = (*WHERE_THE_PHONE_GOES, "head")


def places_for(item: PlanItem, phone_place: str | None) -> list[str]:
    """Return up to two places for sensors. The first feels what the phone would, and can count.

    There are none where the patient is to move the phone to the other side within a set.
    """
    if not phone_place or (item.needs_side and not item.working_side):
        return []
    named = [place for place in item.exercise.sensors_for(item.side) if place in PLACES]
    at_wrist = phone_place.replace("hand", "wrist")
    first = at_wrist if at_wrist in named and phone_place not in named else phone_place
    far_side = "right_" if first.startswith("left_") else "left_"
    # A joint's angle needs both of its bones, so the same limb comes before the other.
    others = sorted((p for p in named if p != first), key=lambda p: p.startswith(far_side))
    return [first, *others[:1]]


def words() -> dict[str, Any]:
    """What the scripts in js/patient/worn say, by the names that they use."""
    return {
        "places": {place: capfirst(place_name(place)) for place in PLACES},
        "words": {
            "add": _("Connect a sensor"),
            "addSecond": _("Connect a second sensor"),
            "alreadyAdded": _("That sensor is already connected. Choose the other one."),
            "back": _("The sensor is back."),
            "charge": _("Charge it soon."),
            "closer": _("Bring the phone closer to it."),
            "connecting": _("Connecting…"),
            "lost": _("A sensor is out of reach. Trying again."),
            "moving": _("Moving"),
            "noneChosen": _("No sensor was chosen. Turn on the sensor, and the phone's Bluetooth."),
            "noPlace": _("No place"),
            "notConnected": _("That sensor did not connect. Close its own app, and try again."),
            "other": _("Strap the other one here: {place}."),
            "shake": _("Lay both sensors down. Then pick up one, and shake it."),
            "shaken": _("Strap the one you shook here: {place}."),
            "spare": _("The other one is not needed."),
            "still": _("Still"),
            "wear": _("Wear a sensor here: {place}."),
        },
        "sessionWords": {
            "movePhone": _("The sensor must move now."),
            "takePhoneOut": "",
            "unfelt": _("Paused, because the sensor felt no movement. Check where it is."),
        },
    }
