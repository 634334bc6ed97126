"""Train the counter's network on simulation alone."""

import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import count

import numpy as np
import torch

from ml.segmentation.network import Network
from ml.training.examples import Example, batches, example
from ml.training.learner import Learner, best_device

TOP_RATE = 4e-3
FRESH_A_ROUND = 300
KEPT_ROUNDS = 30
# A batch is a few recordings of like length, so its statistics are not those used in counting.
# From this share of the steps on, the network learns with the latter.
SETTLED_SHARE = 0.4
REPLAYED_A_ROUND = 500  # simulating an example costs more than learning from it


def pretrain(steps: int, seed: int, report: Callable[[int, list[float]], None]) -> Network:
    """One core simulates while another learns. `report` gets the step and its losses."""
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)  # vanishing gradients would slow each step severalfold
    learner = Learner(Network(), best_device(), weight_decay=0.05)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as simulator:
        for step, batch in zip(range(1, steps + 1), _stream(simulator, seed), strict=False):
            if step == int(SETTLED_SHARE * steps):
                learner.network.eval()
            report(step, learner.step(batch, _learning_rate(step / (steps + 1))))
    return learner.on_cpu()


def _learning_rate(share_done: float) -> float:
    return TOP_RATE * min(share_done / 0.02, 1, (1 - share_done) / 0.8)


def _simulate_round(seed: int, number: int, size: int) -> list[Example]:
    rng = np.random.default_rng([seed, number])
    return [example(rng) for _ in range(size)]


def _stream(simulator: ProcessPoolExecutor, seed: int) -> Iterator[Example]:
    rng = np.random.default_rng(seed)
    kept: list[Example] = []
    coming = simulator.submit(_simulate_round, seed, 0, FRESH_A_ROUND)
    for number in count(1):
        fresh = coming.result()
        coming = simulator.submit(_simulate_round, seed, number, FRESH_A_ROUND)
        replayed = [kept[i] for i in rng.permutation(len(kept))[:REPLAYED_A_ROUND]]
        yield from batches(fresh + replayed, rng)
        kept = kept[-FRESH_A_ROUND * KEPT_ROUNDS :] + fresh
