"""The quick methods that the timed tests are compared with."""

import numpy as np
import scipy

from ml.core.recording import Array, Recording
from ml.signals.motion import low_pass, on_clock

RATE_HZ = 50


def moving_s(recording: Recording) -> float:
    """Time a test from the first to the last moment at which the gyroscope exceeds 30 deg/s."""
    return float(np.ptp(np.flatnonzero(_size(recording, "gyr", 2) > 30))) / RATE_HZ


def peaks(recording: Recording) -> int:
    """Count steps as the peaks of the smoothed size of the acceleration."""
    size = _size(recording, "acc", 3)
    return len(scipy.signal.find_peaks(size, prominence=1, distance=0.3 * RATE_HZ)[0])


def _size(recording: Recording, kind: str, cutoff_hz: float) -> Array:
    sensor = next(one for one in recording.sensors if one.kind == kind)
    values = on_clock(sensor, np.arange(0, recording.duration_s, 1 / RATE_HZ))[0]
    return low_pass(np.linalg.norm(values, axis=1, keepdims=True), RATE_HZ, cutoff_hz)[:, 0]
