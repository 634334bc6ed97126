"""Simulate a whole session: sets of library exercises, with rests and walking about between."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ml.core.recording import Array, Recording, Sensor
from ml.core.sets import UNPLACED
from ml.movements.description import Description, Side
from ml.movements.library import find
from ml.simulation.device import SensorSetup, record
from ml.simulation.exercises import movement_of, usual_bout
from ml.simulation.timeline import Bout, Marks, Timeline

SETTLING_S = 2.0  # of stillness before and after each set
MOVING_THE_PHONE_S = 3.0


class SessionSet(NamedTuple):
    """One set to simulate, and what comes before it."""

    exercise: Description
    side: Side | None = None
    bout: Bout | None = None  # by default the usual dose and tempo
    rest_s: float = 25.0  # since the set before
    walk_s: float = 0.0  # of walking about, besides that rest


class SimulatedSession(NamedTuple):
    recording: Recording
    marks: tuple[tuple[Marks, ...], ...]  # the true repetitions of each set


def simulate_session(
    sets: Sequence[SessionSet], *, wearing: SensorSetup | None = None, seed: int = 0
) -> SimulatedSession:
    """Record the sets in turn. By default one phone is moved to each exercise's own place."""
    rng = np.random.default_rng(seed)
    timeline = Timeline(rng, movement_of(sets[0].exercise, sets[0].side)[0])
    marks, changes_s = list[tuple[Marks, ...]](), []
    for one in sets:
        posture, movement = movement_of(one.exercise, one.side)
        if one.walk_s:
            _walk_about(timeline, one.walk_s)
        changes_s.append(timeline.now_s)
        _get_ready(timeline, posture, one.rest_s if marks else min(one.rest_s, 8))
        done = len(timeline.marks)
        timeline.repeat(movement, one.bout or usual_bout(one.exercise, one.side))
        marks.append(tuple(timeline.marks[done:]))
        timeline.rest(SETTLING_S)
    timeline.rest(SETTLING_S)
    if wearing:
        return SimulatedSession(record(timeline, wearing, rng).recording, tuple(marks))
    places = [one.exercise.phone_place(one.side) or "waist" for one in sets]
    worn = record(timeline, SensorSetup(tuple(dict.fromkeys(places))), rng).recording
    phone = tuple(_carried(worn, kind, places, changes_s) for kind in ("acc", "gyr"))
    return SimulatedSession(replace(worn, sensors=phone), tuple(marks))


def _walk_about(timeline: Timeline, seconds: float) -> None:
    walking = find("walking")
    assert walking
    posture, stride = movement_of(walking)
    bout = usual_bout(walking)
    timeline.move_to(posture, 2.5)
    strides = max(round(seconds / bout.moving_s), 1)
    timeline.repeat(stride, replace(bout, repetitions=strides, jitter=0.1), counts=False)


def _get_ready(timeline: Timeline, posture: Array, rest_s: float) -> None:
    """Shift about, take the starting posture and settle, all within the rest."""
    until_s = timeline.now_s + rest_s - SETTLING_S
    if rest_s > 6 * SETTLING_S:
        timeline.stray(SETTLING_S, 0.15)
    timeline.move_to(posture, float(np.clip(until_s - timeline.now_s - SETTLING_S, 1, 3)))
    timeline.rest(until_s - timeline.now_s)


def _carried(worn: Recording, kind: str, places: list[str], changes_s: list[float]) -> Sensor:
    """Return the signal of one phone that goes to each place at the time of its change."""
    sensors = {sensor.place: sensor for sensor in worn.sensors if sensor.kind == kind}
    first = sensors[places[0]]
    values = first.values.copy()
    for place, change_s in zip(places[1:], changes_s[1:], strict=True):
        there = ((first.time_s - change_s) / MOVING_THE_PHONE_S).clip(0, 1)[:, None]
        values += there * (sensors[place].values - values)
    return replace(first, place=UNPLACED, values=values)
