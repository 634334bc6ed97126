"""What a counter may be told about an exercise, beyond its kind."""

from typing import NamedTuple


class Expectation(NamedTuple):
    """Says that something which is usually no exercise is the exercise here."""

    walking: bool = False  # steps count, on the spot or not; a cycle is a stride of two
    standing_up: bool = False  # rising from a chair counts, however few and uneven the stands
    holding: bool = False  # a few long holds, which would otherwise pass for changes of posture
    range_deg: float | None = None  # how far a repetition turns the sensor; it matters if small


NOTHING_KNOWN = Expectation()
