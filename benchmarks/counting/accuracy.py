"""Counts, marks and flags on the public sets, against two peers and the counter's own parts."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from benchmarks.counting import peers
from benchmarks.harness import on_all_cores, percent, print_table, scores_of
from benchmarks.public_sets import HARD, SETS, STEADY, Item, items_from_arguments
from ml.core.marks import Span
from ml.datasets.recordings import dataset_in
from ml.evaluation.outcomes import spans_in
from ml.io.reading import read
from ml.pipelines.counting import analyse
from ml.scoring.scores import Outcome, Score
from ml.segmenters.phase import model
from ml.segmenters.phase.alignment import align
from ml.segmenters.phase.cycles import spans_of
from ml.segmenters.phase.rhythm import rhythm_of
from ml.signals.motion import motion_of

OURS = "Reprise"
GROUPS = {"tuning": False, "set aside": True}


class Counted(NamedTuple):
    item: Item
    confidence: float
    outcomes: dict[str, Outcome]


def counted(item: Item) -> Counted:
    recording = read(item.case.path)
    result = analyse(recording).result
    rhythm = rhythm_of(motion_of(recording), model.shipped().network)
    summed = round(rhythm.summed_cycles)
    others = {
        "Alignment alone": spans_of(align(rhythm), rhythm),
        "Network alone": [Span(0, None, 1)] * summed,  # a count, with no marks
        "Peaks": peers.by_peaks(recording),
        "STUMPY": peers.by_matrix_profile(recording),
    }
    (labelled,) = dataset_in([item.case], lambda _: None)
    outcomes = {OURS: labelled.outcome(spans_in(result), result.needs_review)}
    outcomes |= {name: labelled.outcome(found) for name, found in others.items()}
    return Counted(item, result.confidence, outcomes)


def scores(
    results: list[Counted], sets: Sequence[str], aside: bool | None = None, method: str = OURS
) -> dict[str, Score]:
    chosen = [t for t in results if t.item.set in sets and aside in (None, t.item.aside)]
    return scores_of([t.outcomes[method] for t in chosen])


def counts(results: list[Counted]) -> None:
    def cell(name: str, aside: bool | None, method: str = OURS) -> str:
        found = scores(results, [name], aside, method)
        interval = method == OURS and aside is None
        return f"{percent(found['within_one'], 1, interval)} ({percent(found['exact'], 1)})"

    others = [method for method in results[0].outcomes if method != OURS]
    rows = [
        [
            f"`{name}`",
            " + ".join(str(scores(results, [name], aside)["exact"].n) for aside in GROUPS.values()),
            *(cell(name, aside) for aside in (*GROUPS.values(), None)),
            *(cell(name, None, method) for method in others),
        ]
        for name in SETS
    ]
    header = ["Set", "Recordings", "Tuning", "Set aside", "Everyone", *others]
    print_table("Within one [95 % interval] (exact), %", header, rows)
    rests = [t.outcomes[OURS] for t in results if t.item.case.count == 0]
    print(f"\nCounts in the rests: {[len(outcome.found) for outcome in rests]}")


def marks(results: list[Counted]) -> None:
    names = ["strict_tpr", "strict_fdr", "thesis_tpr", "thesis_fdr", "edge_accuracy"]
    rows = [
        [f"`{name}`", group, *(percent(scores(results, [name], aside)[n], 1) for n in names)]
        for name in ("kneepad", "curls")
        for group, aside in GROUPS.items()
    ]
    print_table("Marks, %", ["Set", "People", *names], rows)


def flags(results: list[Counted]) -> None:
    rows = []
    for sets in (STEADY, ["barbell"], HARD, *([name] for name in HARD)):
        for group, aside in GROUPS.items():
            found = scores(results, sets, aside)
            shares = (percent(found[name], 1) for name in ("unflagged", "unflagged_within_one"))
            rows.append([", ".join(f"`{name}`" for name in sets), group, *shares])
    print_table("Flags, %", ["Sets", "People", "Unflagged", "Of those, within one"], rows)


def calibration(results: list[Counted]) -> None:
    rows = []
    for low, high in pairwise([0, 0.5, 0.8, 0.95, 0.98, 1.001]):
        if inside := [t for t in results if low <= t.confidence < high]:
            claimed = f"{100 * np.mean([t.confidence for t in inside]):.0f}"
            right = percent(scores(inside, SETS)["within_one"])
            rows.append([f"{low:.2f} to {high:.2f}", len(inside), claimed, right])
    print_table("Confidence", ["Confidence", "Recordings", "Claimed, %", "Within one, %"], rows)


if __name__ == "__main__":
    all_results = on_all_cores(counted, items_from_arguments(__doc__))
    for report in (counts, marks, flags, calibration):
        report(all_results)
