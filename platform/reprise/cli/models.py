"""Commands that make models: `train` and `pretrain`."""

import math
import os
import sys
import time
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ml.api.analysis import arm_dataset_in, library_kind
from ml.api.files import InputError, dataset_in, read_set
from ml.api.results import AUTO, CLASSIFIERS, TARGETS, VOTES, classifies_arm_use, method_names
from reprise.cli.arguments import Commands, command, whole_number

if TYPE_CHECKING:
    from ml.api.training import Progress, TrainingOptions

SECONDS_A_REPORT = 10
STARTING_S = 1.5  # about what Python takes to get here, which counts against --minutes too


def add_commands(commands: Commands) -> None:
    parser = command(commands, "train", train)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the model folder")
    parser.add_argument("--method", choices=method_names(), default=AUTO)
    add_training_flags(parser)
    parser = command(commands, "pretrain", pretrain)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument("--seed", type=whole_number(0, 2**32 - 1), default=0)
    parser.add_argument("--steps", type=whole_number(30, 10**7))
    parser.add_argument("--live", action="store_true", help="the live counter instead")


def add_training_flags(parser: ArgumentParser) -> None:
    parser.add_argument("set", type=Path, metavar="SET", help="a folder with an index.csv")
    parser.add_argument("--seed", type=whole_number(0, 2**32 - 1), default=0)
    parser.add_argument(
        "--minutes", type=_minutes, default=30, metavar="N", help="the most to train; default: 30"
    )
    parser.add_argument(
        "--target", choices=TARGETS, default=TARGETS[0], help="the curve that thesis methods learn"
    )
    parser.add_argument(
        "--classifier",
        choices=["auto", *CLASSIFIERS, *VOTES],
        help="what learns the repetitions' labels; default: the best that the method has",
    )


def train(options: Namespace) -> None:
    """Train a model for every exercise of a labelled dataset."""
    began, dataset = time.monotonic() - STARTING_S, dataset_for(options)
    from ml.api.training import train_arm, train_model

    trainer = train_arm if classifies_arm_use(options.method) else train_model
    training = training_options(options, options.minutes, began)
    card = trainer(dataset, training, options.out, progress_printer())
    if card.arm:
        print(f"{', '.join(card.arm.classes)}: {card.arm.why}.")
    for code, entry in card.exercises.items():
        print(f"{code}: {entry.why}.")
        if code in card.live and entry.file != card.live[code].file:
            print(f"{code}, live: {card.live[code].why}.")
        if code in card.graders:
            print(f"{code}, classes: {card.graders[code].why}.")
    print(f"Wrote the model to {options.out}.")


def pretrain(options: Namespace) -> None:
    """Train the standard model again from simulation alone, and write it to a folder."""
    from ml.api.training import pretrain_model

    say = partial(print, file=sys.stderr)
    pretrain_model(options.out, options.steps, options.seed, say, live=options.live)
    print(f"Wrote the model to {options.out}.")


def dataset_for(options: Namespace) -> list[Any]:
    """Read what the method learns from. This loads no PyTorch, so a bad one is refused quickly."""
    cases = read_set(options.set)
    if classifies_arm_use(options.method):
        return arm_dataset_in(cases)
    if dataset := dataset_in(cases, library_kind):
        return dataset
    raise InputError(
        "No recording in the dataset has a count or marks. For arm use, add --method rehabnet."
    )


def training_options(options: Namespace, minutes: float, began: float) -> "TrainingOptions":
    from ml.api.training import TrainingOptions

    return TrainingOptions(
        method=options.method,
        minutes=minutes,
        seed=options.seed,
        target=options.target,
        classifier=options.classifier,
        threads=os.cpu_count() or 1,
        began=began,
    )


def progress_printer() -> Callable[["Progress"], None]:
    """Return a callback that prints each note, each new step, and now and then the progress."""
    doing, printed_at, notes = "", 0.0, 0

    def show(progress: "Progress") -> None:
        nonlocal doing, printed_at, notes
        for note in progress.notes[notes:]:
            print(f"Warning: {note}", file=sys.stderr)
        notes = len(progress.notes)
        if progress.doing != doing or time.monotonic() - printed_at > SECONDS_A_REPORT:
            doing, printed_at = progress.doing, time.monotonic()
            print(f"{progress.share:4.0%}  {doing}", file=sys.stderr)

    return show


def _minutes(text: str) -> float:
    try:
        minutes = float(text)
    except ValueError:
        minutes = math.nan
    if not 0.1 <= minutes <= 10_000:
        raise ArgumentTypeError("must be a number from 0.1 to 10000")
    return minutes
