"""What counting returns. A figure that the sensors cannot give is None, never 0."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple, get_args
from uuid import UUID

from ml.core.flags import Flag
from ml.core.joints import Joint
from ml.core.marks import Span
from ml.core.signatures import Signature

Kind = Literal["repetitions", "alternated", "hold"]
KINDS: tuple[Kind, ...] = get_args(Kind)
SURE = 0.95  # a count with less confidence than this needs review
DOUBTED = 0.5  # the most confidence that a count may have if a rule or a fault speaks against it


class Segmentation(NamedTuple):
    """What a segmenter found, before anything is measured."""

    spans: list[Span]
    confidence: float = 1.0  # the chance that their number is within one of the truth
    flags: Sequence[Flag] = ()
    alternated: bool = False  # each span covers both sides
    cycles: int | None = None  # their number before any joining of left and right
    held_s: float | None = None


@dataclass(frozen=True)
class Activity:
    """What one muscle did in one repetition."""

    muscle: str
    _: KW_ONLY
    active_s: float
    level_mv: float  # root mean square
    share: float | None  # of all the muscles' levels, where there are several
    median_hz: float | None  # of raw sEMG, while it was active


@dataclass(frozen=True)
class Muscle:
    """One muscle over a whole set."""

    muscle: str
    _: KW_ONLY
    is_main: bool  # it does most of the exercise's work
    is_raw: bool  # recorded as raw sEMG, not as an envelope
    peak_mv: float  # its highest level over half a second
    median_hz_change: float | None  # relative change from first to last; fatigue lowers it


@dataclass(frozen=True)
class Repetition:
    """One repetition. Marks are seconds from the recording's first sample."""

    start_s: float
    phase_s: float  # the turning point; in an alternated exercise, the change of side
    end_s: float
    label: str | None = None
    _: KW_ONLY
    range_deg: float | None = None  # how far a sensor turned, which is no joint's angle
    arc_deg: float | None = None  # how far the set's `joint` moved
    least_deg: float | None = None  # the joint's own angle at each end, only if it is absolute
    most_deg: float | None = None
    out_s: float | None = None
    hold_s: float | None = None
    back_s: float | None = None
    smoothness: float | None = None  # spectral arc length: near -1.4 when smooth, else lower
    lean_deg: float | None = None  # how far a sensor on the trunk tilted meanwhile
    label_confidence: float | None = None  # the chance that a model's label is right
    label_sure: bool | None = None  # if not, the label is only the best guess
    reported_at_s: float | None = None  # in a live count, when it was known
    muscles: tuple[Activity, ...] = ()
    activated: bool | None = None  # whether any of the recorded muscles worked

    @property
    def duration_s(self) -> float:
        return round(self.end_s - self.start_s, 3)


@dataclass(frozen=True, kw_only=True)
class Count:
    """The repetitions that a method found in one recording, with their measures."""

    method: str
    repetitions: tuple[Repetition, ...]
    confidence: float  # the chance that the count is within one of the truth
    flags: tuple[Flag, ...] = ()  # the reasons to review it
    warnings: tuple[str, ...] = ()
    matches_exercise: bool | None = None  # None if none was named, or the sensors cannot tell
    held_s: float | None = None  # for a timed hold, the seconds held in all
    left_range_deg: float | None = None
    right_range_deg: float | None = None
    range_fade: float | None = None  # the share of the range lost from first to last
    joint: Joint | None = None  # whose angle the repetitions give
    muscles: tuple[Muscle, ...] = ()  # those whose electrodes have no fault

    @property
    def count(self) -> int:
        return len(self.repetitions)

    @property
    def needs_review(self) -> bool:
        return bool(self.flags)

    @property
    def review_reasons(self) -> tuple[str, ...]:
        """Each flag's sentence."""
        return tuple(flag.sentence for flag in self.flags)


class Curves(NamedTuple):
    """One signal through each repetition, at even steps from start to end, for overlaying."""

    quantity: Literal["angle", "tilt", "acceleration", "muscle"]
    place: str | None  # the sensor that the ranges come from
    values: list[list[float] | None]


class CountedSet(NamedTuple):
    """A count with what the portal stores beside it."""

    result: Count
    curves: Curves
    model_id: UUID | None  # None for a muscle count with the usual settings
    signature: Signature | None = None  # with which it can be an example, if motion was counted
    joint_curves: Sequence[list[float] | None] = ()  # like `curves`, if the result has a `joint`

    @property
    def is_by_muscle(self) -> bool:
        return self.curves.quantity == "muscle"

    @property
    def is_unknown(self) -> bool:
        """True if every electrode was faulty, so that a count of 0 means nothing."""
        return self.is_by_muscle and not self.result.muscles
