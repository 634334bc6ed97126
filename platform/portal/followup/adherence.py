"""What each day asked of a patient, beside what they did. Six queries, for any number of them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple
from uuid import UUID

from django.db.models import Case, F, Q, When

from portal.care.models import Patient, Pause, Plan, PlanItem, Report
from portal.executions.models import CountSource, Execution


class Version(NamedTuple):
    """Of a plan."""

    starts_on: date
    items: list[PlanItem]


class Done(NamedTuple):
    exercise: UUID | None
    side: str
    is_reported: bool = False
    is_part: bool = False  # cut short, it seems, and not reviewed


@dataclass
class Task:
    item: PlanItem
    sets_done: int = 0
    is_skipped: bool = False
    sets_reported: int = 0  # those of `sets_done` that are only the patient's word

    @property
    def is_done(self) -> bool:
        return self.sets_done >= self.item.sets


@dataclass(frozen=True)
class Day:
    date: date
    tasks: list[Task]  # none on a day of rest or in a pause
    pause: Pause | None
    sets: int  # of any exercise, prescribed or not

    @property
    def asked(self) -> int:
        return sum(task.item.sets for task in self.tasks)

    @property
    def done(self) -> int:
        """More of one exercise does not make up for another."""
        return sum(min(task.sets_done, task.item.sets) for task in self.tasks)

    @property
    def reported(self) -> int:
        """Those of `done` that no sensor recorded."""
        recorded = (min(t.sets_done - t.sets_reported, t.item.sets) for t in self.tasks)
        return self.done - sum(recorded)

    @property
    def is_settled(self) -> bool:
        return all(task.is_done or task.is_skipped for task in self.tasks)


def today_of(patient: Patient) -> Day:
    return recent([patient], 1)[patient.id][0]


def recent(patients: Sequence[Patient], days: int) -> dict[UUID, list[Day]]:
    """Each patient's last days on their own clock, oldest first and today last."""
    todays = {patient.id: patient.today for patient in patients}
    return _days({id_: (today - timedelta(days=days - 1), today) for id_, today in todays.items()})


def between(patient: Patient, first: date, last: date) -> list[Day]:
    return _days({patient.id: (first, last)})[patient.id]


def _days(periods: dict[UUID, tuple[date, date]]) -> dict[UUID, list[Day]]:
    if not periods:
        return {}
    whose, edges = {"patient__in": list(periods)}, [day for p in periods.values() for day in p]
    during = {"local_date__range": (min(edges), max(edges)), **whose}
    plans, pauses = defaultdict(list), defaultdict(list)
    items = defaultdict(list)
    for item in PlanItem.objects.filter(plan__patient__in=periods).prefetch_related("exercise"):
        items[item.plan_id].append(item)
    versions = Plan.objects.filter(**whose).order_by("-version")
    for plan_id, id_, starts_on in versions.values_list("id", "patient", "starts_on"):
        plans[id_].append(Version(starts_on, items[plan_id]))
    for pause in Pause.objects.filter(**whose):
        pauses[pause.patient_id].append(pause)
    # A set in which nothing was found is not done. One that is not counted yet, or cannot be, is.
    executions = Execution.objects.sets().filter(**during).exclude(count=0)
    skips = Report.objects.filter(**during).exclude(skipped=None)
    is_part = Q(needs_review=True, count__lt=F("plan_item__repetitions") / 2.0)
    executions = executions.annotate(is_part=Case(When(is_part, then=True), default=False))
    done, skipped = defaultdict(list), defaultdict(list)
    keys = ("patient", "local_date")
    for id_, day, exercise, side, by, short in executions.values_list(
        *keys, "exercise", "side", "count_source", "is_part"
    ):
        done[id_, day].append(Done(exercise, side, by == CountSource.PATIENT, short))
    for id_, day, exercise, side in skips.values_list(*keys, "skipped", "skipped_side"):
        skipped[id_, day].append(Done(exercise, side))
    return {
        id_: [
            _day(day, plans[id_], pauses[id_], done[id_, day], skipped[id_, day])
            for day in (first + timedelta(days=n) for n in range((last - first).days + 1))
        ]
        for id_, (first, last) in periods.items()
    }


def _day(
    day: date,
    newest_first: list[Version],
    pauses: list[Pause],
    done: list[Done],
    skipped: list[Done],
) -> Day:
    pause = next((pause for pause in pauses if pause.covers(day)), None)
    plan = next((plan for plan in newest_first if plan.starts_on <= day), None)
    items = [item for item in plan.items if item.is_due(day)] if plan and not pause else []
    tasks = [
        Task(item, 0, any(item.takes(one.exercise, one.side) for one in skipped)) for item in items
    ]
    for one in sorted(done, key=lambda one: not one.side):  # a set with no side fills what is left
        fitting = [task for task in tasks if task.item.takes(one.exercise, one.side)]
        if fitting and not one.is_part:
            task = min(fitting, key=lambda task: task.is_done)
            task.sets_done += 1
            task.sets_reported += one.is_reported
    return Day(day, tasks, pause, len(done))
