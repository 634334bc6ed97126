"""Resample and filter arriving samples into frames on an even clock."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import scipy

from ml.core.recording import Array, Recording, Sensor, places_in
from ml.signals.motion import CUTOFF_HZ

FRAME_HZ = 10
LAG = 3  # the network's output is for the frame this many before the latest
LONGEST_SILENCE_S = 30.0  # after a longer one, a stream starts afresh
FINE = 5  # steps of the filter to a frame
STALE_S = 0.35  # a gyroscope that has been silent this long is taken to be still


class Frames(NamedTuple):
    """`acc` and `gyr` are (frame, place, axis), 0 where absent."""

    acc: Array
    gyr: Array
    vibration: Array  # the size of the acceleration that the filter removed, in m/s²


class Framer:
    """Each step takes a sensor's latest sample, so the frames do not depend on the chunk sizes."""

    def __init__(self, places: Sequence[str]) -> None:
        self.places = list(places)
        self._frames = 0
        self._waiting: dict[tuple[int, int], tuple[Array, Array]] = {}
        self._first = np.zeros((2, len(places), 3))
        self._state = np.zeros((len(_low_pass()), 2, *self._first.shape))

    def push(self, sensors: Sequence[Sensor], until_s: float) -> Frames:
        """Return the new frames up to `until_s`. Every earlier sample must have been given."""
        for sensor in sensors:
            if sensor.kind != "emg" and sensor.place in self.places and len(sensor.time_s):
                self._keep(sensor)
        stop = max(math.floor(until_s * FRAME_HZ + 1e-6) + 1, self._frames)
        steps = np.arange(self._frames * FINE, stop * FINE) - (FINE - 1)
        self._frames = stop
        fine = np.zeros((len(steps), *self._first.shape))
        if not len(steps):
            return Frames(fine[:, 0], fine[:, 1], np.zeros(0))
        time_s, known = steps / (FRAME_HZ * FINE) + 1e-8, np.zeros(fine.shape, bool)
        for (kind, place), (times, values) in self._waiting.items():
            latest = np.searchsorted(times, time_s, side="right") - 1
            fresh = (latest >= 0) & ((kind == 0) | (time_s - times[latest] < STALE_S))
            fine[fresh, kind, place] = values[latest[fresh]] - self._first[kind, place]
            known[fresh, kind, place] = True
            spent = max(latest[-1], 0)
            self._waiting[kind, place] = times[spent:], values[spent:]
        smooth, self._state = scipy.signal.sosfilt(_low_pass(), fine, axis=0, zi=self._state)
        removed = np.square(fine[:, 0] - smooth[:, 0]).sum(2).reshape(-1, FINE, len(self.places))
        frames = (smooth + self._first * known)[FINE - 1 :: FINE]
        return Frames(frames[:, 0], frames[:, 1], np.sqrt(removed.mean(1).max(1)))

    def _keep(self, sensor: Sensor) -> None:
        key = int(sensor.kind == "gyr"), self.places.index(sensor.place)
        if key not in self._waiting:
            self._waiting[key] = sensor.time_s, sensor.values
            if sensor.kind == "acc":  # the filter starts settled, not with a leap to gravity
                self._first[key] = sensor.values[0]
        else:
            times, values = self._waiting[key]
            self._waiting[key] = np.r_[times, sensor.time_s], np.r_[values, sensor.values]


def frames_of(recording: Recording, places: Sequence[str] | None = None) -> Frames:
    framer = Framer(places or places_in(recording.sensors))
    return framer.push(recording.sensors, recording.duration_s)


@cache
def _low_pass() -> Array:
    return np.asarray(scipy.signal.butter(2, CUTOFF_HZ, fs=FRAME_HZ * FINE, output="sos"))
