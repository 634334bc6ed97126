"""Right and wrong exercises among the public sets, by movement and by example, and naming."""

import argparse
import csv
import time
import timeit
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import product
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from benchmarks.harness import print_table, verdicts
from benchmarks.public_sets import set_aside
from ml.core.recording import Recording
from ml.core.results import Segmentation
from ml.datasets.labelled_sets import Case, read_set
from ml.io.reading import read
from ml.pipelines.counting import analyse
from ml.pipelines.exercises import known_exercise, with_example
from ml.recognition.by_example import distance_to_example
from ml.recognition.exercise import KnownExercise
from ml.recognition.matching import LEAST_TO_REFUSE
from ml.recognition.naming import name_set
from ml.recognition.observed import Observed
from ml.recognition.repetitions import best_reading
from ml.segmenters import registry
from ml.signals.motion import motion_of
from ml.simulation.exercises import simulate_exercise, usual_bout

SQUAT, EXTENSION = "L.BS.001", "knee-extension-seated"
KNEEPAD = {"squat": SQUAT, "seated_knee_extension": EXTENSION}
YURTMAN = {
    "elbow_flexion": "elbow-curl",
    "elbow_extension": "elbow-extension-lying",
    "shoulder_abduction": "shoulder-abduction",
    "hip_abduction": "hip-abduction-side-lying",
    "hip_extension": "hip-extension-prone",
    "knee_extension": EXTENSION,
    "straight_leg_raise": "straight-leg-raise",
    "trunk_flexion": "forward-bend-seated",
}
ARMS = ("shoulder_abduction", "elbow_flexion", "elbow_extension")
SPARE_S = 3  # around a set that is cut out of a session
VERDICTS = ["True", "Null", "False"]


class Trial(NamedTuple):
    """Some of a set's recordings, and the code that each exercise is sent as."""

    title: str
    set: str
    sent_as: dict[str, str]
    kept: dict[str, str] = {}  # for each exercise, the one sensor that is kept
    is_named: bool = False  # and whether it keeps its place's name


OWN_PLACES = {"squat": "thigh", "seated_knee_extension": "shank"}
SWAPPED = dict(zip(KNEEPAD, reversed(KNEEPAD.values()), strict=True))
WRIST = {"biceps_curl": "wrist"}
AS_EXTENSIONS, WRISTS = dict.fromkeys(ARMS, EXTENSION), dict.fromkeys(ARMS, "right_wrist")
TRIALS = (
    Trial("Right: squats and extensions", "kneepad", KNEEPAD),
    Trial("Right: the same, one sensor", "kneepad", KNEEPAD, OWN_PLACES, is_named=True),
    Trial("Right: the same, one phone", "kneepad", KNEEPAD, OWN_PLACES),
    Trial("Right: eight exercises", "yurtman", YURTMAN),
    Trial("Right: curls, one phone", "curls", {"biceps_curl": "elbow-curl"}, WRIST),
    Trial("Right: chair stands", "chair_phone", {"sit_to_stand": "sit-to-stand"}),
    Trial("Wrong: each as the other", "kneepad", SWAPPED),
    Trial("Wrong: the same, one sensor", "kneepad", SWAPPED, OWN_PLACES, is_named=True),
    Trial("Wrong: the same, one phone", "kneepad", SWAPPED, OWN_PLACES),
    Trial("Wrong: arm exercises as extensions", "yurtman", AS_EXTENSIONS),
    Trial("Wrong: the same, one sensor", "yurtman", AS_EXTENSIONS, WRISTS, is_named=True),
    Trial("Wrong: the same, one phone", "yurtman", AS_EXTENSIONS, WRISTS),
    Trial("Wrong: curls as heel slides, one phone", "curls", {"biceps_curl": "heel-slide"}, WRIST),
)


class Done(NamedTuple):
    """One set, with the cycles that the standard model finds in it."""

    person: str
    exercise: str
    source: str  # its session, or its own file
    observed: Observed
    found: Segmentation

    @property
    def example(self) -> KnownExercise:
        signature = self.observed.signature(self.found.spans)
        return KnownExercise(self.exercise, examples=(signature,) if signature else ())


@cache
def recording_at(path: Path) -> Recording:
    return read(path)


def cases_of(folder: Path, aside: bool) -> list[Case]:
    cases = read_set(folder)
    people = set_aside(case.subject for case in cases)
    return [case for case in cases if (case.subject in people) == aside]


def by_movement(data: Path, aside: bool) -> Iterator[list[object]]:
    for trial in TRIALS:
        matches, off = [], []
        for case in cases_of(data / trial.set, aside):
            if code := trial.sent_as.get(case.exercise):
                recording = recording_at(case.path)
                if place := trial.kept.get(case.exercise):
                    own = (one for one in recording.sensors if one.place == place)
                    name = place if trial.is_named else "phone"
                    recording = Recording(tuple(replace(one, place=name) for one in own))
                result = analyse(recording, expected=known_exercise(code)).result
                matches.append(result.matches_exercise)
                off.append(abs(result.count - case.count))
        if matches:
            counts = (f"{100 * np.mean(np.array(off) <= most):.0f}" for most in (0, 1))
            yield [trial.title, f"`{trial.set}`", len(matches), *verdicts(matches), *counts]


def done(person: str, exercise: str, source: str, recording: Recording) -> Done:
    found = registry.default("motion", "repetitions").segment(recording)
    return Done(person, exercise, source, Observed(motion_of(recording)), found)


def turned(one: Done, seed: int) -> Done:
    """The same set with its sensor put on in any other way."""
    motion, turn = one.observed.motion, Rotation.random(random_state=seed).as_matrix()
    return one._replace(
        observed=Observed(replace(motion, acc=motion.acc @ turn, gyr=motion.gyr @ turn))
    )


