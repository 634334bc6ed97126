"""Joint angles against the simulator's true ones, across the library. Simulated data only."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from importlib.util import find_spec

import numpy as np

import reprise
from benchmarks.assessments.angles import by_qmt, only, rmse_deg
from benchmarks.harness import print_table
from ml.core.joints import JOINT_MOTIONS, Reference, motion_named
from ml.joints.exercises import motion_of
from ml.joints.measuring import measure_joint
from ml.joints.pairs import ON_THE_MIDLINE, SIDES_OF
from ml.joints.segments import clock_of
from ml.movements.description import Description
from ml.movements.library import find, library
from ml.pipelines.exercises import known_exercise
from ml.simulation.device import SensorSetup
from ml.simulation.joints import SimulatedJoint, simulate_goniometer, simulate_joint, slipped
from ml.simulation.timeline import Bout

BOUTS = (Bout(5, 3, size=0.9), Bout(5, 6, hold_s=1, size=0.6))  # brisk and full; slow and short
TRIES = 40


def bones_of(motion: str) -> tuple[str, ...]:
    parts = (own[0] for own in SIDES_OF[JOINT_MOTIONS[motion].joint])
    return tuple(part if part in ON_THE_MIDLINE else f"left_{part}" for part in parts)


def simulated(exercise: Description, bout: Bout, seed: int, **more: object) -> SimulatedJoint:
    motion = motion_named(motion_of(exercise))
    places = dict.fromkeys(filter(None, (*bones_of(motion), exercise.phone_place("left"))))
    wearing = SensorSetup(tuple(places), jostle=0.1, sway_deg=1)
    return simulate_joint(exercise, motion, wearing, bout, seed=seed, **more)


def library_rows() -> Iterator[list[object]]:
    """Each repetition's arc, at its true marks."""
    results, by_qmt_deg, own_deg = defaultdict(list), [], []
    for seed, exercise in enumerate(one for one in library() if motion_of(one)):
        motion, known = motion_named(motion_of(exercise)), known_exercise(exercise.code, "left")
        for number, bout in enumerate(BOUTS):
            truth = simulated(exercise, bout, 1000 + 2 * seed + number)
            pair = only(truth.recording, *bones_of(motion))
            worn = {
                f"Two sensors, {JOINT_MOTIONS[motion].title}": pair,
                "Two accelerometers": replace(pair, sensors=pair.sensors[::2]),
                "One phone": only(truth.recording, exercise.phone_place("left")),
            }
            for name, recording in ((n, one) for n, one in worn.items() if one.sensors):
                angles = measure_joint(recording, truth.spans, known)
                if not angles.joint:
                    results[name].append(None)
                    continue
                arcs = zip(angles.repetitions, truth.spans, strict=True)
                errors = [a.arc_deg - np.ptp(truth.within(span)) for a, span in arcs if a.arc_deg]
                up, down = (
                    rmse_deg(clock_of(recording), sign * angles.deg, truth.time_s, truth.deg)
                    for sign in (1, -1)
                )
                results[name].append((errors, down < up))
                if recording is pair and motion == "knee_flexion" and find_spec("qmt"):
                    curves = by_qmt(pair)
                    by_qmt_deg.append(min(rmse_deg(*c, truth.time_s, truth.deg) for c in curves))
                    own_deg.append(up)
    for name, own in sorted(results.items(), reverse=True):
        given = [one for one in own if one]
        errors = np.abs(np.concatenate([one[0] for one in given]))
        wrong_way = sum(one[1] for one in given)
        yield [name, len(own), len(given), wrong_way, *np.quantile(errors, [0.5, 0.9]).round(1)]
    for name, errors in (("Reprise", own_deg), ("qmt's axes", by_qmt_deg)) if own_deg else ():
        print(f"{name}: RMSE over 4° in {sum(e > 4 for e in errors)} of {len(errors)} knee sets")


