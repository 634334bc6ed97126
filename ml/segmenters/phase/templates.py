"""Correct the network's repetitions by template matching against the recording's own.

The network is least sure at the ends of a bout, where a slow last repetition resembles putting
the weight down. The neighbouring repetitions show what one looks like for this person.
"""

from collections.abc import Sequence

import numpy as np

from ml.core.marks import Span
from ml.core.recording import Array
from ml.segmenters.phase.ends import without_setting_up
from ml.segmenters.phase.rhythm import FRAME_HZ, Rhythm
from ml.signals.motion import RATE_HZ, Motion, blur
from ml.signals.shapes import at_times, joint_signal

POINTS = 24
MATCHING = 0.7  # the correlation with its neighbours that makes a stretch one more repetition
# A repetition must resemble another this much, or the network must be this sure of it.
ALIKE, SURE_LOGIT = 0.65, 2.0
# The same for the whole set, by the medians, each repetition beside the next.
SET_ALIKE, SET_SURE_LOGIT = 0.5, 2.5
SIZES = (0.55, 1.8)  # a failed attempt is smaller than this, beside its neighbours
LENGTHS = np.geomspace(0.7, 1.8, 8)
TURNS = np.array([0.38, 0.5, 0.62])
DOUBLE = 1.7  # of the length of those before it
STUB = 0.62  # of the usual length
NEIGHBOURS = 12  # how many repetitions on each side one is compared with


def match_templates(spans: list[Span], motion: Motion, rhythm: Rhythm) -> list[Span]:
    """Drop doubtful repetitions that are unlike the others, and add matches beside a bout."""
    if not spans:
        return spans
    signal = _smoothed(motion, spans)
    end_s = (len(motion) - 1) / RATE_HZ
    spans = _credible(_without_stubs(spans, end_s), signal, rhythm)
    if len(spans) < 3:
        return spans
    subsets = _subsets(motion)
    for facing in (signal, signal[::-1]):  # onward, and then backward
        spans = _reversed(_extended(_parted(spans, facing, subsets), facing, subsets), end_s)
    return without_setting_up(spans, signal, motion.acc)


def sureness(spans: Sequence[Span], rhythm: Rhythm) -> Array:
    """Return the network's mean logit that each span is exercise."""
    frames = (slice(int(one.start_s * FRAME_HZ), int(one.end_s * FRAME_HZ) + 1) for one in spans)
    return np.array([rhythm.active[own].mean() for own in frames])


def likeness(spans: Sequence[Span], motion: Motion) -> float:
    """Return the median correlation of each of two or more spans with the next."""
    units = _units(_smoothed(motion, spans), spans)
    return float(np.median((units[1:] * units[:-1]).sum(1)))


def usual_s(spans: Sequence[Span]) -> float:
    return float(np.median([span.end_s - span.start_s for span in spans]))


def total_s(spans: Sequence[Span]) -> float:
    return sum(span.end_s - span.start_s for span in spans)


def _smoothed(motion: Motion, spans: Sequence[Span]) -> Array:
    return blur(joint_signal(motion), usual_s(spans) / 12)


def _units(signal: Array, spans: Sequence[Span]) -> Array:
    shapes = _shapes(signal, *np.array(spans).T)
    return np.asarray(shapes / (np.linalg.norm(shapes, axis=1, keepdims=True) + 1e-9))


def _without_stubs(spans: list[Span], end_s: float) -> list[Span]:
    """Drop a first or last repetition that the recording's start or end has cut short."""

    def is_stub(span: Span, neighbour: Span) -> bool:
        cut = min(span.start_s, end_s - span.end_s) < 1.5 / FRAME_HZ
        whole_s = min(usual_s(spans), neighbour.end_s - neighbour.start_s)
        return bool(cut and span.end_s - span.start_s < STUB * whole_s)

    if len(spans) < 2:
        return spans
    return spans[is_stub(spans[0], spans[1]) : len(spans) - is_stub(spans[-1], spans[-2])]


