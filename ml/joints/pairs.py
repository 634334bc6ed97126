"""Choose the sensors that show a joint: one on each side of it, or else one alone."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from ml.core.joints import JOINT_MOTIONS, Side
from ml.recognition.places import Place, place_of

# The parts on the near and the far side of each joint. The first of each is the joint's own bone.
# Any other has a second joint in between, so it gives only an estimate.
SIDES_OF = {
    "knee": (("thigh",), ("ankle",)),
    "hip": (("waist", "trunk"), ("thigh", "ankle")),
    "shoulder": (("trunk", "waist"), ("upper_arm", "wrist", "hand")),
    "elbow": (("upper_arm",), ("wrist", "hand")),
}
ON_A_JOINT = {"shoulder", "hip"}  # such a sensor stands in for its bone only if there is no other
ON_THE_MIDLINE = ("waist", "trunk")


class Worn(NamedTuple):
    """A sensor's name in the recording, and the part that it is on."""

    name: str
    part: str

    @property
    def in_body(self) -> str:
        """Its place on the jointed body, whose left side works."""
        return self.part if self.part in ON_THE_MIDLINE else f"left_{self.part}"


class Pair(NamedTuple):
    """The sensors about one joint. One of the two may be missing."""

    motion: str
    side: Side | None
    near: Worn | None
    far: Worn | None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(one.name for one in (self.near, self.far) if one)

    @property
    def in_body(self) -> tuple[str | None, str | None]:
        return self.near and self.near.in_body, self.far and self.far.in_body

    @property
    def is_direct(self) -> bool:
        """Whether there is a sensor on each of the joint's own two bones."""
        near, far = SIDES_OF[JOINT_MOTIONS[self.motion].joint]
        return bool(self.near and self.far and (self.near.part, self.far.part) == (near[0], far[0]))

    @property
    def has_far_bone(self) -> bool:
        return bool(self.far and self.far.part == far_bone(self.motion))


def far_bone(motion: str) -> str:
    return SIDES_OF[JOINT_MOTIONS[motion].joint][1][0]


def pairs_for(
    motion: str, names: Iterable[str], side: Side | None, phone: str | None = None
) -> list[list[Pair]]:
    """Return the ways to see a joint, best first. Those in one inner list are equally good.

    If no sensor says where it was, and there is only one, it is taken to be on the part `phone`.
    """
    names = list(names)
    places = {name: place for name in names if (place := place_of(name))}
    if phone and len(names) == 1 and not places:
        places = {names[0]: Place(phone, "")}
    near_parts, far_parts = SIDES_OF[JOINT_MOTIONS[motion].joint]
    ranked = [*product(far_parts, (*near_parts, None)), *product((None,), near_parts)]
    sides: tuple[Side | None, ...] = (side,) if side else (None, "left", "right")
    return [
        pairs
        for far_part, near_part in ranked
        if (pairs := [p for s in sides for p in _pairs(motion, places, s, near_part, far_part)])
    ]


def _pairs(
    motion: str, places: dict[str, Place], side: Side | None, near: str | None, far: str | None
) -> list[Pair]:
    def worn_on(part: str | None) -> list[Worn | None]:
        if part is None:
            return [None]
        own = [name for name, at in places.items() if at.part == part and at.side in ("", side)]
        on_bone = [name for name in own if ON_A_JOINT.isdisjoint(name.split("_"))]
        return [Worn(name, part) for name in on_bone or own]

    return [Pair(motion, side, *both) for both in product(worn_on(near), worn_on(far))]
