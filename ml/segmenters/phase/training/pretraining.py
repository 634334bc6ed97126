"""Train the phase network on simulation alone."""

import multiprocessing
import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from collections.abc import Generator as Stream
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import count
from typing import TypeVar

import numpy as np
import torch
from numpy.random import Generator

from ml.fitting.optimiser import learning_rate
from ml.fitting.run import best_device
from ml.segmenters.phase.network import Network
from ml.segmenters.phase.training.examples import batches, example
from ml.segmenters.phase.training.learner import Learner
from ml.simulation.random_sets import Exercise

Made = TypeVar("Made")

BATCH_S = 6144  # seconds of signal in a batch, however many recordings that takes
FRESH_A_ROUND = 40
ROUNDS_AHEAD = 48
MOST_SIMULATORS = 15  # enough to feed a GPU
MOST_KEPT = 60_000  # examples, which take about 3 GB
REPLAYS = 15  # of each example, since simulating one costs more than learning from it
# Batch normalisation sees recordings of one length, which is unlike counting.
# So its statistics are frozen from this share of the steps on.
SETTLED_SHARE = 0.4


def pretrain_phase(
    steps: int,
    seed: int,
    report: Callable[[int, list[float]], None],
    simulators: Executor,
    library: Sequence[Exercise],
) -> Network:
    """One core learns while the others simulate. `report` gets the step and its losses."""
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)  # vanishing gradients would slow each step severalfold
    learner = Learner(Network(), best_device(), weight_decay=0.05)
    examples = endless_examples(simulators, partial(example, library=library), seed, REPLAYS)
    for step, batch in zip(range(1, steps + 1), batches(examples, BATCH_S), strict=False):
        if step == int(SETTLED_SHARE * steps):
            learner.network.eval()
        report(step, learner.step(batch, learning_rate(step / (steps + 1))))
    examples.close()
    return learner.on_cpu()


@contextmanager
def other_cores() -> Iterator[Executor]:
    """Give a process for each core that is not needed for learning."""
    cores = min(max((os.cpu_count() or 1) - 1, 1), MOST_SIMULATORS)
    with ProcessPoolExecutor(cores, multiprocessing.get_context("spawn")) as pool:
        yield pool


def endless_examples(
    simulators: Executor, make: Callable[[Generator], Made], seed: int, replays: int
) -> Stream[Made, None, None]:
    """Yield endless examples, fresh and earlier ones, in an order that only the seed decides."""
    rng, kept = np.random.default_rng(seed), list[Made]()
    rounds = (simulators.submit(_simulate_round, make, seed, n, FRESH_A_ROUND) for n in count())
    coming = deque(next(rounds) for _ in range(ROUNDS_AHEAD))
    try:
        while True:
            for fresh in coming.popleft().result():
                yield fresh
                if len(kept) < MOST_KEPT:
                    kept.append(fresh)
                else:
                    kept[rng.integers(MOST_KEPT)] = fresh
                yield from (kept[index] for index in rng.integers(len(kept), size=replays))
            coming.append(next(rounds))
    finally:
        for one in coming:
            one.cancel()


def _simulate_round(
    make: Callable[[Generator], Made], seed: int, number: int, size: int
) -> list[Made]:
    rng = np.random.default_rng([seed, number])
    return [make(rng) for _ in range(size)]
