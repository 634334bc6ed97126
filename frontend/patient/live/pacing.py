"""How the phone's timer leads a patient through a set that it does not measure."""

from typing import TypedDict

from django.utils.translation import gettext as _

from portal.care.models import Exercise, PlanItem
from portal.followup.prescriptions import seconds_held

USUAL_TEMPO_S = 4  # for an exercise with no movement of its own
TAKING_UP_S, RESTING_S = 4, 5  # before each hold, and after it
TIRING_S = 3  # a repetition that is held this long is followed by as long a rest
SHORTEST_PART_S = 1.5  # the voice needs this long for a word


class Part(TypedDict):
    """One part of a repetition. A rest at its end need not be over for it to count."""

    kind: str  # "work", "hold" or "rest"
    word: str
    seconds: float


class Pacing(TypedDict):
    """What `timers.js` is given. A duration is one repetition with one part."""

    parts: list[Part]
    repetitions: int
    counts: str  # "repetitions", "held" or "duration"
    sides: list[str]  # for holds in turn, the words that open them in place of the first part's


def most_seconds(item: PlanItem) -> int:
    """The most that the timer can have counted."""
    return item.duration_s or seconds_held(item)


def pacing_of(item: PlanItem) -> Pacing | None:
    """None if the phone can count the set by its movement, or if the plan gives it no amount."""
    if not item.is_timed:
        return None
    repetitions = item.repetitions or 1
    if item.duration_s:
        whole = Part(kind="work", word=_("Keep going"), seconds=item.duration_s)
        return Pacing(parts=[whole], repetitions=1, counts="duration", sides=[])
    if holds := holds_of(item):
        return holds
    sides = _sides(item)
    parts = [part for opening in sides or [_("Begin")] for part in _one_movement(item, opening)]
    return Pacing(parts=parts, repetitions=repetitions, counts="repetitions", sides=[])


def holds_of(item: PlanItem) -> Pacing | None:
    """None unless a set is judged by its seconds held."""
    if not (item.hold_s and item.is_held):
        return None
    repetitions, sides = item.repetitions or 1, _sides(item)
    parts = [
        Part(kind="work", word=_("Begin"), seconds=TAKING_UP_S),
        Part(kind="hold", word=_("Hold"), seconds=item.hold_s),
        Part(kind="rest", word=_("Rest"), seconds=RESTING_S),
    ]
    evened = repetitions + repetitions % 2 if sides else repetitions
    return Pacing(parts=parts, repetitions=evened, counts="held", sides=sides)


def _sides(item: PlanItem) -> list[str]:
    return [_("Right side"), _("Left side")] if item.exercise.changes_sides(item.side) else []


def _one_movement(item: PlanItem, opening: str) -> list[Part]:
    """Out, any hold, and back. A movement that is too quick for words is one part."""
    tempo_s, hold_s = item.tempo_s or _own_tempo_s(item.exercise), item.hold_s or 0
    if not hold_s and tempo_s < 2 * SHORTEST_PART_S:
        return [Part(kind="work", word=opening, seconds=tempo_s)]
    each_s = max(tempo_s / 2, SHORTEST_PART_S)
    holding = [Part(kind="hold", word=_("Hold"), seconds=hold_s)] if hold_s else []
    back = Part(kind="work", word=_("And back"), seconds=each_s)
    if hold_s >= TIRING_S:
        back = Part(kind="rest", word=_("Relax"), seconds=max(each_s, TIRING_S))
    return [Part(kind="work", word=opening, seconds=each_s), *holding, back]


def _own_tempo_s(exercise: Exercise) -> float:
    if not exercise.description:
        return USUAL_TEMPO_S
    movement = exercise.description.movement
    seconds = sum(pose.seconds for pose in movement.poses)
    return 2 * seconds if movement.returns == "retracing" else seconds + movement.start.seconds
