"""What patients were asked to do on any day, and so what one set counts as."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from itertools import pairwise
from typing import NamedTuple, Protocol
from uuid import UUID

from django.db import models

from portal.care.models import Pause, Plan, PlanItem
from portal.executions.models import Execution

ENOUGH = 0.5  # of the prescribed repetitions or seconds, for a set to count as done


class Outcome(models.TextChoices):
    """What a set counts as. This depends on its amount alone, and on no flag or dispute."""

    DONE = "done", "Done"
    PARTLY = "partly_done", "Partly done"
    UNKNOWN = "not_yet_known", "Not yet known"
    NOT_DONE = "not_done", "Not done"


class Amount(NamedTuple):
    """How much a set holds. A count that is not known is None."""

    repetitions: int | None
    held_s: float | None
    duration_s: float | None  # how long it went on, where that is what it is judged by

    def halved(self) -> "tuple[Amount, Amount]":
        count = self.repetitions
        counts = (None, None) if count is None else (count - count // 2, count // 2)
        seconds = self.held_s and self.held_s / 2, self.duration_s and self.duration_s / 2
        if seconds != (None, None):  # one hold or stretch of time is still one on each side
            counts = counts[0], counts[1] or counts[0]
        return Amount(counts[0], *seconds), Amount(counts[1], *seconds)


class Judged(NamedTuple):
    side: str
    amount: Amount
    outcome: Outcome


class SetColumns(Protocol):
    """An `Execution`, or a plain row with these of its columns."""

    patient_id: UUID
    local_date: date
    exercise_id: UUID | None
    side: str
    count: int | None
    held_s: float | None
    is_duration: bool
    repetition_s: float | None


class Prescriptions:
    """The plans and pauses of some patients. It takes four queries, for any number of them."""

    def __init__(self, patient_ids: Collection[UUID]) -> None:
        items = defaultdict(list)
        of_theirs = PlanItem.objects.filter(plan__patient__in=patient_ids)
        for item in of_theirs.prefetch_related("exercise"):
            items[item.plan_id].append(item)
        self._versions = defaultdict(list)  # the newest first
        for plan in Plan.objects.filter(patient__in=patient_ids).order_by("-version"):
            self._versions[plan.patient_id].append((plan, items[plan.id]))
        self._pauses = defaultdict(list)
        for pause in Pause.objects.filter(patient__in=patient_ids):
            self._pauses[pause.patient_id].append(pause)

    def pause_on(self, patient_id: UUID, day: date) -> Pause | None:
        return next((pause for pause in self._pauses[patient_id] if pause.covers(day)), None)

    def plan_on(self, patient_id: UUID, day: date) -> Plan | None:
        return next((plan for plan, _ in self._versions[patient_id] if plan.starts_on <= day), None)

    def in_force(self, patient_id: UUID, day: date) -> list[PlanItem]:
        return next((own for plan, own in self._versions[patient_id] if plan.starts_on <= day), [])

    def due(self, patient_id: UUID, day: date) -> list[PlanItem]:
        items = [] if self.pause_on(patient_id, day) else self.in_force(patient_id, day)
        return [item for item in items if item.is_due(day)]

    def swapped_for(self, patient_id: UUID, day: date, item: PlanItem) -> list[PlanItem]:
        """The items that gave way to this one during this day, because they were swapped."""
        versions = [pair for pair in self._versions[patient_id] if pair[0].starts_on <= day]
        found: list[PlanItem] = []
        exercise_id = item.exercise_id
        for (plan, items), (_, earlier) in pairwise(versions):
            if plan.starts_on < day:
                break
            own = _least(items, exercise_id, item.side)
            former_id = own.swapped_from_id if own else None
            if former_id and (former := _least(earlier, former_id, item.side)):
                found.append(former)
                exercise_id = former_id
        return found

    def item_for(self, one: Execution) -> PlanItem | None:
        """The item that the set answers on its day."""
        if one.is_contraction:
            return None
        return self.item_on(one.patient_id, one.local_date, one.exercise_id, one.side)

    def item_on(
        self, patient_id: UUID, day: date, exercise_id: UUID | None, side: str
    ) -> PlanItem | None:
        """The item that a set of this exercise would answer on this day."""
        due = self.due(patient_id, day)
        if item := _least(due, exercise_id, side):
            return item
        swapped = [former for item in due for former in self.swapped_for(patient_id, day, item)]
        return _least(swapped, exercise_id, side)

    def outcome_of(self, one: Execution) -> Outcome | None:
        """None for a set that is unnamed or not in the record, and for a reference contraction."""
        if not one.is_in_record or one.is_contraction or one.exercise_id is None:
            return None
        return self.judge(one)[0].outcome

    def judge(self, one: SetColumns) -> list[Judged]:
        """What a set counts as. One of both sides is two halves, if each side has its own item."""
        if one.side == "both":
            left, right = self._held_to(one, "left"), self._held_to(one, "right")
            if left and right and left != right and left.needs_side:
                first, second = _amount_of(one, left).halved()
                return [_judged("left", first, left), _judged("right", second, right)]
        item = self._held_to(one, one.side)
        return [_judged(one.side, _amount_of(one, item), item)]

    def _held_to(self, one: SetColumns, side: str) -> PlanItem | None:
        """A set on a day off is held to its plan too."""
        when, what = (one.patient_id, one.local_date), (one.exercise_id, side)
        items = self.in_force(*when)
        due = [item for item in items if item.is_due(one.local_date)]
        return _least(due, *what) or _least(items, *what) or self.item_on(*when, *what)


def seconds_held(item: PlanItem) -> int:
    """The seconds that one set should be held for, in all."""
    return (item.repetitions or 1) * (item.hold_s or 0)


def _amount_of(one: SetColumns, item: PlanItem | None) -> Amount:
    if one.is_duration:
        return Amount(one.count, None, one.held_s)
    if item and item.duration_s and one.count:
        # Only the time in repetitions counts, so a sensor that is left on earns no more.
        seconds = one.held_s or (one.repetition_s and one.count * one.repetition_s)
        if seconds:
            return Amount(one.count, None, seconds)
    return Amount(one.count, one.held_s, None)


def _judged(side: str, amount: Amount, item: PlanItem | None) -> Judged:
    count, held_s, duration_s = amount
    if not count:
        return Judged(side, amount, Outcome.UNKNOWN if count is None else Outcome.NOT_DONE)
    if item is None:
        is_enough = True
    elif duration_s is not None:
        is_enough = duration_s >= ENOUGH * (item.duration_s or 0)
    elif held_s is not None:
        is_enough = held_s >= ENOUGH * seconds_held(item)
    else:
        is_enough = count >= ENOUGH * (item.repetitions or 1)
    return Judged(side, amount, Outcome.DONE if is_enough else Outcome.PARTLY)


def _least(items: list[PlanItem], exercise_id: UUID | None, side: str) -> PlanItem | None:
    """The item that a set answers. One with no side may fit two, and is held to the easier."""

    def size(item: PlanItem) -> tuple[int, int]:
        return item.duration_s or seconds_held(item), item.repetitions or 1

    return min((item for item in items if item.takes(exercise_id, side)), key=size, default=None)
