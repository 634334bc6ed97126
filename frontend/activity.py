"""Active days, laid out as a strip, as a week or as months."""

from calendar import Calendar
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from portal.care.models import PlanItem
from portal.followup import adherence


class Day(NamedTuple):
    date: date
    sets: int

    @property
    def shade(self) -> int:
        return min((self.sets + 1) // 2, 3)


class Month(NamedTuple):
    first: date
    weeks: list[list[Day | None]]


def by_exercise(
    days: Sequence[adherence.Day],
) -> list[tuple[PlanItem, list[adherence.Task | None]]]:
    """A row for each exercise and side that those days asked for, with its task on each day."""
    tasks = [{(t.item.exercise_id, t.item.side): t for t in day.tasks} for day in days]
    items = {key: task.item for own in tasks for key, task in own.items()}
    return [(item, [own.get(key) for own in tasks]) for key, item in items.items()]


def month_before(day: date) -> date:
    return (day.replace(day=1) - timedelta(days=1)).replace(day=1)


def month_of(sets: Mapping[date, int], day: date) -> Month:
    weeks = [
        [Day(d, sets.get(d, 0)) if d.month == day.month else None for d in week]
        for week in Calendar().monthdatescalendar(day.year, day.month)
    ]
    return Month(day.replace(day=1), weeks)
