"""Train the networks that ship with Reprise, from simulation alone, and write them as models."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import torch
from torch import nn

from ml.model_store.card import ANY_EXERCISE, ANY_KIND, Card, SegmenterEntry, weights_name
from ml.model_store.folder import Weights, check_writable, weights_file, write_model
from ml.model_store.networks import network_with, size_of, weights_of
from ml.movements.library import library
from ml.segmenters.base import Segmenter
from ml.segmenters.methods.lstm import Lstm
from ml.segmenters.methods.untrained import Untrained
from ml.segmenters.phase import gait
from ml.segmenters.phase.confidence import Sign, calibrate
from ml.segmenters.phase.network import Network
from ml.segmenters.phase.training.examples import simulated_case
from ml.segmenters.phase.training.gait import pretrain_gait
from ml.segmenters.phase.training.pretraining import other_cores, pretrain_phase
from ml.segmenters.phase.untrained import cycles_in
from ml.segmenters.streaming.pretraining import pretrain_live
from ml.simulation.random_sets import Exercise, from_library

SHIPPED_STEPS, SHIPPED_LIVE_STEPS = 15_000, 36_000
STEPS_A_REPORT = 250
STEPS_A_CASE = 4  # calibration grows with training, so that a trial run stays short
CASES_A_SHARE = 50
GAIT_STEPS = 5500  # at most; it is a small network


def pretrain_model(
    out: Path, steps: int | None, seed: int, say: Callable[[str], None], *, live: bool = False
) -> None:
    """Write a model that counts any exercise, either in whole sets or `live` in streams."""
    check_writable(out)
    began, steps = time.monotonic(), steps or (SHIPPED_LIVE_STEPS if live else SHIPPED_STEPS)
    report, calibration = _reporter(steps, say), {}
    with other_cores() as simulators:
        exercises = [one for one in simulators.map(from_library, library()) if one]
        if live:
            network: nn.Module = pretrain_live(steps, seed, report, simulators, exercises)
        else:
            network = pretrain_phase(steps, seed, report, simulators, exercises)
            cases = max(steps // STEPS_A_CASE, 1)
            say(f"Calibrating on {cases} new simulated recordings.")
            calibration = _calibrate(weights_of(network), cases, seed, simulators, exercises)
    segmenter = (Lstm if live else Untrained).create(
        ANY_KIND,
        weights_of(network),
        why=f"{steps} steps on simulated recordings",
        weights=size_of(network),
        calibration=calibration,
    )
    write_pretrained(segmenter, seed, out, live=live)
    if not live:
        say("Training the gait network.")
        gait_weights = weights_of(pretrain_gait(min(steps, GAIT_STEPS), seed))
        (out / gait.FILE).write_bytes(weights_file(gait_weights))
    say(f"Done after {(time.monotonic() - began) / 60:.1f} min.")


def write_pretrained(segmenter: Segmenter, seed: int, out: Path, *, live: bool) -> None:
    content = segmenter.save()
    name = weights_name(content)
    entry = replace(segmenter.entry, file=name)
    shipped = SegmenterEntry(method=Untrained.name, kind=ANY_KIND)
    card = Card(
        method=Untrained.name,
        seed=seed,
        exercises={ANY_EXERCISE: shipped if live else entry},
        people=[],
        recordings=[],
        live={ANY_EXERCISE: entry} if live else {},
    )
    with TemporaryDirectory() as scratch:
        Path(scratch, name).write_bytes(content)
        write_model(card, Path(scratch), out)


def _reporter(steps: int, say: Callable[[str], None]) -> Callable[[int, list[float]], None]:
    began, losses = time.monotonic(), []

    def report(step: int, parts: list[float]) -> None:
        losses.append(sum(parts))
        if step % STEPS_A_REPORT == 0 or step == steps:
            loss, minutes = np.mean(losses[-STEPS_A_REPORT:]), (time.monotonic() - began) / 60
            say(f"Step {step} of {steps}: loss {loss:.3f} after {minutes:.1f} min.")

    return report


def _calibrate(
    weights: Weights, cases: int, seed: int, simulators: Executor, library: Sequence[Exercise]
) -> dict[str, float]:
    sizes = np.diff([*range(0, cases, CASES_A_SHARE), cases]).tolist()
    shares = simulators.map(partial(_count_simulated, weights, library, seed), count(), sizes)
    found = [case for share in shares for case in share]
    return calibrate([signs for signs, _ in found], [is_right for _, is_right in found])


def _count_simulated(
    weights: Weights, library: Sequence[Exercise], seed: int, share: int, cases: int
) -> list[tuple[dict[str, Sign], bool]]:
    """Count new recordings. Return each one's signs of error, and whether it was within one."""
    torch.set_num_threads(1)
    network, rng = network_with(weights, Network), np.random.default_rng([seed, share, 1])
    found = []
    for _ in range(cases):
        case = simulated_case(rng, library)
        spans, signs = cycles_in(case.motion, network, case.expected)
        if spans:  # a count of 0 is reviewed whatever its confidence
            found.append((signs, abs(len(spans) - case.repetitions) <= 1))
    return found
