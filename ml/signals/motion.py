"""Resample a recording's motion sensors to one even clock, and filter them."""

import math
from dataclasses import dataclass
from functools import cache
from weakref import WeakKeyDictionary

import numpy as np
import scipy

from ml.core.recording import Array, Recording, Sensor, gaps, motion_sensors, places_in

RATE_HZ = 16  # ten samples in the shortest repetition
CUTOFF_HZ = 3.5  # exercise lies below this and tremor above
FINEST_RATE_HZ = 128  # what lies above half of this is too weak on a body to alias


@dataclass(frozen=True, eq=False)
class Motion:
    """Low-passed signals at `RATE_HZ`. `acc` and `gyr` are (time, place, axis), 0 where absent."""

    places: tuple[str, ...]
    acc: Array
    gyr: Array
    has_acc: Array
    has_gyr: Array
    vibration: Array  # the size of the acceleration that the filter removed, in m/s²
    seen: Array  # False inside a gap that all sensors share

    def __len__(self) -> int:
        return len(self.seen)

    def part(self, start: int, stop: int) -> "Motion":
        return self.at(slice(start, stop))

    def at(self, cut: slice | Array) -> "Motion":
        return Motion(
            self.places,
            self.acc[cut],
            self.gyr[cut],
            self.has_acc,
            self.has_gyr,
            self.vibration[cut],
            self.seen[cut],
        )


_cache: WeakKeyDictionary[Recording, Motion] = WeakKeyDictionary()


def motion_of(recording: Recording) -> Motion:
    """The segmenter and the recogniser share the result, so its arrays are read-only."""
    if recording not in _cache:
        _cache[recording] = motion = _resampled(recording)
        for values in (motion.acc, motion.gyr, motion.vibration, motion.seen):
            values.flags.writeable = False
    return _cache[recording]


def _resampled(recording: Recording) -> Motion:
    sensors = motion_sensors(recording)
    places = tuple(places_in(sensors))
    length = int(recording.duration_s * RATE_HZ) + 1
    signals = {kind: np.zeros((length, len(places), 3), np.float32) for kind in ("acc", "gyr")}
    has = {kind: np.zeros(len(places), bool) for kind in signals}
    vibration, seen = np.zeros(length, np.float32), np.zeros(length, bool)
    for sensor in sensors:
        column = places.index(sensor.place)
        step = math.ceil(min(max(sensor.rate_hz, RATE_HZ), FINEST_RATE_HZ) / RATE_HZ - 0.01)
        fine, present = on_clock(sensor, np.arange(length * step) / (RATE_HZ * step))
        smooth = low_pass(fine, RATE_HZ * step)
        signals[sensor.kind][:, column] = smooth[::step]
        has[sensor.kind][column] = True
        seen |= present[::step]
        if sensor.kind == "acc":
            energy = scipy.ndimage.uniform_filter1d(((fine - smooth) ** 2).sum(1), 3 * step)
            vibration = np.maximum(vibration, np.sqrt(np.abs(energy[::step])).astype(np.float32))
    return Motion(places, signals["acc"], signals["gyr"], has["acc"], has["gyr"], vibration, seen)


def on_clock(sensor: Sensor, time_s: Array) -> tuple[Array, Array]:
    """Interpolate a sensor at the given times. Return its values, and a mask of where it had any.

    Within a gap, the sensor is taken to be still.
    """
    values = np.stack([np.interp(time_s, sensor.time_s, axis) for axis in sensor.values.T], axis=1)
    present = np.ones(len(time_s), bool)
    slack_s = 2 / sensor.rate_hz
    before, after = (-np.inf, sensor.time_s[0] - slack_s), (sensor.time_s[-1] + slack_s, np.inf)
    for gap in (before, *gaps(sensor), after):
        first, last = np.searchsorted(time_s, gap, side="right")
        present[first:last] = False
        if first < last:
            values[first:last] = values[max(first - 1, 0)] if sensor.kind == "acc" else 0
    return values, present


def low_pass(values: Array, rate_hz: float, cutoff_hz: float = CUTOFF_HZ) -> Array:
    """Filter (time, axis) forward and backward, so that nothing is delayed."""
    padding = min(len(values) - 1, round(rate_hz))
    sections, settled = _butterworth(rate_hz, cutoff_hz)
    # This is SciPy's `sosfiltfilt`, but with `settled` cached, which takes most of its time.
    padded = np.concatenate([values[padding:0:-1], values, values[-2 : -padding - 2 : -1]]).T
    for _ in range(2):
        padded = scipy.signal.sosfilt(sections, padded, zi=settled * padded[:, :1])[0][:, ::-1]
    return np.ascontiguousarray(padded[:, padding : padding + len(values)].T)


@cache
def _butterworth(rate_hz: float, cutoff_hz: float) -> tuple[Array, Array]:
    sections = scipy.signal.butter(4, cutoff_hz, fs=rate_hz, output="sos")
    return sections, scipy.signal.sosfilt_zi(sections)[:, None]


def blur(values: Array, width_s: float, rate_hz: float = RATE_HZ) -> Array:
    """A triangular moving average along time, whose cost does not grow with its width."""
    size = int(width_s * rate_hz) | 1
    once = scipy.ndimage.uniform_filter1d(values, size, axis=0, mode="reflect")
    return np.asarray(scipy.ndimage.uniform_filter1d(once, size, axis=0, mode="reflect"))


def runs(mask: Array) -> list[tuple[int, int]]:
    """Return the start and stop indices of each run of True."""
    edges = np.flatnonzero(np.diff(np.r_[False, mask, False]))
    return [(int(start), int(stop)) for start, stop in edges.reshape(-1, 2)]
