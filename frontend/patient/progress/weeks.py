"""Put a patient's last weeks into their own language. An arc is never worded as an angle."""

from collections.abc import Mapping, Sequence
from typing import Any
from uuid import UUID

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from frontend.shared.exercises import name_in_their_language
from portal.care.models import Exercise, Patient
from portal.care.models.motions import MOTIONS
from portal.executions.angles.words import degrees
from portal.followup import progress, tally, trends
from portal.followup.models import Goal

DAYS = 12 * 7  # about the length of a course of therapy


def describe(patient: Patient, days: Sequence[tally.Day]) -> dict[str, Any]:
    """The context of `patient/progress/weeks.html`."""
    every = trends.trends(patient, days[0].date, days[-1].date)
    ranges = progress.ranges_in(every)
    goals = patient.goals.select_related("measure").order_by("created_at")
    in_force = {goal.key: goal for goal in goals}
    ids = {x for one in ranges for x in (one.trend.about.exercise_id, one.origin.exercise_id)}
    ids |= {goal.exercise_id for goal in in_force.values()}
    exercises = Exercise.objects.filter(id__in=[id_ for id_ in ids if id_])
    names = {one.id: name_in_their_language(one) for one in exercises}
    shown = [one.trend.goal for one in ranges]
    return {
        "steady": progress.steadiness(days),
        "is_asked_today": bool(days[-1].tasks),
        "ranges": [_range(one, names) for one in ranges],
        "goals": [_goal(goal, every, names) for goal in in_force.values() if goal not in shown],
    }


def _range(one: progress.Range, names: Mapping[UUID, str]) -> dict[str, Any]:
    about, goal, gain = one.trend.about, one.trend.goal, one.gain_deg
    (first_day, _first), (last_day, last) = one.days[0], one.days[-1]
    how = _what_is_measured(about)
    if one.origin.exercise_id:
        how = _("The angle reached in: %(exercise)s") % {"exercise": names[one.origin.exercise_id]}
    elif about.of == Goal.Of.ANGLE:
        how = _("Measured at your clinic") if one.is_by_staff else _("Measured with a phone")
    most = max(*(deg for _day, deg in one.weeks), goal.value if goal else 0, 1)
    return {
        "title": _title(about, one.origin.side, names),
        "how": how,
        "is_estimate": one.origin.is_estimate,
        "is_simulated": one.trend.is_simulated,
        "latest": _amount(about, last),
        "first_day": first_day,
        "last_day": last_day,
        "gain": gain,
        "change": degrees(abs(gain or 0)),
        "goal": goal and _amount(about, goal.value),
        "due_on": goal and goal.due_on,
        "is_goal_reached": one.is_goal_reached,
        "to_reach": ", ".join(_amount(about, deg) for deg in one.trend.to_reach),
        "weeks": [(day, _amount(about, deg), round(100 * deg / most)) for day, deg in one.weeks],
        "has_bars": not one.counts_down,  # or a longer bar would be worse
    }


def _goal(goal: Goal, every: Sequence[trends.Trend], names: Mapping[UUID, str]) -> dict[str, Any]:
    last = progress.latest_for(goal, every)
    return {
        "title": _title(goal, goal.side, names),
        "how": _what_is_measured(goal),
        "goal": _amount(goal, goal.value),
        "due_on": goal.due_on,
        "latest": last and _amount(goal, last.value),
        "last_day": last and last.day,
        "is_simulated": any(one.is_simulated for one in every if one.goal == goal),
    }


def _title(about: Goal, side: str, names: Mapping[UUID, str]) -> str:
    if about.exercise_id:
        name = names[about.exercise_id]
    elif about.motion:
        name = str(MOTIONS[about.motion].plain_name)
    else:
        name = about.measure.name if about.measure else _("Pain")
    sides = {"left": _("left side"), "right": _("right side")}
    return f"{name}, {sides[side]}" if side in sides else name


def _what_is_measured(about: Goal) -> str:
    words: dict[str, str] = {
        Goal.Of.ARC: _("How far the joint moved, from start to end"),
        Goal.Of.RANGE: _("How far the sensor turned. This is not the joint's angle."),
        Goal.Of.TEMPO: _("The time for one repetition"),
    }
    return words.get(about.of, "")


def _amount(about: Goal, value: float) -> str:
    if about.motion and MOTIONS[about.motion].counts_down:
        short = _("%(degrees)s short of straight") % {"degrees": degrees(value)}
        return short if round(value) > 0 else _("straight")
    if about.of in progress.RANGES:
        return degrees(value)
    unit = about.measure.unit if about.measure else "s" if about.of == Goal.Of.TEMPO else "/ 10"
    return f"{number_format(f'{value:g}')} {unit}".strip()
