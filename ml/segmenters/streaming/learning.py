"""Train the live network on many sequences side by side, by truncated backpropagation."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

from ml.core.marks import Span
from ml.core.recording import Array
from ml.fitting.optimiser import Optimiser
from ml.segmenters.streaming.features import Features
from ml.segmenters.streaming.frames import FRAME_HZ, LAG, Frames
from ml.segmenters.streaming.network import AGE, BACK, OUT, LiveNetwork, State

PIECE = 80  # frames that gradients flow back through
STREAMS = 24
FLIP_COST = 0.25
HELD_SHARE = 0.3
LONGEST_PAUSE = 2.0  # in repetitions; a longer one is a break
FAR = 0.93  # of the way out. The way back begins when the body last leaves this.


class Cycle(NamedTuple):
    start_s: float
    arrives_s: float
    leaves_s: float  # after any hold
    end_s: float


class TrainingSequence(NamedTuple):
    inputs: Array  # (frame, channel)
    # (frame, 5): the loss weight, the stage and age, and those two with start and turn swapped.
    targets: Array


def sequence_of(frames: Frames, cycles: Sequence[Cycle]) -> TrainingSequence:
    time_s = (np.arange(len(frames.acc)) - LAG) / FRAME_HZ
    weight = np.full(len(time_s), 0.6)
    for start_s, _, _, end_s in cycles:
        # An error costs repetitions, and a second of a quick exercise holds more of them.
        weight[(time_s >= start_s) & (time_s < end_s)] = np.sqrt(2.5 / max(end_s - start_s, 0.5))
    flipped = [
        Cycle(one.leaves_s, one.end_s, after.start_s, after.arrives_s)
        for one, after in pairwise(cycles)
        if after.start_s - one.end_s < LONGEST_PAUSE * (one.end_s - one.start_s)
    ]
    held_s = sum(cycle.leaves_s - cycle.arrives_s for cycle in cycles)
    if held_s > HELD_SHARE * sum(cycle.end_s - cycle.start_s for cycle in cycles):
        flipped = list(cycles)  # a hold must not pass for rest
    targets = np.stack([weight, *_stages(time_s, cycles), *_stages(time_s, flipped)], 1)
    return TrainingSequence(Features().push(frames).astype(np.float16), targets.astype(np.float16))


def _stages(time_s: Array, cycles: Sequence[Cycle]) -> tuple[Array, Array]:
    stage, age = np.zeros((2, len(time_s)))
    for cycle in cycles:
        first, _, turn, stop = np.searchsorted(time_s, cycle)
        stage[first:turn], stage[turn:stop] = OUT, BACK
        age[first:stop] = np.log1p(time_s[first:stop] - cycle.start_s)
    return stage, age


def cycle_of(span: Span, poses: Array) -> Cycle:
    """Find when a span is farthest from its first pose. `poses` has a row for each frame."""
    first = min(max(round(span.start_s * FRAME_HZ), 0), len(poses) - 1)
    during = poses[first : max(round(span.end_s * FRAME_HZ), first) + 1]
    away = np.linalg.norm(during - poses[first], axis=1)
    arrives, leaves = np.flatnonzero(away >= FAR * away.max())[[0, -1]]
    # Even a plain turn stays that far out for a moment.
    slack = min(0.11 * (len(away) - leaves + arrives), (leaves - arrives) / 2)
    turns = (first + np.array([arrives + slack, leaves - slack])) / FRAME_HZ
    arrives_s, leaves_s = turns.clip(span.start_s, span.end_s)
    return Cycle(span.start_s, arrives_s, leaves_s, span.end_s)


def with_gyroscope_bias(frames: Frames, rng: Generator) -> Frames:
    """Add the random offset of a gyroscope that was never calibrated."""
    offset = rng.normal(size=frames.gyr.shape[1:]) * rng.choice([0, 2, 7])
    return frames._replace(gyr=frames.gyr + offset * (frames.gyr != 0))


class LiveLearner:
    def __init__(
        self, network: LiveNetwork, streams: Iterator[TrainingSequence], device: torch.device
    ) -> None:
        self.network, self.streams, self.device = network.to(device).train(), streams, device
        self.optimiser = Optimiser(network, weight_decay=0.03)
        self.lanes = [next(streams) for _ in range(STREAMS)]
        self.state: State | None = None

    def step(self, rate: float) -> float:
        """Learn from the next piece of each stream, and return the loss."""
        inputs, targets = (
            torch.from_numpy(np.stack([_piece(lane[part]) for lane in self.lanes], 1)).to(
                self.device
            )
            for part in range(2)
        )
        output, (hidden, cell) = self.network(inputs, self.state)
        weight = targets[..., 0]
        true, flipped = ((_error(output, targets[..., n : n + 2]) * weight).sum(0) for n in (1, 3))
        # If nothing tells which extreme is the start, either will do, if used consistently.
        loss = torch.minimum(true, flipped + FLIP_COST * weight.sum(0)).sum() / weight.sum()
        self.optimiser.step(loss, rate)
        going = [len(lane.inputs) > PIECE for lane in self.lanes]
        self.lanes = [
            TrainingSequence(lane.inputs[PIECE:], lane.targets[PIECE:])
            if goes
            else next(self.streams)
            for lane, goes in zip(self.lanes, going, strict=True)
        ]
        kept = torch.tensor(going, device=self.device)[:, None]
        self.state = hidden.detach() * kept, cell.detach() * kept
        return loss.item()


def _error(output: Tensor, targets: Tensor) -> Tensor:
    stage, age = targets.unbind(2)
    logits = output[..., :AGE].transpose(1, 2)
    off = functional.smooth_l1_loss(output[..., AGE], age, beta=0.1, reduction="none")
    stage_error = functional.cross_entropy(logits, stage.long(), reduction="none")
    return stage_error + 0.5 * off * (stage > 0)


def _piece(values: Array) -> Array:
    piece = np.zeros((PIECE, values.shape[1]), np.float32)
    piece[: len(values)] = values[:PIECE]
    return piece
