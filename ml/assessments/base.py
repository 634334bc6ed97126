"""The interface of a clinical test: what it says of itself, and how it is measured."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import ClassVar, NamedTuple

from ml.core.assessments import Assessment, Phase
from ml.core.errors import InputError
from ml.core.flags import Flag
from ml.core.joints import Reference, Side, motion_named
from ml.core.recording import Recording, motion_sensors
from ml.signals.faults import remarks, signal_flags

LONGEST_WALK_M = 2000  # twice what anybody covers in a six-minute walk


@dataclass(frozen=True, kw_only=True)
class Options:
    """What a test may be told beside the recording. `ClinicalTest.takes` names those it uses."""

    distance_m: float | None = None  # how far the whole recorded walk was
    go_s: float | None = None  # when "go" was said, on the recording's clock
    joint: str | None = None  # such as `knee` or `shoulder_abduction`
    side: Side | None = None
    exercise: str | None = None  # the library's code for the movement that was done
    references: tuple[Reference, ...] = ()  # the joint's real angle, at still moments

    def __post_init__(self) -> None:
        if self.joint is not None:
            motion_named(self.joint)
        if self.side not in ("left", "right", None):
            raise InputError(f"There is no side {self.side!r}. Choose left or right.")
        if self.distance_m is not None and not 0 < self.distance_m <= LONGEST_WALK_M:
            raise InputError(f"The distance must be above 0 and at most {LONGEST_WALK_M} metres.")
        if self.go_s is not None and not 0 <= self.go_s < math.inf:
            raise InputError("The time of “go” must be 0 or more seconds into the recording.")


class Detail(NamedTuple):
    """How to show one of an assessment's `details`."""

    title: str
    unit: str
    decimals: int = 1
    lower_is_better: bool | None = None


class Score(NamedTuple):
    value: float
    details: dict[str, float]


class NoValueError(Exception):
    """The attempt was not the test, was cut short, or cannot be seen with these sensors."""

    def __init__(self, code: str, **values: float | str) -> None:
        super().__init__(code)
        self.flag = Flag(code, values)


class ClinicalTest(ABC):
    """A test. Nothing outside its own module decides anything from its name."""

    title: ClassVar[str]
    protocol: ClassVar[str] = ""  # how staff run it
    unit: ClassVar[str]
    decimals: ClassVar[int] = 0  # to which the value is shown and typed
    possible: ClassVar[tuple[float, float]]  # the least and the most that a value can be
    lower_is_better: ClassVar[bool | None]  # None where the value alone says neither
    phases: ClassVar[Mapping[str, str]] = {}  # each name's title, in the order they are done
    optional_phases: ClassVar[tuple[str, ...]] = ()  # those that some sensors cannot show
    phases_repeat: ClassVar[bool] = False  # if so, staff may add and remove some
    details: ClassVar[Mapping[str, Detail]] = {}
    trend: ClassVar[str | None] = None  # the detail to follow over time, if not the value
    takes: ClassVar[tuple[str, ...]] = ()  # the `Options` that it uses
    gives_angle: ClassVar[bool] = False  # its value is a joint's real angle, and not an arc
    needs_clearance: ClassVar[bool] = False  # it risks a fall, so a therapist allows it at home
    allows_aid: ClassVar[bool] = False  # the patient may use a stick or a walker
    phone: ClassVar[str | None] = None  # where one phone goes, as in an exercise's file
    lasts_s: ClassVar[float | None] = None  # from "go" to "stop", where the protocol fixes that

    @property
    def name(self) -> str:
        return type(self).__module__.rpartition(".")[2].replace("_", "-")

    @property
    def follows_marks(self) -> bool:
        """Whether its value can be worked out from its phases, so that staff may correct those."""
        return type(self).score is not ClinicalTest.score

    @abstractmethod
    def measure(self, recording: Recording, options: Options) -> Assessment:
        """Measure one attempt, or raise `NoValueError`. Callers use `assess`."""

    def score(self, phases: Sequence[Phase], options: Options, steps_s: Sequence[float]) -> Score:
        """Work out the value from marks that are in order. Callers use `from_marks`."""
        raise InputError(f"The value of “{self.title}” does not follow from marks. Type it in.")

    def details_for(self, value: float, duration_s: float, options: Options) -> dict[str, float]:
        """Return the details that follow from a value and its time, such as a stopwatch gives."""
        return {}

    def assess(self, recording: Recording, options: Options | None = None) -> Assessment:
        """Measure one attempt, and add the faults of its signals."""
        options = options or Options()
        self.check_options(options)
        if not motion_sensors(recording):
            raise InputError("A test needs an accelerometer or a gyroscope, and has neither.")
        if options.go_s is not None and options.go_s > recording.duration_s:
            raise InputError(f"“Go” at {options.go_s:g} s is after the recording ends.")
        try:
            found = self.measure(recording, options)
        except NoValueError as error:
            found = Assessment(self.name, None, self.unit, flags=(error.flag,))
        return replace(
            found,
            flags=tuple(dict.fromkeys([*found.flags, *signal_flags(recording)])),
            warnings=(*recording.warnings, *remarks(recording), *found.warnings),
        )

    def from_marks(
        self, phases: Sequence[Phase], options: Options | None = None, steps_s: Sequence[float] = ()
    ) -> Assessment:
        """Return the result that these marks give, whether Reprise found them or staff did.

        Raises `InputError`, with a sentence for staff, if they cannot be this test's.
        """
        self._check_marks(phases)
        value, details = self.score(phases, options or Options(), steps_s)
        return Assessment(
            self.name, value, self.unit, tuple(phases), details=details, steps_s=tuple(steps_s)
        )

    def check_options(self, options: Options) -> None:
        """Refuse an option that would be ignored, since the wrong test may have been named."""
        for option in fields(options):
            if getattr(options, option.name) != option.default and option.name not in self.takes:
                word = option.name.removesuffix("_m").removesuffix("_s")
                raise InputError(f"The test {self.name} takes no “{word}”.")

    def _check_marks(self, phases: Sequence[Phase]) -> None:
        names = [phase.name for phase in phases]
        needed = [one for one in self.phases if one in names or one not in self.optional_phases]
        if not (set(names) <= set(self.phases) if self.phases_repeat else names == needed):
            raise InputError(f"The phases must be: {', '.join(self.phases.values())}.")
        for phase in phases:
            if not 0 <= phase.start_s <= phase.end_s < math.inf:
                raise InputError(
                    f"“{self.phases[phase.name]}” must start within the recording, "
                    "and end after it starts."
                )
        for before, after in pairwise(phases):
            if after.start_s < before.start_s or after.end_s < before.end_s:
                raise InputError(
                    f"“{self.phases[after.name]}” at {after.start_s:g} s must come after "
                    f"“{self.phases[before.name]}” at {before.start_s:g} s."
                )
            if self.phases_repeat and after.start_s < before.end_s:
                raise InputError(f"Two phases overlap at {after.start_s:g} s.")
