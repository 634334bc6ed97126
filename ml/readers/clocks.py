"""From a sensor's columns as written to samples in strict order of time."""

import numpy as np

from ml.errors import InputError
from ml.readers import limits
from ml.readers.native import Stream
from ml.signals.recording import GAP_S, Array, Sensor

LARGEST_VALUE = 1e6  # no worn sensor reads this in our units; devices use such values for "none"


def on_one_clock(streams: list[Stream]) -> tuple[tuple[Sensor, ...], list[str]]:
    """The streams as sensors timed from the first sample, and what had to be mended."""
    warnings: list[str] = []
    tidy = [kept for stream in streams if (kept := _tidied(stream, warnings))]
    if not tidy:
        raise InputError("The file has fewer than two complete samples.")
    zero_s = min(stream.time_s[0] for stream in tidy)
    limits.check_duration(max(stream.time_s[-1] for stream in tidy) - zero_s)
    sensors = tuple(Sensor(s.place, s.kind, s.time_s - zero_s, s.values) for s in tidy)
    for sensor in sensors:
        if not 1 <= sensor.rate_hz <= 50_000:
            raise InputError(
                f"The samples are {1 / sensor.rate_hz:.3g} s apart. "
                "Check that time_s is in seconds."
            )
    return sensors, warnings


def _tidied(stream: Stream, warnings: list[str]) -> Stream | None:
    time_s, values = stream.time_s, stream.values
    complete = (np.abs(time_s) < 1e20) & (np.abs(values) < LARGEST_VALUE).all(1)
    if not complete.all():
        if (np.abs(values) >= LARGEST_VALUE).any():
            warnings.append("Samples with impossibly large values were left out.")
        time_s, values = time_s[complete], values[complete]
    if len(time_s) < 2:
        warnings.append(f"{stream.place}_{stream.kind} has no samples and was left out.")
        return None
    steps = np.diff(time_s)
    if (steps <= 0).all() and steps.any():
        time_s, values = time_s[::-1], values[::-1]
    elif (behind := np.maximum.accumulate(time_s) - time_s).max() > GAP_S:
        at = int(np.argmax(behind > GAP_S))
        raise InputError(
            f"time_s jumps back from {time_s[at - 1]:g} to {time_s[at]:g}. "
            "If the file holds two recordings, send each on its own."
        )
    elif steps.min() < 0:
        order = np.argsort(time_s, kind="stable")
        time_s, values = time_s[order], values[order]
        warnings.append("Some samples were out of order and were sorted by time.")
    if (np.diff(time_s) == 0).any():
        time_s = _spread(time_s)
        warnings.append("Samples that shared a time were spread evenly up to the next one.")
    return stream._replace(time_s=time_s, values=values.astype(np.float32))


def _spread(time_s: Array) -> Array:
    stamps, first, sharing = np.unique(time_s, return_index=True, return_counts=True)
    if len(stamps) < 2:
        raise InputError("Every sample has the same time_s.")
    room_s = np.diff(stamps)
    usual_s = min(float(np.median(room_s)), GAP_S)
    room_s = np.r_[np.where(room_s > GAP_S, usual_s, room_s), usual_s]  # never into a gap
    rank = np.arange(len(time_s)) - np.repeat(first, sharing)
    return np.asarray(time_s + rank * np.repeat(room_s / sharing, sharing))
