"""Decide whether a set is the exercise that it was sent as, and if not, what it looks like."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ml.core.flags import NOTHING_FOUND, Flag
from ml.core.results import Segmentation
from ml.core.signatures import Signature
from ml.movements.body import SIDES
from ml.movements.library import find
from ml.recognition.by_movement import UNLIKE, Fit, fit_movement
from ml.recognition.exercise import KnownExercise
from ml.recognition.naming import ALIKE
from ml.recognition.observed import Observed
from ml.recognition.places import busiest, place_of
from ml.recognition.repetitions import Reading, best_reading, bouts_in, without_setting_up
from ml.recognition.shapes import felt_deg, shape_in, turn_deg

CONVINCING_ALONE = 0.8  # many movements roughly fit what one sensor sees, so it must fit closely
CLEARLY_NEARER = 0.45  # by which another exercise's example must be nearer, to overrule a fit
LEAST_TO_REFUSE = 3  # repetitions; fewer may be a stray movement
RIVAL_EXAMPLES = 2  # of each other exercise, so that a long plan takes little time
MOST_BOUTS = 12  # that are each compared on their own
FAINT_DEG = 2.7  # a typical repetition this small could be breathing or sway
# What a set is compared with if it looks like nothing in the plan. One sensor sees many of the
# library's exercises alike, so only the commonest of each sort is named.
COMMON = (
    *("elbow-curl", "shoulder-abduction", "external-rotation-band", "band-row", "pendulum-circles"),
    *("L.BS.001", "sit-to-stand", "knee-extension-seated", "heel-slide", "straight-leg-raise"),
    *("bridge", "hip-abduction-standing", "L.BS.002", "forward-bend-seated"),
)
CANNOT_TELL = "These sensors cannot tell whether this was “{}”."
CANNOT_TELL_APART = "These sensors cannot tell “{}” from “{}”."
UNSOUND = "The {} accelerometer and gyroscope disagree, so they cannot show the movement's shape."


class Verdict(NamedTuple):
    matches: bool | None = None
    flags: tuple[Flag, ...] = ()
    warnings: tuple[str, ...] = ()
    knows_sides: bool = False  # it is settled whether a repetition has one side or both


def recognise(
    observed: Observed,
    found: Segmentation,
    expected: KnownExercise | None,
    others: Sequence[KnownExercise] = (),
    *,
    may_recount: bool = True,
) -> tuple[Segmentation, Verdict]:
    """Return the repetitions as the exercise's movement makes them, and whether they are it."""
    if not (expected and expected.is_known):
        return found, Verdict(knows_sides=bool(expected and expected.working_side))
    found, verdict = _judged(observed, found, expected, others, may_recount=may_recount)
    signature = observed.signature(found.spans) if expected.description else None
    unsound = (one for one in signature.traces if not one.is_sound) if signature else ()
    notes = (UNSOUND.format(one.place.replace("_", " ")) for one in unsound)
    return found, verdict._replace(warnings=(*verdict.warnings, *notes))


def _judged(
    observed: Observed,
    found: Segmentation,
    expected: KnownExercise,
    others: Sequence[KnownExercise],
    *,
    may_recount: bool,
) -> tuple[Segmentation, Verdict]:
    reading = best_reading(observed, found, expected, may_recount=may_recount)
    fit, signature = reading.fit, observed.signature(reading.found.spans)
    if may_recount and signature and _is_sway(signature, reading):
        return found._replace(spans=[], flags=[NOTHING_FOUND]), Verdict()
    cannot_tell = Verdict(
        warnings=(CANNOT_TELL.format(expected.title),) * bool(found.spans),
        knows_sides=expected.working_side is not None,
    )
    if not (fit and signature):
        return found, cannot_tell
    is_hold = found.held_s is not None
    rival, its_fit = _nearest_rival(observed, found, expected, others)
    can_refuse = not is_hold and len(found.spans) >= LEAST_TO_REFUSE
    if can_refuse and _is_another(fit, its_fit):
        flag = _mismatch(signature, expected, rival if its_fit and its_fit.distance <= 1 else None)
        return found, Verdict(False, (flag,), knows_sides=True)
    if fit.distance > 1:
        return reading.found, cannot_tell
    found = reading.found
    if may_recount:
        found = found._replace(spans=without_setting_up(observed, found.spans))
    if not is_hold and (mixed := _other_bout(observed, reading, expected)):
        return found, Verdict(False, (mixed,), knows_sides=True)
    verdict = Verdict(True, _other_side(signature, fit, expected), knows_sides=True)
    if not (fit.is_by_example or signature.traces[1:]) and fit.distance > CONVINCING_ALONE:
        return found, verdict._replace(matches=None, warnings=cannot_tell.warnings)
    if rival and its_fit and its_fit.distance < fit.distance + ALIKE:
        warning = CANNOT_TELL_APART.format(expected.title, rival.title)
        return found, verdict._replace(matches=None, warnings=(warning,))
    return found, verdict


