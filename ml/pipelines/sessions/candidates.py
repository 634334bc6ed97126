"""Narrow the plan to the exercises that a bout may be, by what its shape does not show."""

from collections.abc import Sequence

from ml.core.expectation import Expectation
from ml.movements.paths import path_of
from ml.pipelines.looks import is_small
from ml.recognition.exercise import KnownExercise
from ml.recognition.expectations import expectation_of
from ml.signals.motion import Motion

WALKING = Expectation(walking=True)
HELD_SHARE = 0.3  # of a hold's usual time, under which a movement is not that exercise
SLOWEST, SLOWEST_EXTRA_S = 2.0, 5.0  # times a repetition's usual length, and seconds more
SLOWEST_STRIDE = 2.5  # times a walk's usual stride
USUAL_STRIDE_S, LONGEST_STRIDE_S = 1.25, 2.0


def travels(exercise: KnownExercise | None) -> bool:
    return bool(exercise and exercise.description and exercise.description.movement.travels)


def is_hold(exercise: KnownExercise | None) -> bool:
    return bool(exercise and exercise.kind == "hold")


def for_cycles(
    plan: Sequence[KnownExercise], moving_s: float, held_s: float
) -> list[KnownExercise]:
    """A leg raise has the shape of a stretch or a stride, and only the time tells them apart."""
    return [one for one in plan if _may_take(one, moving_s + held_s, held_s)]


def for_posture(plan: Sequence[KnownExercise], held_s: float) -> list[KnownExercise]:
    """Return the holds, and the repetitions that are slow enough to be taken for one."""
    return [
        one
        for one in for_cycles(plan, 0, held_s)
        if is_hold(one) or held_s < SLOWEST * _usual_held_s(one) + SLOWEST_EXTRA_S
    ]


def for_steps(plan: Sequence[KnownExercise]) -> list[KnownExercise]:
    """A stride swings a limb as many exercises do. Only one shown to be as quick may be meant."""
    return [one for one in plan if any(x.moving_s < LONGEST_STRIDE_S for x in one.examples)]


def needing_notice(
    plan: Sequence[KnownExercise], motion: Motion
) -> dict[Expectation, list[KnownExercise]]:
    """Group the exercises that the counter takes for no exercise, unless it is told of them."""
    expected = [(one, expectation_of(one, motion)) for one in plan]
    small = {its.range_deg for _, its in expected if its.range_deg is not None and is_small(its)}
    groups = {
        WALKING: [one for one, its in expected if its.walking],
        Expectation(standing_up=True): [one for one, its in expected if its.standing_up],
        Expectation(range_deg=min(small, default=None)): [
            one for one, its in expected if its.range_deg in small
        ],
    }
    return {expectation: among for expectation, among in groups.items() if among}


def _may_take(exercise: KnownExercise, length_s: float, held_s: float) -> bool:
    if is_hold(exercise):
        return held_s >= HELD_SHARE * _usual_held_s(exercise)
    if travels(exercise):
        return length_s <= SLOWEST_STRIDE * _usual_moving_s(exercise)
    if exercise.description and not exercise.examples:
        return length_s >= min(USUAL_STRIDE_S, _usual_moving_s(exercise) / 2)
    return True


def _usual_held_s(exercise: KnownExercise) -> float:
    return (exercise.description and exercise.description.dose.hold_s) or 0


def _usual_moving_s(exercise: KnownExercise) -> float:
    """The time of a repetition, with both sides if they take turns."""
    assert exercise.description
    sides = 2 if exercise.description.sides == "in_turn" else 1
    return sides * float(path_of(exercise.description.movement).seconds.sum())
