"""Make up whole recordings to train on: sets among daily life, and daily life alone."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ml.core.recording import Recording
from ml.movements.body import PLACES, POSE_SIZE, track
from ml.simulation.daily_life import LYING, ON_A_CHAIR, DailyLife
from ml.simulation.device import SensorSetup, Simulated, record
from ml.simulation.movements import STANDING, jumping_jack, log_uniform, random_movement, scaled
from ml.simulation.oscillations import breath, oscillation, sway
from ml.simulation.random_sets import (
    Exercise,
    do_set,
    feasible,
    random_exercise,
    random_manner,
    take_position,
    varied,
)
from ml.simulation.scenes import LOWER_BODY, UPPER_BODY
from ml.simulation.timeline import FREEDOM, Bout, Marks, Timeline

Scene = tuple[Timeline, SensorSetup]

SHORT_S = 10
# Of the scenes. Sets among other movements are the hardest, and so the most.
SHARES = {"set": 0.68, "none": 0.16, "prescribed": 0.08, "laboured": 0.05, "small": 0.03}
SMALL_DEG = (1.5, 9.0)  # the range of a very weak or painful limb
MOST_SWAY_DEG = 2.4  # of breathing and rocking, from end to end
HURRIED_SHARE, MOST_HURRY = 0.35, 1.8  # of the recordings, and how many times faster they play
QUICKEST_S = 0.5  # a little under the shortest repetition that is counted
PLAIN_DEG = 15  # a smaller exercise gets less noise, or nobody could see it


def random_scene(rng: Generator, library: Sequence[Exercise] = ()) -> Scene:
    """Make a scene of one exercise or none, among the other things that people do."""
    kind = rng.choice(list(SHARES), p=list(SHARES.values()))
    if kind == "prescribed":
        return prescribed_scene(rng, library)
    wearing = _random_wearing(rng)
    if kind == "none":
        return _no_exercise(rng, wearing)
    exercise = random_exercise(rng, wearing.places, library)
    if kind == "small":
        share = min(log_uniform(rng, *SMALL_DEG) / _turned_deg(exercise), 1)
        exercise = exercise._replace(movement=scaled(exercise.movement, share))
    return _finished((_laboured if kind == "laboured" else _set)(rng, exercise), wearing, exercise)


def prescribed_scene(rng: Generator, library: Sequence[Exercise] = ()) -> Scene:
    """Make a set that starts in position, often has holds, and may change its tempo as it goes."""
    wearing = _random_wearing(rng)
    exercise = random_exercise(rng, wearing.places, library)
    bout = replace(
        exercise.bout,
        moving_s=log_uniform(rng, 1.3, 7),
        hold_s=log_uniform(rng, 0.7, 12) * (rng.random() < 0.7),
        pause_s=log_uniform(rng, 0.2, 4),
    )
    movement, bout = feasible(exercise.movement, bout)
    timeline = Timeline(rng, exercise.posture)
    if rng.random() < 0.4:
        timeline.stray(log_uniform(rng, 0.5, 5), log_uniform(rng, 0.01, 0.08))
    timeline.rest(log_uniform(rng, 0.3, 10))
    for number in range(rng.integers(1, 5)):
        this = varied(rng, bout, movement) if number else bout
        timeline.repeat(movement, replace(this, repetitions=int(rng.integers(1, 5)), fade=0))
        timeline.rest(this.pause_s if rng.random() < 0.75 else log_uniform(rng, 3, 25))
    return _finished(timeline, wearing, exercise)


def _set(rng: Generator, exercise: Exercise) -> Timeline:
    mess = rng.choice([0, 0.5, 1], p=[0.3, 0.25, 0.45])
    if exercise.bout.repetitions < 3 and rng.random() < 0.95:
        mess = 0  # among other movements, nobody could tell which one was the exercise
    timeline = Timeline(rng, exercise.posture + (mess > 0) * rng.normal(size=POSE_SIZE) * FREEDOM)
    do_set(DailyLife(timeline, exercise.places[0]), exercise, mess)
    return timeline


def _laboured(rng: Generator, exercise: Exercise) -> Timeline:
    """A few slow and uneven repetitions with a long rest after each, as a weak patient does."""
    timeline, rest_s = Timeline(rng, exercise.posture), log_uniform(rng, 4, 25)
    moving_s, hold_s = log_uniform(rng, 2.5, 14), log_uniform(rng, 0.5, 8) * (rng.random() < 0.4)
    bout = Bout(1, moving_s, hold_s, jitter=log_uniform(rng, 0.06, 0.25))
    movement, bout = feasible(exercise.movement, bout)
    if rng.random() < 0.3:
        timeline.stray(log_uniform(rng, 1, 6), log_uniform(rng, 0.05, 0.8))
        take_position(timeline, exercise, bout)
    timeline.rest(log_uniform(rng, 1, 20))
    for _ in range(rng.integers(3, 7)):
        timeline.repeat(movement, bout)
        if rng.random() < 0.2:
            timeline.stray(log_uniform(rng, 0.5, 3), log_uniform(rng, 0.01, 0.08))
        timeline.rest(rest_s * log_uniform(rng, 0.5, 1.6))
    return timeline


def _no_exercise(rng: Generator, wearing: SensorSetup) -> Scene:
    """It has no breathing, which only its size tells from a small exercise."""
    posture = (STANDING, ON_A_CHAIR, LYING)[rng.integers(3)]
    timeline = Timeline(rng, posture + rng.normal(size=POSE_SIZE) * FREEDOM * rng.uniform(0.1, 1))
    life = DailyLife(timeline, wearing.places[0])
    doings = life.keep_still, life.walk, life.pass_time
    doings[rng.choice(3, p=[0.15, 0.08, 0.77])](log_uniform(rng, 8, 110))
    return timeline, _swaying(wearing, log_uniform(rng, 5, 60), rng)


def _turned_deg(exercise: Exercise) -> float:
    """Return how far a repetition turns the first sensor, or moves it as if by 40° a metre."""
    poses = exercise.posture + np.vstack([np.zeros(POSE_SIZE), exercise.movement.targets])
    rotation, position = track(poses, exercise.places[0])
    cosine = ((rotation * rotation[0]).sum((1, 2)).min() - 1) / 2
    travel_m = np.linalg.norm(position - position[0], axis=1).max()
    return float(max(np.degrees(np.arccos(np.clip(cosine, -1, 1))), 40 * travel_m, 0.1))


def _finished(timeline: Timeline, wearing: SensorSetup, exercise: Exercise) -> Scene:
    """Add breathing, sway and the sensors' errors, all of which leave the exercise in view."""
    rng, size_deg = timeline.rng, _turned_deg(exercise)
    if rng.random() < 0.4:
        rocking_deg = min(MOST_SWAY_DEG, size_deg / 4) * rng.uniform(0.15, 1)
        waves = (breath if rng.random() < 0.6 else sway)(rng, rocking_deg)
        cycle_s, jitter = log_uniform(rng, 1.8, 7), log_uniform(rng, 0.005, 0.2)
        rocking = oscillation(rng, waves, -cycle_s, timeline.now_s + 2 * cycle_s, cycle_s, jitter)
        timeline.oscillations.append(rocking)
    wearing, room = _swaying(wearing, size_deg, rng), min(1, size_deg / PLAIN_DEG)
    return timeline, replace(
        wearing,
        places=exercise.places,
        noise=wearing.noise * room**0.5,
        sway_deg=wearing.sway_deg * room,
        unsteady_deg=wearing.unsteady_deg * room,
        gain_error=0.02 * (rng.random() < 0.3),
    )


