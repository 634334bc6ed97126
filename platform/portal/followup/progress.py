"""What a patient may truly be told of their progress: how steady they are, and how far they move.

Each range is one line of one trend, so it never joins an angle, an arc, an estimate or a turn.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from math import sqrt
from statistics import mean, median
from typing import NamedTuple

from portal.care.models.motions import MOTIONS
from portal.followup.models import Goal
from portal.followup.monitoring import LEAST_DROP_DEG
from portal.followup.tally import Day
from portal.followup.trends import PAIN, Origin, Point, Trend

DAYS_COMPARED = 3  # at each end, so that one odd day decides nothing
LEAST_SPAN = timedelta(days=7)  # over less, a change is no trend
Z_95 = 1.96
DAYS_COUNTED = 28
RANGES = (Goal.Of.ANGLE, Goal.Of.ARC, Goal.Of.RANGE)  # the most telling first


class Steadiness(NamedTuple):
    days: int  # with some exercise, of the last `DAYS_COUNTED`
    weeks: int  # in a row with some exercise, up to now


def steadiness(days: Sequence[Day]) -> Steadiness:
    """`days` end with today. Only a whole week that asked for sets and had none ends a run."""
    by_week, weeks = defaultdict(list), 0
    for day in days:
        by_week[monday_of(day.date)].append(day)
    for ago, week in enumerate(reversed(by_week.values())):
        if any(day.total.exercised for day in week):
            weeks += 1
        elif ago and any(day.tasks for day in week) and not any(map(_excuses, week)):
            break
    return Steadiness(sum(day.total.exercised > 0 for day in days[-DAYS_COUNTED:]), weeks)


def _excuses(day: Day) -> bool:
    return bool(day.pause or day.total.unknown)


def monday_of(day: date) -> date:
    return day - timedelta(days=day.weekday())


@dataclass(frozen=True)
class Range:
    """One line's values that nobody doubts."""

    trend: Trend
    origin: Origin
    is_by_staff: bool
    days: list[tuple[date, float]]  # in order, each with its median in degrees

    @property
    def counts_down(self) -> bool:
        return bool(motion := self.trend.about.motion) and MOTIONS[motion].counts_down

    @property
    def weeks(self) -> list[tuple[date, float]]:
        return _medians((monday_of(day), deg) for day, deg in self.days)

    @property
    def gain_deg(self) -> float | None:
        """How much further the last days went than the first. None if there are too few to tell.

        It is 0 unless it exceeds the minimal detectable change. That is worked out from the steps
        between one day and the next, since a steady gain adds little to those.
        """
        if len(self.days) < 2 * DAYS_COMPARED or self.days[-1][0] - self.days[0][0] < LEAST_SPAN:
            return None
        values = [deg for _, deg in self.days]
        detectable = Z_95 * sqrt(mean((b - a) ** 2 for a, b in pairwise(values)))
        change = median(values[-DAYS_COMPARED:]) - median(values[:DAYS_COMPARED])
        if abs(change) <= max(detectable, LEAST_DROP_DEG):
            return 0
        return -change if self.counts_down else change

    @property
    def is_goal_reached(self) -> bool:
        """A sensor must have shown it on several days in a row, and an estimate never does."""
        needed, goal = 1 if self.is_by_staff else DAYS_COMPARED, self.trend.goal
        if goal is None or self.origin.is_estimate or len(self.days) < needed:
            return False
        sign = -1 if self.counts_down else 1
        return all(sign * (deg - goal.value) >= 0 for _, deg in self.days[-needed:])


def ranges_in(trends: Sequence[Trend]) -> list[Range]:
    """A side's turn is of the sensor last used, and is left out if an arc says it better."""
    found: list[Range] = []
    for trend in (one for of in RANGES for one in trends if one.about.of == of):
        own = [
            Range(trend, trend.origins[line], points[0].source == "measured", days)
            for line, points in trend.lines.items()
            if line not in trend.unjoined and (days := _sound_days(points))
        ]
        if trend.about.of == Goal.Of.RANGE:
            own.sort(key=lambda one: one.days[-1][0])
            arcs = Goal(of=Goal.Of.ARC, exercise_id=trend.about.exercise_id).key
            by_side = {one.origin.side: one for one in own}
            for arc in (x for x in found if x.trend.about.key == arcs):
                turn = by_side.get(arc.origin.side)
                if turn and not trend.goal and turn.days[-1][0] <= arc.days[-1][0]:
                    del by_side[arc.origin.side]
            own = list(by_side.values())
        found += sorted(own, key=lambda one: (one.origin.side, one.origin.is_estimate))
    return found


def latest_for(goal: Goal, trends: Sequence[Trend]) -> Point | None:
    """The newest value for a goal that is no range, unless it has one for each side."""
    for trend in trends:
        if trend.goal == goal:
            ends = [last for name, _, last, _ in trend.ends if not trend.is_said or name == PAIN]
            return ends[0] if len(ends) == 1 else None
    return None


def _sound_days(points: Iterable[Point]) -> list[tuple[date, float]]:
    return _medians((one.day, one.value) for one in points if one.source != "doubtful")


def _medians(values: Iterable[tuple[date, float]]) -> list[tuple[date, float]]:
    grouped = defaultdict(list)
    for day, value in values:
        grouped[day].append(value)
    return [(day, median(own)) for day, own in sorted(grouped.items())]
