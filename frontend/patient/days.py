"""What was asked of a patient and what they did: today, and over the last two weeks."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from frontend.patient.access import patient_page
from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.armuse import calibrations
from portal.care.models import Patient
from portal.executions.models import Execution
from portal.followup import messages, tally
from portal.followup.prescriptions import Outcome, Prescriptions

DAYS_SHOWN = 14
KEPT_AHEAD = timedelta(weeks=4)  # for how long a phone with no connection knows each day's plan
LATELY = timedelta(hours=12)  # for how long Today speaks of an earlier day's set that came late


@patient_page
def today(request: HttpRequest, actor: Actor, patient: Patient) -> HttpResponse:
    # The coming days are in the page too, for a phone that is still offline then.
    first = patient.today
    days = tally.between(patient, first, first + KEPT_AHEAD)
    day, due_on = days[0], defaultdict(list)
    for coming in days:
        for task in coming.tasks:
            due_on[task.item].append(coming.date.isoformat())
    due = {task.item: task for task in day.tasks}
    states = {task.item: task.state for task in day.tasks}
    came_late = Q(received_at__gt=timezone.now() - LATELY, local_date__gt=first - KEPT_AHEAD)
    news = _judged(patient, Q(local_date=first) | came_late)
    audit.record_once(actor, "plan.read", patient.id, patient.id)
    context = {
        "day": day,
        "rows": [
            (item, due.get(item), states.get(item, "open"), on) for item, on in due_on.items()
        ],
        "is_finished": bool(states) and "open" not in states.values(),
        "short": [(one, outcome) for one, outcome in news if outcome != Outcome.DONE],
        "paused_on": [coming.date.isoformat() for coming in days if coming.pause],
        "last_day": days[-1].date,
        "calibration": calibrations.asked_of(patient),
        "unread": messages.unread_by_patient(patient),
    }
    return render(request, "patient/today.html", context)


@patient_page
def progress(request: HttpRequest, actor: Actor, patient: Patient) -> HttpResponse:
    days = tally.recent([patient], DAYS_SHOWN)[patient.id]
    shown, sets, said = Q(local_date__gte=days[0].date), defaultdict(list), defaultdict(list)
    for one, outcome in _judged(patient, shown):
        sets[one.local_date].append((one, outcome))
    reports = patient.reports.in_record().filter(shown).select_related("skipped")
    for report in reports.order_by("reported_at"):
        said[report.local_date].append(report)
    audit.record(actor, "patient.read", patient.id)
    rows = [
        (day, sets[day.date], said[day.date])
        for day in reversed(days)
        if day.tasks or sets[day.date] or said[day.date]
    ]
    return render(request, "patient/progress.html", {"rows": rows, "total": tally.over(days)})


def _judged(patient: Patient, which: Q) -> Iterable[tuple[Execution, Outcome | None]]:
    asked = Prescriptions([patient.id])
    sets = patient.executions.sets().filter(which).order_by("started_at")
    return [
        (one, asked.outcome_of(one)) for one in sets.select_related("exercise", "recording__job")
    ]
