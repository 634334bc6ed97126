"""What an exercise file holds. `docs/exercise-files.md` explains it to those who write one."""

import re
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta

from ml.movements.anatomy import JOINT_NAMES, MOTIONS, PART_NAMES, spellings
from ml.movements.body import PLACES, other_side

Side = Literal["left", "right"]
Position = Literal[
    "standing",
    "sitting",
    "lying_on_back",
    "lying_on_back_knees_bent",
    "lying_on_front",
    "lying_on_side",
    "sitting_legs_out",
    "hands_and_knees",
]
Support = Literal[
    "floor",
    "bed",
    "chair",
    "step",
    "table",
    "counter",
    "roll",
    "pillow",
    "wall_in_front",
    "wall_behind",
    "wall_on_working_side",
    "wall_on_other_side",
]
Region = Literal[
    "knee",
    "hip",
    "ankle_foot",
    "shoulder",
    "elbow",
    "wrist_hand",
    "neck",
    "back_core",
    "balance_falls",
    "transfers_walking",
    "arm_after_stroke",
]
PhonePlace = Literal["hand", "wrist", "upper_arm", "trunk", "waist", "thigh", "ankle", "foot"]
Anchor = Literal["in_front", "behind", "on_working_side", "on_other_side", "above", "below"]

PLACE_NAMES = spellings([place.removeprefix("left_") for place in PLACES if "right_" not in place])
BY_SIDE = re.compile(r"\[([^\[\]|]*)\|([^\[\]|]*)\]")


def _one_of(names: Iterable[str]) -> dict[str, Any]:
    return {"enum": list(names)}


def _angles_schema() -> dict[str, Any]:
    def motions(joint: str) -> dict[str, Any]:
        ranges = {
            name: {"type": "number", "minimum": motion.least, "maximum": motion.most}
            for name, motion in MOTIONS[joint].items()
        }
        return {"properties": ranges, "additionalProperties": False}

    joints = {written: motions(joint) for written, (joint, _) in JOINT_NAMES.items()}
    return {"properties": joints, "propertyNames": _one_of(joints)}


Code = Annotated[str, Meta(pattern=r"^\w[\w.\-]*$(?!\n)", max_length=40)]
Sentence = Annotated[str, Meta(min_length=1, max_length=300)]
Sentences = Annotated[tuple[Sentence, ...], Meta(min_length=1, max_length=10)]
Seconds = Annotated[float, Meta(ge=0.1, le=30)]
Part = Annotated[str, Meta(extra_json_schema=_one_of(PART_NAMES))]
Place = Annotated[str, Meta(extra_json_schema=_one_of(PLACE_NAMES))]
_BY_PART = Meta(extra_json_schema={"propertyNames": _one_of(PART_NAMES)})


