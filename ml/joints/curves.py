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
from ml.recognition.exercise import KnownExercise
from ml.recognition.places import ARM, own_places

LEAST_SHARE = 0.3  # of a sensor's swing. A joint that moves less is only carried along.


class Curve(NamedTuple):
    """Flexion is positive, and the zero is arbitrary."""

    pair: Pair
    deg: Array  # NaN where the sensors do not show it
    arc_deg: float
    main: Swing  # of the sensor that turns most
    is_estimate: bool
    knows_direction: bool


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
        course, phone = None, far_bone(motion) if rest_is_still else None
        if exercise and exercise.description:
            course = course_of(exercise.description, motion, changes_sides=exercise.changes_sides)
            phone = next((place.part for place in own_places(exercise.description)), None)
        for pairs in pairs_for(motion, self.sensors, side, phone):
            first = pairs[0]
            if first.is_direct or (not course and rest_is_still and first.has_far_bone):
                gain: float | None = 1.0
            else:
                gain = course.gain(*first.in_body) if course else None
            curves = [gain and self._curve(pair, gain, course) for pair in _distinct(pairs)]
            if found := [curve for curve in curves if curve]:
                return max(found, key=lambda curve: curve.arc_deg)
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

    def _curve(self, pair: Pair, gain: float, course: Course | None) -> Curve | None:
        swings = [swing for name in pair.names if (swing := self.swing(name))]
        if len(swings) < len(pair.names):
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
        if len(seen) < 2 or (joined and not joined.is_sure):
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

    def _about_like_axes(self, swings: list[Swing]) -> tuple[Swing, Swing] | None:
        """If only one segment turns about the vertical, and less than the other swings, refit it.

        That is the person turning, which is no part of the joint's angle.
        """
        if max(swings, key=lambda swing: swing.arc_deg).drifts:
            return swings[0], swings[1]
        near, far = (
            swing_of(one.segment, self.during, may_be_upright=False) if one.drifts else one
            for one in swings
        )
        return (near, far) if near and far else None


def _distinct(pairs: list[Pair]) -> list[Pair]:
    """Sensors that name no side fit either, and are kept once, as the first side that they fit."""
    return list({pair.names: pair for pair in reversed(pairs)}.values())