def walking_scene(rng: Generator) -> Scene:
    """Make a short walk, jog or flight of stairs, for one sensor."""
    wearing, timeline = _one_sensor(rng), Timeline(rng, STANDING)
    DailyLife(timeline, wearing.places[0]).walk(SHORT_S)
    return timeline, replace(wearing, sway_deg=log_uniform(rng, 0.2, 3))


def brisk_scene(rng: Generator) -> Scene:
    """Make a short stretch of exercise for one sensor, often as quick as steps are."""
    wearing, posture = _one_sensor(rng), rng.normal(size=POSE_SIZE) * FREEDOM
    bout = min((random_manner(rng) for _ in range(2)), key=lambda one: one.moving_s)
    movement, bout = feasible(random_movement(rng, wearing.places[0]), bout)
    if rng.random() < 0.12:
        movement, posture = jumping_jack(rng), posture * 0.2
        bout = Bout(1, log_uniform(rng, 0.6, 1.3), pause_s=0, jitter=log_uniform(rng, 0.02, 0.1))
        wearing = replace(wearing, places=("left_wrist",))
    timeline, cycle_s = Timeline(rng, posture), bout.moving_s + bout.hold_s + bout.pause_s
    timeline.repeat(movement, replace(bout, repetitions=1 + int(SHORT_S / cycle_s)))
    return timeline, _swaying(wearing, np.degrees(np.linalg.norm(movement.size[3:])), rng)


def _one_sensor(rng: Generator) -> SensorSetup:
    usual = ["left_wrist"] * 10 + ["left_thigh"] * 5 + ["waist"] * 3 + ["left_upper_arm", "trunk"]
    return replace(_random_wearing(rng), places=(str(rng.choice(usual + list(PLACES))),))


def random_recording(
    rng: Generator, scene: Callable[[Generator], Scene] = random_scene
) -> tuple[Simulated, Timeline]:
    """Record a random scene, at times with lost samples or with no accelerometer."""
    timeline, wearing = scene(rng)
    simulated = record(timeline, wearing, rng)
    return replace(simulated, recording=_as_devices_send_it(simulated.recording, rng)), timeline


def hurried(simulated: Simulated, rng: Generator) -> tuple[Simulated, float]:
    """At times play a recording faster, and return how many times.

    People's quick movements have more detail than the simulated body gives them in the time.
    """
    shortest_s = min((one.end_s - one.start_s for one in simulated.marks), default=np.inf)
    most = float(np.clip(shortest_s / QUICKEST_S, 1, MOST_HURRY))
    speed = log_uniform(rng, most**0.3, most) if rng.random() < HURRIED_SHARE else 1.0
    sensors = tuple(
        replace(one, time_s=one.time_s / speed, values=one.values * speed ** (one.kind == "gyr"))
        for one in simulated.recording.sensors
    )
    marks = tuple(Marks(*(at_s / speed for at_s in one)) for one in simulated.marks)
    recording = replace(simulated.recording, sensors=sensors)
    return replace(simulated, recording=recording, marks=marks), speed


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


def _swaying(wearing: SensorSetup, turned_deg: float, rng: Generator) -> SensorSetup:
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