def _is_sway(signature: Signature, reading: Reading) -> bool:
    """A faint rhythm counts only if it lasts, and is plainly of the exercise's shape."""
    is_shaped = reading.fit is not None and reading.fit.distance <= CONVINCING_ALONE
    lasts = len(reading.found.spans) >= LEAST_TO_REFUSE
    return max(map(felt_deg, signature.traces)) < FAINT_DEG and not (is_shaped and lasts)


def _nearest_rival(
    observed: Observed,
    found: Segmentation,
    expected: KnownExercise,
    others: Sequence[KnownExercise],
) -> tuple[KnownExercise, Fit] | tuple[None, None]:
    newest = slice(RIVAL_EXAMPLES)
    rivals = (
        replace(one, examples=one.examples[newest], clinic_examples=one.clinic_examples[newest])
        for one in others
        if one.code != expected.code
    )
    fits = [(one, fit) for one in rivals if (fit := best_reading(observed, found, one).fit)]
    return min(fits, key=lambda pair: pair[1].distance) if fits else (None, None)


def _is_another(fit: Fit, rival: Fit | None) -> bool:
    if fit.rules_out:
        return True
    if not rival or math.isinf(fit.limit) or rival.distance > min(1, fit.distance - CLEARLY_NEARER):
        return False
    return fit.distance > 1 or (fit.is_by_example and rival.is_by_example)


def _mismatch(signature: Signature, expected: KnownExercise, rival: KnownExercise | None) -> Flag:
    """Say what the set looks like: one of the patient's other exercises, or a common one."""
    if other := rival or _nearest_common(signature, expected):
        values = {"exercise": expected.title, "other": other.title, "other_code": other.code}
        return Flag("other_exercise", values)
    turned_deg = round(turn_deg(shape_in(busiest(signature))))
    return Flag("unlike_exercise", {"exercise": expected.title, "turn_deg": turned_deg})


def _nearest_common(signature: Signature, expected: KnownExercise) -> KnownExercise | None:
    own_code, fitting = expected.description and expected.description.code, []
    for description in filter(None, (find(code) for code in COMMON if code != own_code)):
        fit = fit_movement(signature, description, in_turn=False)
        if fit and fit.distance <= CONVINCING_ALONE:
            fitting.append((fit.distance, KnownExercise(description.code, description)))
    # Of those that fit alike, the commonest comes first.
    nearest = min((distance for distance, _ in fitting), default=0)
    return next((one for distance, one in fitting if distance < nearest + 2 * ALIKE), None)


def _other_bout(observed: Observed, reading: Reading, expected: KnownExercise) -> Flag | None:
    """Find a bout of another exercise in a recording that is mostly the right one."""
    bouts = [bout for bout in bouts_in(reading.found.spans) if len(bout) > LEAST_TO_REFUSE]
    for bout in sorted(bouts, key=len)[-MOST_BOUTS:] if bouts[1:] else ():
        fit = best_reading(observed, Segmentation(bout), expected, may_recount=False).fit
        if fit and fit.rules_out and fit.distance > UNLIKE:
            values = {"count": len(bout), "from_s": bout[0].start_s}
            return Flag("partly_other_exercise", {"exercise": expected.title, **values})
    return None


def _other_side(signature: Signature, fit: Fit, expected: KnownExercise) -> tuple[Flag, ...]:
    """Flag a set that a sensor named for the other side did, in an exercise of one limb."""
    place, side = place_of(busiest(signature).place), expected.working_side
    if side and fit.side and fit.side != side and place and place.side in SIDES:
        return (Flag("other_side", {"seen": fit.side, "side": side}),) * (place.side == fit.side)
    return ()