def _check_known(what: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            choices = get_close_matches(name, known, n=4) or known
            raise ValueError(f"No {what} is called `{name}`. Try {', '.join(choices)}")


class Section(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A part of the file. A key that it does not know is refused, as it is likely a slip."""


class Pose(Section, frozen=True, kw_only=True):
    """What changes from the pose before. Other joints stay put, unless a support needs them."""

    angles: Annotated[dict[str, dict[str, float]], Meta(extra_json_schema=_angles_schema())] = {}
    lifts: tuple[Part, ...] = ()  # these leave what they rested on or touched
    rests: Annotated[dict[str, Support], _BY_PART] = {}  # these stay on one spot from here on
    slides: Annotated[dict[str, Support], _BY_PART] = {}  # these may move along their support
    touches: Annotated[dict[str, Part], _BY_PART] = {}  # these stay against another part
    seconds: Seconds = 1.5  # to get here from the pose before
    stops: bool = True  # if not, the movement passes through this pose
    turning_point: bool = False  # where a loop is held, and begins to come back

    def __post_init__(self) -> None:
        parts = *self.lifts, *self.rests, *self.slides, *self.touches, *self.touches.values()
        _check_known("part", parts, PART_NAMES)
        _check_known("joint", self.angles, JOINT_NAMES)
        for written, values in self.angles.items():
            motions = MOTIONS[JOINT_NAMES[written][0]]
            _check_known(f"motion of `{written}`", values, motions)
            for name, value in values.items():
                _, _, least, most = motions[name]
                if not least <= value <= most:
                    raise ValueError(f"`{written}` {name} goes from {least} to {most}, not {value}")


class Prop(Section, frozen=True, kw_only=True):
    """Something that is held or worn. It goes from one part to another, or to an `anchor`."""

    kind: Literal["band", "stick", "weight", "ball", "towel", "cup", "pulley"]
    at: Part
    to: Part | None = None
    anchor: Anchor | None = None

    def __post_init__(self) -> None:
        _check_known("part", filter(None, (self.at, self.to)), PART_NAMES)


class View(Section, frozen=True, kw_only=True):
    """Where the picture is taken from."""

    around_deg: Annotated[float, Meta(ge=-180, le=180)] = 70  # 0 is in front, 90 the working side
    above_deg: Annotated[float, Meta(ge=0, le=90)] = 10


class Movement(Section, frozen=True, kw_only=True):
    """One repetition, with one side or with both together."""

    position: Position
    start: Pose = Pose()  # how the exercise's start differs from that position
    poses: Annotated[tuple[Pose, ...], Meta(min_length=1, max_length=12)]
    # `retracing` goes back through the poses. `loop` goes on from the last pose to the start.
    # `flowing` is a loop with no stop, as in drawing circles.
    returns: Literal["retracing", "loop", "flowing"] = "retracing"
    travels: bool = False  # it is described on the spot, but done along the floor, as walking is
    # A support's height, or a wall's distance, where it is not the usual one.
    sizes_m: dict[Support, Annotated[float, Meta(ge=0, le=2)]] = {}
    props: Annotated[tuple[Prop, ...], Meta(max_length=6)] = ()
    view: View = View()
    highlights: tuple[Part, ...] = ()  # what works, if that is not simply what moves

    def __post_init__(self) -> None:
        _check_known("part", self.highlights, PART_NAMES)
        marked = sum(pose.turning_point for pose in self.poses)
        if marked != (self.returns != "retracing"):
            raise ValueError("A loop needs one `turning_point`, and other movements have none")


class Dose(Section, frozen=True, kw_only=True):
    """What is usually prescribed."""

    sets: Annotated[int, Meta(ge=1, le=20)] = 1
    repetitions: Annotated[int, Meta(ge=1, le=200)] | None = None
    hold_s: Annotated[int, Meta(ge=1, le=600)] | None = None
    duration_s: Annotated[int, Meta(ge=5, le=7200)] | None = None
    times_a_day: Annotated[int, Meta(ge=1, le=12)] = 1
    rest_s: Annotated[int, Meta(ge=0, le=600)] | None = None


class Text(Section, frozen=True, kw_only=True):
    """The words in one language. `[this|that]` is `this` for the left, and `that` for the right."""

    name: Annotated[str, Meta(min_length=1, max_length=150)]
    synonyms: tuple[Sentence, ...] = ()
    equipment: Annotated[str, Meta(max_length=150)] = ""
    starting_position: Sentence
    steps: Sentences
    change_sides: Sentence | None = None  # the last step, where a set is done on each side in turn
    mistakes: Sentences
    precautions: Sentences

    def __post_init__(self) -> None:
        for sentence in (self.starting_position, *self.steps, *self.mistakes, *self.precautions):
            if re.search(r"[\[\]|]", BY_SIDE.sub("", sentence)):
                raise ValueError("Write a word that depends on the side as `[left|right]`")

    def for_side(self, side: Side | None) -> "Text":
        """The words for one side alone. With None, the right side goes first and then the left."""

        def sided(sentence: str) -> str:
            return BY_SIDE.sub(r"\1" if side == "left" else r"\2", sentence)

        changing = (self.change_sides,) if self.change_sides and not side else ()
        return msgspec.structs.replace(
            self,
            starting_position=sided(self.starting_position),
            steps=tuple(map(sided, (*self.steps, *changing))),
            change_sides=None,
            mistakes=tuple(map(sided, self.mistakes)),
            precautions=tuple(map(sided, self.precautions)),
        )


AMOUNTS = {"repetitions": "repetitions", "hold": "hold_s", "timed": "duration_s"}


class Description(Section, frozen=True, kw_only=True):
    """One exercise: what it is for, how it is done, and what can sense it."""

    code: Code
    body_area: Literal["upper", "lower", "trunk", "full"]
    regions: Annotated[tuple[Region, ...], Meta(min_length=1)]
    category: Literal["mobility", "coordination", "core", "strength", "stretching", "breathing"]
    kind: Literal["repetitions", "hold", "timed"] = "repetitions"
    # `one_side` is prescribed for a side. `in_turn` changes sides within a set, unless it is.
    sides: Literal["together", "one_side", "in_turn", "left", "right"]
    joint: Annotated[str, Meta(extra_json_schema=_one_of(MOTIONS))]
    plane: Literal["sagittal", "frontal", "transverse", "several"]
    phone: PhonePlace | Literal["cannot_feel_it"]  # on the working side
    sensors: tuple[Place, ...] = ()
    muscle: Sentence | None = None  # where sEMG electrodes would count it
    dose: Dose
    easier: tuple[Code, ...] = ()
    harder: tuple[Code, ...] = ()
    movement: Movement
    text: dict[Literal["en", "it"], Text]

    def __post_init__(self) -> None:
        _check_known("joint", [self.joint], MOTIONS)
        _check_known("place", self.sensors, PLACE_NAMES)
        if getattr(self.dose, AMOUNTS[self.kind]) is None:
            raise ValueError(f"The `dose` of this kind of exercise needs `{AMOUNTS[self.kind]}`")
        if "en" not in self.text:
            raise ValueError("The `text` needs its English, under `en`")
        needs_changing = self.sides in ("one_side", "in_turn")
        if any(bool(text.change_sides) != needs_changing for text in self.text.values()):
            raise ValueError(
                "`change_sides` is needed for `one_side` and `in_turn`, and only there"
            )

    @property
    def name(self) -> str:
        return self.text["en"].name

    def side_for(self, side: Side | None) -> Side | None:
        """The side that works when `side` is prescribed: some exercises have their own."""
        return self.sides if self.sides == "left" or self.sides == "right" else side

    def words(self, language: str, side: Side | None = None) -> Text:
        """What to tell a patient, in English if there is no text in their language."""
        text = next((t for name, t in self.text.items() if name == language), self.text["en"])
        return text.for_side(self.side_for(side))

    def phone_place(self, side: Side | None = None) -> str | None:
        """Where one phone goes: on the right unless the left works. None if none can feel it."""
        if self.phone == "cannot_feel_it":
            return None
        return _places([self.phone], self.side_for(side) or "right")[0]

    def sensor_places(self, side: Side | None = None) -> list[str]:
        """Where sensors go. With no side, those of both sides are given."""
        side = self.side_for(side)
        sides: tuple[Side, ...] = (side,) if side else ("left", "right")
        places = (place for name in self.sensors for s in sides for place in _places([name], s))
        return list(dict.fromkeys(places))


def _places(written: Iterable[str], side: Side) -> list[str]:
    names = [prefix + PLACE_NAMES[name][0] for name in written for prefix in PLACE_NAMES[name][1]]
    return names if side == "left" else [other_side(name) for name in names]
