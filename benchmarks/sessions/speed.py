"""Processor time and memory to split a simulated session, beside counting the same minutes."""

import resource
import time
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
    "split, with a plan of four": partial(split_session, plan=PLAN),  # first, for its peak memory
    "split": split_session,
    "count": analyse,
    "STUMPY": peers.by_matrix_profile,
}
RUNS = {6: 3, 60: 1, 240: 1}
LONGEST = {"split": 60, "count": 60, "STUMPY": 60}  # in minutes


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


def peak_mb() -> float:
    """The most memory that this process has held so far."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


if __name__ == "__main__":
    each_ms: dict[str, dict[int, float]] = {name: {} for name in METHODS}
    peaks_mb = []
    for name, method in METHODS.items():
        for minutes, runs in RUNS.items():
            if minutes <= LONGEST.get(name, minutes):
                recording = session_of(minutes)
                taken = [processor_s(method, recording) for _ in range(runs)]
                each_ms[name][minutes] = 1000 * float(np.median(taken)) / minutes
                peaks_mb.append(peak_mb())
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
    peaks = [f"{peak:.0f}" for peak in peaks_mb[: len(RUNS)]]
    print_table("Peak memory of the whole process, MB", header, [[next(iter(METHODS)), *peaks]])
