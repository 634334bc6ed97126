"""A joint's angle through a recording, up to an unknown zero."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ml.core.joints import JOINT_MOTIONS, Side
from ml.core.recording import Array, Recording
from ml.joints import direction
from ml.joints.exercises import Course, course_of
from ml.joints.pairs import Pair, far_bone, pairs_for
from ml.joints.segments import clock_of, segment_of, usable_sensors
from ml.joints.swings import Swing, swing_of, untwisted
from ml.kinematics.angles import RATE_HZ
from ml.recognition.exercise import KnownExercise
from ml.recognition.places import ARM, own_places

LEAST_SHARE = 0.3  # of a sensor's swing. A joint that moves less is only carried along.
WEAKER_SHARE = 0.9  # of the other side's arc; sound sides are more alike than this
RESTING_DEG = 20.0  # the other side's joint moves less than this while one side works
LEAST_SEEN = 0.3  # of the time, for sensors to be of any use
UNLIKE_LIFT = 0.35  # about 20°


class Curve(NamedTuple):
    """Flexion is positive, and the zero is arbitrary."""

    pair: Pair
    deg: Array  # NaN where the sensors do not show it
    arc_deg: float
    main: Swing  # of the sensor that turns most
    is_estimate: bool
    knows_direction: bool
    has_twin: bool = False  # the other side's joint moved too, and no side was told


class Limbs:
    """A recording's sensors. Each is worked out once, and only if a joint needs it."""

    def __init__(self, recording: Recording, stretches_s: Sequence[tuple[float, float]]) -> None:
        """The axes are fitted to the movement within `stretches_s`."""
        self.time_s, self.sensors = clock_of(recording), usable_sensors(recording)
        self.during = np.zeros(len(self.time_s), bool)
        for edges_s in stretches_s:
            self.during[slice(*np.searchsorted(self.time_s, edges_s))] = True
        self._swings: dict[str, Swing | None] = {}

    def swing(self, name: str) -> Swing | None:
        if name not in self._swings:
            segment = segment_of(self.sensors[name], self.time_s)
            self._swings[name] = swing_of(segment, self.during)
        return self._swings[name]

    def curve_of(
        self,
        motion: str,
        side: Side | None,
        exercise: KnownExercise | None,
        *,
        rest_is_still: bool = False,
    ) -> Curve | None:
        """Use the best sensors that show the motion, and the side that moves most if none is told.

        One sensor needs the exercise's movement, or else `rest_is_still`: the word that only the
        segment beyond the joint moved.
        """
        course = None
        phone = far_bone(motion) if rest_is_still else None
        if exercise and exercise.description:
            course = course_of(exercise.description, motion, changes_sides=exercise.changes_sides)
            phone = next((place.part for place in own_places(exercise.description)), None)
        for pairs in pairs_for(motion, self.sensors, side, phone):
            first = pairs[0]
            if first.is_direct or (not course and rest_is_still and first.has_far_bone):
                gain: float | None = 1.0
            else:
                gain = course.gain(*first.in_body) if course else None
            if gain and (curve := self._best(_distinct(pairs), gain, course, exercise)):
                return curve
            # Two sensors that could not be joined show that the rest was not still.
            rest_is_still = rest_is_still and not (first.near and first.far)
        return None

    def busiest_curve(self, side: Side | None) -> Curve | None:
        """Return the curve of the joint that moves most, of those with a sensor on each side."""
        motions = {one.joint: motion for motion, one in JOINT_MOTIONS.items()}.values()
        curves = [curve for motion in motions if (curve := self.curve_of(motion, side, None))]
        best = max(curves, key=lambda curve: curve.arc_deg, default=None)
        # With no compass, an arm that is raised forward looks like one raised to the side.
        if not best or JOINT_MOTIONS[best.pair.motion].joint == "shoulder":
            return None
        return best if best.arc_deg >= LEAST_SHARE * best.main.arc_deg else None

    def _best(
        self, pairs: list[Pair], gain: float, course: Course | None, exercise: KnownExercise | None
    ) -> Curve | None:
        found = [curve for pair in pairs if (curve := self._curve(pair, gain, course))]
        if not found:
            return None
        best = max(found, key=lambda curve: curve.arc_deg)
        # If the working side cannot be measured, the resting side's sway must not replace it.
        if best.arc_deg < RESTING_DEG and len(found) < len(pairs):
            return None
        moving = {one.pair.side: one for one in found if one.arc_deg > best.arc_deg / 2}
        sides = exercise.description.sides if exercise and exercise.description else None
        if exercise and sides in ("together", "in_turn") and {"left", "right"} <= set(moving):
            # The weaker side matters, but like sides must not swap from one set to the next.
            is_weaker = moving["right"].arc_deg < WEAKER_SHARE * moving["left"].arc_deg
            best = moving[exercise.affected_side or ("right" if is_weaker else "left")]
        return best._replace(has_twin=len(moving) > 1)

    def _curve(self, pair: Pair, gain: float, course: Course | None) -> Curve | None:
        swings = [swing for name in pair.names if (swing := self.swing(name))]
        if len(swings) < len(pair.names) or not self._seen_together(swings):
            return None
        if pair.far and pair.far.part in ARM:
            swings[-1] = untwisted(swings[-1], self.during)
        joined = None
        if swings[1:]:
            if not (level := self._about_like_axes(swings)):
                return None
            joined = direction.join(*level, self.during, pair, course)
            swings = [joined.near, joined.far]
        deg = gain * (joined.far.deg - joined.near.deg if joined else swings[0].deg)
        seen = deg[self.during & ~np.isnan(deg)]
        if not len(seen) or (joined and not joined.is_sure):
            return None
        main = max(swings, key=lambda swing: swing.arc_deg)
        if course and course.arc_deg >= direction.STILL_DEG:
            odds = direction.by_exercise(deg, main, self.during, pair, course)
        else:
            odds = direction.by_body(deg, main, self.during, pair, joined)
        is_measured = pair.is_direct and all(swing.segment.has_gyroscope for swing in swings)
        is_sure = abs(odds) >= direction.SURE
        deg = deg if odds >= 0 else -deg
        return Curve(pair, deg, float(np.ptp(seen)), main, not is_measured, is_sure)

    def _seen_together(self, swings: list[Swing]) -> bool:
        seen = ~np.isnan(np.sum([swing.deg[self.during] for swing in swings], axis=0))
        return bool(seen.sum() >= max(LEAST_SEEN * len(seen), RATE_HZ))

    def _about_like_axes(self, swings: list[Swing]) -> tuple[Swing, Swing] | None:
        """The two share the joint's axis, so a much steeper one is a twist, or the body turning.

        If it is that of the segment that tilts less, a level axis takes its place.
        """
        lifts = [abs(float(np.median(one.lift[self.during]))) for one in swings]
        steeper = int(np.argmax(lifts))
        own, other = swings[steeper], swings[1 - steeper]
        if np.ptp(lifts) > UNLIKE_LIFT and other.arc_deg > own.arc_deg * LEAST_SHARE:
            if not (level := swing_of(own.segment, self.during, is_level=True)):
                return None
            if level.arc_deg < other.arc_deg:
                return (other, level) if steeper else (level, other)
        return swings[0], swings[1]


def _distinct(pairs: list[Pair]) -> list[Pair]:
    """Sensors that name no side fit either, and are kept once, as the first side that they fit."""
    return list({pair.names: pair for pair in reversed(pairs)}.values())
