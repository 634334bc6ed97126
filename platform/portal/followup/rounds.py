"""What is looked at every few minutes: missed days, drops in range, and reminders that are due."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from statistics import median

from portal.care.models import Patient
from portal.executions.models import Execution
from portal.followup import adherence, reminders
from portal.followup.adherence import Day
from portal.followup.alerts import raise_alert, thresholds_of
from portal.followup.models import Alert

PATIENTS_AT_ONCE = 200
DAYS_LOOKED_AT = 63
LATEST_SETS, LEAST_USUAL_SETS, USUAL_OVER = 2, 4, timedelta(days=28)
LEAST_DROP_DEG = 5  # a smaller change is within a sensor's error


def make_rounds() -> None:
    """Safe to run twice: each cause raises one alert, and each day has one reminder."""
    under_care = (
        Patient.objects.filter(is_archived=False).select_related("thresholds").order_by("id")
    )
    patients = list(under_care[:PATIENTS_AT_ONCE])
    while patients:
        days = adherence.recent(patients, DAYS_LOOKED_AT)
        active = [patient for patient in patients if not days[patient.id][-1].pause]
        for patient in active:
            _check_missed_days(patient, days[patient.id])
        _check_ranges(active)
        reminders.send_due([(patient, days[patient.id][-1]) for patient in active])
        patients = list(under_care.filter(id__gt=patients[-1].id)[:PATIENTS_AT_ONCE])


def _check_missed_days(patient: Patient, days: list[Day]) -> None:
    """Prescribed days in a row with no set at all. Today is not over, so it is never missed."""
    missed: list[date] = []
    for day in days:
        if day.sets or day.pause:
            missed = []
        elif day.tasks and day is not days[-1]:
            missed.append(day.date)
    if len(missed) < thresholds_of(patient).missed_days:
        return
    told = patient.alerts.filter(kind=Alert.Kind.MISSED_DAYS).order_by("cause").last()
    if told is None or (told.cause < missed[0].isoformat() and _began_again(patient, told)):
        first = f"{missed[0].day} {missed[0]:%b}"
        reason = f"No set on {len(missed)} prescribed days in a row, from {first}."
        raise_alert(patient, Alert.Kind.MISSED_DAYS, missed[0].isoformat(), reason)


def _began_again(patient: Patient, told: Alert) -> bool:
    """Else it is the same run of missed days, grown longer than the days looked at."""
    day = told.created_at.astimezone(patient.zone).date()
    return (
        patient.executions.sets().filter(local_date__gte=told.cause).exists()
        or patient.pauses.filter(ends_on__gte=day).exists()
        or patient.plans.filter(created_at__gt=told.created_at).exists()
    )


def _check_ranges(patients: Sequence[Patient]) -> None:
    """Both of the latest sets must fall short of the usual, for one exercise, side and sensor."""
    if not patients:
        return
    by_id, series = {patient.id: patient for patient in patients}, defaultdict(list)
    sets = Execution.objects.filter(
        patient__in=patients, local_date__gte=patients[0].today - USUAL_OVER, needs_review=False
    )
    fields = ("patient", "exercise__code", "exercise__name", "side", "range_place")
    rows = sets.exclude(range_deg=None).order_by("started_at")
    for *key, day, range_deg in rows.values_list(*fields, "local_date", "range_deg"):
        series[tuple(key)].append((day, range_deg))
    for (patient_id, code, name, side, place), points in series.items():
        patient, (days, ranges) = by_id[patient_id], zip(*points, strict=True)
        if len(ranges) < LEAST_USUAL_SETS + LATEST_SETS or (patient.today - days[-1]).days > 7:
            continue
        usual, now = median(ranges[:-LATEST_SETS]), max(ranges[-LATEST_SETS:])
        if usual - now >= max(
            usual * thresholds_of(patient).range_drop_percent / 100, LEAST_DROP_DEG
        ):
            what = f"{name}, {side}" if side else name
            reason = f"{what}: {now:.0f}° or less in the last two sets, from a usual {usual:.0f}°."
            cause = f"{code} {side} {place} {days[-1]:%G-%V}"  # at most one a week
            raise_alert(patient, Alert.Kind.RANGE_DROP, cause, reason)
