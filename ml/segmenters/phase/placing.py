"""Forced alignment: find where the repetitions lie, given how many there were.

This lets a network learn from counts alone. Its output is aligned with exactly that many cycles,
and the marks that result become its training targets.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ml.core.recording import Array
from ml.segmenters.phase.alignment import (
    BINS,
    BOUT_COST,
    CUT_COST,
    LONGEST_STEP,
    Alignment,
    align,
    frame_scores,
)
from ml.segmenters.phase.rhythm import Rhythm

CUT_BINS = 6  # the most of a repetition that the recording's start or end may cut off
OTHER_UNIT = 0.45  # counts whose logarithms are this far apart may use different units
MOST_CELLS = 50_000_000  # frames times states, at a byte each


def align_to_count(rhythm: Rhythm, count: int) -> Alignment | None:
    """Return the likeliest path of `count` cycles, or None if no path can hold so many."""
    free = align(rhythm)
    rhythm = rhythm._replace(phase=free.phase)
    if count == 0:
        return Alignment(np.full(len(free.cycles), np.nan), free.phase)
    if 2 * count * BINS * len(free.cycles) > MOST_CELLS:
        return None
    found = np.nanmax(free.cycles, initial=0)
    apart = math.log(count / found) if found >= 1 else 0
    if apart > OTHER_UNIT:  # the therapist may count each half of the network's cycle
        halves = rhythm._replace(
            phase=rhythm.phase**2 / (np.abs(rhythm.phase) + 1e-9), cycle_s=rhythm.cycle_s / 2
        )
        options = [_exactly(rhythm, count), _exactly(halves, count)]
    elif apart < -OTHER_UNIT:  # or each pair of them
        options = [_exactly(rhythm, count), _exactly(rhythm, count, cycles_each=2)]
    else:
        options = [_exactly(rhythm, count)]
    score, cycles = max(options, key=lambda option: option[0])
    return Alignment(cycles, free.phase) if math.isfinite(score) else None


def _exactly(rhythm: Rhythm, count: int, cycles_each: int = 1) -> tuple[float, Array]:
    """Work as `align` does, with a state for each bin of each cycle, and idle ones in between.

    A repetition has `cycles_each` cycles, and the path is never idle inside one.
    """
    length = cycles_each * BINS
    fit, speed_cost, _ = frame_scores(rhythm)
    frames, states = len(fit), np.arange(count * length + 1)
    bins = states % BINS
    padded = np.full(LONGEST_STEP + len(states), -np.inf)
    score, before = padded[LONGEST_STEP:], sliding_window_view(padded, LONGEST_STEP + 1)[:, ::-1]
    score[: CUT_BINS + 1] = (fit[0, bins] - CUT_COST * states)[: CUT_BINS + 1]
    idle, whole = np.r_[0, np.full(count, -np.inf)], score[::length]
    taken, left = np.zeros((frames, len(states)), np.int8), np.zeros((frames, count + 1), bool)
    for t in range(1, frames):
        options = before - speed_cost[t]
        best = options.argmax(1)
        leaving, entering = whole - BOUT_COST, idle - BOUT_COST
        score[:] = options[states, best]
        best[::length][entering > whole] = -1
        np.maximum(whole, entering, out=whole)
        taken[t] = best
        score += fit[t, bins]
        left[t] = leaving > idle
        idle = np.maximum(idle, leaving)

    ends = (score - CUT_COST * states[::-1])[-CUT_BINS - 1 :]
    resting = idle[-1] >= ends.max()
    state = states[-1] if resting else states[-CUT_BINS - 1 + ends.argmax()]
    cycles = np.full(frames, np.nan)
    for t in reversed(range(frames)):
        if resting:
            resting = not left[t, state // length]
        else:
            cycles[t] = state / length
            resting = taken[t, state] < 0
            state -= max(int(taken[t, state]), 0)
    return float(max(idle[-1], ends.max())), cycles
