"""Make up a set of an exercise: its movement, its manner, and the getting into and out of it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ml.core.recording import Array
from ml.movements.body import POSE_SIZE, RIGHT_LIMBS, mirrored, other_side, pose, track
from ml.movements.description import Description
from ml.simulation.daily_life import DailyLife
from ml.simulation.exercises import movement_of, usual_bout
from ml.simulation.movements import (
    Cycle,
    alternating,
    jumping_jack,
    log_uniform,
    lunge,
    out_and_back,
    random_movement,
    retraced,
    scaled,
    standing_up,
    within_reach,
)
from ml.simulation.timeline import FREEDOM, Bout, Timeline

LONGEST_EXERCISE_S = 150  # keeps a training example inside one window of the network
RAGGED_SHARE = 0.7  # of the sets, whose first and last repetitions blend into what is beside them
BY_THE_PATH_SHARE = 0.15  # of getting into or out of position, which looks like half a repetition


class Exercise(NamedTuple):
    """A movement, the posture that it starts from, and how one person does it."""

    posture: Array
    movement: Cycle
    bout: Bout
    places: tuple[str, ...]  # of its sensors, with the one that feels it best first


def from_library(description: Description) -> Exercise | None:
    """Return the exercise as one phone sees it, or None if it has no cycles to show a phone."""
    place = description.phone_place("left")
    if not place or description.movement.travels:
        return None
    posture, movement = movement_of(description, "left")
    bout = usual_bout(description, "left")
    # Where the two sides turn the phone opposite ways, it takes both to make a cycle.
    far = posture + movement.targets[movement.turn - 1]
    start, left, right = track(np.array([posture, far, mirrored(far)]), place)[0]
    if description.sides == "in_turn" and ((left - start) * (right - start)).sum() < 0:
        (posture, movement), bout = movement_of(description), usual_bout(description)
    posture = np.r_[0, 0, 0, posture[3:]]
    others = [one for one in description.sensor_places("left") if one != place]
    return Exercise(posture, movement, bout, (place, *others))


def random_exercise(
    rng: Generator, places: tuple[str, ...], library: Sequence[Exercise]
) -> Exercise:
    """Pick one of the library's exercises, or make one up. Most are felt at `places`."""
    kind = rng.choice(
        ["library", "stand", "lunge", "jack", "faint", "retraced", "any"],
        p=[0.14, 0.04, 0.05, 0.03, 0.06, 0.06, 0.62],
    )
    if kind == "library" and library:
        return _as_done(rng, library[int(rng.integers(len(library)))])
    if kind == "stand":
        return _stands(rng)
    bout = random_manner(rng)
    posture = rng.normal(size=POSE_SIZE) * FREEDOM * rng.uniform(0.3, 1.3)
    if kind == "lunge":
        bout = replace(bout, moving_s=log_uniform(rng, 1.2, 3.5), hold_s=0, mirrors=True)
        bout = replace(bout, pause_s=rng.exponential(0.3), jitter=log_uniform(rng, 0.05, 0.22))
        place = str(rng.choice(["left_wrist"] * 4 + ["left_upper_arm", "trunk", "waist"]))
        return Exercise(posture, *feasible(lunge(rng), bout), (place,))
    if kind == "jack":
        bout = replace(bout, moving_s=log_uniform(rng, 0.6, 1.3), hold_s=0, pause_s=0, slowing=0)
        bout = replace(bout, jitter=log_uniform(rng, 0.02, 0.1))
        return Exercise(posture * 0.2, jumping_jack(rng), bout, ("left_wrist",))
    if kind == "faint":  # a push-up or a pull-up, in which the wrist is held
        tilt = pose(left_elbow=tuple(rng.normal(size=3) * log_uniform(rng, 4, 14)))
        bout = replace(bout, moving_s=log_uniform(rng, 0.8, 3), hold_s=0)
        bout = replace(bout, repetitions=int(rng.integers(5, 30)), pause_s=rng.exponential(0.15))
        return Exercise(posture, out_and_back(tilt), bout, ("left_wrist",))
    movement = (retraced if kind == "retraced" else random_movement)(rng, places[0])
    posture[4] += rng.choice([0, np.pi / 2], p=[0.8, 0.2])  # lying down
    if -movement.targets[:, 2].min() > 0.15 and bout.moving_s < 3.5 and rng.random() < 0.3:
        bout = replace(bout, wobble=rng.uniform(0.2, 1))  # changing legs
    if other_side(places[0]) in places[1:] and "left" in places[0] and rng.random() < 0.4:
        left = replace(scaled(movement, np.where(RIGHT_LIMBS, 0.1, 1)), flowing=False)
        movement = alternating(left, rng.uniform(0.55, 1.3))
        bout = replace(bout, moving_s=bout.moving_s * 1.8, wobble=0)
        posture = (posture + mirrored(posture)) / 2
    return Exercise(posture, *feasible(movement, bout), places)


