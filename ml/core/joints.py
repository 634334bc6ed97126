"""What is known of a joint's angle. Degrees are clinical: 0 is straight, and flexion is positive.

Sensors show only how an angle changes, which is the arc moved. The angle itself is absolute only
where a `Reference` says what it really was at some moment.
"""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, NamedTuple

from ml.core.errors import InputError

Side = Literal["left", "right"]
Source = Literal["goniometer", "phone"]  # a therapist's reading, or the phone along each bone


class JointMotion(NamedTuple):
    """One angle of a joint. Extension is the same angle as flexion, read at its least."""

    joint: str
    title: str
    least_deg: float  # no living joint goes beyond these, so a reading that does is a mistake
    most_deg: float


JOINT_MOTIONS = {
    "knee_flexion": JointMotion("knee", "knee flexion", -30, 170),
    "hip_flexion": JointMotion("hip", "hip flexion", -45, 160),
    "shoulder_flexion": JointMotion("shoulder", "shoulder flexion", -80, 190),
    "shoulder_abduction": JointMotion("shoulder", "shoulder abduction", -50, 190),
    "elbow_flexion": JointMotion("elbow", "elbow flexion", -30, 170),
}
# Why a reference was not used, or an angle is in doubt. Stored analyses hold these codes.
DOUBTS = {
    "slipped": (
        "A sensor may have slipped, because the joint's resting pose seems to change. "
        "So only the arc moved is given."
    ),
    "not_upright": (
        "The joint turned about a vertical axis, which gravity does not show, "
        "so only the arc moved is given."
    ),
    "reference_moving": (
        "The joint was not still when its angle was read, so only the arc moved is given."
    ),
    "reference_outside": (
        "The angle was read at a time that the sensors do not cover, "
        "so only the arc moved is given."
    ),
    "reference_other_joint": (
        "The angle that was read is of another joint or side, so only the arc moved is given."
    ),
    "reference_needs_side": (
        "Both sides moved, and the angle that was read names neither, "
        "so only the arc moved is given."
    ),
    "reference_too_bent": (
        "An estimate cannot tell how straight a joint gets unless its angle is read at its "
        "straightest, so only the arc moved is given."
    ),
    "references_disagree": (
        "The angles that were read do not fit the movement between them, "
        "so only the arc moved is given."
    ),
    "reference_implausible": (
        "With the angle that was read, the joint would go further than a joint can, "
        "so only the arc moved is given."
    ),
    "direction_unknown": (
        "The sensors do not show which way is bending, so only the arc moved is given."
    ),
    "signal_missing": "The signal has a gap, so only the arc moved is given.",
}


def motion_named(name: str) -> str:
    """Return the key in `JOINT_MOTIONS` for a name such as `knee` or `knee_extension`."""
    key = name.strip().lower().replace("-", "_").replace(" ", "_").replace("extension", "flexion")
    if found := next((one for one in (key, f"{key}_flexion") if one in JOINT_MOTIONS), None):
        return found
    raise InputError(
        f"Reprise measures no joint called “{name}”. "
        "Choose knee, hip, elbow, shoulder-flexion or shoulder-abduction."
    )


@dataclass(frozen=True)
class Reference:
    """A joint's real angle at a moment when it was still.

    It holds only for the recording in which it was taken, as a sensor never sits the same twice.
    """

    deg: float
    at_s: float | None = None  # on the recording's clock; None is the pose held at its start
    _: KW_ONLY
    motion: str | None = None  # a key in `JOINT_MOTIONS`; None is whichever is measured
    side: Side | None = None
    source: Source = "goniometer"

    def __post_init__(self) -> None:
        if self.motion is not None:
            object.__setattr__(self, "motion", motion_named(self.motion))
        motions = [JOINT_MOTIONS[self.motion]] if self.motion else JOINT_MOTIONS.values()
        least, most = min(m.least_deg for m in motions), max(m.most_deg for m in motions)
        if not least <= self.deg <= most:
            raise InputError(f"A reference angle is from {least}° to {most}°, not {self.deg:g}°.")
        if self.at_s is not None and not 0 <= self.at_s < math.inf:
            raise InputError("A reference's time is in seconds from the recording's start.")


@dataclass(frozen=True)
class Joint:
    """Which angle was measured in a recording, and how far it can be trusted."""

    motion: str  # a key in `JOINT_MOTIONS`
    side: Side | None = None  # None if nothing says, or if both sides took turns
    _: KW_ONLY
    is_estimate: bool  # false only with a gyroscope on each of the joint's two bones
    places: tuple[str, ...] = ()  # the sensors that it comes from
    reference: Source | None = None  # what made it absolute
    least_deg: float | None = None  # through the whole set, rests and all; only if absolute
    most_deg: float | None = None
    doubt: str | None = None  # a key in `DOUBTS`

    @property
    def is_absolute(self) -> bool:
        return self.reference is not None

    def stored(self) -> dict[str, Any]:
        """Return it as plain JSON values."""
        return vars(self) | {"places": list(self.places), "is_absolute": self.is_absolute}

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> "Joint":
        values = {name: value for name, value in stored.items() if name != "is_absolute"}
        values["places"] = tuple(values["places"])
        return cls(**values)
