"""Processor time and memory to split a simulated session, beside counting the same minutes."""

import argparse
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import NamedTemporaryFile

import numpy as np

from benchmarks.counting import peers
from benchmarks.harness import print_table
from benchmarks.sessions.accuracy import SESSIONS
from ml.core.recording import Recording
from ml.core.sets import Stretch
from ml.io.writing import write_csv
from ml.pipelines.counting import analyse
from ml.pipelines.sessions.reports import plan_of, with_example_of
from ml.pipelines.sessions.splitting import split_session
from ml.recognition.by_example import distance_to_example
from ml.simulation.sessions import SessionSet, simulate_session

PLAN = plan_of(["knee-extension-seated,L.BS.001,elbow-curl,shoulder-abduction"])
METHODS: dict[str, Callable[[Recording], object]] = {
    "split, with a plan of four": partial(split_session, plan=PLAN),  # first, for its peak memory
    "split": split_session,
    "count": analyse,
    "STUMPY": peers.by_matrix_profile,
}
RUNS = {6: 3, 60: 1, 240: 1}  # the quickest is kept
LONGEST = {"split": 60, "count": 60, "STUMPY": 60}  # in minutes
EARLIER = "earlier count"
TIME_COUNT = """
import copy, sys, time, timeit, reprise
recording = reprise.read(sys.argv[1])
taken = timeit.repeat(lambda: reprise.count(copy.copy(recording)), "", time.process_time, 3, 1)
print(60_000 * min(taken) / recording.duration_s)
"""


def session_of(minutes: int) -> Recording:
    """One phone at 50 Hz. The plan's four sets, with rests and a walk, are done again and again."""
    sets = [SessionSet(one.description, rest_s=30) for one in PLAN if one.description]
    once = simulate_session([*sets[:-1], sets[-1]._replace(walk_s=15)]).recording
    times = int(60 * minutes / once.duration_s) + 1
    time_s = np.arange(times * len(once.sensors[0].time_s)) / once.sensors[0].rate_hz
    sensors = (
        replace(s, time_s=time_s, values=np.tile(s.values, (times, 1))) for s in once.sensors
    )
    return Stretch(0, 60 * minutes).of(Recording(tuple(sensors)))


def processor_s(method: Callable[[Recording], object], recording: Recording) -> float:
    distance_to_example.cache_clear()
    began = time.process_time()
    method(replace(recording))  # a copy, so that nothing is remembered
    return time.process_time() - began


def peak_mb() -> float:
    """The most memory that this process has held so far."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def earlier_ms(checkout: Path, recording: Recording) -> float:
    """The time a minute that `count` takes in another checkout, such as an earlier release's."""
    with NamedTemporaryFile(suffix=".csv") as file:
        file.write(write_csv(recording))
        file.flush()
        paths = {"PYTHONPATH": os.pathsep.join(map(str, (checkout, checkout / "platform")))}
        command = [sys.executable, "-P", "-c", TIME_COUNT, file.name]
        return float(subprocess.check_output(command, env=os.environ | paths, text=True))


def each_minute_ms(method: Callable[[Recording], object], recording: Recording, runs: int) -> float:
    return 60_000 * min(processor_s(method, recording) for _ in range(runs)) / recording.duration_s


def by_length(earlier: Path | None) -> None:
    each_ms: dict[str, dict[int, float]] = {name: {} for name in METHODS}
    peaks_mb = []
    for name, method in METHODS.items():
        for minutes, runs in RUNS.items():
            if minutes <= LONGEST.get(name, minutes):
                each_ms[name][minutes] = each_minute_ms(method, session_of(minutes), runs)
                peaks_mb.append(peak_mb())
    if earlier:
        each_ms[EARLIER] = {one: earlier_ms(earlier, session_of(one)) for one in (6, 60)}
    baselines = [name for name in ("count", EARLIER, "STUMPY") if name in each_ms]
    rows = [
        [
            name,
            *(f"{own[minutes]:.0f}" if minutes in own else "-" for minutes in RUNS),
            *(f"{own[60] / each_ms[baseline][60]:.2f}" for baseline in baselines),
        ]
        for name, own in each_ms.items()
    ]
    header = ["Method", *(f"{minutes} min" for minutes in RUNS)]
    ratios = [f"60 min / {baseline}" for baseline in baselines]
    print_table("Processor time, ms a minute", [*header, *ratios], rows)
    peaks = [f"{peak:.0f}" for peak in peaks_mb[: len(RUNS)]]
    print_table("Peak memory of the whole process, MB", header, [[next(iter(METHODS)), *peaks]])


def of_people(data: Path, earlier: Path | None) -> Iterator[list[object]]:
    """The first tuning session of each set. Its examples are counted beforehand."""
    for name, make in SESSIONS.items():
        case = next(iter(make(data / name, aside=False)))
        plan = plan_of(case.plan, list(case.examples))
        for code, example in case.examples.items():
            plan = with_example_of(code, plan, example)
        methods = (analyse, split_session, partial(split_session, plan=plan))
        count_ms, *split_ms = (each_minute_ms(one, case.recording, 3) for one in methods)
        baselines_ms = [count_ms, *([earlier_ms(earlier, case.recording)] if earlier else [])]
        ratios = (f"{ms / baseline_ms:.2f}" for baseline_ms in baselines_ms for ms in split_ms)
        yield [f"`{name}`", f"{count_ms:.0f}", *ratios]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help=f"also time {', '.join(SESSIONS)} from here")
    parser.add_argument("--earlier", type=Path, help="a checkout whose `count` is timed too")
    options = parser.parse_args()
    by_length(options.earlier)
    if options.data:
        baselines = ("count", EARLIER)[: 1 + bool(options.earlier)]
        ratios = [f"{way} / {one}" for one in baselines for way in ("No plan", "With a plan")]
        header = ["Session", "count, ms a minute", *ratios]
        print_table("Real sessions", header, of_people(options.data, options.earlier))
