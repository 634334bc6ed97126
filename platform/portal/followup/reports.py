"""Take in what a patient says, and raise the alerts that it calls for."""

import hashlib
from collections.abc import Sequence
from datetime import datetime, timedelta
from statistics import median
from uuid import UUID

from django.db import transaction
from django.utils import translation

from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care.models import Patient, Report
from portal.executions.attribution import attribute
from portal.followup import messages
from portal.followup.alerts import raise_alert, thresholds_of
from portal.followup.models import Alert

USUAL_PAIN_OVER = timedelta(days=14)
WORRYING_REASONS = (Report.Reason.PAIN, Report.Reason.UNWELL)


@transaction.atomic
def receive(
    actor: Actor,
    report: Report,
    patient_id: UUID | None,
    at: datetime | None = None,
    doubts: Sequence[str] = (),
) -> tuple[Report, bool]:
    """The stored report, and whether it is new. A twin has its `client_id` and its words."""
    whose = attribute(actor, patient_id, at)
    patient = Patient.objects.select_for_update(no_key=True).get(id=whose.patient.id)
    known = patient.reports.exclude(client_id="").filter(client_id=report.client_id).first()
    if known and _said(known) != _said(report):  # a counter that restarted must not lose a fall
        digest = hashlib.sha256(repr(_said(report)).encode()).hexdigest()[:12]
        report.client_id = f"{report.client_id[:80]}#{digest}"
        known = patient.reports.filter(client_id=report.client_id).first()
    if known:
        return known, False
    report.patient, report.reported_at, report.doubts = (
        patient,
        whose.started_at,
        [*doubts, *whose.doubts],
    )
    report.local_date = report.reported_at.astimezone(patient.zone).date()
    report.save()
    audit.record(actor, "report.create", patient.id, report.id)
    for kind, reason in _findings(report):
        raise_alert(patient, kind, report.id, " ".join([reason, *report.doubts]))
    if report.note:
        messages.from_patient(actor, patient, report.note, str(report.id))
    return report, True


def is_empty(report: Report) -> bool:
    return _said(report) == _said(Report())


def _said(report: Report) -> list[object]:
    names = ("pain", "fatigue", "effort", "fall", "note", "skipped_id", "skipped_because")
    return [getattr(report, name) for name in names]


def is_worrying(report: Report) -> bool:
    """Whether to show the patient the clinic's emergency advice."""
    painful = (report.pain or 0) >= thresholds_of(report.patient).high_pain
    return report.fall or painful or report.skipped_because in WORRYING_REASONS


def _findings(report: Report) -> list[tuple[str, str]]:
    """These are raised in a pause too: the patient took the trouble to say them."""
    limits, found = thresholds_of(report.patient), []
    local = report.reported_at.astimezone(report.patient.zone)
    when = f"on {local.day} {local:%b} at {local:%H:%M}"
    if report.fall:
        found.append((Alert.Kind.FALL, f"Reported a fall {when}."))
    if report.pain is not None:
        pain, usual = f"Pain was {report.pain} of 10 {when}", _usual_pain(report)
        if report.pain >= limits.high_pain:
            found.append((Alert.Kind.HIGH_PAIN, f"{pain}."))
        elif usual is not None and report.pain - usual >= limits.pain_rise:
            found.append((Alert.Kind.RISING_PAIN, f"{pain}, up from a usual {usual:g}."))
    if report.skipped and report.skipped_because in (*WORRYING_REASONS, Report.Reason.UNSURE):
        with translation.override("en"):
            why = report.get_skipped_because_display()
        found.append((Alert.Kind.SKIPPED, f"Skipped {report.skipped.name} {when}: “{why}”."))
    return list(found)


def _usual_pain(report: Report) -> float | None:
    """The median of the earlier half of recent reports, so that a slow rise shows too."""
    since = report.reported_at - USUAL_PAIN_OVER
    before = report.patient.reports.filter(
        reported_at__gte=since, reported_at__lt=report.reported_at
    )
    pains = [r.pain for r in before.order_by("reported_at") if r.pain is not None]
    return median(pains[: (len(pains) + 1) // 2]) if pains else None
