"""Decide whether the cycles that were found are a set at all.

The phase network gives the best rhythm that a recording has. In daily life that is a
few changes of posture, some fidgeting, or the steps that the gait network missed.
"""

from collections.abc import Sequence

import numpy as np

from ml.core.expectation import Expectation
from ml.core.marks import Span
from ml.segmenters.phase.rhythm import FRAME_HZ, Rhythm
from ml.segmenters.phase.templates import likeness, sureness, total_s, usual_s
from ml.signals.motion import RATE_HZ, Motion

ALIKE = 0.8  # the correlation from one repetition to the next that daily life seldom reaches
CERTAIN_LOGIT, SURE_LOGIT = 6.0, 3.5
FEW, SLOW_S = 5, 8.0
STRIDE_S, LIKE_STEPS_LOGIT = 1.7, -1.7
LONGEST_S, SPARE_S = 35.0, 15.0  # of a lone repetition, and of the recording around a set
TWITCH_S = 4.0  # so little movement among long rests may repeat itself by chance


def is_a_set(spans: Sequence[Span], motion: Motion, rhythm: Rhythm, expected: Expectation) -> bool:
    if not spans:
        return False
    seconds = np.array([span.end_s - span.start_s for span in spans])
    logit = float(np.median(sureness(spans, rhythm)))
    is_alone = len(motion) / RATE_HZ - seconds.sum() < SPARE_S
    is_slow, is_certain = bool(np.median(seconds) > SLOW_S), logit >= CERTAIN_LOGIT
    if len(spans) == 1:
        is_clear = is_alone or expected.standing_up or (is_certain and not is_slow)
        return bool(seconds[0] < LONGEST_S and is_clear)
    if logit < SURE_LOGIT + 1 and not expected.walking and _may_be_steps(spans, rhythm):
        return False
    is_twitch = seconds.sum() < TWITCH_S and not is_alone
    if expected.standing_up or expected.holding:
        return True
    if likeness(spans, motion) >= ALIKE and not is_twitch:
        return True
    if is_slow:  # two may be sitting down and getting up again
        return is_certain and len(spans) > 2
    return len(spans) > FEW or is_certain or (is_alone and logit >= SURE_LOGIT)


def is_among_steps(spans: Sequence[Span], rhythm: Rhythm) -> bool:
    """Whether the recording holds more walking than it holds of these spans."""
    return bool(rhythm.walking.sum() / FRAME_HZ > total_s(spans))


def _may_be_steps(spans: Sequence[Span], rhythm: Rhythm) -> bool:
    """Whether the spans are a small part of a walk, or are as quick as strides and like them."""
    if is_among_steps(spans, rhythm):
        return True
    like_steps = np.median(rhythm.steps[[int(span.turn_s * FRAME_HZ) for span in spans]])
    return bool(usual_s(spans) < STRIDE_S and like_steps > LIKE_STEPS_LOGIT)
