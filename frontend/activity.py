"""Active days, laid out as a strip or as months."""

from calendar import Calendar
from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple


class Day(NamedTuple):
    date: date
    sets: int

    @property
    def shade(self) -> int:
        return min((self.sets + 1) // 2, 3)


class Month(NamedTuple):
    first: date
    weeks: list[list[Day | None]]


def last_days(sets: Mapping[date, int], today: date, number: int) -> list[Day]:
    days = [today - timedelta(days=back) for back in reversed(range(number))]
    return [Day(day, sets.get(day, 0)) for day in days]


def month_before(day: date) -> date:
    return (day.replace(day=1) - timedelta(days=1)).replace(day=1)


def month_of(sets: Mapping[date, int], day: date) -> Month:
    weeks = [
        [Day(d, sets.get(d, 0)) if d.month == day.month else None for d in week]
        for week in Calendar().monthdatescalendar(day.year, day.month)
    ]
    return Month(day.replace(day=1), weeks)
