"""Score the timed tests on public recordings, beside quick baselines, and time them."""

import io
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

import reprise
from benchmarks.assessments import baselines
from benchmarks.assessments.recordings import Labelled, arguments, labelled, only, slowed
from benchmarks.harness import print_table
from ml.core.recording import Recording
from ml.io.reading import read_files
from ml.io.writing import write_csv
from ml.simulation.timed_tests import handled

MARKS = {
    "Starts to stand": "stand_start_s",
    "Upright": "stand_end_s",
    "Turn starts": "turn1_start_s",
    "Turn ends": "turn1_end_s",
    "Second turn starts": "turn2_start_s",
    "Starts to sit": "sit_start_s",
    "Seated": "sit_end_s",
}
WAYS: dict[str, tuple[Callable[[Recording], Recording], float]] = {
    "Phone and watch": (lambda one: one, 1),
    "Phone alone": (lambda one: only(one, "pocket"), 1),
    "Phone with no gyroscope": (lambda one: only(one, "pocket", gyroscope=False), 1),
    "Watch alone": (lambda one: only(one, "wrist", name="wrist"), 1),
    "Phone, with simulated handling": (lambda one: handled(only(one, "pocket")), 1),
    "Phone, played three times slower": (lambda one: slowed(only(one, "pocket"), 3), 3),
}


def error_cells(errors_s: Sequence[float | None]) -> list[object]:
    """A test with no value counts as outside one second."""
    known = np.array([one for one in errors_s if one is not None])
    within = 100 * np.sum(np.abs(known) <= 1) / len(errors_s)
    return [
        f"{len(known)} of {len(errors_s)}",
        f"{np.abs(known).mean():.2f}",
        f"{known.mean():+.2f}",
        f"{within:.1f}",
    ]


def up_and_go(cases: list[Labelled], title: str, offset_s: float) -> None:
    rows = []
    for way, (altered, factor) in WAYS.items():
        results = [reprise.assess(altered(one.recording), "tug") for one in cases]
        errors_s = [
            None if result.value is None else result.value - factor * one.number("duration_s")
            for result, one in zip(results, cases, strict=True)
        ]
        rows.append([way, *error_cells(errors_s), sum(one.needs_review for one in results)])
    quick = [baseline_error_s(one) - offset_s for one in cases]
    rows.append(["Baseline: a threshold on the phone's gyroscope", *error_cells(quick), "-"])
    header = ["", "Given a value", "Mean error, s", "Bias, s", "Within 1 s, %", "Flagged"]
    print_table(f"Timed up and go, {title}", header, rows)
    rows = []
    for way in ("Phone and watch", "Phone alone"):
        errors = [
            np.array([*(phase.start_s for phase in phases), phases[-1].end_s])
            - [one.number(column) for column in MARKS.values()]
            for one in cases
            if (phases := reprise.assess(WAYS[way][0](one.recording), "tug").phases)
        ]
        rows.append([way, *(f"{error_s:.2f}" for error_s in np.abs(errors).mean(0))])
    print_table(f"Mean error of each mark in seconds, {title}", ["", *MARKS], rows)


def baseline_error_s(case: Labelled) -> float:
    return baselines.moving_s(only(case.recording, "pocket")) - case.number("duration_s")


def walks(cases: list[Labelled]) -> None:
    true = np.array([one.number("steps") for one in cases])
    counts = {
        "Reprise": [reprise.assess(one.recording, "walk").value or 0 for one in cases],
        "Baseline: peaks": [baselines.peaks(one.recording) for one in cases],
    }
    rows = [["True", *true.astype(int), "-"]] + [
        [name, *found, f"{100 * np.mean(np.abs(found - true) / true):.2f}"]
        for name, found in counts.items()
    ]
    print_table("Steps", ["", *(one.row["recording"] for one in cases), "Mean error, %"], rows)


def speed(cases: dict[str, Labelled]) -> None:
    def seconds(work: Callable[[], object]) -> float:
        started_s = time.process_time()
        for _ in range(10):
            work()
        return (time.process_time() - started_s) / 10

    rows = []
    for test, case in cases.items():
        recording, file = case.recording, write_csv(case.recording)
        # A fresh copy each time, since what is worked out for a recording is kept with it.
        own_s = seconds(lambda: reprise.assess(replace(recording), test))  # noqa: B023
        reading_s = seconds(lambda: read_files([io.BytesIO(file)]))  # noqa: B023
        lasts_s = recording.duration_s
        rows.append([test, f"{lasts_s:.0f}", f"{1000 * own_s:.0f}", f"{own_s / reading_s:.1f}"])
    print_table("Speed", ["Test", "Recording, s", "CPU, ms", "Against reading the file"], rows)


def main() -> None:
    options = arguments(__doc__)
    tugs, chairs, steps = (labelled(options, name) for name in ("tug", "chair_phone", "steps"))
    tuning, aside = ([one for one in tugs if one.aside == which] for which in (False, True))
    offset_s = float(np.median([baseline_error_s(one) for one in tuning]))
    up_and_go(tuning, "the people tuned on", offset_s)
    if aside:
        up_and_go(aside, "the people set aside", offset_s)
    rows = [
        [one.row["recording"], one.row["count"], reprise.assess(one.recording, "chair-30s").value]
        for one in chairs
    ]
    print_table("30-second chair stand", ["Recording", "True", "Found"], rows)
    walks(steps)
    speed({"tug": tuning[0], "chair-30s": chairs[0], "walk": steps[0]})


if __name__ == "__main__":
    main()
