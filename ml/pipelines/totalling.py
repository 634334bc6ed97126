"""Count a recording part by part, and add the parts up on the recording's own clock."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from ml.core.errors import InputError
from ml.core.flags import Flag
from ml.core.recording import Recording
from ml.core.results import DOUBTED, Count, CountedSet
from ml.emg.activity import muscles_over
from ml.emg.contractions import muscles_in
from ml.kinematics.measures import fade_of
from ml.signals.faults import SHORTEST_S
from ml.signals.parts import parts_of

MOST_DETAILS = 20_000  # curves and muscles' figures in all, so that a result stays small
TOO_MANY = "There are so many repetitions that only the first have curves and muscles' figures."
TIME_VALUES = ("at_s", "from_s")  # the values of a flag that are times in the recording
EMPTY_FLAGS = {"nothing_found", "no_hold", "no_contraction"}  # untrue once any part has a count
FALLBACK_FLAGS = {"hold_may_be_rest", "muscles_only"}  # of a guess made when nothing was found


def count_in_parts(
    recording: Recording, count_part: Callable[[Recording], CountedSet]
) -> tuple[CountedSet, list[Flag]]:
    """Return the total, and the faults of the electrodes. An ordinary set is a single part."""
    parts, faults, room = list[CountedSet](), list[Flag](), MOST_DETAILS
    for part in parts_of(recording):
        if part.recording.duration_s >= SHORTEST_S:
            counted, room = _limit_details(count_part(part.recording), room)
            parts.append(counted._replace(result=retimed(counted.result, part.on_clock)))
            faults += _retime_flags(muscles_in(part.recording).faults, part.on_clock)
    if not parts:
        raise InputError("The recording has too few samples for one repetition.")
    return _join(parts) if parts[1:] else parts[0], _first_of_each(faults)


def retimed(result: Count, to_clock: Callable[[float], float]) -> Count:
    """Move a count's marks and flags to another clock, such as the whole recording's."""
    repetitions = tuple(
        replace(
            one,
            start_s=round(to_clock(one.start_s), 3),
            phase_s=round(to_clock(one.phase_s), 3),
            end_s=round(to_clock(one.end_s), 3),
        )
        for one in result.repetitions
    )
    return replace(result, repetitions=repetitions, flags=_retime_flags(result.flags, to_clock))


def _retime_flags(flags: Iterable[Flag], to_clock: Callable[[float], float]) -> tuple[Flag, ...]:
    def moved(flag: Flag) -> Flag:
        times = {k: to_clock(float(v)) for k, v in flag.values.items() if k in TIME_VALUES}
        return Flag(flag.code, {**flag.values, **times})

    return tuple(map(moved, flags))


def _limit_details(counted: CountedSet, room: int) -> tuple[CountedSet, int]:
    """Drop the curves and muscles' figures that do not fit, and return the room that is left."""
    result, each = counted.result, 1 + len(counted.result.muscles)
    if (kept := room // each) >= result.count:
        return counted, room - each * result.count
    plain = [replace(one, muscles=()) for one in result.repetitions[kept:]]
    result = replace(
        result,
        repetitions=(*result.repetitions[:kept], *plain),
        warnings=(*result.warnings, TOO_MANY),
    )
    values = [*counted.curves.values[:kept], *[None] * len(plain)]
    return counted._replace(result=result, curves=counted.curves._replace(values=values)), 0


def _join(parts: Sequence[CountedSet]) -> CountedSet:
    """The part with the most repetitions decides the method, and what the curves show."""
    firm = [x for x in parts if FALLBACK_FLAGS.isdisjoint(flag.code for flag in x.result.flags)]
    kept = firm if any(part.result.count for part in firm) else parts
    busiest = max(kept, key=lambda part: part.result.count)
    values = [
        curve if part.curves[:2] == busiest.curves[:2] else None
        for part in kept
        for curve in part.curves.values
    ]
    result = _sum([part.result for part in kept], busiest.result.method, len(parts))
    return busiest._replace(result=result, curves=busiest.curves._replace(values=values))


def _sum(results: Sequence[Count], method: str, parts: int) -> Count:
    """The total is always flagged, because a cut between parts may lose or add a repetition."""
    repetitions = tuple(one for result in results for one in result.repetitions)
    flags = _first_of_each(flag for result in results for flag in result.flags)
    if repetitions:
        flags = [flag for flag in flags if flag.code not in EMPTY_FLAGS]
    held_s = [result.held_s for result in results if result.held_s is not None]
    verdicts = {result.matches_exercise for result in results} - {None}
    return Count(
        method=method,
        repetitions=repetitions,
        confidence=round(min(math.prod(result.confidence for result in results), DOUBTED), 3),
        flags=(Flag("counted_in_parts", {"parts": parts}), *flags),
        warnings=tuple(warning for result in results for warning in result.warnings),
        matches_exercise=all(verdicts) if verdicts else None,
        held_s=round(sum(held_s), 1) if held_s else None,
        left_range_deg=_median([(result.left_range_deg, result.count) for result in results]),
        right_range_deg=_median([(result.right_range_deg, result.count) for result in results]),
        range_fade=fade_of(repetitions),
        muscles=muscles_over(results, repetitions),
    )


def _first_of_each(flags: Iterable[Flag]) -> list[Flag]:
    """Keep one flag for each code and sensor, since every part may give the same one."""
    firsts: dict[object, Flag] = {}
    for flag in flags:
        firsts.setdefault((flag.code, flag.values.get("sensor")), flag)
    return list(firsts.values())


def _median(ranges: Sequence[tuple[float | None, int]]) -> float | None:
    """Return the median of the parts' ranges, weighted by their numbers of repetitions."""
    each = [deg for deg, count in ranges if deg is not None for _ in range(count)]
    return round(float(np.median(each)), 1) if each else None
