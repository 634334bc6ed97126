"""Run the phase network over a recording of any length, and read the phase from its embeddings."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import torch

from ml.core.expectation import NOTHING_KNOWN, Expectation
from ml.core.recording import Array
from ml.segmenters.phase.features import features
from ml.segmenters.phase.gait import LEAST_LOGIT, steps_logit
from ml.segmenters.phase.network import COARSEST_STRIDE, STRIDE, Network
from ml.segmenters.phase.sizes import long_stillness
from ml.signals.motion import RATE_HZ, Motion
from ml.signals.shapes import at_times

FRAME_HZ = RATE_HZ // STRIDE
WINDOW_S = 256  # the longest that the network was trained on; its cost is quadratic in this
OVERLAP_S = 64  # two of the slowest repetitions
# Burpees hop as jogging does. Cycles that are this sure, and longer than a stride, outweigh steps.
PLAIN_LOGIT, PLAIN_CYCLE_S = 5.0, (1.8, 6.0)
IDLE_LOGIT, ENDLESS_S = -20, 1e4


class Rhythm(NamedTuple):
    """The network's view of a recording, with one value for each frame."""

    active: Array  # logit
    moving: Array  # logit
    cycle_s: Array
    phase: Array  # complex: the angle is the phase, from any origin, and the size how sure it is
    origin: Array  # complex: the network's guess at the phase from a repetition's start
    steps: Array  # the gait network's logit

    @property
    def walking(self) -> Array:
        return np.asarray(self.steps > LEAST_LOGIT)

    @property
    def chance_active(self) -> Array:
        return np.asarray(1 / (1 + np.exp(-self.active)))

    @property
    def cycles_a_frame(self) -> Array:
        return np.asarray(1 / (self.cycle_s * FRAME_HZ))

    @property
    def summed_cycles(self) -> float:
        """The integral of the predicted rate, which is a count that needs no alignment."""
        return float((self.chance_active * self.cycles_a_frame).sum())


def rhythm_of(
    motion: Motion, network: Network, expected: Expectation = NOTHING_KNOWN, slowing: float = 1.0
) -> Rhythm:
    """Read the recording without its long stillness. Walking is idle, unless it is expected.

    With `slowing`, the network hears it that many times slower. The answer keeps the true clock.
    """
    still = long_stillness(motion, expected)[::STRIDE]
    kept, logit = np.repeat(~still, STRIDE)[: len(motion)], steps_logit(motion)
    steps = (logit > LEAST_LOGIT) & (not expected.walking)
    shortened = _slowed(motion.at(kept), network, steps[kept], slowing)
    # A frame that was cut out repeats the one before it, and advances no cycle.
    rhythm = Rhythm(*(values[(~still).cumsum() - 1] for values in shortened))
    return rhythm._replace(
        active=np.where(motion.seen[::STRIDE], rhythm.active, IDLE_LOGIT),
        cycle_s=np.where(still, ENDLESS_S, rhythm.cycle_s),
        steps=logit[::STRIDE],
    )


def _slowed(motion: Motion, network: Network, steps: Array, slowing: float) -> Rhythm:
    time_s = np.arange(int((len(motion) - 1) * slowing) + 1) / (slowing * RATE_HZ)
    nearest = (time_s * RATE_HZ).round().astype(int)
    acc, gyr = (
        at_times(signal.reshape(len(motion), -1), time_s).reshape(len(time_s), -1, 3)
        for signal in (motion.acc, motion.gyr / slowing)
    )
    slow = replace(motion.at(nearest), acc=acc.astype(np.float32), gyr=gyr.astype(np.float32))
    heard = _in_windows(slow, network, steps[nearest])
    frames, own = np.arange(len(steps[::STRIDE])) * slowing, np.arange(len(heard.active))
    rhythm = Rhythm(*(np.interp(frames, own, values) for values in heard))
    return rhythm._replace(cycle_s=rhythm.cycle_s / slowing)


def _in_windows(motion: Motion, network: Network, steps: Array) -> Rhythm:
    """Run the network in overlapping windows, and rotate each one's phase to match the last."""
    window, overlap = WINDOW_S * RATE_HZ, OVERLAP_S * RATE_HZ
    pieces = max(1, -(-(len(motion) - overlap) // (window - overlap)))
    step = -(-(len(motion) - overlap) // (pieces * STRIDE)) * STRIDE
    windows = [slice(i * step, (i + 1) * step + overlap) for i in range(pieces)]
    parts = [_read(motion.at(one), network, steps[one][::STRIDE]) for one in windows]
    shared = overlap // STRIDE
    for i in range(1, pieces):
        agreement = np.vdot(parts[i].phase[:shared], parts[i - 1].phase[-shared:])
        if abs(agreement) > FRAME_HZ:  # a second's worth of exercise that both windows saw
            parts[i] = parts[i]._replace(phase=parts[i].phase * agreement / abs(agreement))
    cuts = [
        slice(shared // 2 * (i > 0), -shared // 2 if i < pieces - 1 else None)
        for i in range(pieces)
    ]
    return Rhythm(
        *(
            np.concatenate([values[cut] for values, cut in zip(field, cuts, strict=True)])
            for field in zip(*parts, strict=True)
        )
    )


def _read(motion: Motion, network: Network, steps: Array) -> Rhythm:
    padding = COARSEST_STRIDE - len(motion) % COARSEST_STRIDE + COARSEST_STRIDE
    inputs = np.pad(features(motion), ((0, 0), (0, padding)))
    with torch.inference_mode():
        outputs = network(torch.from_numpy(inputs)[None])
    active, moving, log_cycle_s, origin, circle = (
        output[0, ..., : len(steps)].numpy().astype(float) for output in outputs
    )
    cycle_s = np.exp(log_cycle_s.clip(-1, 4))
    is_plain = (active > PLAIN_LOGIT) & (cycle_s > PLAIN_CYCLE_S[0]) & (cycle_s < PLAIN_CYCLE_S[1])
    idle = ~motion.seen[::STRIDE] | (steps & ~is_plain)
    active = np.where(idle, IDLE_LOGIT, active.clip(IDLE_LOGIT, -IDLE_LOGIT))
    origin = origin[0] + 1j * origin[1]
    circle = circle * ~idle
    weighted = circle / (1 + np.exp(-active))
    plane = np.linalg.eigh(weighted @ weighted.T)[1][:, -2:]
    phase = (plane[:, 0] + 1j * plane[:, 1]) @ circle
    if np.vdot(phase[:-1], phase[1:]).imag < 0:  # the plane may be seen from behind
        phase = phase.conj()
    phase *= np.exp(1j * np.angle(np.vdot(phase, origin)))
    return Rhythm(active, moving, cycle_s, phase, origin, steps)