def zero_rows() -> Iterator[list[object]]:
    """A knee that lacks 15°, read with a goniometer at the start, while a sensor slips or not."""
    for slip_deg in (0, 5, 10, 20):
        errors = []
        for seed in range(TRIES):
            code, rng = (
                ("heel-slide", "knee-extension-seated")[seed % 2],
                np.random.default_rng(seed),
            )
            truth = simulated(find(code), Bout(5, 4, size=0.9), seed, contracture_deg=15)
            turn, place = rng.normal(size=3), str(rng.choice(bones_of("knee_flexion")))
            turn *= slip_deg / np.linalg.norm(turn)
            recording = slipped(
                truth.recording, place, turn, rng.uniform(4, 18), rng.uniform(0.2, 5)
            )
            reading = [Reference(truth.deg[0])]
            angles = measure_joint(recording, truth.spans, known_exercise(code, "left"), reading)
            if angles.joint and angles.joint.is_absolute:
                ends = zip(angles.repetitions, truth.spans, strict=True)
                errors.append(max(abs(a.least_deg - truth.within(s).min()) for a, s in ends))
        worst = np.quantile(errors, [0.5, 1]).round(1) if errors else "--"
        yield [slip_deg, TRIES, len(errors), *worst]


def lean_rows() -> Iterator[list[object]]:
    """A trunk that bends 25° with the limb, in a movement that stops short."""
    leans = {
        "shoulder-flexion": {("lower_back", "flexion"): -25},
        "shoulder-abduction": {("lower_back", "side_bend"): -25},
    }
    for code, lean in leans.items():
        exercise, errors = find(code), defaultdict(list)
        for seed in range(TRIES // 4):
            truth = simulated(exercise, Bout(5, 4, size=0.6), seed, extra_deg=lean)
            for place in (None, exercise.phone_place("left")):
                recording = only(truth.recording, place) if place else truth.recording
                arcs = measure_joint(recording, truth.spans, known_exercise(code, "left"))
                ends = zip(arcs.repetitions, truth.spans, strict=True)
                errors[place] += [a.arc_deg - np.ptp(truth.within(span)) for a, span in ends]
        yield [f"`{code}`", *(f"{np.median(own):+.1f}" for own in errors.values())]


def goniometer_rows() -> Iterator[list[object]]:
    mistakes = {
        "As told": {},
        "Upside down both times": {"upside_down": (True, True)},
        "Upside down once": {"upside_down": (False, True)},
        "The shin first": {"travel_m": -0.35},
        "Not moved": {"travel_m": 0},
    }
    for name, mistake in mistakes.items():
        errors = []
        for seed in range(5 * TRIES):
            rng = np.random.default_rng(seed)
            deg = rng.uniform(-10, 25) if seed % 2 else rng.uniform(25, 140)
            bones_deg = np.array([deg, -deg]) / 2 + rng.uniform(0, 10)
            bones_deg = bones_deg[{"The shin first": [1, 0], "Not moved": [0, 0]}.get(name, [0, 1])]
            wearing = SensorSetup(("phone",), 60, tremor_deg=rng.uniform(0, 0.2))
            how = {"roll_deg": rng.uniform(-12, 12), "move_s": rng.uniform(1.5, 6), **mistake}
            recording = simulate_goniometer(*bones_deg, wearing=wearing, seed=seed, **how)
            if (value := reprise.assess(recording, "goniometer", joint="knee").value) is not None:
                errors.append(abs(value - deg))
        worst = np.quantile(errors, [0.5, 1]).round(1) if errors else "--"
        yield [name, 5 * TRIES, len(errors), *worst]


if __name__ == "__main__":
    header = ["Simulated sensors", "Sets", "With an angle", "Bends the wrong way"]
    print_table("Arcs", [*header, "Median error, °", "90th percentile, °"], list(library_rows()))
    header = ["Slip, °", "Sets", "Absolute", "Median error, °", "Worst, °"]
    print_table("The least angle, at a set's worst repetition", header, zero_rows())
    print_table("A lean: error of the arc, °", ["Exercise", "Trunk sensor", "Phone"], lean_rows())
    header = ["The phone", "Attempts", "With a value", "Median error, °", "Worst, °"]
    print_table("The phone as a goniometer", header, goniometer_rows())
