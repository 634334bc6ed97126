"""Estimate the chance that a count is right, from signs of error such as uneven repetitions.

A logistic model turns the signs into a confidence, and the strongest signs become its flags.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import scipy

from ml.core.flags import Flag
from ml.core.marks import Span
from ml.core.recording import Array
from ml.core.results import SURE
from ml.segmenters.phase.alignment import Alignment
from ml.segmenters.phase.rhythm import FRAME_HZ, Rhythm
from ml.signals.motion import Motion, blur
from ml.signals.shapes import joint_signal, stretched

BASE = "base"
# Each sign gives the flag of its name.
SIGNS = ("pace", "undecided", "blurred", "uneven", "unlike", "doubled", "split")
POINTS = 24
ALIKE = 0.7  # the correlation of two repetitions of one exercise is rarely below this
HALVES_ALIKE = 0.3  # and that of one repetition's halves rarely above this
USUAL_CHANGE = 0.25  # in length, from one repetition to the next


class Sign(NamedTuple):
    """One sign of error. Its size is roughly the number of repetitions in question."""

    size: float
    at_s: float | None = None  # where it is strongest


NO_SIGNS = dict.fromkeys(SIGNS, Sign(0, 0))


def signs_of(
    motion: Motion, rhythm: Rhythm, path: Alignment, spans: Sequence[Span]
) -> dict[str, Sign]:
    """Measure each of `SIGNS`."""
    chance, pace = rhythm.chance_active, rhythm.cycles_a_frame
    counted = ~np.isnan(path.cycles)
    agreement = (path.phase * np.exp(-2j * np.pi * np.nan_to_num(path.cycles))).real
    return {
        "pace": Sign(max(abs(rhythm.summed_cycles - len(spans)) - 0.5, 0)),
        "undecided": _summed(np.abs(chance - counted) * pace),
        "blurred": _summed(counted * (0.8 - agreement).clip(0) * pace),
        **_comparisons(motion, spans),
    }


def _summed(cycles_a_frame: Array) -> Sign:
    strongest = blur(cycles_a_frame.astype(float), 3, FRAME_HZ).argmax()
    return Sign(float(cycles_a_frame.sum()), float(strongest / FRAME_HZ))


def _comparisons(motion: Motion, spans: Sequence[Span]) -> dict[str, Sign]:
    """Measure the signs that come from comparing the repetitions with each other."""
    if len(spans) < 2:
        return dict.fromkeys(("uneven", "unlike", "doubled", "split"), Sign(0, 0))
    lengths = np.log([span.end_s - span.start_s for span in spans])
    uneven = (np.abs(np.diff(lengths)) - USUAL_CHANGE).clip(0)
    shapes = _centred(joint_signal(motion), spans)
    next_one = _correlation(shapes[:-1], shapes[1:])
    unlike = (1 - np.maximum(np.r_[next_one, -1], np.r_[-1, next_one]) / ALIKE).clip(0, 1)
    every_other = np.median(_correlation(shapes[:-2], shapes[2:])) if len(spans) > 3 else -1
    # Two lunges on changing legs differ in how the body turns, but not in how it rises and sinks.
    lift = _centred(np.linalg.norm(motion.acc, axis=2), spans)
    halves = np.median(_correlation(lift[:, : POINTS // 2], lift[:, POINTS // 2 :]))
    return {
        "uneven": Sign(float(uneven.sum()), spans[int(uneven.argmax())].end_s),
        "unlike": Sign(float(unlike.sum()), spans[int(unlike.argmax())].start_s),
        "doubled": Sign(max(float(halves) - HALVES_ALIKE, 0) * len(spans)),
        "split": Sign(max(float(every_other - np.median(next_one)), 0) * len(spans)),
    }


def _centred(signal: Array, spans: Sequence[Span]) -> Array:
    shapes = stretched(signal, spans, POINTS)
    return np.asarray(shapes - shapes.mean(1, keepdims=True))


def _correlation(a: Array, b: Array) -> Array:
    sizes = np.sqrt((a * a).sum((1, 2)) * (b * b).sum((1, 2)))
    return np.asarray((a * b).sum((1, 2)) / (sizes + 1e-9))


def chance_within_one(signs: Mapping[str, Sign], calibration: Mapping[str, float]) -> float:
    return float(scipy.special.expit(calibration[BASE] - sum(_costs(signs, calibration).values())))


def flags_of(signs: Mapping[str, Sign], calibration: Mapping[str, float]) -> list[Flag]:
    """Return flags for the one or two strongest signs, or none if the count is sure enough."""
    if chance_within_one(signs, calibration) >= SURE:
        return []
    costs = _costs(signs, calibration)
    ranked = sorted(costs, key=costs.__getitem__, reverse=True)
    return [
        Flag(name, {} if (at_s := signs[name].at_s) is None else {"at_s": at_s})
        for name in ranked[:2]
        if costs[name] >= costs[ranked[0]] / 2
    ]


def calibrate(cases: Sequence[Mapping[str, Sign]], were_right: Sequence[bool]) -> dict[str, float]:
    """Fit the logistic model, constrained so that no sign can raise the confidence."""
    sizes = np.log1p([[case[name].size for name in SIGNS] for case in cases]).reshape(
        -1, len(SIGNS)
    )
    inputs, right = np.c_[np.ones(len(cases)), -sizes], np.array(were_right)

    def loss(weights: np.ndarray) -> float:
        log_odds = (inputs @ weights) * np.where(right, 1, -1)
        return float(np.logaddexp(0, -log_odds).sum() + 0.05 * weights @ weights)

    bounds = [(None, None)] + [(0, None)] * len(SIGNS)
    fitted = scipy.optimize.minimize(loss, np.ones(inputs.shape[1]), bounds=bounds).x
    return {name: round(float(w), 3) for name, w in zip([BASE, *SIGNS], fitted, strict=True)}


def _costs(signs: Mapping[str, Sign], calibration: Mapping[str, float]) -> dict[str, float]:
    return {name: calibration[name] * float(np.log1p(signs[name].size)) for name in SIGNS}
