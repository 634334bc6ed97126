"""Train the live network on simulation alone."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial

import numpy as np
import torch
from numpy.random import Generator

from ml.core.marks import Span
from ml.core.recording import Array
from ml.fitting.optimiser import learning_rate
from ml.fitting.run import best_device
from ml.segmenters.phase.training.pretraining import endless_examples
from ml.segmenters.streaming.frames import FRAME_HZ, Frames, frames_of
from ml.segmenters.streaming.learning import (
    Cycle,
    LiveLearner,
    TrainingSequence,
    cycle_of,
    sequence_of,
    with_gyroscope_bias,
)
from ml.segmenters.streaming.network import LiveNetwork
from ml.simulation.random_scenes import prescribed_scene, random_recording, random_scene
from ml.simulation.random_sets import Exercise

LONGEST_S = 100
# Someone who is watching a count starts near where they exercise, so most setting up is cut off.
PROMPT_SHARE = 0.35
PRESCRIBED_SHARE = 0.25
REPLAYS = 5  # of each example, since simulating one costs more than learning from it


def pretrain_live(
    steps: int,
    seed: int,
    report: Callable[[int, list[float]], None],
    simulators: Executor,
    library: Sequence[Exercise],
) -> LiveNetwork:
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    make = partial(simulated_sequence, library=library)
    with closing(endless_examples(simulators, make, seed, REPLAYS)) as streams:
        learner = LiveLearner(LiveNetwork(), streams, best_device())
        for step in range(1, steps + 1):
            report(step, [learner.step(learning_rate(step / (steps + 1)))])
    return learner.network.cpu().eval()


def simulated_sequence(rng: Generator, library: Sequence[Exercise] = ()) -> TrainingSequence:
    scene = prescribed_scene if rng.random() < PRESCRIBED_SHARE else random_scene
    simulated, timeline = random_recording(rng, partial(scene, library=library))
    frames, first = frames_of(simulated.recording), 0
    if simulated.marks and rng.random() < PROMPT_SHARE:
        first = max(int((simulated.marks[0].start_s - rng.uniform(-0.1, 3)) * FRAME_HZ), 0)
    frames = Frames(*(part[first : first + LONGEST_S * FRAME_HZ] for part in frames))
    poses = timeline.sample(np.arange(int(timeline.now_s * FRAME_HZ) + 1) / FRAME_HZ).poses
    cycles = [
        Cycle(*(at - first / FRAME_HZ for at in side))
        for marks in simulated.marks
        for side in _sides(Span(*marks), poses)
    ]
    return sequence_of(with_gyroscope_bias(frames, rng), cycles)


def _sides(span: Span, poses: Array) -> Iterator[Cycle]:
    """Yield each side as a cycle of its own, since a stream cannot know what will follow."""
    first, middle, last = (
        min(round(at * FRAME_HZ), len(poses) - 1) for at in (span.start_s, span.turn_s, span.end_s)
    )
    away = np.linalg.norm(poses[first : last + 1] - poses[first], axis=1)
    at_home = away < 0.3 * away.max()
    if not at_home[middle - first]:
        yield cycle_of(span, poses)
        return
    still = np.r_[np.abs(np.diff(away)) < 0.01 * away.max(), False] & at_home
    arrives = leaves = middle - first
    while arrives > 1 and still[arrives - 1]:
        arrives -= 1
    while still[leaves]:
        leaves += 1
    yield cycle_of(span._replace(end_s=max((first + arrives) / FRAME_HZ, span.start_s)), poses)
    yield cycle_of(span._replace(start_s=min((first + leaves) / FRAME_HZ, span.end_s)), poses)