def _credible(spans: list[Span], signal: Array, rhythm: Rhythm) -> list[Span]:
    """Keep the spans that resemble a neighbour, or that the network is sure of."""
    if not spans:
        return spans
    units = _units(signal, spans)
    best = np.full(len(spans), -1.0)
    for lag in range(1, min(NEIGHBOURS + 1, len(spans))):
        alike = (units[lag:] * units[:-lag]).sum(1)
        best[lag:], best[:-lag] = np.maximum(best[lag:], alike), np.maximum(best[:-lag], alike)
    logits = sureness(spans, rhythm)
    kept = (best >= ALIKE) | (logits >= SURE_LOGIT)
    in_step = np.median((units[1:] * units[:-1]).sum(1)) if len(spans) > 1 else 0
    if in_step < SET_ALIKE and np.median(logits) < SET_SURE_LOGIT:
        return []
    return [span for span, keep in zip(spans, kept, strict=True) if keep]


def _parted(spans: list[Span], signal: Array, subsets: Array) -> list[Span]:
    """Part a span of double length, if it holds two that match the ones before it."""
    found = spans[:2]
    for span in spans[2:]:
        last, until_s = found[-2:], span.end_s + 2 / FRAME_HZ
        is_double = span.end_s - span.start_s > DOUBLE * usual_s(last)
        first = _next(last, signal, subsets, span.turn_s + usual_s(last) / 3) if is_double else None
        second = first and _next([last[1], first], signal, subsets, until_s)
        found += [first, second._replace(end_s=span.end_s)] if first and second else [span]
    return found


def _extended(spans: list[Span], signal: Array, subsets: Array) -> list[Span]:
    """After each span, add further repetitions for as long as they match."""
    end_s = (len(signal) - 1) / RATE_HZ
    found: list[Span] = []
    for span, until_s in zip(spans, [*(s.start_s for s in spans[1:]), end_s], strict=True):
        found.append(span)
        while len(found) > 1 and (more := _next(found[-2:], signal, subsets, until_s)):
            found.append(more)
    return found


def _next(last: Sequence[Span], signal: Array, subsets: Array, until_s: float) -> Span | None:
    """Return the stretch that follows the last two repetitions and matches them, if one does."""
    before, latest = last
    length_s, pause_s = latest.end_s - latest.start_s, latest.start_s - before.end_s
    if until_s - latest.end_s < LENGTHS[0] * length_s or pause_s > 3 * length_s:
        return None
    waits_s = np.linspace(0, 0.4 * length_s + 1.5 * pause_s, 8)
    wait_s, long_s, turn = (a.ravel() for a in np.meshgrid(waits_s, LENGTHS * length_s, TURNS))
    starts = latest.end_s + wait_s
    marks = np.stack([starts, starts + turn * long_s, starts + long_s])
    marks = marks[:, marks[2] <= until_s]
    if not marks.size:
        return None
    alike = _match(_shapes(signal, *marks), _shapes(signal, *np.array(last).T).mean(0), subsets)
    return Span(*marks[:, alike.argmax()].tolist()) if alike.max() >= MATCHING else None


def _match(shapes: Array, template: Array, subsets: Array) -> Array:
    """Return each shape's best correlation with the template, over the subsets of sensors.

    A subset counts only if it holds most of the movement, at a size like the template's.
    """
    subsets = subsets[subsets @ template**2 >= template @ template / 2]
    size, sizes = (np.sqrt(values**2 @ subsets.T) + 1e-9 for values in (template, shapes))
    alike = (shapes * template) @ subsets.T / (sizes * size)
    return np.asarray((alike * (sizes > SIZES[0] * size) * (sizes < SIZES[1] * size)).max(1))


def _subsets(motion: Motion) -> Array:
    """Return masks for all sensors and for all but each one, since a sensor may come loose."""
    places = np.repeat(np.r_[np.flatnonzero(motion.has_acc), np.flatnonzero(motion.has_gyr)], 3)
    left_out = np.arange(-1, len(motion.places) if len(motion.places) > 2 else 0)
    return np.asarray(np.tile(places, POINTS) != left_out[:, None], float)


def _shapes(signal: Array, starts: Array, turns: Array, ends: Array) -> Array:
    """Stretch each stroke to one length and remove the mean posture, as (repetition, value)."""
    strokes = [(starts, turns), (turns, ends)]
    times = np.hstack([np.linspace(a, b, POINTS // 2, endpoint=False, axis=1) for a, b in strokes])
    shapes = at_times(signal, times)
    return np.asarray(shapes - shapes.mean(1, keepdims=True)).reshape(len(starts), -1)


def _reversed(spans: list[Span], end_s: float) -> list[Span]:
    return [Span(end_s - s.end_s, end_s - s.turn_s, end_s - s.start_s) for s in spans[::-1]]
