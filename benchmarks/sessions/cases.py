"""Sessions with their true sets: recorded whole, spliced from single sets, and simulated."""

import csv
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

import reprise
from benchmarks.public_sets import set_aside
from ml.core.recording import Array, Recording, Sensor, motion_sensors
from ml.core.sets import Stretch
from ml.io.reading import read
from ml.movements.description import Side
from ml.movements.library import library
from ml.signals.motion import on_clock
from ml.simulation.exercises import usual_bout
from ml.simulation.sessions import SessionSet, simulate_session

Row = dict[str, str]
RATE_HZ = 25
KNEE_CODES = {"squat": "L.BS.001", "seated_knee_extension": "knee-extension-seated"}


class TrueSet(NamedTuple):
    start_s: float
    end_s: float
    exercise: str
    repetitions: int


class SessionCase(NamedTuple):
    recording: Recording
    truth: Sequence[TrueSet] = ()
    plan: Sequence[str] = ()
    examples: Mapping[str, Recording] = {}


def people_in(folder: Path, *, aside: bool) -> Iterator[list[Row]]:
    """Yield each person's rows of the index, for those set aside or for the others."""
    people = _grouped(folder / "index.csv", "subject")
    return (rows for name, rows in people.items() if (name in set_aside(people)) == aside)


def exermote(folder: Path, *, aside: bool) -> Iterator[SessionCase]:
    """Each exercise's example is its first set of five or more in the person's next sessions."""
    truths = {
        name: [
            TrueSet(float(row["start_s"]), float(row["end_s"]), row["exercise"], int(row["count"]))
            for row in rows
        ]
        for name, rows in _grouped(folder / "sets.csv", "recording").items()
    }
    for rows in people_in(folder, aside=aside):
        sessions = [(_read(folder, row), truths[row["recording"]]) for row in rows]
        for number, (recording, truth) in enumerate(sessions):
            examples = {
                one.exercise: Stretch(one.start_s - 3, one.end_s + 3).of(other)
                for other, sets in reversed(sessions[number + 1 :] + sessions[:number])
                for one in reversed(sets)
                if one.repetitions >= 5
            }
            yield SessionCase(recording, truth, examples=examples)


def daily_life(folder: Path, *, aside: bool) -> Iterator[SessionCase]:
    for rows in people_in(folder, aside=aside):
        yield from (SessionCase(_read(folder, row)) for row in rows)


def kneepad(folder: Path, *, aside: bool) -> Iterator[SessionCase]:
    """All of a patient's sets, named from the library, with stillness between them."""
    for rows in people_in(folder, aside=aside):
        sets = [
            (KNEE_CODES[row["exercise"]], int(row["count"]), _read(folder, row)) for row in rows
        ]
        yield _spliced([one for one in sets if one[1] >= 3], [])._replace(
            plan=[*KNEE_CODES.values()]
        )


def ulift(folder: Path, *, aside: bool) -> Iterator[SessionCase]:
    """Six exercises of one visit with `daily_wrist` between them, and examples from the other."""
    between = [case.recording for case in daily_life(folder.with_name("daily_wrist"), aside=aside)]
    rng = np.random.default_rng(0)
    for rows in people_in(folder, aside=aside):
        visits = defaultdict(list)
        for row in rows:
            visits[row["exercise"]].append(row)
        twice = [pair for pair in visits.values() if pair[1:]]
        chosen = [twice[number] for number in rng.permutation(len(twice))[:6]]
        sets = [(row["exercise"], int(row["count"]), _read(folder, row)) for row, *_ in chosen]
        case = _spliced(sets, [between[number] for number in rng.choice(len(between), len(sets))])
        examples = {b["exercise"]: _read(folder, b) for _, b, *_ in chosen}
        # An example in which nothing is counted is refused, so its set has none.
        yield case._replace(examples={k: x for k, x in examples.items() if reprise.count(x).count})


def simulated(seed: int) -> Iterator[SessionCase]:
    """Every exercise that a phone can feel, four to a session, with the phone moved for each."""
    rng, felt = np.random.default_rng(seed), [one for one in library() if one.phone_place()]
    for numbers in np.array_split(rng.permutation(len(felt)), len(felt) // 4):
        sets = []
        for exercise in (felt[number] for number in numbers):
            side: Side | None = "left" if exercise.sides == "one_side" else None
            bout = usual_bout(exercise, side)
            most = round(60 / bout.moving_s) if exercise.kind == "timed" else 6
            bout = replace(bout, repetitions=min(bout.repetitions, most), jitter=0.08)
            sets.append(SessionSet(exercise, side, bout, rng.uniform(16, 35), rng.choice([0, 12])))
        session = simulate_session(sets, seed=seed)
        truth = [
            TrueSet(marks[0].start_s, marks[-1].end_s, one.exercise.code, len(marks))
            for one, marks in zip(sets, session.marks, strict=True)
        ]
        yield SessionCase(session.recording, truth, [one.exercise for one in truth])


def _spliced(
    sets: Sequence[tuple[str, int, Recording]], between: Sequence[Recording]
) -> SessionCase:
    """Lay sets end to end, 30 s apart. Each rest holds 24 s of the next of `between`, if any."""
    rng, pieces, truth = np.random.default_rng(0), list[Array](), []
    sensors = motion_sensors(sets[0][2])
    is_acc = np.array([sensor.kind == "acc" for sensor in sensors])[:, None]
    for number, (exercise, repetitions, recording) in enumerate(sets):
        values = _resampled(recording)
        before, after = (pieces[-1][-1] if pieces else values[0]) * is_acc, values[0] * is_acc
        moved = np.linspace(-7, 8, 30 * RATE_HZ).clip(0, 1)[:, None, None]
        rest = before + moved * (after - before) + rng.normal(0, 0.03, (len(moved), *after.shape))
        if between:
            rest[3 * RATE_HZ : 27 * RATE_HZ] = _resampled(between[number])[
                10 * RATE_HZ : 34 * RATE_HZ
            ]
        start_s = (sum(map(len, pieces)) + len(rest)) / RATE_HZ
        truth.append(TrueSet(start_s, start_s + recording.duration_s, exercise, repetitions))
        pieces += [rest, values]
    whole = np.concatenate(pieces).astype(np.float32)
    time_s = np.arange(len(whole)) / RATE_HZ
    joined = (Sensor(one.place, one.kind, time_s, whole[:, i]) for i, one in enumerate(sensors))
    return SessionCase(Recording(tuple(joined)), truth)


def _resampled(recording: Recording) -> Array:
    """Return (time, sensor, axis)."""
    time_s = np.arange(0, recording.duration_s, 1 / RATE_HZ)
    return np.stack([on_clock(one, time_s)[0] for one in motion_sensors(recording)], axis=1)


def _grouped(table: Path, column: str) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in csv.DictReader(table.read_text().splitlines()):
        groups[row[column]].append(row)
    return groups


def _read(folder: Path, row: Row) -> Recording:
    return read(folder / "recordings" / f"{row['recording']}.csv.gz")
