"""Simulate a set of an exercise from the movement in its description."""

import numpy as np

from ml.core.recording import Array
from ml.movements.body import RIGHT_LIMBS, mirrored
from ml.movements.description import Description, Side
from ml.movements.paths import FRAMES, path_of
from ml.simulation.device import SensorSetup, Simulated, record
from ml.simulation.movements import HARMONICS, Cycle, alternating
from ml.simulation.timeline import Bout, Timeline


def movement_of(
    exercise: Description, side: Side | None = None, right_side: float = 1.0
) -> tuple[Array, Cycle]:
    """Return the starting posture and one repetition. With no side, the right side works.

    `right_side` scales the range of the right limbs, or of the right side's turn.
    """
    side = exercise.side_for(side)
    alternates = exercise.sides == "in_turn" and not side
    path = path_of(exercise.movement).with_side("left" if alternates else side or "right")
    strokes = (path.strokes - path.start) * np.where(RIGHT_LIMBS & (not alternates), right_side, 1)
    along = np.linspace(0, 1, FRAMES)
    progress = (1 - np.cos(np.pi * along)) / 2 if path.flowing else along
    straight = strokes[:, :1] + progress[:, None] * (strokes[:, -1:] - strokes[:, :1])
    waves = np.sin(np.pi * along[:, None] * np.arange(1, HARMONICS + 1))
    movement = Cycle(
        targets=strokes[:, -1],
        curves=np.linalg.pinv(waves) @ (strokes - straight),
        shares=path.seconds / path.seconds.sum(),
        easing=np.full((len(strokes), 2), 2.2),
        impacts=np.zeros(len(strokes)),
        turn=path.turn,
        flowing=path.flowing,
    )
    if alternates:
        return (path.start + mirrored(path.start)) / 2, alternating(movement, right_side)
    return path.start, movement


def usual_bout(exercise: Description, side: Side | None = None) -> Bout:
    """One set at the usual dose and tempo."""
    dose, moving_s = exercise.dose, float(path_of(exercise.movement).seconds.sum())
    moving_s *= 2 if exercise.sides == "in_turn" and not side else 1
    repetitions = dose.repetitions or max(1, round((dose.duration_s or 0) / moving_s))
    pause_s = 0 if exercise.movement.returns == "flowing" else 0.5
    return Bout(repetitions, moving_s, dose.hold_s or 0, pause_s)


def simulate_exercise(
    exercise: Description,
    bout: Bout | None = None,
    *,
    side: Side | None = None,
    wearing: SensorSetup | None = None,
    right_side: float = 1.0,
    seed: int = 0,
) -> Simulated:
    """One set between two short rests, by default as one phone in its own place records it."""
    rng = np.random.default_rng(seed)
    phone = exercise.phone_place(side)
    wearing = wearing or SensorSetup((phone,) if phone else tuple(exercise.sensor_places(side)))
    posture, movement = movement_of(exercise, side, right_side)
    timeline = Timeline(rng, posture)
    timeline.rest(rng.uniform(1.5, 2.5))
    timeline.repeat(movement, bout or usual_bout(exercise, side))
    timeline.rest(rng.uniform(1.5, 2.5))
    return record(timeline, wearing, rng)
