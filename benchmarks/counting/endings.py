"""Play real recordings through the guided session, and see when it ends each set.

It runs the phone's own scripts in Node.js, on the one sensor that moves most.
"""

import json
import subprocess
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import IO, NamedTuple, cast

import numpy as np

from benchmarks.harness import on_all_cores, print_table
from benchmarks.public_sets import SETS, Item, items_from_arguments
from ml.core.recording import Recording
from ml.io.reading import read
from ml.pipelines.counting import analyse
from tests.counters import job_of

SCRIPT = Path(__file__).with_suffix(".mjs")
MORE = 3  # repetitions prescribed, for a patient who stops short of the plan
LEAST_MOVE_S = 0.5  # with less movement after its end, a set cannot have gone on
SEVERAL_SETS = {("yurtman", 9), ("yurtman", 30)}  # by their counts; they have rests inside


class Ending(NamedTuple):
    """Whether a set was ended while it went on, and else how long after its last marked end."""

    is_early: bool
    wait_s: float | None


def as_one_phone(recording: Recording) -> Recording:
    moving = [one for one in recording.sensors if one.kind == "acc"]
    place = max(moving, key=lambda one: np.nanvar(one.values, axis=0).sum()).place
    return replace(recording, sensors=tuple(s for s in recording.sensors if s.place == place))


@cache
def player() -> "subprocess.Popen[str]":
    """One for each process. It ends when its input closes."""
    pipe = subprocess.PIPE
    return subprocess.Popen(["node", str(SCRIPT)], stdin=pipe, stdout=pipe, text=True)


def endings_of(item: Item) -> list[Ending]:
    """With the true count prescribed, and then with more."""
    case, node = item.case, player()
    recording = read(str(case.path))
    job = job_of(as_one_phone(recording)) | {"asked": [case.count, case.count + MORE]}
    print(json.dumps(job), file=node.stdin, flush=True)
    found = json.loads(cast(IO[str], node.stdout).readline())
    if not case.spans:
        return [Ending(_went_on(recording, **one), None) for one in found]
    waits_s = [one["at_s"] - case.spans[-1].end_s for one in found]
    return [Ending(wait_s < 0, wait_s if wait_s >= 0 else None) for wait_s in waits_s]


def _went_on(recording: Recording, at_s: float, moved_after_s: float) -> bool:
    """With no marks, the full count of the whole recording says when the last repetition was."""
    if moved_after_s < LEAST_MOVE_S:
        return False
    return any(one.end_s > at_s for one in analyse(recording).result.repetitions)


def row(name: str, results: list[tuple[Item, list[Ending]]]) -> list[str]:
    cells = [name]
    for n in range(2):
        for own in (results, [pair for pair in results if pair[0].aside]):
            cells.append(f"{sum(endings[n].is_early for _, endings in own)} of {len(own)}")
        waits_s = [wait_s for _, endings in results if (wait_s := endings[n].wait_s) is not None]
        cells.append(f"{np.median(waits_s):.1f}" if waits_s else "-")
    return cells


if __name__ == "__main__":
    items = [
        item
        for item in items_from_arguments(__doc__)
        if item.case.count and (item.set, item.case.count) not in SEVERAL_SETS
    ]
    results = list(zip(items, on_all_cores(endings_of, items), strict=True))
    rows = [row(f"`{name}`", [pair for pair in results if pair[0].set == name]) for name in SETS]
    columns = ["ended early", "of people set aside", "median wait, s"]
    header = ["Set", *(f"{case}: {one}" for case in ("As prescribed", "Fewer") for one in columns)]
    print_table("Sets that the session ended", header, [*rows, row("All", results)])
