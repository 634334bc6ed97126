"""One e-mail a day while an exercise or a test is due. It names no person, clinic or exercise."""

from collections.abc import Sequence

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.accounts.mail import Delivery, deliver
from portal.accounts.password_emails import can_send
from portal.assessments import schedule
from portal.care.models import Patient
from portal.followup.tally import Day

HOURS = [(hour, f"{hour}:00") for hour in range(7, 21)]  # to choose from
QUIET_FROM = 22  # a reminder that is this late waits for tomorrow


@transaction.atomic
def save_preferences(actor: Actor, patient: Patient, **fields: object) -> None:
    Patient.objects.filter(id=patient.id).update(**fields)
    audit.record(actor, "patient.update", patient.id)


def send_due(todays: Sequence[tuple[Patient, Day]]) -> None:
    for patient, today in todays:
        hour = timezone.now().astimezone(patient.zone).hour
        wanted = can_send() and patient.email and patient.reminder_hour is not None
        if not wanted or not (patient.reminder_hour or 0) <= hour < QUIET_FROM:
            continue
        if today.is_settled and not schedule.asked_at_home(patient):
            continue
        reminder, is_new = patient.reminders.get_or_create(day=today.date)
        if is_new and not (delivery := deliver(_email(patient))).is_final:
            reminder.delete()  # so that the next check tries again
            if delivery is Delivery.UNAVAILABLE:
                return


def _email(patient: Patient) -> EmailMessage:
    with translation.override(patient.language):
        lines = [
            _("Something is waiting for you in Reprise today."),
            f"{settings.PUBLIC_URL}/me/" if settings.PUBLIC_URL else "",
            _("To stop these e-mails, open Settings in Reprise. Replies are not read."),
        ]
        return EmailMessage(
            _("A reminder from Reprise"), "\n\n".join(filter(None, lines)), to=[patient.email]
        )
