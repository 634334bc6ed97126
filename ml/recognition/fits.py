"""Weigh all that is known of an exercise into one distance from a set."""

import math
from collections.abc import Sequence

from ml.core.signatures import Signature
from ml.recognition.by_example import distance_to_example
from ml.recognition.by_movement import Fit, fit_movement
from ml.recognition.exercise import KnownExercise
from ml.recognition.places import busiest

MOST_EXAMPLES = 8  # of each sort. Callers give the newest first.
NEAR_ENOUGH = 0.4  # a nearer example would change nothing
MOVEMENT_WEIGHT = 0.35  # its say in a set that is unlike the person's own examples
JUST_BEYOND = 1.01  # where an example and the movement disagree, the set is not said to fit
# The distances from a person's own examples beyond which a set is another exercise. With no
# gyroscope, most other exercises lie just beyond those that fit.
UNLIKE_OWN, UNLIKE_OWN_WITHOUT_GYROSCOPE = 1.4, 1.02
OTHERS_COST = 0.15  # of many people's sets, one may be near by chance
ENOUGH_OF_OTHERS, UNLIKE_OTHERS = 3, 1.7  # with fewer, a set may just be done in another style


def fit_of(signature: Signature, exercise: KnownExercise, in_turn: bool = False) -> Fit | None:
    """Return None if nothing that is known of the exercise speaks of these sensors.

    The person's own examples weigh most. `in_turn` says that a repetition has both sides.
    """
    description = exercise.description
    described = fit_movement(signature, description, in_turn) if description else None
    if (own := _nearest(signature, exercise.examples)) is not None:
        if described and own > 1:
            own = min(own, max(own + MOVEMENT_WEIGHT * (described.distance - own), JUST_BEYOND))
        limit = UNLIKE_OWN if busiest(signature).has_gyroscope else UNLIKE_OWN_WITHOUT_GYROSCOPE
        limit = limit if busiest(signature).is_sound else math.inf
        return Fit(own, described.side if described else None, limit, is_by_example=True)
    if described and described.distance < NEAR_ENOUGH:
        return described
    if (others := _nearest(signature, exercise.clinic_examples)) is None:
        return described
    if described:
        return described._replace(distance=min(described.distance, others + OTHERS_COST))
    has_enough = len(exercise.clinic_examples) >= ENOUGH_OF_OTHERS
    return Fit(others + OTHERS_COST, limit=UNLIKE_OTHERS if has_enough else math.inf)


def _nearest(signature: Signature, examples: Sequence[Signature]) -> float | None:
    found = []
    for example in examples[:MOST_EXAMPLES]:
        if (distance := distance_to_example(signature, example)) is not None:
            found.append(distance)
            if distance < NEAR_ENOUGH:
                break
    return min(found, default=None)
