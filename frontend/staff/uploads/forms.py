"""The form for uploading a recording."""

from datetime import date
from typing import Any

from django import forms

from frontend.shared.forms import PatientsTime
from portal.accounts.actors import Actor
from portal.care import plans
from portal.care.models import Exercise, Patient, Side

ARM_USE, WHOLE_SESSION = "arm use", "whole session"  # no code has a space


class UploadForm(forms.Form):
    exercise = forms.ChoiceField()
    side = forms.ChoiceField(choices=[("", "Not stated"), *Side.choices], required=False)
    started_at = PatientsTime(
        label="Recorded at",
        required=False,
        widget=forms.DateTimeInput({"type": "datetime-local"}),
        help_text="On the patient's clock. Empty means the file's own date, or else now.",
    )
    together = forms.BooleanField(
        label="These files are one recording, such as one file for each sensor", required=False
    )

    def __init__(self, actor: Actor, patient: Patient, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        others = [
            (WHOLE_SESSION, "A whole session, with its sets to be found"),
            (ARM_USE, "Daily arm use, from a sensor on the wrist"),
        ]
        first, *groups = exercise_choices(actor, patient, patient.today)
        choices = [first, ("Not one set", others), *groups]
        self.fields["exercise"].choices = choices  # type: ignore[attr-defined]


def exercise_choices(
    actor: Actor, patient: Patient, day: date, also: Exercise | None = None
) -> list[tuple[str, Any]]:
    """The exercises of that day's plan, and then the rest. `also` is offered even if archived."""
    planned = {item.exercise_id for item in plans.items_in_force(patient, day)}
    offered = (
        Exercise.objects.visible_to(actor).order_by("name").only("name", "code", "is_archived")
    )
    groups = {
        "In the plan": [(e.code, str(e)) for e in offered if e.id in planned],
        "Library": [
            (e.code, str(e))
            for e in offered
            if e.id not in planned and (not e.is_archived or e == also)
        ],
    }
    return [("", "Choose an exercise"), *((name, own) for name, own in groups.items() if own)]
