"""One training run: its time, its randomness, its scratch space and what it reports."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import torch
from torch import nn

from ml.models.card import weights_name
from ml.segmentation.model import packed
from ml.training.learner import best_device

MOST_POINTS = 100  # of one loss curve


@dataclass
class Stage:
    """The training of one network, for a group of exercises or for one."""

    method: str
    group: int
    exercises: list[str]
    fine_tuning: bool = False
    # Step, training loss and validation loss. The last is None where it was not measured.
    losses: list[tuple[int, float, float | None]] = field(default_factory=list)

    def note(self, step: int, loss: float, validation: float | None = None) -> None:
        if not math.isfinite(loss + (validation or 0)):  # JSON has no such numbers
            return
        self.losses.append((step, round(loss, 5), validation and round(validation, 5)))
        if len(self.losses) > MOST_POINTS:
            del self.losses[1:-1:2]


@dataclass
class Progress:
    doing: str = "Reading the recordings"
    share: float = 0.0
    stages: list[Stage] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was left out, and why


class Run:
    """`watch` is called often with the progress. It may raise, to stop the run."""

    def __init__(
        self, scratch: Path, ends_at: float, seed: int, watch: Callable[[Progress], None]
    ) -> None:
        self.scratch, self.seed, self.rng = scratch, seed, np.random.default_rng(seed)
        self.device = best_device()
        self.progress, self._watch = Progress(), watch
        self._ends_at, self._shares = ends_at, (0.0, 1.0)

    @property
    def seconds_left(self) -> float:
        return self._ends_at - time.monotonic()

    @contextmanager
    def part(self, share: float) -> Iterator[None]:
        """Give a step that share of the time, and of the progress, that is left."""
        outer = self._ends_at, self._shares
        done, last = self.progress.share, self._shares[1]
        self._ends_at -= max(self.seconds_left, 0) * (1 - share)
        self._shares = done, done + (last - done) * share
        try:
            yield
            self.report(1)
        finally:
            self._ends_at, self._shares = outer

    def report(self, share: float, doing: str | None = None) -> None:
        """`share` is of the present part."""
        first, last = self._shares
        self.progress.share = max(self.progress.share, first + (last - first) * min(share, 1))
        self.progress.doing = doing or self.progress.doing
        self._watch(self.progress)

    def begin(self, stage: Stage) -> Stage:
        self.progress.stages.append(stage)
        whole = f"Training group {stage.group}"
        self.report(0, f"Fine-tuning for {stage.exercises[0]}" if stage.fine_tuning else whole)
        return stage

    def keep(self, network: nn.Module) -> str:
        """Write a network's weights to the scratch folder, and return the file's name."""
        content = packed(network)
        name = weights_name(content)
        (self.scratch / name).write_bytes(content)
        return name


@contextmanager
def running(
    seconds: float, seed: int, threads: int, watch: Callable[[Progress], None]
) -> Iterator[Run]:
    threads_before = torch.get_num_threads()
    torch.manual_seed(seed)
    torch.set_num_threads(threads)
    torch.set_flush_denormal(True)  # vanishing gradients would slow each step severalfold
    try:
        with TemporaryDirectory(prefix="reprise-training-") as scratch:
            yield Run(Path(scratch), time.monotonic() + seconds, seed, watch)
    finally:
        torch.set_flush_denormal(False)
        torch.set_num_threads(threads_before)
