"""The command that lists the exercise library and checks exercise files: `exercises`."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from ml.api.exercises import faults_of, listing, read_exercise, schema
from ml.api.files import InputError
from reprise.cli.arguments import Commands, command
from reprise.cli.reporting import Report, each

UNCHECKED = "These exercises are model-written, and no clinician has checked them."


def add_commands(commands: Commands) -> None:
    parser = command(commands, "exercises", exercises)
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument(
        "--check", dest="paths", nargs="+", metavar="FILE", help="check these exercise files"
    )
    instead.add_argument(
        "--schema", action="store_true", help="print the JSON Schema of an exercise file"
    )


def exercises(options: Namespace) -> int:
    """List the exercise library, or check exercise files."""
    if options.paths:
        return each(options, _checked, _passed)
    if options.schema:
        print(json.dumps(schema(), indent=2))
        return 0
    lines = listing()
    width = max(len(line["code"]) for line in lines)
    for line in lines:
        plain = f"{line['code']:{width}}  {line['body_area']:5}  {line['kind']:11}  {line['name']}"
        print(json.dumps(line) if options.json else plain)
    if not options.json:
        print(UNCHECKED, file=sys.stderr)
    return 0


def _checked(_number: int, path: str) -> Report:
    try:
        exercise = read_exercise(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"The file cannot be read: {error.strerror}.") from error
    if faults := faults_of(exercise):
        raise InputError(" ".join(faults))
    return {"code": exercise.code, "name": exercise.name}


def _passed(report: Report) -> Iterator[str]:
    yield f"{report['name']} ({report['code']}) has no fault."