def _stands(rng: Generator) -> Exercise:
    """Rise from a chair, as quickly as in a timed test or as slowly as after an operation."""
    moving_s, rests = log_uniform(rng, 1.3, 7), rng.random(2) < 0.5
    bout = replace(
        random_manner(rng),
        moving_s=moving_s,
        hold_s=moving_s * log_uniform(rng, 0.05, 0.8) * rests[0],
        pause_s=moving_s * log_uniform(rng, 0.05, 1.2) * rests[1],
        jitter=log_uniform(rng, 0.03, 0.15),
        fade=0,
    )
    place = rng.choice(["trunk", "trunk", "waist", "left_thigh", "left_wrist", "left_upper_arm"])
    return Exercise(*standing_up(rng), bout, (str(place),))


def _as_done(rng: Generator, exercise: Exercise) -> Exercise:
    """Vary a described exercise as people do: in range, tempo, posture and path."""
    posture, movement, usual, places = exercise
    bends = rng.normal(size=movement.curves.shape) * [[0.1], [0.04], [0.02]] * movement.size
    movement = replace(
        scaled(movement, log_uniform(rng, 0.4, 1.15) * np.exp(rng.normal(0, 0.15, POSE_SIZE))),
        easing=rng.uniform(1.5, 2.8, movement.easing.shape),
    )
    bout = replace(
        random_manner(rng),
        moving_s=usual.moving_s * log_uniform(rng, 0.45, 1.5),
        hold_s=min(usual.hold_s or 1, 12) * rng.uniform(0.3, 1.3) * (rng.random() < 0.5),
        pause_s=log_uniform(rng, 0.1, 5) * (rng.random() < 0.7),
    )
    return Exercise(
        posture + _astray(rng, 0.15),
        *feasible(replace(movement, curves=movement.curves + bends), bout),
        places if rng.random() < 0.2 else places[:1],
    )


def feasible(movement: Cycle, bout: Bout) -> tuple[Cycle, Bout]:
    """Fit the movement and the bout to each other, so that a body could do them."""
    movement, moving_s = within_reach(movement, bout.moving_s)
    if movement.flowing:
        bout = replace(bout, hold_s=0, pause_s=0)
    return movement, replace(bout, moving_s=moving_s)


def random_manner(rng: Generator) -> Bout:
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


def varied(rng: Generator, bout: Bout, movement: Cycle) -> Bout:
    """Vary a bout: fewer repetitions, and at times faster, smaller or without the hold."""
    bout = replace(bout, repetitions=max(2, round(bout.repetitions * rng.uniform(0.3, 1.2))))
    if rng.random() < 0.5:
        return bout
    return replace(
        bout,
        moving_s=max(bout.moving_s * log_uniform(rng, 0.55, 1.4), 0.3 * len(movement.shares)),
        hold_s=bout.hold_s * rng.choice([0, 1, 1]),
        pause_s=bout.pause_s * log_uniform(rng, 0.3, 1.3),
        size=log_uniform(rng, 0.2, 1.2) if rng.random() < 0.55 else 1,
    )


