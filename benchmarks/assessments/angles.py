"""Joint angles on public recordings, beside a quick baseline and qmt, if that is installed."""

import argparse
import csv
import io
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import replace
from importlib.util import find_spec
from itertools import product
from pathlib import Path

import numpy as np
import scipy
from scipy.spatial.transform import Rotation

import reprise
from benchmarks.harness import print_table
from ml.core.marks import Span
from ml.core.recording import Array, Recording
from ml.joints.measuring import measure_joint
from ml.joints.segments import clock_of, segment_of, usable_sensors
from ml.joints.swings import tilt_deg
from ml.joints.zero import has_slipped
from ml.pipelines.exercises import known_exercise

TURNINGS = 20
# Each exercise's code in the library, and where one phone would be.
EXERCISES = {
    ("kneepad", "squat"): ("L.BS.001", "thigh"),
    ("kneepad", "seated_knee_extension"): ("knee-extension-seated", "shank"),
    ("yurtman", "knee_extension"): ("knee-extension-seated", "shank"),
    ("yurtman", "elbow_flexion"): ("elbow-curl", "wrist"),
    ("yurtman", "shoulder_abduction"): ("shoulder-abduction", "wrist"),
}


def rows_of(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines()))


def only(recording: Recording, *places: str) -> Recording:
    return replace(recording, sensors=tuple(s for s in recording.sensors if s.place in places))


def turned(recording: Recording, seed: int) -> Recording:
    """The same recording, with each sensor strapped on another way round."""
    rng = np.random.default_rng(seed)
    turns = defaultdict(lambda: Rotation.random(random_state=rng).as_matrix())
    sensors = (replace(s, values=s.values @ turns[s.place]) for s in recording.sensors)
    return replace(recording, sensors=tuple(sensors))


def by_summing(recording: Recording) -> Iterator[tuple[Array, Array]]:
    """Sum each gyroscope about its main axis, and remove a line. Any signs may be the right."""
    first, second = (sensor for sensor in recording.sensors if sensor.kind == "gyr")
    near, far = (
        scipy.signal.detrend((s.values @ np.linalg.eigh(s.values.T @ s.values)[1][:, -1]).cumsum())
        for s in (first, second)
    )
    for a, b in product((1, -1), repeat=2):
        yield first.time_s, (a * near + b * far) / first.rate_hz


def by_qmt(recording: Recording) -> Iterator[tuple[Array, Array]]:
    """Take the axes from qmt, and the angles about them as Reprise does. It gives no sign."""
    import qmt

    time_s = clock_of(recording)
    near, far = (segment_of(own, time_s) for own in usable_sensors(recording).values())
    with redirect_stdout(io.StringIO()):
        axes = qmt.jointAxisEstHingeOlsson(near.acc, far.acc, near.spin, far.spin)
    deg = tilt_deg(far, axes[1].ravel()) - tilt_deg(near, axes[0].ravel())
    yield from ((time_s, deg), (time_s, -deg))


def rmse_deg(time_s: Array, deg: Array, true_s: Array, true_deg: Array) -> float:
    """The error with a steady offset taken out."""
    return float(np.nanstd(np.interp(true_s, time_s, deg) - true_deg))


def knee_rows(folder: Path) -> Iterator[list[object]]:
    for row in rows_of(folder / "index.csv"):
        path = folder / "recordings" / f"{row['recording']}.csv.gz"
        table, recording = np.genfromtxt(path, delimiter=",", names=True), reprise.read(path)
        truth, knee = (table["time_s"], table["ref_knee_deg"]), only(recording, "thigh", "shank")
        results = [reprise.assess(turned(recording, seed), "range") for seed in range(TURNINGS)]
        time_s, deg = map(np.array, results[0].angle)
        peers = [
            f"{min(rmse_deg(*curve, *truth) for curve in peer(knee)):.1f}" if is_there else "-"
            for peer, is_there in ((by_summing, True), (by_qmt, find_spec("qmt")))
        ]
        yield [
            row["recording"],
            f"{max(rmse_deg(*one.angle, *truth) for one in results):.2f}",
            f"{rmse_deg(time_s + 0.01, deg, *truth):.2f}",
            *peers,
            f"{results[0].value:.1f} / {np.ptp(truth[1]):.1f}",
        ]


