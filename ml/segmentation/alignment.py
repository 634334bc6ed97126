"""The likeliest path of whole cycles through a rhythm.

A frame is idle or at one of `BINS` phases. The phase never runs backward, and a bout begins and
ends at the origin, so the path counts whole repetitions. Each possible origin is tried at once.
"""

from typing import NamedTuple

import numpy as np

from ml.segmentation.rhythm import Rhythm
from ml.signals.recording import Array

BINS = 16
LONGEST_STEP = 6  # bins a frame; the quickest repetition needs 3.3 on average
IDLE = BINS
PHASE_WEIGHT = 3.0
ACTIVE_WEIGHT = 0.6
ORIGIN_WEIGHT = 0.5
HASTE_COST = 0.15
BOUT_COST = 2.0
CUT_COST = 0.25  # for each bin of a cycle that the recording's start or end cut off


class Path(NamedTuple):
    cycles: Array  # cycles done by each frame, whole at each start and end; NaN while idle
    phase: Array  # the rhythm's phase, turned so that a repetition starts at angle 0


def align(rhythm: Rhythm) -> Path:
    frames, bins = len(rhythm.active), np.arange(BINS)
    # A slow repetition has more frames but no more evidence than a quick one.
    weight = np.minimum(1, rhythm.cycles_a_frame * BINS)
    toward = (rhythm.phase[:, None] * np.exp(-2j * np.pi * bins / BINS)).real
    fit = PHASE_WEIGHT * (toward - np.abs(rhythm.phase)[:, None])
    fit = (fit + ACTIVE_WEIGHT * rhythm.active.clip(-3, 3)[:, None]) * weight[:, None]
    steps = np.arange(LONGEST_STEP + 1)
    usual = rhythm.cycles_a_frame[:, None] * BINS
    haste = HASTE_COST * np.maximum(0, steps - 1.5 * usual - 0.5) ** 2 + 1e-3 * steps**2

    # Rows are origins and columns are bins, so a row is at its origin on the diagonal.
    ahead = (bins - bins[:, None]) % BINS
    score, idle = -CUT_COST * ahead + fit[0], np.zeros(BINS)
    taken = np.zeros((frames, BINS, BINS), np.int8)
    left = np.zeros((frames, BINS), bool)
    # Flat views and indices keep the cost of a frame low.
    cells, steps_taken = score.reshape(-1), taken.reshape(frames, -1)
    came_from = (BINS * bins[:, None, None] + (bins[:, None] - steps) % BINS).reshape(BINS**2, -1)
    firsts, at_origin = np.arange(BINS**2) * len(steps), cells[:: BINS + 1]
    for t in range(1, frames):
        options = cells.take(came_from) - haste[t]
        best = options.argmax(1)
        leaving, entering = at_origin - BOUT_COST, idle - BOUT_COST
        cells[:] = options.take(firsts + best)
        best[:: BINS + 1][entering > at_origin] = -1
        np.maximum(at_origin, entering, out=at_origin)
        steps_taken[t] = best
        score += fit[t]
        left[t] = leaving > idle
        idle = np.maximum(idle, leaving)

    ends = np.c_[score - CUT_COST * (-ahead % BINS), idle]
    vote = np.vdot(rhythm.origin * weight, rhythm.phase) * np.exp(-2j * np.pi * bins / BINS)
    ends += ORIGIN_WEIGHT * vote.real[:, None]
    origin, state = (int(i) for i in np.unravel_index(ends.argmax(), ends.shape))
    states = _traced(taken[:, origin], left[:, origin], origin, state)
    return Path(_cycles(states, origin), rhythm.phase * np.exp(-2j * np.pi * origin / BINS))


def _traced(taken: Array, left: Array, origin: int, state: int) -> Array:
    states = np.empty(len(left), int)
    for t in reversed(range(len(left))):
        states[t] = state
        if state == IDLE:
            state = origin if left[t] else IDLE
        else:
            step = int(taken[t, state])
            state = IDLE if step < 0 else (state - step) % BINS
    return states


def _cycles(states: Array, origin: int) -> Array:
    bins = np.where(states == IDLE, 0, (states - origin) % BINS)
    done = (bins[0] + np.r_[0, (np.diff(bins) % BINS).cumsum()]) / BINS
    return np.where(states == IDLE, np.nan, done)
