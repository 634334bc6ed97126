"""`compact`: the shipped counter, taught further by group and then by exercise."""

import copy
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from ml.models.card import Entry
from ml.segmentation.model import shipped
from ml.segmentation.network import Network
from ml.segmentation.rhythm import rhythm_of
from ml.segmentation.sides import join_sides
from ml.segmentation.units import LEAST_CASES, layout_of, regrouped, unit_of
from ml.segmentation.untrained import cycles_in
from ml.signals.motion import RATE_HZ, Motion, motion_of
from ml.signals.recording import Array
from ml.training import groups
from ml.training.courses import course_of, varied
from ml.training.examples import Example, batches, example
from ml.training.learner import Learner
from ml.training.lessons import Lesson, Shelf, by_exercise, shelf
from ml.training.run import MOST_POINTS, Run, Stage


class Schedule(NamedTuple):
    rate: float
    epochs: float
    least_steps: int
    most_steps: int


GROUP, EXERCISE = Schedule(2e-3, 16, 30, 600), Schedule(4e-4, 6, 8, 30)
GROUP_SHARE = 0.65  # of a group's time
BATCH_S = 256
STEPS_A_ROUND = 125  # between placings of the counts, which get better as the network does
LESSONS_A_ROUND = 250
PIECES_AT_ONCE, SIMULATED_AT_ONCE = 42, 6  # the simulated ones keep it from forgetting
LONGEST_S = 1200  # a longer recording is no single set
SURVEYED = 16  # lessons of an exercise that show how its cycles relate to its repetitions
STEPS_AVERAGED = 10  # in a point of the loss curve


class Habits(NamedTuple):
    """How the shipped counter sees an exercise."""

    unit: float  # cycles a repetition, after any joining of sides
    one_side_a_cycle: bool
    places: tuple[str, ...]


def train_compact(run: Run, lessons: Sequence[Lesson]) -> Iterator[tuple[str, Entry, Entry]]:
    """Each exercise, with an entry for its group's network and one for its own."""
    with shelf() as kept:
        with run.part(0.15):
            seconds = _shelved(run, kept, lessons)
            own = by_exercise(list(seconds))
            habits = {code: _habits(run, kept, some) for code, some in own.items()}
        teacher = _Teacher(run, kept, seconds, habits)
        # The network takes any tempo, so exercises are grouped by where the sensors are worn.
        grouped = groups.alike({code: habit.places for code, habit in habits.items()})
        for number, codes in enumerate(grouped):
            with run.part(len(codes) / sum(map(len, grouped[number:]))):
                with run.part(GROUP_SHARE):
                    stage, together = Stage("compact", number + 1, codes), [own[c] for c in codes]
                    shared = teacher.taught(shipped().network, stage, together, GROUP)
                for done, code in enumerate(codes):
                    with run.part(1 / (len(codes) - done)):
                        stage = Stage("compact", number + 1, [code], fine_tuning=True)
                        tuned = teacher.taught(shared, stage, [own[code]], EXERCISE)
                    entry = Entry(
                        method="compact",
                        kind=own[code][0].kind,
                        file=run.keep(tuned),
                        weights=sum(weights.numel() for weights in tuned.parameters()),
                        cycles_a_repetition=habits[code].unit,
                        layout=list(habits[code].places),
                    )
                    yield code, replace(entry, file=run.keep(shared)), entry


def _shelved(run: Run, kept: Shelf, lessons: Sequence[Lesson]) -> dict[Lesson, float]:
    """Put each lesson's motion on the shelf, and return its length in seconds."""
    seconds = {}
    for number, lesson in enumerate(lessons):
        motion = motion_of(lesson.read())
        if len(motion) <= LONGEST_S * RATE_HZ:
            kept.put(lesson, {f.name: np.asarray(getattr(motion, f.name)) for f in fields(motion)})
            seconds[lesson] = len(motion) / RATE_HZ
        run.report(number / len(lessons))
    return seconds


