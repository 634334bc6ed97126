"""Processor time and memory to split a simulated session, beside counting the same minutes."""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.counting import peers
from benchmarks.harness import print_table
from ml.core.recording import Recording
from ml.core.sets import Stretch
from ml.pipelines.counting import analyse
from ml.pipelines.sessions.reports import plan_of
from ml.pipelines.sessions.splitting import split_session
from ml.simulation.sessions import SessionSet, simulate_session

PLAN = plan_of(["knee-extension-seated,L.BS.001,elbow-curl,shoulder-abduction"])
METHODS: dict[str, Callable[[Recording], object]] = {
    "count": analyse,
    "split": split_session,
    "split, with a plan of four": partial(split_session, plan=PLAN),
    "STUMPY": peers.by_matrix_profile,
}
RUNS = {6: 5, 60: 1, 240: 1}
LONGEST_FOR_STUMPY = 60  # minutes; its time is quadratic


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
    began = time.process_time()
    method(replace(recording))  # a copy, so that nothing is remembered
    return time.process_time() - began


def peak_mb(method: Callable[[Recording], object], recording: Recording) -> float:
    tracemalloc.start()
    method(replace(recording))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


if __name__ == "__main__":
    recordings = {minutes: session_of(minutes) for minutes in RUNS}
    each_ms: dict[str, dict[int, float]] = {name: {} for name in METHODS}
    for minutes, runs in RUNS.items():
        for name, method in METHODS.items():
            if name != "STUMPY" or minutes <= LONGEST_FOR_STUMPY:
                taken = [processor_s(method, recordings[minutes]) for _ in range(runs)]
                each_ms[name][minutes] = 1000 * float(np.median(taken)) / minutes
    rows = [
        [
            name,
            *(f"{own[minutes]:.0f}" if minutes in own else "-" for minutes in RUNS),
            f"{own[60] / each_ms['count'][60]:.2f}",
        ]
        for name, own in each_ms.items()
    ]
    header = ["Method", *(f"{minutes} min" for minutes in RUNS)]
    print_table("Processor time, ms a minute", [*header, "60 min / count's"], rows)
    method = METHODS["split, with a plan of four"]
    peaks = [f"{peak_mb(method, recording):.0f}" for recording in recordings.values()]
    print_table("Peak memory of arrays beyond the recording's own, MB", header, [["split", *peaks]])
