"""Compare counting from sEMG alone with a threshold and NeuroKit2, and add hum and sway."""

import argparse
import time
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import neurokit2
import numpy as np

from benchmarks.harness import percent, print_table, scores_of
from benchmarks.public_sets import dataset_of, set_aside
from ml.core.marks import Span
from ml.core.recording import Recording
from ml.datasets.recordings import LabelledRecording
from ml.emg.contractions import muscles_in
from ml.emg.envelopes import RATE_HZ
from ml.evaluation.outcomes import spans_in
from ml.pipelines.counting import analyse
from ml.scoring.matching import strict_pairs
from ml.scoring.scores import Outcome, score
from ml.signals.motion import blur, runs

SETS = ("emg_lower_limb", "emg_kneepad")
SpansAndFlag = tuple[list[Span], bool]


def ours(recording: Recording) -> SpansAndFlag:
    result = analyse(recording).result
    return spans_in(result), result.needs_review


def threshold(recording: Recording) -> SpansAndFlag:
    """A fifth of the way up our own envelope of the main muscle."""
    level = blur(muscles_in(recording).main.level, 0.2, RATE_HZ)
    low, high = np.percentile(level, [5, 95])
    found = [Span(a / RATE_HZ, None, b / RATE_HZ) for a, b in runs(level > low + (high - low) / 5)]
    return [span for span in found if span.end_s - span.start_s > 0.4], False


def neurokit(recording: Recording) -> SpansAndFlag:
    """NeuroKit2 with its defaults, on a recording of one muscle."""
    (sensor,) = recording.sensors
    with warnings.catch_warnings(action="ignore"):
        signals, _ = neurokit2.emg_process(sensor.values[:, 0], sampling_rate=round(sensor.rate_hz))
    active = runs(signals["EMG_Activity"].to_numpy() > 0)
    return [Span(sensor.time_s[a], None, sensor.time_s[b - 1]) for a, b in active], False


def disturbed(recording: Recording, how: str) -> Recording:
    def added(time_s: np.ndarray) -> np.ndarray:
        if how == "sway":
            return np.sin(2 * np.pi * 1.1 * time_s) + 0.3 * np.sin(2 * np.pi * 7 * time_s) * (
                time_s % 3 < 1
            )
        return 0.5 * np.sin(2 * np.pi * int(how[:2]) * time_s) + 0.1 * np.sin(
            6 * np.pi * int(how[:2]) * time_s
        )

    return Recording(
        tuple(replace(s, values=s.values + added(s.time_s)[:, None]) for s in recording.sensors)
    )


def cells(outcomes: list[Outcome]) -> str:
    scores = scores_of(outcomes)
    return f"{percent(scores['strict_tpr'], 1)}, {percent(scores['strict_fdr'], 1)}"


def row(
    dataset: list[LabelledRecording],
    aside: set[str],
    method: Callable[[Recording], SpansAndFlag],
    prepare: Callable[[Recording], Recording],
) -> list[str]:
    outcomes, seconds, signal_s = [], 0.0, 0.0
    for labelled in dataset:
        recording, began = prepare(labelled.read()), time.process_time()
        outcomes.append(labelled.outcome(*method(recording)))
        seconds, signal_s = seconds + time.process_time() - began, signal_s + recording.duration_s
    onsets = [
        one.found[j].start_s - one.truth[i].start_s
        for one in outcomes
        for i, j in strict_pairs(one.truth, one.found).items()
    ]
    scores = score(outcomes)
    return [
        cells(outcomes),
        cells([one for one in outcomes if one.subject in aside]),
        f"{percent(scores['unflagged'])} ({percent(scores['unflagged_within_one'])})",
        "{1:+.2f} [{0:+.2f}, {2:+.2f}]".format(*np.percentile(onsets or [np.nan], [25, 50, 75])),
        f"{60_000 * seconds / signal_s:.0f}",
    ]


def calibration(dataset: list[LabelledRecording]) -> None:
    cases = []
    for labelled in dataset:
        muscles = tuple(sensor for sensor in labelled.read().sensors if sensor.kind == "emg")
        result = analyse(Recording(muscles)).result
        cases.append((result.confidence, abs(result.count - labelled.count) <= 1))
    rows = [
        [f"{low:.2f} to {high:.2f}", len(inside), *(100 * np.mean(inside, axis=0)).round()]
        for low, high in pairwise([0, 0.6, 0.95, 1])
        if (inside := [case for case in cases if low <= case[0] < high])
    ]
    print_table("Confidence", ["Confidence", "Recordings", "Claimed, %", "Within one, %"], rows)


def main_muscle(recording: Recording) -> Recording:
    return Recording((muscles_in(recording).main.sensor,))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help=f"a folder that holds {', '.join(SETS)}, kneepad")
    parser.add_argument("--tuning", action="store_true", help="leave out the people set aside")
    options, rows = parser.parse_args(), []
    ways = {"`emg`": (ours, lambda recording: recording)}
    for how in ("50 Hz hum", "60 Hz hum", "sway"):
        ways[f"With {how}"] = ours, partial(disturbed, how=how)
    for title, method in (("`emg`", ours), ("A threshold", threshold), ("NeuroKit2", neurokit)):
        ways[f"{title}, main muscle only"] = method, main_muscle
    scored = []
    for name in (*SETS, "kneepad"):  # whose envelopes serve only to check the confidence
        everyone = dataset_of(options.data / name)
        aside = set_aside(labelled.person for labelled in everyone)
        own = [one for one in everyone if not (options.tuning and one.person in aside)]
        scored += own
        if name in SETS:
            rows += [[f"`{name}`", title, *row(own, aside, *way)] for title, way in ways.items()]
    header = ["Set", "Method", "TPR, FDR", "People set aside", "Unflagged (right)"]
    print_table("Strict, %", [*header, "Onset, s [quartiles]", "ms a minute"], rows)
    calibration(scored)