def _motion(kept: Shelf, lesson: Lesson) -> Motion:
    arrays = kept.get(lesson)
    return Motion(tuple(arrays.pop("places").tolist()), **arrays)


def _habits(run: Run, kept: Shelf, lessons: Sequence[Lesson]) -> Habits:
    surveyed = [lessons[i] for i in run.rng.permutation(len(lessons))[:SURVEYED]]
    found, joined, places = [], [], Counter[tuple[str, ...]]()
    for lesson in surveyed:
        motion = _motion(kept, lesson)
        cycles = cycles_in(motion, shipped().network)[0]
        found.append(len(join_sides(cycles, motion, lesson.kind == "alternated").spans))
        joined.append(found[-1] < len(cycles))
        places[tuple(layout_of(motion.places))] += 1
        run.report(0)
        if run.seconds_left <= 0 and len(found) >= LEAST_CASES:
            break
    counts = [lesson.count for lesson in surveyed[: len(found)]]
    unit = 1.0 if lessons[0].kind == "hold" else unit_of(found, counts)
    return Habits(unit, bool(np.mean(joined) > 0.5), places.most_common(1)[0][0])


class _Teacher(NamedTuple):
    run: Run
    kept: Shelf
    seconds: dict[Lesson, float]
    habits: dict[str, Habits]

    def taught(
        self, start: Network, stage: Stage, exercises: list[list[Lesson]], schedule: Schedule
    ) -> Network:
        """A copy that has learned. Short of time, the same schedule is run in fewer steps."""
        run, lessons = self.run, [lesson for own in exercises for lesson in own]
        planned = schedule.epochs * sum(self.seconds[lesson] for lesson in lessons) / BATCH_S
        steps = round(np.clip(planned, schedule.least_steps, schedule.most_steps))
        learner = Learner(copy.deepcopy(start), run.device, weight_decay=0)
        seconds, step, losses = max(run.seconds_left, 1e-9), 0, []
        run.begin(stage)
        while step < steps and run.seconds_left > 0:
            coming = min(STEPS_A_ROUND, steps - step)
            courses = self._courses(learner.on_cpu(), lessons, min(LESSONS_A_ROUND, 4 * coming))
            if not courses:
                break
            for batch in islice(self._stream(courses), coming):
                step += 1
                done = max(step / (steps + 1), 1 - run.seconds_left / seconds)
                if done >= 1:
                    break
                rate = schedule.rate * min(step / 10, 1, (1 - done) / 0.8)
                losses.append(sum(learner.step(batch, rate)))
                if step % (steps // MOST_POINTS + 1) == 0:
                    stage.note(step, float(np.mean(losses[-STEPS_AVERAGED:])))
                run.report(done)
        return learner.on_cpu()

    def _courses(
        self, network: Network, lessons: Sequence[Lesson], most: int
    ) -> list[tuple[Lesson, Array]]:
        courses, until_left_s = [], self.run.seconds_left * 0.7
        for index in self.run.rng.permutation(len(lessons))[:most]:
            lesson = lessons[index]
            unit, one_side_a_cycle, _ = self.habits[lesson.exercise]
            marks = regrouped(regrouped(lesson.marks, 1 / unit), 0.5 if one_side_a_cycle else 1)
            cycles = round(lesson.count * unit) * (1 + one_side_a_cycle)
            course = course_of(rhythm_of(_motion(self.kept, lesson), network), cycles, marks)
            if course is not None:
                courses.append((lesson, course))
            self.run.report(0)
            if self.run.seconds_left < until_left_s:
                break
        return courses

    def _stream(self, courses: list[tuple[Lesson, Array]]) -> Iterator[Example]:
        rng = self.run.rng
        while True:
            drawn = (courses[i] for i in rng.integers(len(courses), size=PIECES_AT_ONCE))
            pieces = [varied(_motion(self.kept, lesson), course, rng) for lesson, course in drawn]
            yield from batches(
                pieces + [example(rng) for _ in range(SIMULATED_AT_ONCE)], rng, BATCH_S
            )
