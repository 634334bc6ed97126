"""The command that scores a method: `evaluate`."""

import json
import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from ml import counting
from ml.models.card import UNTRAINED
from ml.scoring.evaluation import folds_of, outcome_of
from ml.scoring.scores import NOT_SHARES, Outcome, Score, score, score_by
from ml.training.lessons import Lesson
from reprise.cli.arguments import Commands, command, whole_number
from reprise.cli.models import add_training_flags, lessons_of, recipe_of, teller


def add_commands(commands: Commands) -> None:
    parser = command(commands, "evaluate", evaluate)
    parser.add_argument("--method", choices=counting.METHODS, default=UNTRAINED)
    parser.add_argument(
        "--split",
        choices=["subject", "execution"],
        default="subject",
        help="what a method that learns is kept from seeing; `untrained` sees none of the set",
    )
    parser.add_argument(
        "--folds", type=whole_number(2, 1000), default=3, help="trainings, which share --minutes"
    )
    add_training_flags(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def evaluate(options: Namespace) -> int:
    """Score a method on a labelled set."""
    lessons, outcomes, failures = lessons_of(options.set), [], []
    for number, (lesson, (outcome, error)) in enumerate(_answers(lessons, options), 1):
        outcomes.append(outcome)
        if error:
            failures.append({"recording": lesson.name, "error": error})
            print(f"{lesson.name}: {error}", file=sys.stderr)
        if number % 50 == 0:
            print(f"Counted {number} of {len(lessons)}.", file=sys.stderr)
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


def _answers(
    lessons: list[Lesson], options: Namespace
) -> Iterator[tuple[Lesson, tuple[Outcome, str | None]]]:
    if options.method == UNTRAINED:
        yield from ((lesson, outcome_of(lesson)) for lesson in lessons)
        return
    folds = folds_of(lessons, options.split, options.folds)
    from ml.training.crossing import unseen_outcomes

    for number, fold in enumerate(folds, 1):
        print(f"Fold {number} of {len(folds)}", file=sys.stderr)
        recipe = recipe_of(options, options.minutes / len(folds), time.monotonic())
        yield from zip(fold, unseen_outcomes(lessons, fold, recipe, teller())[0], strict=True)


def _plain(scores: dict[str, Score]) -> dict[str, Any]:
    return {name: asdict(value) for name, value in scores.items()}


def _print(title: str, scores: dict[str, Score]) -> None:
    print(title)
    for name, found in scores.items():
        form = ".2f" if name in NOT_SHARES else ".1%"
        if found.value is not None:
            interval = "" if found.low is None else f"({found.low:{form}} to {found.high:{form}})"
            print(f"  {name:21} {found.value:>7{form}} {interval:19} n={found.n}")
