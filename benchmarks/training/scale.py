"""`reprise train` on the library's 41 exercises with 100 simulated executions each."""

import gzip
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.harness import on_all_cores, print_table
from ml.io.writing import write_csv
from ml.model_store.folder import model_in
from ml.movements.library import library
from ml.recognition.exercise import KnownExercise
from ml.simulation.device import SensorSetup
from ml.simulation.scenes import simulate
from ml.simulation.timeline import Bout

EXECUTIONS, PEOPLE = 100, 25
LIBRARY = [exercise for exercise in library() if "." in exercise.code]  # the thesis's 41
ARMS, LEGS = ("arm_raise", "arm_reach", "arm_abduction", "curl"), ("hip_flexion", "squat")


def written(job: tuple[Path, int]) -> list[str]:
    """One exercise's recordings, 18 channels at 50 Hz, and their rows of the index."""
    folder, number = job
    entry, rng, rows = LIBRARY[number], np.random.default_rng(number), []
    movements = LEGS if "left_ankle" in entry.sensor_places() else ARMS
    kind, seconds = KnownExercise(entry.code, entry).kind, rng.uniform(2.5, 7)
    for execution in range(EXECUTIONS):
        done = int(rng.integers(2, 4) if kind == "hold" else rng.integers(4, 13))
        bout = Bout(done, seconds * rng.uniform(0.8, 1.2), 15 * (kind == "hold"), jitter=0.07)
        simulated = simulate(
            movements[number % len(movements)],
            bout,
            wearing=SensorSetup(tuple(entry.sensor_places())),
            alternated=kind == "alternated",
            untidy=rng.random() < 0.2,
            seed=int(rng.integers(2**32)),
        )
        name = f"{entry.code}-{execution}"
        content = gzip.compress(write_csv(simulated.recording), 1)
        (folder / "recordings" / f"{name}.csv.gz").write_bytes(content)
        rows.append(f"{name},p{execution % PEOPLE},{entry.code},{done}\n")
    return rows


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        (folder / "recordings").mkdir()
        rows = on_all_cores(written, [(folder, n) for n in range(len(LIBRARY))], chunk=1)
        index = ["recording,subject,exercise,count\n", *(row for own in rows for row in own)]
        (folder / "index.csv").write_text("".join(index))
        command = ["-m", "reprise", "train", temporary, "--method", "compact", "--minutes", "30"]
        began = time.monotonic()
        process = subprocess.Popen([sys.executable, *command, "--out", folder / "model"])
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        card = model_in(folder / "model").card
        figures = [
            len(card.exercises),
            len(card.recordings),
            f"{(time.monotonic() - began) / 60:.1f}",
        ]
        figures += [f"{(usage.ru_utime + usage.ru_stime) / 60:.1f}", f"{usage.ru_maxrss / 1e6:.2f}"]
    header = ["Exercises", "Recordings", "Minutes", "Processor minutes", "Peak memory, GB"]
    print_table("Simulated", header, [figures])
