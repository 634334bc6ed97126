"""Find steps in the size of the acceleration, which does not depend on how a sensor is turned.

The body bounces once in a step, whereas a limb swings and the trunk sways once in two. So the
cadence is the frequency at which the size is strong, and the sideways motion is strong at half of
it. Each peak of the size, filtered around that cadence, is a step.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy

from ml.assessments.tracks import Track, apart_deg, unit
from ml.core.recording import Array
from ml.kinematics.angles import RATE_HZ
from ml.signals.motion import blur, low_pass, runs

CADENCES_HZ = np.geomspace(0.5, 3.4, 36)  # from behind a walker to a run
USUAL_HZ, USUAL_SPREAD = 1.6, 0.55  # of the logarithm; it only settles near ties
TRUNK_SWAY = 0.03  # radians; a smaller swing says little about the stride
CHANGE = 1.4  # within one recording, the cadence keeps within this factor of its usual value
FAINTEST_M_S2 = 0.06  # of a step's bounce; a shuffle gives about 0.3
FAINT_SHARE = 0.3  # a bounce this much weaker than those around it is the filter's ringing
CLOSING_SHARE = 0.45  # a last bounce this weak is the closing step itself
REPOSED_DEG = 30  # if the mean tilt changes so much in a second, it is not by walking
MOST_STRAY_STEPS = 8  # more at another tilt are a walk with the phone held another way
MOST_BOUNCE_M, MOST_SWING_DEG = 0.2, 72  # in a stride; a forearm or a shank may swing twice as far
MOST_JOLTS = 200  # in a row; no chair test has so many, however large the bounce seems
LEAST_STEPS, LEAST_LIKENESS = 3, 0.25


class Walk(NamedTuple):
    """Steps without a pause."""

    steps_s: Array
    step_s: float  # the usual time from one to the next
    bounces_m_s2: Array  # of each step
    likeness: float  # how well each step's signal correlates with that of the same foot's next
    up: Array  # the sensor's mean tilt
    is_too_large: bool  # it moves further than in walking, as in quick chair stands or curls

    @property
    def is_clear(self) -> bool:
        """Fidgeting and handling give a few bounces too, but they are unlike each other."""
        count = len(self.steps_s)
        is_regular = count > LEAST_STEPS and self.likeness > LEAST_LIKENESS + 1.2 / count
        return is_regular and not self.is_too_large

    @property
    def start_s(self) -> float:
        """When the foot left the floor for the first step."""
        return max(float(self.steps_s[0]) - self.step_s, 0)

    @property
    def end_s(self) -> float:
        return float(self.steps_s[-1])

    @property
    def bounce_m_s2(self) -> float:
        return float(np.median(self.bounces_m_s2))

    def closed(self) -> "Walk":
        """Add the step that brings the feet together, which has too little bounce to be found."""
        if self.bounces_m_s2[-1] < CLOSING_SHARE * self.bounce_m_s2:
            return self
        return self._replace(steps_s=np.r_[self.steps_s, self.end_s + self.step_s])


@lru_cache(maxsize=2)  # for the main sensor, and a wrist beside it
def walks_in(track: Track) -> list[Walk]:
    """Return each stretch that may be walking. `Walk.is_clear` marks those that surely are."""
    acc = track.acc
    posture = unit(blur(acc, 1.2, RATE_HZ))
    later = np.minimum(np.arange(len(acc)) + RATE_HZ // 2, len(acc) - 1)
    is_steady = apart_deg(posture[later], posture[(later - RATE_HZ).clip(0)]) < REPOSED_DEG
    size = np.linalg.norm(acc, axis=1)
    size -= blur(size, 1.5, RATE_HZ)
    sideways = acc - posture * (acc * posture).sum(1, keepdims=True)
    signals = [size, sideways]
    if track.spin is not None:
        signals.append(track.up - blur(track.up, 2, RATE_HZ))
    cadence_hz = _cadence(np.column_stack(signals) * is_steady[:, None])
    at, strength = _bounces(size, cadence_hz)
    at, strength = _with_soft_steps(track, at, strength, cadence_hz)
    pauses = np.flatnonzero(np.diff(at) > 1.8 * RATE_HZ / cadence_hz[at[1:]]) + 1
    walks, shapes = [], low_pass(acc, RATE_HZ, 5) - blur(acc, 1.2, RATE_HZ)
    for steps, strengths in zip(np.split(at, pauses), np.split(strength, pauses), strict=True):
        kept = _trimmed(strengths, posture[steps], is_steady[steps])
        steps, strengths = steps[kept], strengths[kept]
        if len(steps) >= LEAST_STEPS:
            walk = Walk(
                steps_s=steps / RATE_HZ,
                step_s=float(np.diff(steps).mean() / RATE_HZ),
                bounces_m_s2=strengths,
                likeness=_likeness(shapes, steps),
                up=unit(np.median(posture[steps], axis=0)),
                is_too_large=_is_too_large(track, steps),
            )
            walks.append(walk)
    return walks


def steps_of(walks: list[Walk]) -> Array:
    return np.concatenate([[], *(walk.steps_s for walk in walks)])


def _cadence(columns: Array) -> Array:
    """Return the likeliest number of steps a second, at each sample.

    The columns are the size of the acceleration, its sideways part, and any gyroscope's tilt.
    """
    every = 5  # they are thinned to 10 Hz
    signals = low_pass(columns, RATE_HZ, 4)[::every]
    time_s = np.arange(len(signals))[:, None] * every / RATE_HZ

    def amplitude(values: Array, hz: float) -> Array:
        shifted = values * np.exp(-2j * np.pi * hz * time_s)
        return np.asarray(np.linalg.norm(blur(shifted, 2.5, RATE_HZ / every), axis=1))

    bounce = np.array([amplitude(signals[:, :1], hz) for hz in CADENCES_HZ])
    swing = np.array([amplitude(signals[:, 1:4], hz / 2) for hz in CADENCES_HZ])
    usual = np.exp(-0.5 * (np.log(CADENCES_HZ / USUAL_HZ) / USUAL_SPREAD) ** 2)[:, None]
    scores = bounce * (swing + 0.05 * bounce) ** 0.6 * usual
    if signals.shape[1] > 4:  # a limb's tilt leaves no doubt about the stride
        scores *= TRUNK_SWAY + np.array([amplitude(signals[:, 4:], hz / 2) for hz in CADENCES_HZ])
    # Each moment's vote is damped, so that a few violent ones do not outvote the walk.
    overall = CADENCES_HZ[(scores / np.sqrt(scores.max(0) + 1e-9)).sum(1).argmax()]
    near = np.abs(np.log(CADENCES_HZ / overall)) < np.log(CHANGE)
    local = CADENCES_HZ[near][scores[near].argmax(0)]
    local = blur(scipy.ndimage.median_filter(local, 21), 1, RATE_HZ / every)
    return np.asarray(np.interp(np.arange(len(columns)) / every, np.arange(len(local)), local))


def _bounces(size: Array, cadence_hz: Array) -> tuple[Array, Array]:
    """Return the samples at which the size peaks in time with the cadence, and how strongly."""
    per_step = 32
    steps = cadence_hz.cumsum() / RATE_HZ
    even = np.interp(np.arange(0, steps[-1], 1 / per_step), steps, np.arange(len(size)))
    values = np.interp(even, np.arange(len(size)), size)

    def filtered(width: float) -> Array:
        """Convolve with a Morlet wavelet of one step's period, whose width is in steps."""
        along = np.arange(-3 * per_step, 3 * per_step + 1) / per_step
        window = np.exp(-0.5 * (along / width) ** 2)
        wave = np.exp(2j * np.pi * along)
        wave -= np.average(wave, weights=window)
        return np.asarray(
            scipy.signal.fftconvolve(values, 2 * wave * window / window.sum(), "same")
        )

    peaks = scipy.signal.find_peaks(filtered(0.7).real, FAINTEST_M_S2, distance=0.6 * per_step)[0]
    strength = np.abs(filtered(0.4))[peaks]
    if len(peaks):
        around = scipy.ndimage.percentile_filter(strength, 70, 7, mode="mirror")
        strong = strength > np.maximum(0.5 * FAINT_SHARE * around, FAINTEST_M_S2)
        peaks, strength = peaks[strong], strength[strong]
    return even[peaks].round().astype(int), strength


