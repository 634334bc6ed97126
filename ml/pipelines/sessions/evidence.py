"""Measure what tells a set from the walking and the stray movements around it."""

from collections.abc import Sequence

import numpy as np

from ml.core.marks import Span
from ml.signals.motion import RATE_HZ, Motion, blur
from ml.signals.shapes import joint_signal, stretched

POINTS = 24
SLOWEST_STEPS_HZ = 1.2
LEAST_BOUNCE = 0.3  # m/s², which even a shuffle gives
# Steps shake the body at twice the stride's rate. These are cycles in seconds, and the share of the
# shaking at each that shows steps. A slow cycle needs more, as it can only be a miscounted walk.
STEP_SHARES = ((1.4, 2.0), (0.4, 0.8))


def likeness_of(motion: Motion, spans: Sequence[Span]) -> float:
    """Return how well the usual repetition correlates with the next, or with the one after that.

    The second is for exercises that change sides.
    """
    if len(spans) < 2:
        return 0.0
    usual_s = float(np.median([span.end_s - span.start_s for span in spans]))
    shapes = stretched(blur(joint_signal(motion), usual_s / 12), spans, POINTS)
    shapes = (shapes - shapes.mean(1, keepdims=True)).reshape(len(spans), -1)
    power = (shapes * shapes).sum(1) + 1e-9
    return max(
        float(np.median(2 * (shapes[lag:] * shapes[:-lag]).sum(1) / (power[lag:] + power[:-lag])))
        for lag in ((1, 2) if len(spans) > 3 else (1,))
    )


def is_stepping(motion: Motion, spans: Sequence[Span]) -> bool:
    """Whether the sensors bounce as in walking, jogging or taking stairs."""
    if len(spans) < 2:
        return False
    during = slice(int(spans[0].start_s * RATE_HZ), int(spans[-1].end_s * RATE_HZ))
    pushes = np.linalg.norm(motion.acc[during], axis=2)
    push = pushes[:, pushes.std(0).argmax()]
    power = np.abs(np.fft.rfft(push - push.mean())) ** 2
    is_quick = np.fft.rfftfreq(len(push), 1 / RATE_HZ) > SLOWEST_STEPS_HZ
    share = power[is_quick].sum() / (power.sum() + 1e-9)
    cycle_s = np.median(np.diff([span.start_s for span in spans]))
    return bool(share > np.interp(cycle_s, *STEP_SHARES) and push.std() * share**0.5 > LEAST_BOUNCE)
