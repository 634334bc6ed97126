"""Train the counter's network on simulation alone."""

import math
import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import count

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from ml.segmentation.network import Network, Output
from ml.training.examples import Example, batches, example
from ml.training.muon import Muon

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
    network = Network()
    inner = {p for name, p in network.named_parameters() if p.ndim > 1 and "head" not in name}
    optimisers = [
        Muon([p for p in network.parameters() if p in inner], weight_decay=0.05),
        torch.optim.AdamW([p for p in network.parameters() if p not in inner], fused=True),
    ]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as simulator:
        for step, batch in zip(range(1, steps + 1), _stream(simulator, seed), strict=False):
            if step == int(SETTLED_SHARE * steps):
                network.eval()
            parts = losses(network(torch.from_numpy(batch.inputs)), torch.from_numpy(batch.targets))
            network.zero_grad()
            torch.stack(parts).sum().backward()  # type: ignore[no-untyped-call]
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
            for optimiser in optimisers:
                optimiser.param_groups[0]["lr"] = _learning_rate(step / (steps + 1))
                optimiser.step()
            report(step, [part.item() for part in parts])
    return network.eval()


def _learning_rate(share_done: float) -> float:
    return TOP_RATE * min(share_done / 0.02, 1, (1 - share_done) / 0.8)


def _simulate_round(seed: int, number: int) -> list[Example]:
    rng = np.random.default_rng([seed, number])
    return [example(rng) for _ in range(FRESH_A_ROUND)]


def _stream(simulator: ProcessPoolExecutor, seed: int) -> Iterator[Example]:
    rng = np.random.default_rng(seed)
    kept: list[Example] = []
    coming = simulator.submit(_simulate_round, seed, 0)
    for number in count(1):
        fresh = coming.result()
        coming = simulator.submit(_simulate_round, seed, number)
        replayed = [kept[i] for i in rng.permutation(len(kept))[:REPLAYED_A_ROUND]]
        yield from batches(fresh + replayed, rng)
        kept = kept[-FRESH_A_ROUND * KEPT_ROUNDS :] + fresh


def losses(output: Output, targets: Tensor) -> list[Tensor]:
    seen, cycle_s, moving, phase = targets.unbind(1)
    active = (cycle_s > 0).float()
    # An error costs repetitions, and a second of a quick exercise holds more of them.
    weight = active * (3 / cycle_s.clamp(min=0.5)).sqrt()
    wanted = torch.stack([torch.cos(2 * math.pi * phase), torch.sin(2 * math.pi * phase)], 1)

    def mean(error: Tensor, weights: Tensor) -> Tensor:
        return (error * weights).sum() / seen.sum()

    def surprise(logit: Tensor, truth: Tensor) -> Tensor:
        return functional.binary_cross_entropy_with_logits(logit, truth, reduction="none")

    log_cycle_s = cycle_s.clamp(min=0.1).log()
    cycle_error = functional.smooth_l1_loss(
        output.log_cycle_s, log_cycle_s, beta=0.1, reduction="none"
    )
    circle = _circle_error(output.circle, wanted * active[:, None], weight + 0.3 * (seen - active))
    return [
        mean(surprise(output.active, active), weight + 0.8 * (seen - active)),
        0.3 * mean(surprise(output.moving, moving), seen),
        0.7 * mean(cycle_error, weight),
        0.25 * mean(((output.origin - wanted) ** 2).sum(1), weight),
        3 * (circle * seen.sum(1)).sum() / seen.sum(),
    ]


def _circle_error(found: Tensor, wanted: Tensor, weight: Tensor) -> Tensor:
    """The mean squared error of all pairs' dot products, without forming the pairs."""
    root = (weight / weight.sum(1, keepdim=True)).sqrt()[:, None]
    found, wanted = found * root, wanted * root

    def energy(a: Tensor, b: Tensor) -> Tensor:
        return (a @ b.transpose(1, 2)).square().sum((1, 2))

    return energy(found, found) - 2 * energy(found, wanted) + energy(wanted, wanted)
