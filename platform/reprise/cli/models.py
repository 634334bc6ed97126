"""Commands about models: `evaluate` and `pretrain`."""

import json
import sys
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ml import counting
from ml.errors import InputError
from ml.readers.labelled import read_set
from ml.scoring.evaluation import outcome_of
from ml.scoring.scores import NOT_SHARES, Score, score, score_by
from portal.care.library import kind_of
from reprise.cli.arguments import Commands, command, whole_number

SHIPPED_STEPS = 11_000


def add_commands(commands: Commands) -> None:
    parser = command(commands, "evaluate", evaluate)
    parser.add_argument("set", type=Path, metavar="SET", help="a folder with an index.csv")
    parser.add_argument("--method", choices=counting.METHODS, default="untrained")
    parser.add_argument(
        "--split",
        choices=["subject", "execution"],
        default="subject",
        help="what a method that learns is kept from seeing; `untrained` sees none of the set",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser = command(commands, "pretrain", pretrain)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument("--seed", type=whole_number(0, 2**32 - 1), default=0)
    parser.add_argument("--steps", type=whole_number(30, 10**7), default=SHIPPED_STEPS)


def evaluate(options: Namespace) -> int:
    """Score a method on a labelled set."""
    cases = [case for case in read_set(options.set) if case.count is not None or case.spans]
    if not cases:
        raise InputError("No recording in the set has a count or marks to score against.")
    outcomes, failures = [], []
    for number, case in enumerate(cases, 1):
        outcome, error = outcome_of(case, kind_of(case.exercise) or "repetitions", options.method)
        outcomes.append(outcome)
        if error:
            failures.append({"recording": case.name, "error": error})
            print(f"{case.name}: {error}", file=sys.stderr)
        if number % 50 == 0:
            print(f"Counted {number} of {len(cases)}.", file=sys.stderr)
    overall = score(outcomes)
    groups = {
        "exercises": score_by(outcomes, lambda outcome: outcome.exercise),
        "cohorts": score_by(outcomes, lambda outcome: outcome.cohort or "unknown"),
    }
    if options.json:
        report = {
            "path": str(options.set),
            "method": options.method,
            "split": options.split,
            "recordings": len(outcomes),
            "people": len({outcome.subject for outcome in outcomes}),
            "failures": failures,
            "overall": _plain(overall),
            **{name: {k: _plain(v) for k, v in group.items()} for name, group in groups.items()},
        }
        print(json.dumps(report))
    else:
        _print("Overall", overall)
        for title, group in (("Exercise", groups["exercises"]), ("Cohort", groups["cohorts"])):
            for name, scores in group.items():
                _print(f"{title} {name}", scores)
    return bool(failures)


def pretrain(options: Namespace) -> None:
    """Train the `untrained` counter again, from simulation alone."""
    from ml.training.building import build_counter

    build_counter(options.out, options.steps, options.seed, lambda t: print(t, file=sys.stderr))
    print(f"Wrote the counter to {options.out}.")


def _plain(scores: dict[str, Score]) -> dict[str, Any]:
    return {name: asdict(value) for name, value in scores.items()}


def _print(title: str, scores: dict[str, Score]) -> None:
    print(title)
    for name, found in scores.items():
        form = ".2f" if name in NOT_SHARES else ".1%"
        if found.value is not None:
            interval = "" if found.low is None else f"({found.low:{form}} to {found.high:{form}})"
            print(f"  {name:21} {found.value:>7{form}} {interval:19} n={found.n}")
