"""Work out where on the body each of a recording's sensors was."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ml.core.signatures import Signature, Trace
from ml.movements.body import SIDES, other_side, place_named
from ml.movements.description import Description, Side
from ml.recognition.shapes import shape_in, size

ARM = ("upper_arm", "wrist", "hand")
# Names that files use, beside those that the body knows.
SYNONYMS = {"upperarm": "upper_arm", "lower_arm": "wrist", "watch": "wrist", "torso": "trunk"}
SYNONYMS |= {"upper_leg": "thigh", "lower_leg": "ankle", "calf": "ankle", "tibia": "ankle"}


class Place(NamedTuple):
    """A part of the body. Its side is `left`, `right`, `other` than the working one, or empty."""

    part: str
    side: str

    def in_pattern(self, working: str) -> str:
        """Its name in a pattern, where the left side works, if the `working` side did."""
        name = place_named(self.part)
        assert name
        return name if self.side in ("", working) else other_side(name)


@lru_cache(maxsize=256)
def place_of(name: str) -> Place | None:
    """Return None for a name such as `phone`, which does not say where the sensor was."""
    words = name.split("_")
    side = next((word for word in words if word in (*SIDES, "other")), "")
    part = "_".join(word for word in words if word != side)
    known = place_named(SYNONYMS.get(part, part))
    return Place(part_of(known), side) if known else None


def busiest(signature: Signature) -> Trace:
    if len(signature.traces) == 1:
        return signature.traces[0]
    return max(signature.traces, key=lambda trace: size(shape_in(trace)))


def layouts(signature: Signature, exercise: Description) -> list[dict[Trace, Place]]:
    """Return the ways in which the sensors may have been worn, the likeliest first.

    Of sensors with no place, only one that moves most of all is used. It is taken to be where the
    exercise puts a phone, or else where it puts a sensor.
    """
    known = {trace: place for trace in signature.traces if (place := place_of(trace.place))}
    if (main := busiest(signature)) in known:
        return [known]
    return [known | {main: place} for place in own_places(exercise)]


def own_places(exercise: Description) -> list[Place]:
    """Where the exercise puts a phone, and then where it puts sensors."""
    names = [exercise.phone_place("left"), *exercise.sensor_places("left")]
    return [Place(part, "") for part in dict.fromkeys(map(part_of, filter(None, names)))]


def worn_at(names: Sequence[str], exercise: Description) -> list[Place]:
    """The places of those sensors. One with no place is where the exercise puts a phone."""
    assumed = next(iter(own_places(exercise)), None)
    return [place for name in names if (place := place_of(name) or assumed)]


def part_of(name: str) -> str:
    return name.removeprefix("left_").removeprefix("right_")


def is_free(name: str, exercise: Description) -> bool:
    """Whether a place in a pattern may do as it likes, as the arms may in a squat."""
    side: Side | None = None if exercise.sides in ("together", "in_turn") else "left"
    own = {exercise.phone_place("left"), *exercise.sensor_places(side)}
    if name in own or part_of(name) not in (*ARM, "head"):
        return False
    uses_arms = any(place and place.endswith(ARM) for place in own)
    return name == "head" or not uses_arms or (name.startswith("right_") and side is not None)
