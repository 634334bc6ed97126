"""`range`: the arc through which a joint moves, and its angle at each moment."""

from dataclasses import replace
from itertools import pairwise
from typing import ClassVar

import numpy as np
import scipy

from ml.assessments.base import ClinicalTest, Detail, NoValueError, Options
from ml.core.assessments import Angle, Assessment
from ml.core.errors import InputError
from ml.core.flags import Flag
from ml.core.joints import DOUBTS, motion_named
from ml.core.marks import Span
from ml.core.recording import Array, Recording
from ml.core.results import Segmentation
from ml.joints.curves import Curve, Limbs
from ml.joints.exercises import motion_of, start_share
from ml.joints.measuring import angles_of, can_show_joints, side_of
from ml.joints.poses import worn_s
from ml.joints.segments import clock_of, segment_of, usable_sensors
from ml.joints.zero import HELD_DEG, has_slipped, samples_of
from ml.kinematics.angles import RATE_HZ
from ml.movements.library import find
from ml.recognition.exercise import KnownExercise
from ml.recognition.matching import recognise
from ml.recognition.observed import Observed
from ml.signals.motion import motion_of as resampled

LEAST_ARC_DEG = 3.0  # a still limb sways about this much
HANDLED_DEG = 3.0  # by which handling a phone must change the arc, to be worth a doubt
REST = RATE_HZ // 2  # samples
SWEEP_SHARE = 0.3  # of the whole arc. A smaller swing is a wobble within a sweep.
ONLY_A_SENSOR = (
    "No joint was named or found, so this is how far the sensor turned about its main axis, "
    "with the way out from its first pose positive. It is no joint's angle."
)
BY_EXERCISE = "This is an estimate, from the exercise's usual movement. Other movement adds to it."
BY_ONE_SENSOR = (
    "This is an estimate. It takes every part with no sensor to have kept still, "
    "so a trunk that leans or a limb that lifts adds to it."
)
NO_GYROSCOPE = "This is an estimate, because a sensor has no gyroscope."
ARC_ONLY = "The angle is the arc moved from its least. Its 0 does not mean a straight joint."
DIRECTION_GUESSED = (
    "The sensors do not show for sure which way is flexion, so the curve may be upside down. "
    "The arc is the same either way. Naming the exercise settles it."
)
SLIPPED = (
    "The joint ended at another angle than it began, as it would if a sensor slipped. "
    "So the value is the second largest single sweep."
)
DRIFTS = "The movement was about a vertical axis, which gravity does not show, so the curve drifts."


class RangeOfMotion(ClinicalTest):
    title = "Range of motion"
    protocol = (
        "Put a sensor on each side of the joint. The patient keeps still for 2 s, moves the joint "
        "slowly as far as they can each way three times, and comes back to rest. With one phone, "
        "put it on the part beyond the joint and keep the other part still: sit for a knee, and "
        "lie on the back for a hip. The value is the arc moved. To know the angles at its ends, "
        "read a goniometer while the patient keeps still at the start."
    )
    unit = "degrees"
    possible = (0, 270)
    lower_is_better = False
    details: ClassVar = {
        "least_deg": Detail("Least angle", "degrees", 0, lower_is_better=True),
        "most_deg": Detail("Greatest angle", "degrees", 0, lower_is_better=False),
    }
    takes = ("joint", "side", "exercise", "references")

    def check_options(self, options: Options) -> None:
        super().check_options(options)
        _motion(options, _exercise(options))

    def measure(self, recording: Recording, options: Options) -> Assessment:
        if not can_show_joints(recording):
            raise NoValueError("joint_unseen")
        whole, sensors = self._within(recording, options, (0, np.inf)), usable_sensors(recording)
        if len(sensors) != 1 or not (options.joint or options.exercise):
            return whole
        if not (worn := worn_s(segment_of(next(iter(sensors.values())), clock_of(recording)))):
            return whole
        found = self._within(recording, options, worn)
        if abs((found.value or 0) - (whole.value or 0)) <= HANDLED_DEG:
            return whole
        return replace(found, flags=(*found.flags, Flag("phone_handled")))

    def _within(
        self, recording: Recording, options: Options, stretch_s: tuple[float, float]
    ) -> Assessment:
        limbs, exercise = Limbs(recording, [stretch_s]), _exercise(options)
        side = side_of(exercise or KnownExercise("", side=options.side), options.references)
        if motion := _motion(options, exercise):
            curve = limbs.curve_of(motion, side, exercise, rest_is_still=True)
        elif len(limbs.sensors) == 1 and not options.references:
            return self._of_a_sensor(limbs)
        else:
            curve = limbs.busiest_curve(side)
        if not curve:
            raise NoValueError("joint_unseen")
        curve = _only_during(curve, limbs)
        sweeps = _sweeps(curve.deg)
        flags = _mismatch(recording, sweeps, exercise)
        if flags:  # so the exercise says nothing of this movement
            if not (curve := limbs.curve_of(curve.pair.motion, side, None)):
                return Assessment(self.name, None, self.unit, flags=flags)
            curve = _only_during(curve, limbs)
            sweeps, exercise = _sweeps(curve.deg), None
        angles = angles_of(curve, sweeps, options.references)
        assert angles.joint
        assert angles.deg is not None
        joint, found = angles.joint, self._of(angles.deg, sweeps, angles.joint.is_absolute)
        ends = {name: deg for name in self.details if (deg := getattr(joint, name)) is not None}
        notes = [*_notes(curve, exercise, joint.is_absolute), *found.warnings]
        notes += [DOUBTS[joint.doubt]] if joint.doubt else []
        return replace(found, flags=flags, warnings=tuple(notes), details=ends, joint=joint)

    def _of_a_sensor(self, limbs: Limbs) -> Assessment:
        if not (swing := limbs.swing(*limbs.sensors)):
            raise NoValueError("joint_unseen")
        first_deg = swing.deg[~np.isnan(swing.deg)][0]
        deg = swing.deg if start_share(swing.deg, first_deg) <= 0.5 else -swing.deg
        found = self._of(deg - np.nanmin(deg), [], is_absolute=False)
        return replace(found, warnings=(ONLY_A_SENSOR, *[DRIFTS] * swing.drifts))

    def _of(self, deg: Array, sweeps: list[Span], is_absolute: bool) -> Assessment:
        seen = np.flatnonzero(~np.isnan(deg))
        # A recording that is cut in mid-movement, as a walk may be, has no rests to compare.
        rests = all(np.ptp(deg[end]) <= HELD_DEG for end in (seen[:REST], seen[-REST:]))
        slipped = rests and not is_absolute and len(sweeps) > 1 and has_slipped(deg, sweeps)
        parts = [deg[samples_of(sweep)] for sweep in sweeps] if slipped else [deg]
        arcs_deg = sorted(float(np.nanmax(part) - np.nanmin(part)) for part in parts)
        arc_deg = arcs_deg[-2 if slipped else -1]  # the largest sweep may hold the slip
        if arc_deg < LEAST_ARC_DEG:
            raise NoValueError("joint_still")
        angle = Angle(tuple((seen / RATE_HZ).tolist()), tuple(deg[seen].round(2).tolist()))
        warnings = (SLIPPED,) * slipped
        return Assessment(self.name, round(arc_deg, 1), self.unit, warnings=warnings, angle=angle)