def do_set(life: DailyLife, exercise: Exercise, mess: float) -> None:
    """Do the exercise in one or more bouts. `mess`, up to 1, is how much else goes on."""
    timeline, rng = life.timeline, life.timeline.rng
    posture, movement, bout, _ = exercise
    cycle_s = bout.moving_s + bout.hold_s + bout.pause_s
    bouts = 1 if bout.repetitions < 5 else int(rng.choice([1, 2, 3, 4], p=[0.46, 0.27, 0.23, 0.04]))
    most = max(1, int(rng.uniform(0.3, 1) * LONGEST_EXERCISE_S / cycle_s / bouts))
    first = replace(bout, repetitions=min(max(3, bout.repetitions) * 2 // (bouts + 1), most))
    first = replace(first, repetitions=min(max(first.repetitions, 3), bout.repetitions))
    if first.repetitions > 3 and rng.random() < RAGGED_SHARE:
        first = replace(first, ragged=rng.uniform(0.15, 0.6))
    # Another rhythm stays short of the exercise, or nothing would tell which is which.
    exercise_s = first.repetitions * bouts * min(cycle_s, 2.5)
    others = (rng.random(bouts + 1) < mess * np.r_[0.1, [0.4] * (bouts - 1), 0.12]) & (
        exercise_s > 6
    )
    may_idle = first.repetitions > 2  # one or two movements in a long recording are no set
    trimmed = rng.random(2) < (0.25 if mess else 0.5)  # it starts, or stops, with the exercise
    if trimmed[0]:
        timeline.first_pose = timeline.pose = posture
        timeline.rest(rng.uniform(0, 1.2) * (rng.random() < 0.5))
    usual = rng.integers(bouts) * (rng.random() < 0.5)
    for number in range(bouts):
        this = first if number == usual else varied(rng, first, movement)
        if number or not trimmed[0]:
            _interlude(life, mess, may_idle)
            if others[number]:
                life.other_rhythm(
                    min(exercise_s / (2 if number else 3), 16) * rng.uniform(0.3, 0.9)
                )
                _interlude(life, mess, may_idle=False)
            if mess:
                take_position(timeline, exercise, this)
        timeline.repeat(movement, this)
        if rng.random() < 0.08 and this.repetitions > 2:
            timeline.rest(this.pause_s)
            timeline.fail(movement, this)
        is_last = number == bouts - 1
        if mess and not (is_last and trimmed[1]) and rng.random() < (0.9 if is_last else 0.7):
            leave_position(timeline, exercise, this)
    if trimmed[1]:
        timeline.rest(rng.uniform(0, 1.2) * (rng.random() < 0.5))
        return
    if others[-1]:
        life.other_rhythm(min(exercise_s / 3, 16) * rng.uniform(0.3, 0.9))
    _interlude(life, mess, may_idle)


def take_position(timeline: Timeline, exercise: Exercise, bout: Bout) -> None:
    """Get to the start. Often that is by the way back of a repetition, as in lying down."""
    rng = timeline.rng
    posture = exercise.posture + _astray(rng, log_uniform(rng, 0.01, 0.3))
    if rng.random() < BY_THE_PATH_SHARE:
        timeline.move_to(posture + _roughly_far(rng, exercise), rng.uniform(0.7, 2))
        if rng.random() < 0.5:
            timeline.stray(log_uniform(rng, 0.3, 2), log_uniform(rng, 0.05, 0.4))
        timeline.rest(log_uniform(rng, 0.05, 3))
        timeline.move_to(posture, _stroke_s(rng, bout))
    else:
        timeline.move_to(posture, rng.uniform(0.6, 2.5))
    if rng.random() < 0.25:
        timeline.stray(log_uniform(rng, 0.5, 4), log_uniform(rng, 0.03, 0.15))
    timeline.rest(log_uniform(rng, 0.05, 4) if rng.random() < 0.7 else bout.pause_s)


def leave_position(timeline: Timeline, exercise: Exercise, bout: Bout) -> None:
    """Leave the start. Often that begins like one more repetition, as in getting up."""
    rng = timeline.rng
    timeline.rest(log_uniform(rng, 0.05, 2) if rng.random() < 0.6 else bout.pause_s)
    if rng.random() < BY_THE_PATH_SHARE:
        timeline.move_to(timeline.pose + _roughly_far(rng, exercise), _stroke_s(rng, bout))
        timeline.rest(log_uniform(rng, 0.05, 2) * (rng.random() < 0.5))
    away = timeline.pose + _astray(rng, log_uniform(rng, 0.2, 1.3))
    timeline.move_to(away, rng.uniform(0.6, 2.2))


def _astray(rng: Generator, size: float) -> Array:
    return np.asarray(rng.normal(size=POSE_SIZE) * FREEDOM * size)


def _roughly_far(rng: Generator, exercise: Exercise) -> Array:
    far = exercise.movement.targets[exercise.movement.turn - 1]
    astray = _astray(rng, np.abs(far).max() * log_uniform(rng, 0.03, 0.35))
    return np.asarray(far * rng.uniform(0.5, 1.25) + astray)


def _stroke_s(rng: Generator, bout: Bout) -> float:
    return max(0.45, min(bout.moving_s, 8) * rng.uniform(0.35, 0.8))


def _interlude(life: DailyLife, mess: float, may_idle: bool) -> None:
    """Add some time that is not the exercise."""
    timeline, rng = life.timeline, life.timeline.rng
    is_long = may_idle and rng.random() < 0.12
    if rng.random() >= mess:
        if is_long:
            life.keep_still(log_uniform(rng, 14, 90))
        else:
            timeline.rest(log_uniform(rng, 0.3, 12), log_uniform(rng, 0.2, 1.2))
    elif may_idle and (is_long or rng.random() < 0.3):
        life.pass_time(log_uniform(rng, 15, 70) if is_long else log_uniform(rng, 3, 25))
    else:
        for _ in range(rng.integers(1, 4)):
            what = rng.choice(["stray", "rest", "gesture", "fidget"], p=[0.46, 0.26, 0.14, 0.14])
            if what == "rest":
                life.keep_still(log_uniform(rng, 0.5, 12))
            elif what == "fidget":
                timeline.fidget(log_uniform(rng, 2, 14))
            elif what == "gesture":
                timeline.gesture()
            else:
                timeline.stray(log_uniform(rng, 1, 9), log_uniform(rng, 0.1, 1.8))
