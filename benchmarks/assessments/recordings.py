"""The public recordings of timed tests, and ways to alter one."""

import argparse
import csv
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.public_sets import set_aside
from ml.assessments.tracks import best_track
from ml.core.recording import GRAVITY, Recording
from ml.core.sets import UNPLACED
from ml.io.reading import read
from ml.kinematics.angles import RATE_HZ


class Labelled(NamedTuple):
    row: dict[str, str]
    recording: Recording
    aside: bool

    def number(self, column: str) -> float:
        return float(self.row[column])


def arguments(description: str | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="a folder that holds the public sets")
    parser.add_argument("--tuning", action="store_true", help="leave out the people set aside")
    return parser.parse_args()


def labelled(options: argparse.Namespace, name: str, label: str | None = None) -> list[Labelled]:
    folder = options.data / name
    rows = list(csv.DictReader((folder / "index.csv").read_text().splitlines()))
    aside = set_aside(row["subject"] for row in rows)
    return [
        Labelled(row, read(folder / f"recordings/{row['recording']}.csv.gz"), is_aside)
        for row in rows
        if not ((is_aside := row["subject"] in aside) and options.tuning)
        and label in (None, row["label"])
    ]


def only(
    recording: Recording, place: str, *, gyroscope: bool = True, name: str = UNPLACED
) -> Recording:
    """Keep one place's sensors. By default nothing says where they were worn."""
    kinds = ("acc", "gyr") if gyroscope else ("acc",)
    own = (one for one in recording.sensors if one.place == place and one.kind in kinds)
    return Recording(tuple(replace(sensor, place=name) for sensor in own))


def slowed(recording: Recording, factor: float) -> Recording:
    """Play one place's movement that many times slower. Gravity stays, and the rest weakens."""
    track = best_track(recording)
    time_s, gravity = np.arange(len(track.acc)) * factor / RATE_HZ, GRAVITY * track.up
    assert track.spin is not None
    values = {"acc": gravity + (track.acc - gravity) / factor**2, "gyr": track.spin / factor}
    return Recording(
        tuple(replace(one, time_s=time_s, values=values[one.kind]) for one in recording.sensors)
    )
