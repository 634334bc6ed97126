"""Name a set of a session from the plan, allowing that the phone may have been moved."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ml.core.flags import Flag
from ml.core.recording import Recording, places_in
from ml.core.results import Segmentation
from ml.core.sets import UNPLACED
from ml.core.signatures import Signature
from ml.kinematics.sides import side_pairs
from ml.movements.description import Side
from ml.pipelines.sessions.candidates import travels
from ml.recognition.exercise import KnownExercise
from ml.recognition.naming import ALIKE, name_set
from ml.recognition.observed import Observed
from ml.recognition.places import own_places, place_of
from ml.recognition.shapes import shape_in, size

MOVED_COST = 0.05  # of two fits that are as good, the one at the file's own place wins
ALIKE_SHARE = 0.15  # the worse the best fit is, the farther the next must be to be ruled out
# A movement fits worse by about this if its cycles were cut at the far end, as they may be when
# the set is not seen to begin from rest. So no name may rest on a smaller difference.
OTHER_START = 0.12
LOOSEST_MOVEMENT = 1.15  # with no example, a set that is farther than this stays unnamed


class Name(NamedTuple):
    """What a set is taken to be."""

    exercise: KnownExercise | None = None
    side: Side | None = None
    distance: float = math.inf  # up to 1 fits well
    is_moved: bool = False
    alike: tuple[KnownExercise, ...] = ()
    doubt: Flag | None = None


class Namer:
    """Names the sets of one recording."""

    def __init__(self, plan: Sequence[KnownExercise], recording: Recording) -> None:
        self.plan, self.places = plan, places_in(recording.sensors)
        self.lone_place = place_of(self.places[0]) if len(self.places) == 1 else None

    def of_movement(
        self, observed: Observed, found: Segmentation, among: Sequence[KnownExercise]
    ) -> Name:
        """Choose the nearest exercise. A lone sensor is also tried where each one needs it."""
        names = [_fit(observed, found, one, is_moved=False) for one in among]
        if elsewhere := list(filter(self._is_elsewhere, among)):
            unplaced = Observed(replace(observed.motion, places=(UNPLACED,)))
            names += [_fit(unplaced, found, one, is_moved=True) for one in elsewhere]
        names = sorted((name for name in names if name.exercise), key=lambda name: name.distance)
        if not names:
            return Name(side=_busier_side(observed.signature(found.spans)))
        best = names[0]
        margin = ALIKE if best.exercise and best.exercise.examples else ALIKE + OTHER_START
        limit = best.distance * (1 + ALIKE_SHARE) + margin
        close = [name.exercise for name in names if name.exercise and name.distance < limit]
        # With nothing to do at the file's own place, this may just be the wrong exercise.
        is_astray = best.is_moved and all(map(self._is_elsewhere, self.plan))
        # One sensor that goes from side to side feels both alike, whatever its file says.
        shows_side = best.side is not None and len(self.places) > 1
        # To one sensor, many exercises outside the plan are the same swing as one that is in it.
        is_unproven = len(self.places) == 1 and not _has_examples(best.exercise)
        is_loose = best.distance > 1 or is_astray or is_unproven
        return self._settled(best, close, is_loose=is_loose, shows_side=shows_side)

    def of_steps(
        self, observed: Observed, found: Segmentation, walks: Sequence[KnownExercise]
    ) -> Name:
        """Steps are the plan's walk even if the phone is carried in a pocket or a bag."""
        name = self.of_movement(observed, found, walks)
        travelling = [one for one in walks if travels(one)]
        if name.exercise in travelling and name.distance <= 1:  # the steps are proof enough
            return self._settled(name, name.alike, is_loose=False)
        if name.distance <= 1 or not travelling:
            return name
        return self._settled(Name(travelling[0], distance=1), travelling, is_loose=False)

    def of_muscle(self, place: str) -> Name:
        """Muscles show no shape, so only the electrode's place and the plan can name a set."""
        words = set(place.split("_"))
        side: Side | None = "left" if "left" in words else "right" if "right" in words else None
        allowed = [one for one in self.plan if not side or one.working_side in (side, None)]
        by_muscle = [
            (one, m) for one in allowed if one.description and (m := one.description.muscle)
        ]
        its_own = [one for one, muscle in by_muscle if {*muscle.split()} <= words]
        # If motion sensors were worn and saw nothing, it is an exercise with no movement.
        close = its_own or ([one for one, _ in by_muscle] if self.places else allowed)
        if not close:
            return Name(side=side)
        is_loose = not its_own or (len(allowed) > len(its_own) and not self.places)
        name = Name(close[0], side, distance=1)
        return self._settled(name, close, is_loose=is_loose, shows_side=bool(side))

    def _is_elsewhere(self, exercise: KnownExercise) -> bool:
        """Whether it needs the only sensor on another part or side than the file names."""
        if not (self.lone_place and exercise.description):
            return False
        part, side = self.lone_place
        is_other_side = bool(side) and exercise.working_side not in (side, None)
        return is_other_side or all(one.part != part for one in own_places(exercise.description))

    def _settled(
        self,
        name: Name,
        close: Sequence[KnownExercise],
        *,
        is_loose: bool,
        shows_side: bool = False,
    ) -> Name:
        """Fill in the side, and say what is in doubt. All of `close` fit about as well."""
        assert name.exercise
        code, values = name.exercise.code, {"exercise": name.exercise.title}
        alike = tuple({one.code: one for one in close if one.code != code}.values())
        sides = {one.working_side for one in self.plan if one.code == code}
        is_either_side = len(sides - {None}) > 1 and not shows_side
        side = name.side if shows_side else name.exercise.working_side or name.side
        doubt = None
        if alike:
            other = {"other": alike[0].title, "other_code": alike[0].code}
            doubt = Flag("name_alike", values | other)
        elif is_loose or is_either_side:
            doubt = Flag("name_unsure" if is_loose else "side_unsure", values)
        return name._replace(side=None if is_either_side else side, alike=alike, doubt=doubt)


def _has_examples(exercise: KnownExercise | None) -> bool:
    return bool(exercise and (exercise.examples or exercise.clinic_examples))


def _busier_side(signature: Signature | None) -> Side | None:
    """Return the side whose sensors move far more than their twins, if twins were worn."""
    moved = {trace.place: size(shape_in(trace)) for trace in signature.traces} if signature else {}
    if not (pairs := side_pairs(list(moved))):
        return None
    left, right = (max(moved[place] for place in places) for places in zip(*pairs, strict=True))
    return "left" if left > 2 * right else "right" if right > 2 * left else None


def _fit(
    observed: Observed, found: Segmentation, exercise: KnownExercise, *, is_moved: bool
) -> Name:
    naming = name_set(observed, found, [exercise])
    if naming.distance is None or (naming.distance > LOOSEST_MOVEMENT and not exercise.examples):
        return Name()
    # A sensor that may be anywhere cannot tell a side.
    side = naming.side if any(map(place_of, observed.motion.places)) else None
    return Name(exercise, side, naming.distance + MOVED_COST * is_moved, is_moved)
