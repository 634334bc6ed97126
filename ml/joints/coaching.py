"""What one phone's turn can say, during a set, about a prescribed range to reach."""

from ml.core.limits import ESTIMATED_SLACK_DEG
from ml.joints.exercises import course_of, motion_of
from ml.joints.pairs import pairs_for
from ml.movements.description import Description

NEUTRAL_DEG = 15.0  # a joint that starts within this of 0 is at rest there, whatever the furniture
# A stiff joint may rest this much further on than the exercise's own starting pose.
STIFF_START_DEG = 15.0
LEAST_TURN_DEG = 10.0  # a smaller turn is not counted reliably


def short_turn_deg(exercise: Description, motion: str, reach_deg: float) -> float | None:
    """Return the phone's turn below which a repetition is clearly short of `reach_deg`.

    A phone feels only the arc, so this is None unless the joint starts straight, the exercise is
    about that motion, and the phone's turn follows the joint.
    """
    place = exercise.phone_place("left")
    if place is None or motion.endswith("extension") or motion_of(exercise) != motion:
        return None
    course = course_of(exercise, motion, changes_sides=False)
    start_deg = float(course.deg[0])
    gains = (
        course.gain(*pair.in_body)
        for pairs in pairs_for(motion, [place], "left", None)
        for pair in pairs
    )
    gain = next(filter(None, gains), None)
    if gain is None or abs(start_deg) > NEUTRAL_DEG:
        return None
    turn_deg = (reach_deg - start_deg - STIFF_START_DEG) / gain - ESTIMATED_SLACK_DEG
    return round(turn_deg, 1) if turn_deg >= LEAST_TURN_DEG else None
