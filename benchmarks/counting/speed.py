"""The processor time to count on one core, beside the peers. Simulated, 18 channels at 50 Hz."""

import io
import time
import timeit
from dataclasses import replace
from functools import partial
from statistics import median

from benchmarks.counting import peers
from benchmarks.harness import minutes_of_exercise, print_table
from ml.core.recording import Recording
from ml.io.reading import read_files
from ml.pipelines.counting import analyse
from ml.segmenters.phase import model, untrained
from ml.signals.motion import motion_of


def marks_only(recording: Recording) -> object:
    """What the peers do too: no orientation, and so no range, tempo or smoothness."""
    return untrained.segment(motion_of(recording), model.shipped(), "repetitions")


COUNTERS = {
    "Reprise": analyse,
    "Reprise, marks only": marks_only,
    "STUMPY": peers.by_matrix_profile,
    "Peaks": peers.by_peaks,
}
RUNS = {1: 21, 6: 7, 60: 3}

if __name__ == "__main__":
    times = {}
    for minutes, runs in RUNS.items():
        recording = read_files([io.BytesIO(minutes_of_exercise(minutes))])
        for name, counter in COUNTERS.items():
            copies = [replace(recording) for _ in range(runs)]  # so that nothing is remembered
            taken = [timeit.timeit(partial(counter, x), "", time.process_time, 1) for x in copies]
            times[name, minutes] = median(taken)  # the first run also loads and compiles
    rows = [
        [
            name,
            *(f"{1000 * times[name, minutes]:,.0f}" for minutes in RUNS),
            f"{times[name, 1] / times['STUMPY', 1]:.2f}",
            f"{times[name, 60] / times[name, 6]:.1f}",
        ]
        for name in COUNTERS
    ]
    header = ["Counter", *(f"{m} min, ms" for m in RUNS), "1 min / STUMPY's", "60 min / 6 min"]
    print_table("Median time", header, rows)
