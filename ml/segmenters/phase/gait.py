"""The gait network. It tells steps from exercise by the spectra of four seconds of one sensor.

Steps shake a sensor along gravity about twice a second, and turn it little or at half that rate.
Only sizes are used, so the sensor's orientation does not matter.
"""

from functools import cache
from pathlib import Path

import numpy as np
import scipy
import torch
from numpy.lib.stride_tricks import sliding_window_view
from safetensors.numpy import load_file
from torch import nn

from ml.core.recording import GRAVITY, Array
from ml.model_store.networks import network_with
from ml.signals.motion import RATE_HZ, Motion, blur

FILE = "gait.safetensors"  # `reprise pretrain` writes it beside the phase network
LEAST_LOGIT, MOST_LOGIT, SMOOTHING_S = 0.5, 4.0, 5
WINDOW, HOP = 4 * RATE_HZ, RATE_HZ  # samples
LEAST_SAMPLES = 3 * RATE_HZ
BINS = 15  # of a quarter of a hertz each, up to where the motion is filtered
INPUTS = 5 * BINS + 4
TAPER = np.hanning(WINDOW + 2)[1:-1].astype(np.float32) / (WINDOW / 4)


def gait_network() -> nn.Sequential:
    """It gives the logit that a window holds steps."""
    network = nn.Sequential(nn.Linear(INPUTS, 96), nn.ReLU(), nn.Linear(96, 48), nn.ReLU())
    network.add_module("head", nn.Linear(48, 1))
    return network


@cache
def _shipped() -> nn.Module:
    return network_with(load_file(Path(__file__).parent / "weights" / FILE), gait_network)


def walking_in(motion: Motion) -> Array:
    """Return, for each sample, whether the person walks, jogs or takes stairs."""
    return np.asarray(steps_logit(motion) > LEAST_LOGIT)


def steps_logit(motion: Motion) -> Array:
    """Return the logit of steps at each sample. Its time and memory grow linearly."""
    if not motion.has_acc.any() or len(motion) < LEAST_SAMPLES:
        return np.full(len(motion), -MOST_LOGIT)
    with torch.inference_mode():
        logits = _shipped()(torch.from_numpy(spectra(motion)))[..., 0].numpy()
    # Steps shake the whole body, so all its sensors have a vote.
    votes = blur(logits.clip(-MOST_LOGIT, MOST_LOGIT).mean(1), SMOOTHING_S, RATE_HZ / HOP)
    return np.asarray(np.interp(np.arange(len(motion)), HOP * np.arange(len(votes)), votes))


def spectra(motion: Motion) -> Array:
    """Return (window, sensor, input) for each accelerometer. Window `n` is around second `n`."""
    acc, gyr = motion.acc[:, motion.has_acc], motion.gyr[:, motion.has_acc]
    up = blur(acc, 1.5)
    up /= np.linalg.norm(up, axis=2, keepdims=True) + 1e-6
    size, along = np.linalg.norm(acc, axis=2, keepdims=True), (acc * up).sum(2, keepdims=True)
    heading = (gyr * up).sum(2, keepdims=True)
    vibration = np.broadcast_to(motion.vibration[:, None, None], size.shape)
    signals = np.concatenate([size, along, acc, gyr / 20, heading / 20, vibration], axis=2)
    padded = np.pad(signals, ((WINDOW // 2, WINDOW // 2), (0, 0), (0, 0)), mode="reflect")
    windows = sliding_window_view(padded, WINDOW, axis=0)[::HOP]
    means = windows.mean(3)
    power = np.abs(scipy.fft.rfft((windows - means[..., None]) * TAPER)[..., 1 : BINS + 1]) ** 2
    parts = (power[:, :, rows].sum(2) for rows in ([0], [1], [2, 3, 4], [5, 6, 7], [8]))
    return np.dstack(
        [
            *(np.arcsinh(np.sqrt(part) * 3) / 2 for part in parts),
            np.arcsinh((means[..., 0] - GRAVITY) / 2),
            np.arcsinh((np.linalg.norm(means[..., 2:5], axis=2) - GRAVITY) / 2),
            np.arcsinh(2 * means[..., 9]),
            np.broadcast_to(motion.has_gyr[motion.has_acc], means.shape[:2]),
        ]
    ).astype(np.float32)
