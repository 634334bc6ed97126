"""What a clinical test returns. An attempt that was not the test has no value, never 0."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ml.core.flags import Flag
from ml.core.joints import Joint


@dataclass(frozen=True)
class Phase:
    """One part of a test, in seconds from the recording's first sample."""

    name: str
    start_s: float
    end_s: float

    @property
    def duration_s(self) -> float:
        return round(self.end_s - self.start_s, 3)


class Angle(NamedTuple):
    """A joint's angle on the recording's clock, with flexion positive."""

    time_s: tuple[float, ...]
    deg: tuple[float, ...]


@dataclass(frozen=True)
class Assessment:
    """The result of one attempt at a test. Where `value` is None, a flag says why."""

    test: str
    value: float | None
    unit: str
    phases: tuple[Phase, ...] = ()
    flags: tuple[Flag, ...] = ()  # the reasons to review it
    warnings: tuple[str, ...] = ()
    # Further figures, such as `cadence_per_min`. One that is not known is left out.
    details: Mapping[str, float] = field(default_factory=dict, hash=False)
    angle: Angle | None = field(default=None, repr=False)
    steps_s: tuple[float, ...] = field(default=(), repr=False)  # when each step of a walk fell
    joint: Joint | None = None  # whose angle was measured

    @property
    def needs_review(self) -> bool:
        return bool(self.flags)

    @property
    def review_reasons(self) -> tuple[str, ...]:
        """Each flag's sentence."""
        return tuple(flag.sentence for flag in self.flags)
