"""Fine-tune the shipped phase network, first for a group of exercises and then for each one."""

import copy
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import fields
from itertools import islice
from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.datasets.recordings import LabelledRecording, by_exercise
from ml.fitting.memory import DiskCache, disk_cache
from ml.fitting.run import MOST_POINTS, Run, Stage
from ml.kinematics.sides import join_sides
from ml.segmenters.phase.model import shipped
from ml.segmenters.phase.network import Network
from ml.segmenters.phase.rhythm import rhythm_of
from ml.segmenters.phase.training.examples import Example, batches, example
from ml.segmenters.phase.training.learner import Learner
from ml.segmenters.phase.training.targets import augmented, targets_of
from ml.segmenters.phase.untrained import cycles_in
from ml.segmenters.units import LEAST_CASES, layout_of, regrouped, unit_of
from ml.signals.motion import RATE_HZ, Motion, motion_of


class Schedule(NamedTuple):
    rate: float
    epochs: float
    least_steps: int
    most_steps: int


GROUP, EXERCISE = Schedule(2e-3, 16, 30, 600), Schedule(4e-4, 6, 8, 30)
GROUP_SHARE = 0.65  # of a group's time
BATCH_S = 256
STEPS_A_ROUND = 125  # then the targets are made again, since they improve with the network
RECORDINGS_A_ROUND = 250
PIECES_A_SIMULATED = 7  # the simulated examples keep it from forgetting
LONGEST_S = 1200  # a longer recording is no single set
SURVEYED = 16  # recordings of an exercise that show how its cycles relate to its repetitions
STEPS_AVERAGED = 10  # in a point of the loss curve


class Profile(NamedTuple):
    """How the shipped counter's cycles relate to an exercise's labelled repetitions."""

    kind: str
    unit: float  # cycles a repetition, after any joining of sides
    one_side_a_cycle: bool
    places: tuple[str, ...]  # the commonest layout of sensors


def fine_tune(
    run: Run, dataset: Sequence[LabelledRecording]
) -> Iterator[tuple[str, Profile, Network, Network]]:
    """Yield each exercise with its profile, its group's network and its own network."""
    with disk_cache() as cache:
        with run.part(0.15):
            seconds = _cache_motion(run, cache, dataset)
            own = by_exercise(list(seconds))
            profiles = {code: _profile(run, cache, some) for code, some in own.items()}
        tuner = _Tuner(run, cache, seconds, profiles)
        # The network handles any tempo, so exercises are grouped by where the sensors are worn.
        layouts = dict.fromkeys(profile.places for profile in profiles.values())
        grouped = [[code for code in own if profiles[code].places == one] for one in layouts]
        for number, codes in enumerate(grouped):
            with run.part(len(codes) / sum(map(len, grouped[number:]))):
                with run.part(GROUP_SHARE):
                    stage = Stage("compact", number + 1, codes)
                    together = [labelled for code in codes for labelled in own[code]]
                    shared = tuner.tune(shipped().network, stage, together, GROUP)
                for done, code in enumerate(codes):
                    with run.part(1 / (len(codes) - done)):
                        stage = Stage("compact", number + 1, [code], fine_tuning=True)
                        tuned = tuner.tune(shared, stage, own[code], EXERCISE)
                    yield code, profiles[code], shared, tuned


def _cache_motion(
    run: Run, cache: DiskCache, dataset: Sequence[LabelledRecording]
) -> dict[LabelledRecording, float]:
    """Cache each recording's motion, and return its length in seconds."""
    seconds = {}
    for number, labelled in enumerate(dataset):
        motion = motion_of(labelled.read())
        if len(motion) <= LONGEST_S * RATE_HZ:
            cache.put(
                labelled, {f.name: np.asarray(getattr(motion, f.name)) for f in fields(motion)}
            )
            seconds[labelled] = len(motion) / RATE_HZ
        run.report(number / len(dataset))
    return seconds


def _motion(cache: DiskCache, labelled: LabelledRecording) -> Motion:
    arrays = cache.get(labelled)
    return Motion(tuple(arrays.pop("places").tolist()), **arrays)


def _profile(run: Run, cache: DiskCache, dataset: Sequence[LabelledRecording]) -> Profile:
    surveyed = [dataset[i] for i in run.rng.permutation(len(dataset))[:SURVEYED]]
    found, joined, places = [], [], Counter[tuple[str, ...]]()
    for labelled in surveyed:
        motion = _motion(cache, labelled)
        cycles = cycles_in(motion, shipped().network)[0]
        found.append(len(join_sides(cycles, motion, labelled.kind == "alternated").spans))
        joined.append(found[-1] < len(cycles))
        places[tuple(layout_of(motion.places))] += 1
        run.report(0)
        if run.seconds_left <= 0 and len(found) >= LEAST_CASES:
            break
    counts = [labelled.count for labelled in surveyed[: len(found)]]
    unit = 1.0 if dataset[0].kind == "hold" else unit_of(found, counts)
    return Profile(dataset[0].kind, unit, bool(np.mean(joined) > 0.5), places.most_common(1)[0][0])


class _Tuner(NamedTuple):
    run: Run
    cache: DiskCache
    seconds: dict[LabelledRecording, float]
    profiles: dict[str, Profile]

    def tune(
        self, start: Network, stage: Stage, dataset: list[LabelledRecording], schedule: Schedule
    ) -> Network:
        """Return a trained copy. If time is short, the same schedule runs in fewer steps."""
        run = self.run
        planned = schedule.epochs * sum(self.seconds[labelled] for labelled in dataset) / BATCH_S
        steps = round(np.clip(planned, schedule.least_steps, schedule.most_steps))
        learner = Learner(copy.deepcopy(start), run.device, weight_decay=0)
        seconds, step, losses = max(run.seconds_left, 1e-9), 0, []
        run.begin(stage)
        while step < steps and run.seconds_left > 0:
            coming = min(STEPS_A_ROUND, steps - step)
            examples = self._label_frames(
                learner.on_cpu(), dataset, min(RECORDINGS_A_ROUND, 4 * coming)
            )
            if not examples:
                break
            for batch in islice(batches(self._pieces(examples), BATCH_S), coming):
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

    def _label_frames(
        self, network: Network, dataset: Sequence[LabelledRecording], most: int
    ) -> list[tuple[LabelledRecording, Array]]:
        """Make frame-by-frame targets for some recordings, from their marks or counts."""
        examples, until_left_s = [], self.run.seconds_left * 0.7
        for index in self.run.rng.permutation(len(dataset))[:most]:
            labelled = dataset[index]
            _, unit, one_side_a_cycle, _ = self.profiles[labelled.exercise]
            marks = regrouped(regrouped(labelled.marks, 1 / unit), 0.5 if one_side_a_cycle else 1)
            cycles = round(labelled.count * unit) * (1 + one_side_a_cycle)
            targets = targets_of(rhythm_of(_motion(self.cache, labelled), network), cycles, marks)
            if targets is not None:
                examples.append((labelled, targets))
            self.run.report(0)
            if self.run.seconds_left < until_left_s:
                break
        return examples

    def _pieces(self, examples: list[tuple[LabelledRecording, Array]]) -> Iterator[Example]:
        rng = self.run.rng
        while True:
            for index in rng.integers(len(examples), size=PIECES_A_SIMULATED):
                labelled, targets = examples[index]
                yield augmented(_motion(self.cache, labelled), targets, rng)
            yield example(rng)
