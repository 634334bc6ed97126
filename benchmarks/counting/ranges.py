"""Range against the simulator's true angle, through the whole pipeline. Simulated data only."""

import numpy as np

from benchmarks.harness import on_all_cores, print_table
from ml.pipelines.counting import analyse
from ml.simulation.random_scenes import random_recording

SCENES = 600


def errors(seed: int) -> tuple[bool, list[float]]:
    """Whether there is a gyroscope, and the error of each repetition found: NaN with no range."""
    simulated, _ = random_recording(np.random.default_rng([seed, 0, 2]))
    found = analyse(simulated.recording)
    apart = []
    for number, marks in enumerate(simulated.marks):
        around = [r for r in found.result.repetitions if r.start_s <= marks.phase_s <= r.end_s]
        if around and around[0].range_deg is not None:
            apart.append(abs(around[0].range_deg - simulated.range_deg[found.curves.place][number]))
        elif around:
            apart.append(np.nan)
    return any(sensor.kind == "gyr" for sensor in simulated.recording.sensors), apart


if __name__ == "__main__":
    results, rows = on_all_cores(errors, range(SCENES)), []
    for name, wanted in (("With a gyroscope", True), ("Without", False)):
        apart = np.concatenate([found for gyroscope, found in results if gyroscope == wanted])
        given = f"{100 * np.isfinite(apart).mean():.0f}"
        rows.append([name, len(apart), given, *np.nanpercentile(apart, [50, 90]).round(1)])
    header = ["Simulated sensors", "Repetitions", "With a range, %", "Median error, °", "90th, °"]
    print_table("Range", header, rows)
