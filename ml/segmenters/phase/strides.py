"""Mark each stride, where walking is the exercise."""

import numpy as np
import scipy

from ml.core.marks import Span
from ml.core.recording import Array
from ml.signals.motion import RATE_HZ, Motion, runs

STEP_HZ = (1.1, 3.3)
BAND = 0.3  # on each side of the usual rate of steps, as a share of it
LEAST_BOUNCE = 0.3  # of the usual step's
LEAST_S = 2


def strides_in(motion: Motion, walking: Array) -> list[Span]:
    """Return a span for each two steps within `walking`. Its phase mark is the change of foot."""
    bounce = np.linalg.norm(motion.acc[:, motion.has_acc], axis=2).mean(1)
    return [
        Span(*(float(start / RATE_HZ + at_s) for at_s in marks))
        for start, stop in runs(walking)
        if stop - start >= LEAST_S * RATE_HZ
        for steps_s in _steps_s(bounce[start:stop] - bounce[start:stop].mean())
        for marks in zip(steps_s[::2], steps_s[1::2], steps_s[2::2], strict=False)
    ]


def _steps_s(bounce: Array) -> list[Array]:
    """Return the times of the steps, for each run of them with no halt."""
    hz, power = scipy.signal.welch(bounce, RATE_HZ, nperseg=min(len(bounce), 64), nfft=256)
    step_hz = hz[(power * (hz >= STEP_HZ[0]) * (hz <= STEP_HZ[1])).argmax()].clip(*STEP_HZ)
    band = step_hz * np.array([1 - BAND, 1 + BAND])
    sections = scipy.signal.butter(2, band, "bandpass", fs=RATE_HZ, output="sos")
    wave = scipy.signal.hilbert(scipy.signal.sosfiltfilt(sections, bounce))
    cycles = np.maximum.accumulate(np.unwrap(np.angle(wave))) / (2 * np.pi)
    time_s, size = np.arange(len(wave)) / RATE_HZ, np.abs(wave)
    is_stepping = size > LEAST_BOUNCE * np.median(size)
    return [
        np.interp(np.arange(cycles[start], cycles[stop - 1]), cycles, time_s)
        for start, stop in runs(is_stepping)
    ]
