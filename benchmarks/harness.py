"""Run a benchmark's work on all cores, simulate its input, and print its results as Markdown."""

import multiprocessing
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from ml.io.writing import write_csv
from ml.scoring.scores import Scorable, Score, score
from ml.simulation.device import SensorSetup
from ml.simulation.scenes import UPPER_BODY, simulate
from ml.simulation.timeline import Bout


def on_all_cores(work: Callable[[Any], Any], items: Sequence[Any], chunk: int = 8) -> list[Any]:
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(work, items, chunksize=chunk))


def minutes_of_exercise(minutes: int, seed: int = 0) -> bytes:
    """Simulate a native file of that length, with 18 channels at 50 Hz."""
    bouts = [Bout(20, jitter=0.03)] * minutes
    recording = simulate("arm_raise", *bouts, wearing=SensorSetup(UPPER_BODY), seed=seed).recording
    return b"".join(write_csv(recording).splitlines(keepends=True)[: 1 + minutes * 60 * 50])


def scores_of(outcomes: Sequence[Scorable]) -> dict[str, Score]:
    """Like `score`, but with no outcomes, as under --tuning, every score is undefined."""
    return score(outcomes) or defaultdict(lambda: Score(None, 0))


def percent(found: Score, digits: int = 0, interval: bool = False) -> str:
    if found.value is None:
        return "-"
    known = interval and found.low is not None
    bounds = f" [{100 * found.low:.0f}, {100 * found.high:.0f}]" if known else ""
    return f"{100 * found.value:.{digits}f}{bounds}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def verdicts(matches: Sequence[bool | None]) -> list[str]:
    """The percentages that are true, null and false."""
    return [f"{100 * matches.count(one) / len(matches):.1f}" for one in (True, None, False)]
