"""The `reprise` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from threadpoolctl import threadpool_limits

from ml.api.files import InputError
from reprise.cli import (
    arms,
    assessments,
    exercises,
    maintenance,
    models,
    portal,
    recordings,
    scores,
    sessions,
)
from reprise.startup import CannotRun
from workers import memory


def main(arguments: Sequence[str] | None = None) -> int:
    # The network is small: more threads only wait for each other. Child processes inherit this.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    if os.environ["OPENBLAS_NUM_THREADS"] == "1":
        threadpool_limits(1, user_api="blas")  # NumPy is loaded, and has read the variable already
    memory.collect_seldom()
    parser = argparse.ArgumentParser(
        prog="reprise", description="Count exercise repetitions, and run a clinic's portal."
    )
    parser.add_argument("--version", action="version", version=version("reprise-rehab"))
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    readers = (recordings, sessions, assessments)
    for module in (portal, maintenance, *readers, exercises, arms, models, scores):
        module.add_commands(commands)
    options = parser.parse_args(arguments)
    try:
        return int(options.run(options) or 0)
    except (InputError, CannotRun) as error:
        print(f"reprise: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
