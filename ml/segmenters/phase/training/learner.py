"""The phase network's loss and training step."""

import copy
import math

import torch
from torch import Tensor
from torch.nn import functional

from ml.fitting.optimiser import Optimiser
from ml.segmenters.phase.network import Network, Output
from ml.segmenters.phase.training.examples import Example

EDGE_FRAMES = 20  # about one repetition on each side of a bout's start or end


class Learner:
    def __init__(self, network: Network, device: torch.device, weight_decay: float) -> None:
        self.network, self.device = network.to(device), device
        self.optimiser = Optimiser(network, weight_decay)

    def step(self, batch: Example, rate: float) -> list[float]:
        """Learn from the batch, and return its losses."""
        inputs, targets = (torch.from_numpy(array).to(self.device).float() for array in batch)
        parts = torch.stack(losses(self.network(inputs), targets))
        self.optimiser.step(parts.sum(), rate)
        return parts.tolist()

    def on_cpu(self) -> Network:
        """Return a copy that is ready for inference."""
        return copy.deepcopy(self.network).cpu().eval()


def losses(output: Output, targets: Tensor) -> list[Tensor]:
    seen, cycle_s, moving, phase = targets.unbind(1)
    active = (cycle_s > 0).float()
    # An error costs repetitions, and a second of a quick exercise holds more of them.
    weight = active * (3 / cycle_s.clamp(min=0.5)).sqrt()
    # Most wrong counts come from the first or last repetition of a bout, or what lies beside it.
    changes = active.diff(prepend=active[:, :1]).abs()
    near_edge = functional.max_pool1d(changes, 2 * EDGE_FRAMES + 1, 1, EDGE_FRAMES)
    wanted = torch.stack([torch.cos(2 * math.pi * phase), torch.sin(2 * math.pi * phase)], 1)

    def mean(error: Tensor, weights: Tensor) -> Tensor:
        return (error * weights).sum() / seen.sum()

    def cross_entropy(logit: Tensor, truth: Tensor) -> Tensor:
        return functional.binary_cross_entropy_with_logits(logit, truth, reduction="none")

    log_cycle_s = cycle_s.clamp(min=0.1).log()
    cycle_error = functional.smooth_l1_loss(
        output.log_cycle_s, log_cycle_s, beta=0.1, reduction="none"
    )
    circle = _circle_error(output.circle, wanted * active[:, None], weight + 0.3 * (seen - active))
    return [
        mean(
            cross_entropy(output.active, active), (weight + 0.8 * (seen - active)) * (1 + near_edge)
        ),
        0.3 * mean(cross_entropy(output.moving, moving), seen),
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