def pendulum_row(folder: Path) -> list[object]:
    swings, errors = defaultdict(list), []
    for row in rows_of(folder / "swings.csv"):
        swings[row["recording"]].append([float(row[k]) for k in ("start_s", "end_s", "range_deg")])
    for name, own in swings.items():
        angle = reprise.assess(folder / "recordings" / f"{name}.csv.gz", "range").angle
        time_s, deg = map(np.array, angle)
        errors += [abs(np.ptp(deg[(time_s >= a) & (time_s <= b)]) - true) for a, b, true in own]
    return [len(errors), *np.quantile(errors, [0.5, 0.9]).round(2)]


def set_figures(path: Path, code: str, phone: str) -> dict[str, object]:
    """No true angle is known, so see that it bends the right way, and compare one phone with it."""
    recording, exercise = reprise.read(path), known_exercise(code)
    result = reprise.count(recording, exercise=code)
    if not result.joint or result.joint.is_estimate:
        return {}
    spans = [Span(one.start_s, one.phase_s, one.end_s) for one in result.repetitions]
    started_s = time.process_time()
    angles = measure_joint(recording, spans, exercise)
    ms_a_minute = 60_000 * (time.process_time() - started_s) / recording.duration_s
    outward = np.median([max(curve, key=abs) for curve in angles.curves if curve] or [0])
    places = [place for place in usable_sensors(recording) if place.endswith(phone)]
    place = next(p for p in places if p.startswith(result.joint.side or phone))
    alone = measure_joint(only(recording, place), spans, exercise).repetitions
    pairs = zip(alone, angles.repetitions, strict=True)
    return {
        "is_right_way": outward * (-1 if "extension" in code else 1) > 0,
        "seems_slipped": has_slipped(angles.deg, spans),
        "apart": [a.arc_deg - b.arc_deg for a, b in pairs if a.arc_deg and b.arc_deg],
        "ms_a_minute": ms_a_minute,
    }


def exercise_rows(data: Path, tuning: bool) -> Iterator[list[object]]:
    """Every third person, from the third, was set aside. `tuning` scores the others instead."""
    for (name, exercise), known in EXERCISES.items():
        index = rows_of(data / name / "index.csv")
        aside = sorted({row["subject"] for row in index})[2::3]
        sets = [
            set_figures(data / name / "recordings" / f"{row['recording']}.csv.gz", *known)
            for row in index
            if row["exercise"] == exercise and (row["subject"] in aside) != tuning
        ]
        given = [one for one in sets if one]
        if not given:
            yield [f"`{name}`, {exercise.replace('_', ' ')}", len(sets), 0, *"-----"]
            continue
        apart = np.concatenate([one["apart"] for one in given])
        yield [
            f"`{name}`, {exercise.replace('_', ' ')}",
            len(sets),
            len(given),
            *(sum(one[key] for one in given) for key in ("is_right_way", "seems_slipped")),
            f"{np.median(apart):+.1f}",
            f"{np.quantile(np.abs(apart), 0.9):.1f}",
            f"{np.median([one['ms_a_minute'] for one in given]):.0f}",
        ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="holds knee_angles, pendulum, kneepad and yurtman")
    parser.add_argument("--tuning", action="store_true", help="leave out the people set aside")
    options = parser.parse_args()
    header = ["Recording", "Reprise", "10 ms later", "Summing", "qmt's axes", "Arc / true arc"]
    print_table("The knee: RMSE, °", header, knee_rows(options.data / "knee_angles"))
    header = ["Swings", "Median error, °", "90th percentile, °"]
    print_table("The pendulum", header, [pendulum_row(options.data / "pendulum")])
    header = ["Exercise", "Sets", "Measured", "Bends the right way", "Seems to have slipped"]
    header += ["One phone's median difference, °", "90th percentile of its size, °", "ms a minute"]
    print_table("Exercises", header, exercise_rows(options.data, options.tuning))
