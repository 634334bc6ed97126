"""A set's joint, its goniometer reading and its range not to pass, in requests and responses."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import PermissionDenied
from rest_framework import serializers as fields

from ml.api.joints import DOUBTS, JOINT_MOTIONS
from portal.accounts.actors import Actor, Refused
from portal.care.models.motions import MOTIONS
from portal.corrections.readings import Reading
from portal.followup.ranges import LimitCheck, LimitState

READING_FIELDS = ("reference_deg", "reference_at_s", "sensors_stayed_on")
ONLY_STAFF_READ = "Only staff can give a goniometer reading."
WHOLE_SET = "Over the whole set, with its pauses. Null unless it is absolute."


class WithReading(fields.Serializer[Any]):
    reference_deg = fields.FloatField(
        required=False,
        allow_null=True,
        help_text="Staff only: a goniometer's reading of the set's joint, with 0 straight and "
        "flexion positive. In a correction, null removes it.",
    )
    reference_at_s = fields.FloatField(
        required=False,
        allow_null=True,
        min_value=0,
        help_text="The still moment that was read, from the set's start. The default is its "
        "starting pose.",
    )
    sensors_stayed_on = fields.BooleanField(
        required=False,
        help_text="True if no sensor was moved until the recording ended, so that the reading "
        "holds for its later sets too.",
    )


class JointSerializer(fields.Serializer[Any]):
    motion = fields.ChoiceField(list(JOINT_MOTIONS), help_text="Extension is flexion at its least.")
    side = fields.CharField(allow_null=True)
    is_estimate = fields.BooleanField(help_text="From one sensor, and not one on each side of it.")
    is_absolute = fields.BooleanField(help_text="If false, only the arc moved is known.")
    places = fields.ListField(child=fields.CharField(), help_text="The sensors that it comes from.")
    least_deg = fields.FloatField(allow_null=True, help_text=WHOLE_SET)
    most_deg = fields.FloatField(allow_null=True, help_text=WHOLE_SET)
    doubt = fields.ChoiceField(list(DOUBTS), allow_null=True, help_text="Why it is not absolute.")


class LimitSerializer(fields.Serializer[LimitCheck]):
    motion = fields.ChoiceField(list(MOTIONS), source="item.motion")
    limit_deg = fields.IntegerField(source="item.limit_deg")
    state = fields.ChoiceField(LimitState.values, help_text="Only `kept` says that it was kept.")
    furthest_deg = fields.FloatField(allow_null=True, help_text="Given as `limit_deg` is.")
    repetitions = fields.ListField(child=fields.IntegerField(), help_text="That passed it, from 1.")


def reading_in(actor: Actor, given: Mapping[str, Any]) -> Reading | None:
    """`given` is what `WithReading` found valid, without its nulls."""
    if "reference_deg" not in given:
        if "reference_at_s" in given or given.get("sensors_stayed_on"):
            raise Refused("Give the angle that was read too.", "reference_deg")
        return None
    if not actor.is_staff:
        raise PermissionDenied(ONLY_STAFF_READ)
    reading = Reading(**{name: given[name] for name in READING_FIELDS if name in given})
    reading.check()
    return reading
