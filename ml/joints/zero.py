"""Give a curve its zero from real readings of the joint, or say why they do not hold."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ml.core.joints import JOINT_MOTIONS, Reference
from ml.core.marks import Span
from ml.core.recording import Array
from ml.joints.curves import Curve
from ml.joints.exercises import start_share
from ml.kinematics.angles import RATE_HZ

HELD_S, HELD_DEG = 1.0, 3.0  # a reading needs the joint to stay within this for that long
AGREE_DEG = 7.0  # two readings with a goniometer differ by up to about 5°, and the sensors add some
SLIP_DEG = 6.0  # people come back to their resting pose more closely than this
SETTLING = 4 * RATE_HZ  # samples before and after the repetitions, in which the limb is at rest
NEAR_REST_DEG = 20.0  # a smaller change between a reading and the first repetition may be a slip
BEYOND_READING_DEG = 10.0  # an estimate may go this much straighter than the straightest reading
ROLLED_DEG = 25.0  # by which the axis may point otherwise at a reading than in the exercise


class Zeroed(NamedTuple):
    """The joint's real angle, or else the doubt that keeps it unknown."""

    deg: Array | None = None
    doubt: str | None = None
    at_s: tuple[float, ...] = ()  # when each reading was taken


class _DoubtError(Exception):
    """Its argument is a key in `DOUBTS`."""


def zeroed(curve: Curve, spans: Sequence[Span], references: Sequence[Reference]) -> Zeroed:
    try:
        if not (own := [one for one in references if _is_of(one, curve)]):
            raise _DoubtError("reference_other_joint")
        if curve.has_twin and not all(one.side for one in own):
            raise _DoubtError("reference_needs_side")
        held = [_held(curve, one) for one in own]
        watched = _covering(spans, held)
        deg = _fitted(curve, watched, held, np.array([one.deg for one in own]))
        if curve.is_estimate and _is_straightness_guessed(curve, deg[watched], own):
            raise _DoubtError("reference_too_bent")
        if _is_rolled(curve, spans, held) or _slipped_unchecked(curve.deg, spans, held):
            raise _DoubtError("slipped")
    except _DoubtError as error:
        return Zeroed(doubt=error.args[0])
    return Zeroed(deg, None, tuple((one.start + one.stop) / 2 / RATE_HZ for one in held))


def samples_of(span: Span) -> slice:
    return slice(max(round(span.start_s * RATE_HZ), 0), round(span.end_s * RATE_HZ) + 1)


def has_slipped(deg: Array, spans: Sequence[Span], rest_deg: float | None = None) -> bool:
    """Whether the joint seems to rest at another angle after the repetitions than before them.

    A sensor that slides in the plane of the movement shows only in this way. So does a patient who
    comes to rest in another pose, and the two cannot be told apart.
    """
    seen = [
        own[~np.isnan(own)] for span in spans if not np.isnan(own := deg[samples_of(span)]).all()
    ]
    if not seen:
        return False
    sign = 1 if start_share(seen[0], seen[0][0]) < 0.5 else -1
    first, last = sign * seen[0], sign * seen[-1]
    # A mark may fall within the movement, and a limb may swing past its rest before it settles.
    start, end = samples_of(spans[0]).start, samples_of(spans[-1]).stop
    settled = sign * deg[max(start - SETTLING, 0) : start + 1], sign * deg[end - 1 :][:SETTLING]
    before = np.array([first[0], first[: first.argmax() + 1].min(), _usual(settled[0], first[0])])
    after = np.array([last[-1], last[last.argmax() :].min(), _usual(settled[1], last[-1])])
    if rest_deg is not None and abs(sign * rest_deg - before[1]) < NEAR_REST_DEG:
        before[:] = sign * rest_deg
    return bool(np.abs(after - before).min() > SLIP_DEG)


def _usual(deg: Array, otherwise: float) -> float:
    seen = deg[~np.isnan(deg)]
    return float(np.median(seen)) if len(seen) else otherwise


def _is_of(reference: Reference, curve: Curve) -> bool:
    sides = {reference.side, curve.pair.side} - {None}
    return reference.motion in (None, curve.pair.motion) and len(sides) < 2


def _held(curve: Curve, reference: Reference) -> slice:
    """Return the samples in which the joint was held for a reading."""
    size, length = round(HELD_S * RATE_HZ), len(curve.deg)
    middle = round((reference.at_s or 0) * RATE_HZ)
    start = max(min(middle - size // 2, length - size), 0)
    held = slice(start, start + size)
    if middle > length or np.isnan(curve.deg[held]).any():
        raise _DoubtError("reference_outside")
    if np.ptp(curve.deg[held]) > HELD_DEG:
        raise _DoubtError("reference_moving")
    return held


def _covering(spans: Sequence[Span], held: Sequence[slice]) -> slice:
    parts = [*map(samples_of, spans), *held]
    return slice(min(one.start for one in parts), max(one.stop for one in parts))


def _fitted(curve: Curve, watched: slice, held: Sequence[slice], read_deg: Array) -> Array:
    """Where it is unknown which way is flexion, the readings must rule out one of the two."""
    if curve.main.drifts:
        raise _DoubtError("not_upright")
    if np.isnan(curve.deg[watched]).any():
        raise _DoubtError("signal_missing")
    felt_deg = np.array([np.median(curve.deg[one]) for one in held])
    signs = [1] if curve.knows_direction else [1, -1]
    offsets = {sign: read_deg - sign * felt_deg for sign in signs}
    fits = [s * curve.deg + own.mean() for s, own in offsets.items() if np.ptp(own) <= AGREE_DEG]
    if not fits:
        raise _DoubtError("references_disagree")
    _, _, least, most = JOINT_MOTIONS[curve.pair.motion]
    possible = [deg for deg in fits if least <= deg[watched].min() and deg[watched].max() <= most]
    if len(possible) != 1:
        raise _DoubtError("direction_unknown" if possible else "reference_implausible")
    return np.asarray(possible[0])


def _is_straightness_guessed(curve: Curve, deg: Array, references: Sequence[Reference]) -> bool:
    """One phone takes a thigh that lifts by 15° for a knee that straightens by 15° more."""
    is_hinge = JOINT_MOTIONS[curve.pair.motion].joint in ("knee", "elbow")
    return is_hinge and bool(deg.min() < min(one.deg for one in references) - BEYOND_READING_DEG)


def _is_rolled(curve: Curve, spans: Sequence[Span], held: Sequence[slice]) -> bool:
    """Whether the sensor went round the limb, or was not yet on it at a reading."""
    lifted_deg = np.degrees(np.arcsin(curve.main.lift.clip(-1, 1)))
    parts = [one for one in (*held, *map(samples_of, spans)) if len(lifted_deg[one])]
    return bool(np.ptp([np.median(lifted_deg[one]) for one in parts]) > ROLLED_DEG)


def _slipped_unchecked(deg: Array, spans: Sequence[Span], held: Sequence[slice]) -> bool:
    """Readings before and after the repetitions that agree have shown that nothing slipped."""
    if not spans:
        return False
    before = [one for one in held if one.start <= spans[0].start_s * RATE_HZ + 1]
    if before and any(one.start >= spans[-1].turn_s * RATE_HZ for one in held):
        return False
    latest = max(before, key=lambda one: one.start, default=None)
    return has_slipped(deg, spans, latest and float(np.median(deg[latest])))
