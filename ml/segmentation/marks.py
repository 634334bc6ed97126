"""Where a repetition lies, in seconds from the recording's first sample."""

from typing import NamedTuple


class Span(NamedTuple):
    start_s: float
    phase_s: float | None  # the turning point, where someone marked it
    end_s: float

    @property
    def turn_s(self) -> float:
        """The phase mark, or the midpoint where there is none."""
        return (self.start_s + self.end_s) / 2 if self.phase_s is None else self.phase_s
