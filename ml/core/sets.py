"""Where a set lies in a recording, and what divides one set from the next."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from ml.core.errors import InputError
from ml.core.recording import Array, Recording, places_in

# A pause for breath is shorter than the first. A gap of the second is a rest, however slow the set.
LEAST_REST_S, SURE_REST_S = 12.0, 45.0
USUAL_PAUSES = 2.5  # a rest is also this many times as long as the set's usual pause
LEAST_REPETITIONS = 3  # fewer, beside a real set, are its stragglers
UNPLACED = "phone"  # the place of a sensor that may be anywhere on the body


class Timed(Protocol):
    @property
    def start_s(self) -> float: ...

    @property
    def end_s(self) -> float: ...


T = TypeVar("T", bound=Timed)


class Stretch(NamedTuple):
    """The part of a recording that holds one set, with a little to spare at each end."""

    from_s: float
    until_s: float
    is_moved: bool = False  # the only motion sensor was not at the place that the file names

    def of(self, recording: Recording) -> Recording:
        """Return it as a recording of its own, whose time 0 is `from_s`.

        Raises `InputError` if it holds no samples.
        """
        is_renamed = self.is_moved and len(places_in(recording.sensors)) == 1
        times: dict[int, Array] = {}  # sensors that shared a clock still do
        sensors = []
        for sensor in recording.sensors:
            first = np.searchsorted(sensor.time_s, self.from_s)
            kept = slice(first, np.searchsorted(sensor.time_s, self.until_s, "right"))
            time_s = times.setdefault(id(sensor.time_s), sensor.time_s[kept] - self.from_s)
            place = UNPLACED if is_renamed and sensor.kind != "emg" else sensor.place
            if len(time_s) > 1:
                values = sensor.values[kept]
                sensors.append(replace(sensor, place=place, time_s=time_s, values=values))
        if not sensors:
            raise InputError(
                f"The recording has no signal from {self.from_s:.0f} to {self.until_s:.0f} s."
            )
        return Recording(tuple(sensors), recording.format, flags=recording.flags)


def sets_in(repetitions: Sequence[T]) -> list[list[T]]:
    """Group repetitions, which are in order, into sets. Every one is in exactly one set.

    A rest ends a set, and a pause for breath does not. One or two repetitions between rests join
    the nearer set, unless every set is as short, as with long holds.
    """
    groups = between_rests(repetitions)
    if all(len(group) < LEAST_REPETITIONS for group in groups):
        return groups
    sets: list[list[T]] = []
    waiting: list[T] = []
    for group, following in zip(groups, [*groups[1:], None], strict=True):
        since_s = (waiting or group)[0].start_s - sets[-1][-1].end_s if sets else np.inf
        until_s = following[0].start_s - group[-1].end_s if following else np.inf
        waiting += group
        if len(group) >= LEAST_REPETITIONS:
            sets.append(waiting)
        elif since_s <= until_s:
            sets[-1] += waiting
        else:
            continue
        waiting = []
    return sets


def between_rests(repetitions: Sequence[T]) -> list[list[T]]:
    """Cut repetitions, which are in order, at every rest."""
    pauses_s = [after.start_s - before.end_s for before, after in pairwise(repetitions)]
    usual_s = median_low(pauses_s) if pauses_s else 0
    rest_s = min(max(LEAST_REST_S, USUAL_PAUSES * usual_s), SURE_REST_S)
    cuts = [number for number, pause_s in enumerate(pauses_s, 1) if pause_s >= rest_s]
    groups = (repetitions[first:stop] for first, stop in pairwise([0, *cuts, len(repetitions)]))
    return [list(group) for group in groups if group]