def _trimmed(strengths: Array, postures: Array, is_steady: Array) -> slice:
    """Leave out the bounces at each end that come from sitting, handling or the filter itself."""
    if is_steady.sum() < LEAST_STEPS:
        return slice(0)
    sure = is_steady & (strengths > FAINT_SHARE * np.median(strengths[is_steady]))
    for first, last in runs(apart_deg(postures, unit(np.median(postures, axis=0))) > REPOSED_DEG):
        sure[first:last] &= last - first > MOST_STRAY_STEPS
    return slice(sure.argmax(), len(sure) - sure[::-1].argmax() if sure.any() else 0)


def _with_soft_steps(
    track: Track, at: Array, strength: Array, cadence_hz: Array
) -> tuple[Array, Array]:
    """Fill in a step or two that had no bounce, as in a turn, if the sensor kept moving."""
    missing = np.round(np.diff(at) * cadence_hz[at[1:]] / RATE_HZ).astype(int) - 1
    for gap in np.flatnonzero((missing == 1) | (missing == 2))[::-1]:
        first, last = at[gap : gap + 2]
        around = track.speed_deg_s[max(first - 2 * RATE_HZ, 0) : last + 2 * RATE_HZ]
        if np.percentile(track.speed_deg_s[first:last], 25) > max(np.median(around) / 3, 10):
            added = np.linspace(first, last, missing[gap] + 2)[1:-1].astype(int)
            at = np.insert(at, gap + 1, added)
            strength = np.insert(strength, gap + 1, [FAINTEST_M_S2] * len(added))
    return at, strength


def _is_too_large(track: Track, steps: Array) -> bool:
    strides = [slice(*pair) for pair in zip(steps, steps[2:], strict=False)]
    height_m = track.rising_m_s.cumsum() / RATE_HZ
    bounce_m = np.median([np.ptp(scipy.signal.detrend(height_m[one])) for one in strides])
    swing_deg = np.median([np.ptp(track.up[one], axis=0) for one in strides], axis=0)
    swing_deg = 2 * np.degrees(np.arcsin(min(np.linalg.norm(swing_deg) / 2, 1)))
    is_limb_end = track.part in ("arm", "lower_leg") or track.spin is None
    bounces_far = bounce_m > MOST_BOUNCE_M and len(steps) < MOST_JOLTS
    return bool(bounces_far or swing_deg > MOST_SWING_DEG * (1 + is_limb_end))


def _likeness(values: Array, steps: Array) -> float:
    """How well the signal of a step correlates with that of the same foot's next, at the median."""
    half = max(int(np.median(np.diff(steps)) / 2), 1)
    shapes = values[(steps[:, None] + np.arange(-half, half + 1)).clip(0, len(values) - 1)]
    shapes = unit(shapes.reshape(len(steps), -1))
    return float(np.median((shapes[2:] * shapes[:-2]).sum(1)))
