"""Make training examples for the phase network from simulated recordings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ml.core.expectation import Expectation
from ml.core.marks import Span
from ml.core.recording import Array
from ml.segmenters.phase.features import features
from ml.segmenters.phase.network import COARSEST_STRIDE, STRIDE
from ml.segmenters.phase.rhythm import WINDOW_S
from ml.segmenters.phase.sizes import long_stillness, size_deg
from ml.signals.motion import RATE_HZ, Motion, motion_of
from ml.simulation.random_scenes import hurried, random_recording, random_scene
from ml.simulation.random_sets import Exercise

# A batch is padded to one of these lengths, since a GPU prepares anew for each shape.
LENGTHS_S = (8, 12, 16, 20, 28, 36, 44, 56, 68, 84, 104, 128, 160, 200, WINDOW_S + 4)
CLOSE_S = 4  # the most that is left of setting up, where a recording starts in the middle of it
NO_POSE = slice(0)


class Example(NamedTuple):
    inputs: Array  # (channel, sample)
    targets: Array  # (4, frame): seen, seconds a cycle (0 outside the exercise), moving, phase


class SimulatedCase(NamedTuple):
    """A simulated recording as the counter gets it, with its truth."""

    motion: Motion
    expected: Expectation
    repetitions: int
    targets: Array  # as an example's, but for each sample


def simulated_case(rng: Generator, library: Sequence[Exercise] = ()) -> SimulatedCase:
    simulated, timeline = random_recording(rng, partial(random_scene, library=library))
    simulated, speed = hurried(simulated, rng)
    motion, spans = motion_of(simulated.recording), [Span(*marks) for marks in simulated.marks]
    expected = Expectation(range_deg=size_deg(motion, spans) if spans else None)
    kept = _samples_kept(rng, len(motion), spans)
    time_s = kept / RATE_HZ
    state, moving = timeline.sample(time_s * speed, NO_POSE), np.zeros(len(time_s))
    for span in spans:
        moving[slice(*np.searchsorted(time_s, [span.start_s, span.end_s]))] = 1
    count = sum(time_s[0] <= span.turn_s <= time_s[-1] for span in spans)
    targets = np.stack([np.ones(len(time_s)), state.cycle_s / speed, moving, state.phase])
    return SimulatedCase(motion.at(kept), expected, int(count), targets)


def _samples_kept(rng: Generator, length: int, spans: Sequence[Span]) -> Array:
    """People press start and stop late or early, and some devices close up what they lost."""
    first, stop = rng.uniform(0, 0.4), length / RATE_HZ - rng.uniform(0, 0.4)
    if not spans:
        first += rng.uniform(0, 0.3) * stop * (rng.random() < 0.6)
    if spans and rng.random() < 0.3:
        first = max(first, spans[0].start_s - rng.uniform(0, CLOSE_S))
    if spans and rng.random() < 0.3:
        stop = min(stop, spans[-1].end_s + rng.uniform(0, CLOSE_S))
    kept = np.arange(int(first * RATE_HZ), int(stop * RATE_HZ))[: WINDOW_S * RATE_HZ]
    if len(kept) < RATE_HZ:
        return np.arange(min(length, WINDOW_S * RATE_HZ))
    if rng.random() < 0.12:
        lost = np.repeat(rng.random(len(kept)) < rng.uniform(0, 0.08), rng.integers(1, 4))
        kept = np.r_[kept[0], kept[1:][~lost[1 : len(kept)]]]
    return np.asarray(kept)


def example(rng: Generator, library: Sequence[Exercise] = ()) -> Example:
    """Long stillness is cut out, as it is in counting, which shortens the cycles that held it."""
    motion, expected, _, targets = simulated_case(rng, library)
    kept = ~long_stillness(motion, expected)
    cycle = np.unique(targets[1], return_inverse=True)[1]
    targets[1] *= (np.bincount(cycle, kept) / np.bincount(cycle))[cycle]
    inputs = features(motion.at(kept))
    return Example(inputs.astype(np.float16), targets[:, kept][:, ::STRIDE].astype(np.float16))


def batches(examples: Iterable[Example], batch_s: int) -> Iterator[Example]:
    """Gather examples of similar length, and yield them whenever they add up to `batch_s`."""
    waiting = defaultdict[int, list[Example]](list)
    for item in examples:
        padded_s = (item.inputs.shape[1] + COARSEST_STRIDE) / RATE_HZ
        length_s = LENGTHS_S[np.searchsorted(LENGTHS_S, padded_s)]
        waiting[length_s].append(item)
        if (len(waiting[length_s]) + 0.5) * length_s > batch_s:
            inputs, targets = zip(*waiting.pop(length_s), strict=True)
            length = length_s * RATE_HZ
            yield Example(_stacked(inputs, length), _stacked(targets, length // STRIDE))


def _stacked(arrays: Sequence[Array], length: int) -> Array:
    stack = np.zeros((len(arrays), len(arrays[0]), length), np.result_type(*arrays))
    for row, values in zip(stack, arrays, strict=True):
        row[:, : values.shape[1]] = values
    return stack
