"""Gather what is known of an exercise from the library and from example recordings."""

from dataclasses import replace

from ml.core.errors import InputError
from ml.core.recording import Recording
from ml.core.results import Kind
from ml.movements.description import Side
from ml.movements.library import find
from ml.pipelines.counting import analyse
from ml.recognition.exercise import KnownExercise

NOT_IN_LIBRARY = "The exercise is not in the library, so it is counted as plain repetitions."
UNNAMED = "the example"


def known_exercise(code: str | None, side: Side | None = None) -> KnownExercise:
    """The library's exercise with that code, or else one of which only the code is known."""
    if side not in ("left", "right", None):
        raise InputError(f"There is no side {side!r}. Choose left or right.")
    return KnownExercise(code or UNNAMED, find(code) if code else None, side)


def library_kind(code: str) -> Kind | None:
    """How the library's exercise with that code is counted, if there is one."""
    exercise = known_exercise(code)
    return exercise.kind if exercise.description else None


def with_example(
    exercise: KnownExercise, recording: Recording, kind: str | None = None
) -> KnownExercise:
    """Count a recording as that exercise, and add its signature to the examples.

    Contractions have no shape to compare, so a set that its muscles counted adds nothing. Raises
    `InputError` if it cannot be counted, or holds no repetition.
    """
    counted = analyse(recording, kind or exercise.kind, expected=exercise)
    if counted.is_by_muscle and counted.result.count:
        return exercise
    if (signature := counted.signature) is None:
        raise InputError("No motion sensor shows a repetition in it.")
    return replace(exercise, examples=(signature, *exercise.examples))
