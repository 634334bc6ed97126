"""Measure a joint through a set's repetitions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ml.core.joints import Joint, Reference, Side, motion_named
from ml.core.marks import Span
from ml.core.recording import Array, Recording
from ml.joints.curves import Curve, Limbs
from ml.joints.exercises import motion_of
from ml.joints.zero import Zeroed, samples_of, zeroed
from ml.kinematics.angles import RATE_HZ
from ml.kinematics.measures import CURVE_POINTS
from ml.recognition.exercise import KnownExercise
from ml.signals.parts import LONGEST_S

MARK_SLACK = 0.1  # of a repetition's length, by which its marks may cut into the movement
LEAST_ARC_DEG = 6.0  # less is sway, as in a hold whose way in and out was not marked
MOST_CURVES = 2000  # so that a result stays small
# With one of these, the accelerometer does not say where up is, or the sensors are not in step.
UNUSABLE = {"no_gravity", "earth_frame", "clocks_disagree"}


class Arc(NamedTuple):
    """One repetition. Its ends are known only where the angle is absolute."""

    arc_deg: float | None = None
    least_deg: float | None = None
    most_deg: float | None = None


class JointAngles(NamedTuple):
    """A joint through one set. If the sensors show none, `joint` and every figure is None."""

    joint: Joint | None
    repetitions: list[Arc]
    # Each repetition at even steps: the real angle if it is known, else the change from its start.
    curves: list[list[float] | None]
    # At `RATE_HZ` from the recording's start: the real angle, or else the arc from the least.
    deg: Array | None = None
    references_at_s: tuple[float, ...] = ()


def can_show_joints(recording: Recording) -> bool:
    is_sound = UNUSABLE.isdisjoint(flag.code for flag in recording.flags)
    return is_sound and 1 <= recording.duration_s <= LONGEST_S


def side_of(expected: KnownExercise | None, references: Sequence[Reference]) -> Side | None:
    """The side that works, or else the one whose angle was read."""
    told = [expected.working_side, expected.side] if expected else []
    return next(filter(None, [*told, *(one.side for one in references)]), None)


def measure_joint(
    recording: Recording,
    spans: Sequence[Span],
    expected: KnownExercise | None = None,
    references: Sequence[Reference] = (),
    *,
    matches: bool | None = None,
    from_s: float = 0.0,
) -> JointAngles:
    """Measure the joint that the exercise is about, or with none, the one that moves most.

    If `matches` is False the set was not that exercise, so only sensors on both sides of the joint
    are believed. The joint's least and most angle leave out what came before `from_s`.
    """
    spans = [_widened(span) for span in spans]
    curve = None
    if spans and can_show_joints(recording):
        limbs = Limbs(recording, [(span.start_s, span.end_s) for span in spans])
        side = side_of(expected, references)
        if not (expected and expected.description):
            curve = limbs.busiest_curve(side)
        elif motion := motion_of(expected.description):
            curve = limbs.curve_of(
                motion_named(motion), side, None if matches is False else expected
            )
    if not curve or curve.arc_deg < LEAST_ARC_DEG:
        return JointAngles(None, [Arc()] * len(spans), [None] * len(spans))
    return angles_of(curve, spans, references, from_s)


def angles_of(
    curve: Curve, spans: Sequence[Span], references: Sequence[Reference], from_s: float = 0.0
) -> JointAngles:
    """Zero a curve if the references allow it, and measure each span."""
    pair, zero = curve.pair, zeroed(curve, spans, references) if references else Zeroed()
    joint = Joint(
        pair.motion, pair.side, is_estimate=curve.is_estimate, places=pair.names, doubt=zero.doubt
    )
    deg = curve.deg - np.nanmin(curve.deg) if zero.deg is None else zero.deg
    if zero.deg is not None:
        times_s = [*zero.at_s, spans[0].start_s, spans[-1].end_s]
        start_s = min(max(from_s, min(times_s)), spans[0].start_s)
        _, least, most = _arc(deg[samples_of(Span(start_s, None, max(times_s)))], True)
        joint = replace(joint, reference=references[0].source, least_deg=least, most_deg=most)
    each = [deg[samples_of(span)] for span in spans]
    curves = [_curve(own, joint.is_absolute) for own in each[:MOST_CURVES]]
    curves += [None] * (len(spans) - len(curves))
    arcs = [_arc(own, joint.is_absolute) for own in each]
    return JointAngles(joint, arcs, curves, deg, zero.at_s)


def _widened(span: Span) -> Span:
    slack_s = min(MARK_SLACK * (span.end_s - span.start_s), 0.5)
    return Span(max(span.start_s - slack_s, 0), span.turn_s, span.end_s + slack_s)


def _is_seen(deg: Array) -> bool:
    return len(deg) >= RATE_HZ // 10 and not np.isnan(deg).any()


def _arc(deg: Array, is_absolute: bool) -> Arc:
    if not _is_seen(deg):
        return Arc()
    least, most = round(float(deg.min()), 1), round(float(deg.max()), 1)
    return Arc(round(most - least, 1), *((least, most) if is_absolute else ()))


def _curve(deg: Array, is_absolute: bool) -> list[float] | None:
    if not _is_seen(deg):
        return None
    points = np.interp(np.linspace(0, len(deg) - 1, CURVE_POINTS), np.arange(len(deg)), deg)
    return list((points if is_absolute else points - points[0]).round(1).tolist())
