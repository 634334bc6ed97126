"""What is known of somebody's standing up and sitting down."""

from typing import NamedTuple


class Transfer(NamedTuple):
    """One rise from the chair, or one descent to it."""

    rises: bool
    start_s: float
    halfway_s: float
    end_s: float
    is_cut: bool = False  # the recording starts or ends during it


class Transfers(NamedTuple):
    all: list[Transfer]
    half_stands_s: list[float]  # when they got well off the chair, or near it, and went back
    tilt_deg: float | None = None  # from seated to upright; None if they were found by height
    may_hang: bool = False  # it may be on a forearm or a shank instead
    lift_m: float | None = None  # how far the sensor goes up in a rise, where that shows

    @property
    def rises(self) -> list[Transfer]:
        return [one for one in self.all if one.rises]
