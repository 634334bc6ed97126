"""Train the gait network on simulation alone."""

import numpy as np
import torch
from numpy.random import Generator
from torch import nn
from torch.nn import functional

from ml.core.recording import Array
from ml.fitting.optimiser import learning_rate
from ml.segmenters.phase.gait import INPUTS, gait_network, spectra
from ml.signals.motion import motion_of
from ml.simulation.random_scenes import SHORT_S, brisk_scene, random_recording, walking_scene

WALKING_SHARE = 0.4
BATCH = 256
BLUR = 0.15  # of each input, at random, since real spectra are never quite the simulated ones


def pretrain_gait(steps: int, seed: int) -> nn.Module:
    """Simulate one scene for each step, and then learn from them all."""
    rng = np.random.default_rng([seed, 2])
    return _fit([_windows(rng) for _ in range(steps)], steps, seed)


def _windows(rng: Generator) -> tuple[Array, bool]:
    """Return the windows of a short walk or set, and whether it was a walk."""
    walks = rng.random() < WALKING_SHARE
    simulated, _ = random_recording(rng, walking_scene if walks else brisk_scene)
    windows = spectra(motion_of(simulated.recording))[3:SHORT_S]
    return windows.reshape(-1, INPUTS), walks


def _fit(scenes: list[tuple[Array, bool]], steps: int, seed: int) -> nn.Module:
    torch.manual_seed(seed)
    inputs = torch.from_numpy(np.concatenate([windows for windows, _ in scenes]))
    truth = torch.tensor([float(walks) for windows, walks in scenes for _ in windows])
    network = gait_network()
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.1, fused=True)
    for step in range(1, steps + 1):
        drawn = torch.randint(len(inputs), (BATCH,))
        batch = inputs[drawn] * (1 + BLUR * torch.randn(BATCH, inputs.shape[1]))
        loss = functional.binary_cross_entropy_with_logits(network(batch)[:, 0], truth[drawn])
        optimiser.param_groups[0]["lr"] = learning_rate(step / (steps + 1))
        optimiser.zero_grad()
        loss.backward()  # type: ignore[no-untyped-call]
        optimiser.step()
    return network.eval()