def by_example(data: Path, aside: bool) -> Iterator[list[object]]:
    """Each set goes with the person's other set of its exercise, and half with each wrong one."""
    for name in ("ulift", "cara"):
        people = defaultdict(lambda: defaultdict(list))
        for case in cases_of(data / name, aside):
            one = done(case.subject, case.exercise, case.name, read(case.path))
            people[case.subject][case.exercise].append(one)
        for is_turned in (False, True):
            right, wrong = [], []
            for own in people.values():
                pairs = [sets[:2] for sets in own.values() if sets[1:]]
                for number, (pair, visit) in enumerate(product(pairs, (0, 1))):
                    one = turned(pair[visit], number) if is_turned else pair[visit]
                    for other in pairs if not visit else [pair]:
                        verdict = _verdict(one, other[1 - visit].example)
                        (right if other is pair else wrong).append(verdict)
            worn = "Any way" if is_turned else "As it was"
            yield [f"`{name}`", worn, len(right), *verdicts(right), len(wrong), *verdicts(wrong)]


def _verdict(one: Done, example: KnownExercise) -> bool | None:
    """The verdict, without the cost of saying what a wrong set looks like."""
    fit = best_reading(one.observed, one.found, example).fit
    if fit and fit.rules_out and len(one.found.spans) >= LEAST_TO_REFUSE:
        return False
    return True if fit and fit.distance <= 1 else None


def session_sets(folder: Path, aside: bool) -> Iterator[Done]:
    cases = {case.name: case for case in cases_of(folder, aside)}
    with (folder / "sets.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["recording"] in cases]
    for row in rows:
        case, first_s = cases[row["recording"]], max(float(row["start_s"]) - SPARE_S, 0)
        sensors = []
        for sensor in recording_at(case.path).sensors:
            kept = (sensor.time_s >= first_s) & (sensor.time_s <= float(row["end_s"]) + SPARE_S)
            time_s = sensor.time_s[kept] - sensor.time_s[kept][0]
            sensors.append(replace(sensor, time_s=time_s, values=sensor.values[kept]))
        yield done(case.subject, row["exercise"], case.name, Recording(tuple(sensors)))


def naming(data: Path, aside: bool) -> Iterator[list[object]]:
    """Each set is named from one example of each exercise, from another session of that person."""
    sets, names, left_out = list(session_sets(data / "exermote", aside)), [], []
    rng = np.random.default_rng(0)
    for one in sets:
        theirs = [x for x in sets if x.person == one.person and x.source != one.source]
        plan = {x.exercise: x for x in (theirs[i] for i in rng.permutation(len(theirs)))}
        if one.exercise in plan:
            examples = [x.example for x in plan.values()]
            named = name_set(one.observed, one.found, examples).exercise
            names.append(named and named.code == one.exercise)
            others = [x for x in examples if x.code != one.exercise]
            left_out.append(name_set(one.observed, one.found, others).exercise is None)
    yield [len(names), *verdicts(names), f"{100 * np.mean(left_out):.0f}"]


def _with_simulated_examples(exercise: KnownExercise) -> KnownExercise:
    bout = replace(usual_bout(exercise.description), repetitions=4)
    for seed in range(1, 9):
        recording = simulate_exercise(exercise.description, bout, seed=seed).recording
        exercise = with_example(exercise, recording)
    return exercise


def speed() -> Iterator[list[object]]:
    """A simulated minute of heel slides. The first run, which fits the movements, is left out."""
    exercise = known_exercise("heel-slide")
    bout = replace(usual_bout(exercise.description), repetitions=8)
    recording = simulate_exercise(exercise.description, bout).recording
    codes = (EXTENSION, "straight-leg-raise", SQUAT, "bridge")
    plan = [_with_simulated_examples(known_exercise(code)) for code in codes]
    ways = {
        "No exercise named": {},
        "Its movement": {"expected": exercise},
        "With 4 others in the plan, and 8 examples of each": {
            "expected": _with_simulated_examples(exercise),
            "others": plan,
        },
        "A mismatch, which is then named": {"expected": known_exercise("L.BS.002")},
    }

    def afresh(given: dict[str, Any]) -> None:
        distance_to_example.cache_clear()
        analyse(replace(recording), **given)  # a copy, so that nothing is remembered

    taken = {
        name: median(timeit.repeat(partial(afresh, given), "", time.process_time, 15, 1))
        for name, given in ways.items()
    }
    for name, seconds in taken.items():
        per_minute_ms = 60_000 * seconds / recording.duration_s
        yield [name, f"{per_minute_ms:.0f}", f"{seconds / taken['No exercise named']:.1f}"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds the public sets")
    parser.add_argument("--tuning", action="store_true", help="leave out the people set aside")
    options = parser.parse_args()
    for people, aside in (("tuning", False), ("set aside", True))[: 2 - options.tuning]:
        header = ["Sent", "Set", "Sets", *VERDICTS, "Exact", "Within one"]
        print_table(f"By movement, {people}, %", header, by_movement(options.data, aside))
        header = ["Set", "Worn", "Right sets", *VERDICTS, "Wrong sets", *VERDICTS]
        print_table(f"By one example, {people}, %", header, by_example(options.data, aside))
        header = ["Sets", "Right", "Unnamed", "Wrong", "Unnamed if not in the plan"]
        print_table(f"Naming `exermote`, {people}, %", header, naming(options.data, aside))
    print_table("Time", ["Known", "ms a minute", "Ratio"], speed())
