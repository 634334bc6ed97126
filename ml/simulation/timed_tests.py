"""Simulate an attempt at a timed test, with its true value and marks."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from ml.core.assessments import Phase
from ml.core.recording import Recording
from ml.simulation.device import SensorSetup, record
from ml.simulation.mobility import BRISK, Mobility, Mover

IN_A_POCKET = SensorSetup(("right_thigh",))
TUG_M, CHAIR_S = 3.0, 30.0
HANDLING_S = 3.0


class SimulatedTest(NamedTuple):
    recording: Recording
    value: float
    phases: tuple[Phase, ...]
    go_s: float


Truth = tuple[float, list[Phase]]


def simulate_test(
    test: str,
    person: Mobility = BRISK,
    *,
    wearing: SensorSetup = IN_A_POCKET,
    distance_m: float = 10.0,
    rest_s: float = 2.0,
    seed: int = 0,
) -> SimulatedTest:
    """Record one attempt between two rests. `distance_m` is the length of a `walk`."""
    rng = np.random.default_rng(seed)
    mover = Mover(rng, person, seated=test != "walk", arms_crossed=test.startswith("chair"))
    attempts: dict[str, Callable[[], Truth]] = {
        "tug": lambda: up_and_go(mover),
        "chair-30s": lambda: stands_for_30_s(mover),
        "chair-5x": lambda: five_stands(mover),
        "walk": lambda: timed_walk(mover, distance_m),
    }
    mover.wait(rest_s)
    value, phases = attempts[test]()
    mover.wait(rest_s)
    return SimulatedTest(record(mover, wearing, rng).recording, value, tuple(phases), rest_s)


def up_and_go(mover: Mover) -> Truth:
    phases = [_first_stand(mover)]
    mover.wait(mover.person.pause_s)
    phases += [
        Phase("walk_out", phases[0].end_s, mover.walk(TUG_M)[1]),
        Phase("turn", *mover.turn()),
        Phase("walk_back", *mover.walk(TUG_M - mover.person.step_m)),
        Phase("turn_to_sit", *mover.turn(mover.rng.choice([-180, 180]), stops=True)),
        Phase("sit_down", *mover.sit_down()),
    ]
    return phases[-1].end_s - phases[0].start_s, phases


def stands_for_30_s(mover: Mover) -> Truth:
    until_s = mover.now_s + CHAIR_S
    phases = [_first_stand(mover)]
    while _sit_and_rest(mover) < until_s:
        phases.append(Phase("stand_up", *mover.stand_up()))
    # The legs are halfway up when five eighths of a rise have passed.
    phases = [one for one in phases if one.start_s + 0.625 * one.duration_s <= until_s]
    return len(phases), phases


def five_stands(mover: Mover) -> Truth:
    phases = [_first_stand(mover)]
    for _ in range(4):
        _sit_and_rest(mover)
        phases.append(Phase("stand_up", *mover.stand_up()))
    return phases[-1].end_s - phases[0].start_s, phases


def timed_walk(mover: Mover, distance_m: float) -> Truth:
    walk = Phase("walk", *mover.walk(distance_m, stops=True))
    return len(mover.steps_s), [walk]


def handled(recording: Recording, seed: int = 0) -> Recording:
    """Add `HANDLING_S` at each end, in which the phone is turned about, put away and taken out."""
    rng, sensors = np.random.default_rng(seed), []
    ends = [(rng.normal(size=3), rng.normal(size=(3, 3))) for _ in range(2)]
    for sensor in recording.sensors:
        acc = next(s for s in recording.sensors if (s.place, s.kind) == (sensor.place, "acc"))
        count, parts = round(HANDLING_S * sensor.rate_hz), []
        along = np.linspace(0, 1, count)[:, None]
        for (turn, wiggle), away, at in zip(ends, (along[::-1], along), (0, -1), strict=True):
            eased = np.sin(np.pi / 2 * away.clip(0, 0.6) / 0.6) ** 2
            waves = np.sin(np.pi * away * [3, 5, 8]) @ wiggle * eased
            turned = Rotation.from_rotvec(eased * 1.8 * turn / np.linalg.norm(turn) + 0.08 * waves)
            if sensor.kind == "acc":
                parts.append(turned.inv().apply(acc.values[at].astype(float)) + 0.8 * waves)
            else:
                spin = (turned[:-1].inv() * turned[1:]).as_rotvec(degrees=True) * sensor.rate_hz
                parts.append(np.vstack([spin, spin[-1]]))
        values = np.vstack([parts[0], sensor.values, parts[1]]).astype(np.float32)
        sensors.append(
            replace(sensor, time_s=np.arange(len(values)) / sensor.rate_hz, values=values)
        )
    return replace(recording, sensors=tuple(sensors))


def _first_stand(mover: Mover) -> Phase:
    """Failed tries belong to it, as they would on a stopwatch."""
    start_s = mover.now_s
    for _ in range(mover.person.failed_rises):
        mover.fail_to_rise()
    return Phase("stand_up", start_s, mover.stand_up()[1])


def _sit_and_rest(mover: Mover) -> float:
    mover.sit_down()
    mover.wait(mover.person.rest_s)
    return mover.now_s
