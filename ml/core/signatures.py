"""What is kept of a set, so that later sets can be compared with it without reading its file."""

from typing import Annotated, Any

import msgspec
from msgspec import Meta

SIGNATURE_VERSION = 3  # raise it when the same set would give other numbers
SHAPE_POINTS, ACC_POINTS = 16, 24


class Trace(msgspec.Struct, frozen=True):
    """A set's typical repetition, as one sensor felt it."""

    place: str
    has_gyroscope: bool
    # Its turn and travel in the room, six values a point. See `ml.recognition.shapes`.
    shape_mm: Annotated[
        tuple[int, ...], Meta(min_length=6 * SHAPE_POINTS, max_length=6 * SHAPE_POINTS)
    ]
    # Its acceleration on the sensor's own axes, three values a point.
    acc_cm_s2: Annotated[
        tuple[int, ...], Meta(min_length=3 * ACC_POINTS, max_length=3 * ACC_POINTS)
    ]
    is_sound: bool = True  # its accelerometer and gyroscope agree


class Signature(msgspec.Struct, frozen=True):
    """A set's typical repetition. As JSON it takes under 1 kB for each sensor."""

    traces: Annotated[tuple[Trace, ...], Meta(min_length=1)]
    moving_s: Annotated[float, Meta(gt=0)]  # the time of a repetition, less its holds and pauses
    vibration: Annotated[float, Meta(ge=0)]  # in m/s²
    spread: Annotated[float, Meta(ge=0)]  # how much the repetitions differ, beside their size
    is_from_rest: bool = False  # the set began and ended where its repetitions do
    version: int = SIGNATURE_VERSION

    def stored(self) -> dict[str, Any]:
        """Return it as plain JSON values."""
        stored: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(self))
        return stored

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Signature | None":
        """Return None for one of another version, whose numbers cannot be compared."""
        is_current = stored.get("version") == SIGNATURE_VERSION
        return msgspec.convert(stored, cls) if is_current else None
