"""Read a recording's cycles, and read it again more slowly if they are unclear.

The network has only six frames for a quick repetition. Slowed down, such a set looks like the
ones that it knows best.
"""

from typing import NamedTuple

import numpy as np

from ml.core.expectation import Expectation
from ml.core.marks import Span
from ml.segmenters.phase.alignment import align
from ml.segmenters.phase.confidence import NO_SIGNS, Sign, signs_of
from ml.segmenters.phase.cycles import spans_of
from ml.segmenters.phase.network import Network
from ml.segmenters.phase.rhythm import WINDOW_S, Rhythm, rhythm_of
from ml.segmenters.phase.sets import ALIKE, CERTAIN_LOGIT, FEW, SURE_LOGIT, is_a_set, is_among_steps
from ml.segmenters.phase.sizes import least_deg, size_deg
from ml.segmenters.phase.templates import likeness, match_templates, sureness, total_s, usual_s
from ml.signals.motion import RATE_HZ, Motion

SLOWING = 1.5
MOST_DOUBT, QUICK_S = 0.55, 3.5  # beyond this doubt, cycles up to this long are read again
BRISK_M_S3, LITTLE_WALKING = 15.0, 0.1  # the usual jerk of a brisk set, and its share of steps
TO_REVIEW = 4.0  # a sign of this size is enough to ask for a review
WALKED_SHARE = 0.7  # of the time in one reading's cycles, which another must cover to be kept


class Reading(NamedTuple):
    rhythm: Rhythm
    spans: list[Span]  # none if what was found is no set
    signs: dict[str, Sign]

    @property
    def doubt(self) -> float:
        """The signs that a slower reading can remove, summed."""
        names = "pace", "undecided", "blurred", "unlike"
        return float(sum(np.log1p(self.signs[name].size) for name in names))


def best_reading(motion: Motion, network: Network, expected: Expectation) -> Reading:
    first = _reading(motion, network, expected, 1)
    if expected.standing_up and not first.spans and 2 * len(motion) <= WINDOW_S * RATE_HZ:
        return _lone_stand(first, motion, network, expected)
    if expected.walking:  # the network passes over steps, but not once they are slowed
        slower = _reading(motion, network, expected, SLOWING)
        if total_s(first.spans) < WALKED_SHARE * total_s(slower.spans):
            return slower
    is_short = len(motion) * SLOWING <= WINDOW_S * RATE_HZ
    if not first.spans:
        return _brisk_set(first, motion, network, expected) if is_short else first
    is_quick = usual_s(first.spans) <= QUICK_S
    if first.doubt <= MOST_DOUBT or not (is_quick and is_short):
        return first
    slower = _reading(motion, network, expected, SLOWING)
    best = slower if slower.spans and slower.doubt < first.doubt else first
    apart = abs(len(first.spans) - len(slower.spans)) - 1
    return best._replace(signs=best.signs | {"pace": Sign(max(best.signs["pace"].size, apart))})


def _brisk_set(first: Reading, motion: Motion, network: Network, expected: Expectation) -> Reading:
    """The phase network may take jumping jacks for jogging, where the gait network does not."""
    jerk = np.linalg.norm(np.diff(motion.acc, axis=0, prepend=0), axis=2).max(1) * RATE_HZ
    if np.median(jerk) < BRISK_M_S3 or first.rhythm.walking.mean() > LITTLE_WALKING:
        return first
    rhythm, spans, signs = _reading(motion, network, expected, SLOWING)
    if len(spans) < FEW:
        return first
    least_logit = SURE_LOGIT if likeness(spans, motion) >= ALIKE else CERTAIN_LOGIT
    is_sure = np.median(sureness(spans, rhythm)) >= least_logit
    return Reading(rhythm, spans, _undecided(signs, spans[0])) if is_sure else first


def _lone_stand(first: Reading, motion: Motion, network: Network, expected: Expectation) -> Reading:
    """The network takes one stand among rests for daily life, but not once it hears it twice."""
    twice, length_s = motion.at(np.tile(np.arange(len(motion)), 2)), len(motion) / RATE_HZ
    heard = np.array(_reading(twice, network, expected, 1).spans).reshape(-1, 3) - length_s
    again = heard[heard[:, 0] >= 0]
    if len(again) not in (1, 2):  # around a long stand, rising and sitting may each be a cycle
        return first
    span = Span(float(again[0, 0]), float(again[:, 1].mean()), float(again[-1, 2]))
    return Reading(first.rhythm, [span], _undecided(NO_SIGNS, span))


def _reading(motion: Motion, network: Network, expected: Expectation, slowing: float) -> Reading:
    rhythm = rhythm_of(motion, network, expected, slowing)
    path = align(rhythm)
    spans = match_templates(spans_of(path, rhythm), motion, rhythm)
    if spans and size_deg(motion, spans) < least_deg(expected):
        return Reading(rhythm, [], NO_SIGNS)
    spans = spans if is_a_set(spans, motion, rhythm, expected) else []
    signs = signs_of(motion, rhythm, path, spans)
    if spans and not expected.walking and is_among_steps(spans, rhythm):
        signs = _undecided(signs, spans[0])  # they may be steps that the gait network missed
    return Reading(rhythm, spans, signs)


def _undecided(signs: dict[str, Sign], first: Span) -> dict[str, Sign]:
    return signs | {"undecided": Sign(max(signs["undecided"].size, TO_REVIEW), first.start_s)}