def _exercise(options: Options) -> KnownExercise | None:
    if options.exercise is None:
        return None
    if not (description := find(options.exercise)):
        raise InputError(f"The library has no exercise {options.exercise}.")
    return KnownExercise(description.code, description, options.side)


def _motion(options: Options, exercise: KnownExercise | None) -> str | None:
    """The joint that was named, or else the exercise's."""
    own = motion_of(exercise.description) if exercise and exercise.description else None
    if options.joint and not (own and own.startswith(f"{options.joint}_")):
        return motion_named(options.joint)
    if exercise and not own:
        raise InputError(f"“{exercise.title}” is about no joint angle that Reprise measures.")
    return own and motion_named(own)


def _only_during(curve: Curve, limbs: Limbs) -> Curve:
    return curve._replace(deg=np.where(limbs.during, curve.deg, np.nan))


def _sweeps(deg: Array) -> list[Span]:
    """Divide a curve where it comes back toward its first pose. The spans cover all of it."""
    seen = np.flatnonzero(~np.isnan(deg))
    away = deg[seen] * (1 if start_share(deg, deg[seen[0]]) <= 0.5 else -1)
    peaks = scipy.signal.find_peaks(away, prominence=SWEEP_SHARE * np.ptp(away))[0]
    if not len(peaks):
        return [Span(seen[0] / RATE_HZ, seen[-1] / RATE_HZ, seen[-1] / RATE_HZ)]
    edges = [0, *(a + away[a:b].argmin() for a, b in pairwise(peaks)), len(seen) - 1]
    return [
        Span(*(seen[[start, peak, end]] / RATE_HZ).tolist())
        for (start, end), peak in zip(pairwise(edges), peaks, strict=True)
    ]


def _mismatch(
    recording: Recording, sweeps: list[Span], exercise: KnownExercise | None
) -> tuple[Flag, ...]:
    if not exercise:
        return ()
    _, verdict = recognise(Observed(resampled(recording)), Segmentation(sweeps), exercise)
    return verdict.flags if verdict.matches is False else ()


def _notes(curve: Curve, exercise: KnownExercise | None, is_absolute: bool) -> list[str]:
    """Say plainly what the figure is."""
    why = NO_GYROSCOPE if curve.pair.is_direct else BY_EXERCISE if exercise else BY_ONE_SENSOR
    notes = {
        why: curve.is_estimate,
        ARC_ONLY: not is_absolute,
        DIRECTION_GUESSED: not (curve.knows_direction or is_absolute),
        DRIFTS: curve.main.drifts,
    }
    return [note for note, applies in notes.items() if applies]
