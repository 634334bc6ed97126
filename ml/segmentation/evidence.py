"""Signs that a count may be wrong. Each is about how many repetitions are in question."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ml.segmentation.alignment import Path
from ml.segmentation.marks import Span
from ml.segmentation.network import STRIDE
from ml.segmentation.rhythm import FRAME_HZ, Rhythm
from ml.segmentation.shapes import joint_signal, stretched
from ml.signals.motion import Motion, blur
from ml.signals.recording import Array

POINTS = 24
ALIKE = 0.7  # the correlation of two repetitions of one exercise is rarely below this
LIVELY_M_S2 = 0.25  # sitting or standing at rest stays below this
BREAK_CYCLES = 1.5


class Sign(NamedTuple):
    size: float
    at_s: float | None = None  # where it is strongest


def signs_of(motion: Motion, rhythm: Rhythm, path: Path, spans: Sequence[Span]) -> dict[str, Sign]:
    chance, pace = rhythm.chance_active, rhythm.cycles_a_frame
    counted = ~np.isnan(path.cycles)
    agreement = (path.phase * np.exp(-2j * np.pi * np.nan_to_num(path.cycles))).real
    signal = joint_signal(motion)
    return {
        "pace": Sign(max(abs(float((chance * pace).sum()) - len(spans)) - 0.5, 0)),
        "undecided": _summed(np.abs(chance - counted) * pace),
        "blurred": _summed(counted * (0.8 - agreement).clip(0) * pace),
        "uncounted": _summed(_lively(signal, counted) * ~counted * _usual(pace, counted)),
        "breaks": _breaks(spans),
        **_shape_signs(signal, spans),
    }


def _summed(cycles_a_frame: Array) -> Sign:
    strongest = blur(cycles_a_frame.astype(float), 3, FRAME_HZ).argmax()
    return Sign(float(cycles_a_frame.sum()), float(strongest / FRAME_HZ))


def _usual(pace: Array, counted: Array) -> float:
    return float(np.median(pace[counted] if counted.any() else pace))


def _lively(signal: Array, counted: Array) -> Array:
    """The frames with at least half as much movement as the exercise has."""
    level = np.sqrt(blur(((signal - blur(signal, 3)) ** 2).sum(1), 1).clip(0))[::STRIDE]
    exercise = np.median(level[counted]) if counted.any() else 0
    return np.asarray(level > max(exercise / 2, LIVELY_M_S2))


def _breaks(spans: Sequence[Span]) -> Sign:
    if len(spans) < 3:
        return Sign(0)
    starts, ends = np.array([(span.start_s, span.end_s) for span in spans]).T
    waits = starts[1:] - ends[:-1]
    broken = waits > BREAK_CYCLES * np.median(np.diff(starts))
    return Sign(float(broken.sum()), float(ends[waits.argmax()]))


def _shape_signs(signal: Array, spans: Sequence[Span]) -> dict[str, Sign]:
    if len(spans) < 2:
        return dict.fromkeys(("unlike", "doubled", "split"), Sign(0))
    shapes = stretched(signal, spans, POINTS)
    shapes = shapes - shapes.mean(1, keepdims=True)
    next_one = _likeness(shapes[:-1], shapes[1:])
    unlike = (np.maximum(np.r_[next_one, -1], np.r_[-1, next_one]) - ALIKE).clip(-ALIKE, 0) / -ALIKE
    halves = np.median(_likeness(shapes[:, : POINTS // 2], shapes[:, POINTS // 2 :]))
    every_other = np.median(_likeness(shapes[:-2], shapes[2:])) if len(spans) > 3 else -1
    return {
        "unlike": Sign(float(unlike.sum()), spans[int(unlike.argmax())].start_s),
        "doubled": Sign(max(float(halves), 0) * len(spans)),
        "split": Sign(max(float(every_other - np.median(next_one)), 0) * len(spans)),
    }


def _likeness(a: Array, b: Array) -> Array:
    sizes = np.sqrt((a * a).sum((1, 2)) * (b * b).sum((1, 2)))
    return np.asarray((a * b).sum((1, 2)) / (sizes + 1e-9))
