"""Tell steps by how they bounce the sensors, so that walking about is never taken for a set."""

from collections.abc import Sequence

import numpy as np

from ml.core.marks import Span
from ml.segmenters.phase.sizes import size_deg
from ml.signals.motion import RATE_HZ, Motion

SLOWEST_STEPS_HZ = 1.2
LEAST_BOUNCE = 0.3  # m/s², which even a shuffle gives
# Steps shake the body at twice the stride's rate. These are cycles in seconds, and the share of the
# shaking at each that shows steps. A slow cycle needs more, as it can only be a miscounted walk.
PLAIN_STEP_SHARE = 0.91
STEP_SHARES = ((1.4, 2.2), (0.4, PLAIN_STEP_SHARE))
LARGEST_STRIDE_DEG = 260.0  # a jogger's wrist moves less, and one in a jumping jack more


def is_stepping(motion: Motion, spans: Sequence[Span]) -> bool:
    """Whether cycles bounce the sensors as steps do. It catches what the gait network missed."""
    if len(spans) < 2:
        return False
    during = motion.part(int(spans[0].start_s * RATE_HZ), int(spans[-1].end_s * RATE_HZ))
    cycle_s = np.median(np.diff([span.start_s for span in spans]))
    bounces = _bouncing_share(during) > np.interp(cycle_s, *STEP_SHARES)
    return bool(bounces and size_deg(motion, spans) < LARGEST_STRIDE_DEG)


def is_all_steps(motion: Motion) -> bool:
    """Whether a whole episode is so plainly steps that no network need look for repetitions."""
    return _bouncing_share(motion) > PLAIN_STEP_SHARE


def _bouncing_share(motion: Motion) -> float:
    """Return the share of the change in the acceleration's length that is as quick as steps."""
    pushes = np.linalg.norm(motion.acc, axis=2)
    push = pushes[:, pushes.std(0).argmax()]
    power = np.abs(np.fft.rfft(push - push.mean())) ** 2
    is_quick = np.fft.rfftfreq(len(push), 1 / RATE_HZ) > SLOWEST_STEPS_HZ
    share = float(power[is_quick].sum() / (power.sum() + 1e-9))
    return share if push.std() * share**0.5 > LEAST_BOUNCE else 0
