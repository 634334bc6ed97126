"""Weigh all that is known of an exercise into one distance from a set."""

from collections.abc import Iterable

from ml.core.signatures import Signature
from ml.recognition.by_example import distance_to_example
from ml.recognition.by_movement import Fit, fit_movement
from ml.recognition.exercise import KnownExercise

MOST_EXAMPLES = 8  # of each sort. Callers give the newest first.
MOVEMENT_WEIGHT = 0.35  # its say in a set that is unlike the person's own examples
OTHERS_COST = 0.15  # another person's set is more likely than one's own to be near by chance
ENOUGH_OF_OTHERS = 3  # with fewer of the clinic's sets, a set may just be done in another style
OTHERS_SLACK = 1.3


def fit_of(signature: Signature, exercise: KnownExercise, in_turn: bool = False) -> Fit | None:
    """Return None if nothing that is known of the exercise speaks of these sensors.

    The person's own examples weigh most. `in_turn` says that a repetition has both sides.
    """
    described = exercise.description and fit_movement(signature, exercise.description, in_turn)
    side = described.side if described else None
    own, others = (_nearest(signature, x) for x in (exercise.examples, exercise.clinic_examples))
    if own is not None:
        if described and own > 1:
            own = min(own, own + MOVEMENT_WEIGHT * (described.distance - own))
        return Fit(own, side, is_by_example=True)
    if others is None:
        return described
    if described:
        return described._replace(distance=min(described.distance, others + OTHERS_COST))
    distance = min(others + OTHERS_COST, max(others / OTHERS_SLACK, 1.001))
    return Fit(distance, is_firm=len(exercise.clinic_examples) >= ENOUGH_OF_OTHERS)


def _nearest(signature: Signature, examples: Iterable[Signature]) -> float | None:
    found = (distance_to_example(signature, one) for one in list(examples)[:MOST_EXAMPLES])
    return min((distance for distance in found if distance is not None), default=None)
