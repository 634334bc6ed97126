"""Simulate whole recordings: described ones for the demo and tests, random ones for training."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ml.core.recording import Array, Recording
from ml.movements.body import PLACES, POSE_SIZE, RIGHT_LIMBS, mirrored
from ml.simulation.daily_life import DailyLife
from ml.simulation.device import SensorSetup, Simulated, record
from ml.simulation.movements import (
    NAMED,
    STANDING,
    Cycle,
    alternating,
    jumping_jack,
    log_uniform,
    out_and_back,
    random_movement,
)
from ml.simulation.timeline import FREEDOM, Bout, Timeline

UPPER_BODY = ("left_wrist", "right_wrist", "trunk")
LOWER_BODY = ("left_ankle", "right_ankle", "trunk")
SHORT_S = 10
LONGEST_EXERCISE_S = 150  # keeps a training example inside one window of the network


def simulate(
    name: str = "curl",
    *bouts: Bout,
    wearing: SensorSetup = SensorSetup(),  # noqa: B008 - frozen
    alternated: bool = False,
    right_side: float = 1.0,
    untidy: bool = False,
    seed: int = 0,
) -> Simulated:
    """A named movement, in bouts with breaks between them.

    `right_side` scales the right limbs' range. `untidy` adds setting up and walking off.
    """
    rng = np.random.default_rng(seed)
    posture, target = NAMED[name]
    if alternated:
        movement = alternating(out_and_back(target), right_side)
    else:
        movement = out_and_back(target * np.where(RIGHT_LIMBS, right_side, 1))
    timeline = Timeline(rng, posture)
    if untidy:
        timeline.stray(rng.uniform(3, 6), 0.7)
        timeline.move_to(posture, 1.5)
    timeline.rest(rng.uniform(1.5, 2.5))
    for number, bout in enumerate(bouts or (Bout(),)):
        timeline.rest(rng.uniform(6, 12) if number else 0)
        timeline.repeat(movement, bout)
    timeline.rest(rng.uniform(1.5, 2.5))
    if untidy:
        timeline.stray(2, 0.8)
        DailyLife(timeline).walk(rng.uniform(3, 6), "walking")
    return record(timeline, wearing, rng)


def random_scene(rng: Generator) -> tuple[Timeline, SensorSetup]:
    """Make a random scene: some exercise or none, among the other things that people do."""
    wearing = _random_wearing(rng)
    place = wearing.places[0]
    movement, bout = random_movement(rng, place), _random_manner(rng)
    if -movement.targets[:, 2].min() > 0.15 and bout.moving_s < 3.5 and rng.random() < 0.4:
        bout = replace(bout, wobble=rng.uniform(0.2, 1))  # a lunge, changing legs
    other_place = place.replace("left", "right")
    if other_place != place and other_place in wearing.places and rng.random() < 0.4:
        movement = _one_sided(movement, rng)
        bout = replace(bout, moving_s=bout.moving_s * 1.8, wobble=0)
    movement, bout = _within_reach(movement, bout)
    posture = rng.normal(size=POSE_SIZE) * FREEDOM * rng.uniform(0.3, 1.3)
    posture[4] += rng.choice([0, np.pi / 2], p=[0.8, 0.2])  # lying down
    if movement.alternated:
        posture = (posture + mirrored(posture)) / 2
    mess = rng.choice([0, 0.5, 1], p=[0.35, 0.25, 0.4])
    if bout.repetitions < 3 and rng.random() < 0.8:
        mess = 0  # among other movements, nobody could tell which one was the exercise
    timeline = Timeline(rng, posture + (mess > 0) * rng.normal(size=POSE_SIZE) * FREEDOM)
    if rng.random() < 0.1:
        _no_exercise(timeline, mess)
    else:
        _exercise(timeline, movement, bout, posture, mess, place)
    return timeline, _swaying(wearing, movement, rng)


def prescribed_scene(rng: Generator) -> tuple[Timeline, SensorSetup]:
    """Make a set that starts in position, often has holds, and may change its tempo as it goes."""
    wearing = _random_wearing(rng)
    movement = random_movement(rng, wearing.places[0])
    bout = replace(
        _random_manner(rng),
        moving_s=log_uniform(rng, 1.3, 6),
        hold_s=log_uniform(rng, 0.7, 12) * (rng.random() < 0.7),
        pause_s=log_uniform(rng, 0.2, 4),
    )
    movement, bout = _within_reach(movement, bout)
    timeline = Timeline(rng, rng.normal(size=POSE_SIZE) * FREEDOM * rng.uniform(0.3, 1.3))
    if rng.random() < 0.4:
        timeline.stray(log_uniform(rng, 0.5, 5), log_uniform(rng, 0.01, 0.08))
    timeline.rest(log_uniform(rng, 0.3, 10))
    for number in range(rng.integers(1, 5)):
        this = _varied(rng, bout, movement) if number else bout
        timeline.repeat(movement, replace(this, repetitions=int(rng.integers(1, 5)), fade=0))
        timeline.rest(this.pause_s if rng.random() < 0.75 else log_uniform(rng, 3, 25))
    return timeline, _swaying(wearing, movement, rng)


def walking_scene(rng: Generator) -> tuple[Timeline, SensorSetup]:
    """Make a short walk, jog or flight of stairs, for one sensor."""
    wearing, timeline = _one_sensor(rng), Timeline(rng, STANDING)
    DailyLife(timeline, wearing.places[0]).walk(SHORT_S)
    return timeline, replace(wearing, sway_deg=log_uniform(rng, 0.2, 3))


def brisk_scene(rng: Generator) -> tuple[Timeline, SensorSetup]:
    """Make a short stretch of exercise for one sensor, often as quick as steps are."""
    wearing, posture = _one_sensor(rng), rng.normal(size=POSE_SIZE) * FREEDOM
    bout = min((_random_manner(rng) for _ in range(2)), key=lambda one: one.moving_s)
    movement, bout = _within_reach(random_movement(rng, wearing.places[0]), bout)
    if rng.random() < 0.12:
        movement, posture = jumping_jack(rng), posture * 0.2
        bout = Bout(1, log_uniform(rng, 0.6, 1.3), pause_s=0, jitter=log_uniform(rng, 0.02, 0.1))
        wearing = replace(wearing, places=("left_wrist",))
    timeline, cycle_s = Timeline(rng, posture), bout.moving_s + bout.hold_s + bout.pause_s
    timeline.repeat(movement, replace(bout, repetitions=1 + int(SHORT_S / cycle_s)))
    return timeline, _swaying(wearing, movement, rng)


def _one_sensor(rng: Generator) -> SensorSetup:
    usual = ["left_wrist"] * 10 + ["left_thigh"] * 5 + ["waist"] * 3 + ["left_upper_arm", "trunk"]
    return replace(_random_wearing(rng), places=(str(rng.choice(usual + list(PLACES))),))


def random_recording(
    rng: Generator, scene: Callable[[Generator], tuple[Timeline, SensorSetup]] = random_scene
) -> tuple[Simulated, Timeline]:
    """Record a random scene, at times with lost samples or with no accelerometer."""
    timeline, wearing = scene(rng)
    simulated = record(timeline, wearing, rng)
    return replace(simulated, recording=_as_devices_send_it(simulated.recording, rng)), timeline


def _as_devices_send_it(recording: Recording, rng: Generator) -> Recording:
    sensors = recording.sensors
    if rng.random() < 0.02 and any(sensor.kind == "gyr" for sensor in sensors):
        sensors = tuple(sensor for sensor in sensors if sensor.kind == "gyr")
    if rng.random() < 0.12:  # lost packets
        length = len(sensors[0].time_s)
        kept = np.repeat(rng.random(length) > rng.uniform(0, 0.3), rng.integers(1, 5))[:length]
        kept[[0, -1]] = True
        sensors = tuple(replace(s, time_s=s.time_s[kept], values=s.values[kept]) for s in sensors)
    return replace(recording, sensors=sensors)


def _swaying(wearing: SensorSetup, movement: Cycle, rng: Generator) -> SensorSetup:
    turned_deg = np.degrees(np.linalg.norm(movement.size[3:]))
    return replace(
        wearing,
        sway_deg=log_uniform(rng, 0.2, 2) + turned_deg * log_uniform(rng, 0.003, 0.07),
        unsteady_deg=log_uniform(rng, 0.02, 0.6) + turned_deg * log_uniform(rng, 0.0005, 0.015),
    )


def _random_wearing(rng: Generator) -> SensorSetup:
    layout = rng.choice(["one", "pair", "any"], p=[0.66, 0.17, 0.17])
    if layout == "one":
        places: tuple[str, ...] = (str(rng.choice(["left_wrist"] * 5 + list(PLACES))),)
    elif layout == "pair":
        places = (UPPER_BODY, LOWER_BODY)[rng.integers(2)][: rng.integers(2, 4)]
    else:
        places = tuple(str(p) for p in rng.permutation(list(PLACES))[: rng.integers(2, 5)])
    return SensorSetup(
        places,
        rate_hz=float(rng.choice([32, 16, 10.7], p=[0.84, 0.08, 0.08])),
        gyroscope=rng.random() < 0.7,
        noise=log_uniform(rng, 0.008, 0.2),
        jostle=log_uniform(rng, 0.03, 0.8),
        tremor_deg=log_uniform(rng, 0.05, 1.2) * (rng.random() < 0.3),
        tremor_hz=rng.uniform(4, 10),
    )


def _random_manner(rng: Generator) -> Bout:
    tempos = [(0.55, 1.1), (1, 2.4), (2, 5), (4, 10), (8, 28)]
    moving_s = log_uniform(rng, *tempos[rng.choice(5, p=[0.14, 0.43, 0.3, 0.09, 0.04])])
    brisk = moving_s < 1.8
    hold_s = min(moving_s * log_uniform(rng, 0.08, 3), 20)
    pause_s = min(moving_s * log_uniform(rng, 0.05, 1.8), 8)
    return Bout(
        repetitions=int(log_uniform(rng, 3, 32)) if rng.random() < 0.92 else rng.choice([1, 2]),
        moving_s=moving_s,
        hold_s=min(hold_s, 30 - moving_s) * (rng.random() < (0.17 if brisk else 0.35)),
        pause_s=pause_s * (rng.random() < (0.35 if brisk else 0.6)),
        jitter=log_uniform(rng, 0.02, 0.24),
        fade=rng.uniform(-0.2, 0.45) * (rng.random() < 0.4),
        slowing=rng.uniform(-0.25, 0.9) * (rng.random() < 0.4),
        wobble=rng.uniform(0, 0.25) * (rng.random() < 0.15),
    )


def _one_sided(movement: Cycle, rng: Generator) -> Cycle:
    """The movement with the left limbs alone and then with the right."""
    keep = np.where(RIGHT_LIMBS, 0.1, 1)
    left = replace(movement, targets=movement.targets * keep, curves=movement.curves * keep)
    return alternating(replace(left, flowing=False), rng.uniform(0.55, 1.3))


def _within_reach(movement: Cycle, bout: Bout) -> tuple[Cycle, Bout]:
    """Slow down or shrink a movement that no body could do."""
    moving_s = max(bout.moving_s, 0.26 * len(movement.shares))
    stroke_s = moving_s / len(movement.shares)
    travel = min(1, 2.8 * stroke_s**2 / (np.linalg.norm(movement.size[:3]) + 1e-9))
    turn = min(1, 5.5 * stroke_s / (movement.size[3:].max() + 1e-9))
    scale = np.r_[np.full(3, travel), np.full(POSE_SIZE - 3, turn)]
    scaled = replace(movement, targets=movement.targets * scale, curves=movement.curves * scale)
    if movement.flowing:
        bout = replace(bout, hold_s=0, pause_s=0)
    return scaled, replace(bout, moving_s=moving_s)


def _no_exercise(timeline: Timeline, mess: float) -> None:
    rng = timeline.rng
    timeline.rest(log_uniform(rng, 1, 20))
    for _ in range(rng.integers(4) if mess else 0):
        _interlude(timeline, 1)
    for _ in range(rng.integers(4) if mess else 0):
        timeline.gesture()
        timeline.rest(log_uniform(rng, 0.3, 6))
    if mess and rng.random() < 0.6:
        (DailyLife(timeline).walk if rng.random() < 0.4 else timeline.fidget)(
            log_uniform(rng, 4, 30)
        )
        _interlude(timeline, 0.5)
    timeline.rest(log_uniform(rng, 0.3, 16))


def _exercise(
    timeline: Timeline, movement: Cycle, bout: Bout, posture: Array, mess: float, place: str
) -> None:
    rng = timeline.rng
    cycle_s = bout.moving_s + bout.hold_s + bout.pause_s
    bouts = 1 if bout.repetitions < 3 else int(rng.choice([1, 2, 3, 4], p=[0.55, 0.2, 0.2, 0.05]))
    most = max(1, int(rng.uniform(0.3, 1) * LONGEST_EXERCISE_S / cycle_s / bouts))
    first = replace(bout, repetitions=min(max(3, bout.repetitions) * 2 // (bouts + 1), most))
    first = replace(first, repetitions=min(max(first.repetitions, 2), bout.repetitions))
    # Another rhythm stays short of the exercise, or nothing would tell which is which.
    exercise_s = first.repetitions * bouts * min(cycle_s, 2.5)
    others = (rng.random(bouts + 1) < mess * np.r_[0.15, [0.4] * (bouts - 1), 0.2]) & (
        exercise_s > 6
    )
    trimmed = rng.random(2) < (0.25 if mess else 0.6)  # it starts, or stops, with the exercise
    if trimmed[0]:
        timeline.first_pose = timeline.pose = posture
        timeline.rest(rng.uniform(0, 1.2) * (rng.random() < 0.5))
    usual = rng.integers(bouts) * (rng.random() < 0.5)
    for number in range(bouts):
        this = first if number == usual else _varied(rng, first, movement)
        if number or not trimmed[0]:
            _interlude(timeline, mess)
            if others[number]:
                _other_rhythm(timeline, place, exercise_s / (bouts if number else 3))
            if mess:
                _take_position(timeline, movement, posture, this)
        timeline.repeat(movement, this)
        if rng.random() < 0.08 and this.repetitions > 2:
            timeline.rest(this.pause_s)
            timeline.fail(movement, this)
    if trimmed[1]:
        timeline.rest(rng.uniform(0, 1.2) * (rng.random() < 0.5))
        return
    if mess and rng.random() < 0.85:
        timeline.rest(log_uniform(rng, 0.05, 2))
        away = timeline.pose + rng.normal(size=POSE_SIZE) * FREEDOM * rng.uniform(0.3, 1.3)
        timeline.move_to(away, rng.uniform(0.6, 2.2))
    if others[-1]:
        _other_rhythm(timeline, place, exercise_s / 3)
    _interlude(timeline, mess)


def _varied(rng: Generator, bout: Bout, movement: Cycle) -> Bout:
    """Vary a bout: fewer repetitions, and at times faster, smaller or without the hold."""
    bout = replace(bout, repetitions=max(1, round(bout.repetitions * rng.uniform(0.3, 1.2))))
    if rng.random() < 0.45:
        return bout
    return replace(
        bout,
        moving_s=max(bout.moving_s * log_uniform(rng, 0.55, 1.4), 0.3 * len(movement.shares)),
        hold_s=bout.hold_s * rng.choice([0, 1, 1]),
        pause_s=bout.pause_s * log_uniform(rng, 0.3, 1.3),
        size=log_uniform(rng, 0.2, 1.2) if rng.random() < 0.6 else 1,
    )


def _take_position(timeline: Timeline, movement: Cycle, posture: Array, bout: Bout) -> None:
    rng = timeline.rng
    posture = posture + rng.normal(size=POSE_SIZE) * FREEDOM * log_uniform(rng, 0.01, 0.4)
    if rng.random() < 0.2:  # the weight is picked up at the far end of the movement
        timeline.move_to(posture + movement.targets[movement.turn - 1], rng.uniform(0.7, 2))
        timeline.rest(log_uniform(rng, 0.1, 3))
        timeline.move_to(posture, bout.moving_s * rng.uniform(0.4, 0.7))
    else:
        timeline.move_to(posture, rng.uniform(0.6, 2.5))
    if rng.random() < 0.3:
        timeline.stray(log_uniform(rng, 0.5, 4), 0.1)
    timeline.rest(log_uniform(rng, 0.05, 4))


def _interlude(timeline: Timeline, mess: float) -> None:
    """Add some time that is not the exercise."""
    rng = timeline.rng
    if rng.random() >= mess:
        timeline.rest(log_uniform(rng, 0.3, 14))
        return
    for _ in range(rng.integers(1, 4)):
        what = rng.choice(["stray", "rest", "gesture", "fidget"], p=[0.44, 0.28, 0.14, 0.14])
        if what == "rest":
            timeline.rest(log_uniform(rng, 0.5, 12))
        elif what == "fidget":
            timeline.fidget(log_uniform(rng, 2, 18))
        elif what == "gesture":
            timeline.gesture()
        else:
            timeline.stray(log_uniform(rng, 1, 9), log_uniform(rng, 0.1, 1.8))


def _other_rhythm(timeline: Timeline, place: str, most_s: float) -> None:
    rng = timeline.rng
    seconds = min(most_s, 16) * rng.uniform(0.3, 0.9)
    if rng.random() < 0.55:
        DailyLife(timeline, place).walk(
            seconds * rng.uniform(1, 1.8)
        )  # a gait is known by its steps
    else:
        cycle_s = log_uniform(rng, 0.4, 2)
        other = Bout(max(2, int(seconds / cycle_s)), cycle_s, pause_s=0, jitter=0.2)
        timeline.repeat(*_within_reach(random_movement(rng, place), other), counts=False)
    timeline.stray(rng.uniform(0.3, 2), 0.5)
