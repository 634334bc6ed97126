"""A set's joint angles and prescribed ranges, and the form for its goniometer reading."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from frontend.shared import stale
from frontend.shared.access import staff_page, visible
from frontend.shared.forms import posted, refusals_on
from ml.api.joints import DOUBTS, Joint
from portal.accounts import audit
from portal.accounts.actors import Actor, Refused
from portal.corrections import readings
from portal.executions.angles import shown, words
from portal.executions.models import Execution
from portal.followup import ranges
from portal.followup.prescriptions import Prescriptions
from portal.jobs.models import Job, State

SAVED = "The reading is saved. The set keeps its count and its marks."


class ReadingForm(stale.EditForm):
    reference_deg = forms.FloatField(
        help_text="0 is straight. Give an angle past straight as negative."
    )
    reference_at_s = forms.FloatField(
        label="Read at, s",
        required=False,
        min_value=0,
        help_text="A still moment on the chart of signals. Empty means the starting pose.",
    )
    sensors_stayed_on = forms.BooleanField(
        label="No sensor was moved until the recording ended, so use it for the later sets too",
        required=False,
    )
    joint = forms.CharField(required=False, widget=forms.HiddenInput)  # the one that the page named

    def __init__(self, execution: Execution, data: QueryDict | None = None) -> None:
        joint, own = execution.measured_joint, execution.reading
        name = words.name_of_angle(joint.motion, joint.side) if joint else "Angle"
        super().__init__(data, initial={"joint": name})
        self.fields["reference_deg"].label = f"{name}, °"
        if own and own.at_s >= execution.start_s:
            at_s = None if own.is_starting_pose else round(own.at_s - execution.start_s, 3)
            self.initial.update(reference_deg=own.deg, reference_at_s=at_s)
            self.initial["sensors_stayed_on"] = own.sensors_stayed_on
        if not (execution.is_part and joint) or joint.is_estimate:
            del self.fields["sensors_stayed_on"]

    def clean(self) -> None:
        if self.cleaned_data.pop("joint", "") not in ("", name := self.initial["joint"]):
            self.data = {**dict(self.data.items()), "joint": name}  # they see it now
            raise forms.ValidationError(
                "Nothing is saved yet, because this set's exercise or side was changed after you "
                "opened the page. Check which joint the reading is for, and save again."
            )


def is_measuring(execution: Execution) -> bool:
    """False too if the job has failed, so that the page stops waiting for it."""
    jobs = Job.objects.filter(kind=shown.MEASURE_JOB, subject_id=execution.id)
    under_way = jobs.filter(state__in=(State.QUEUED, State.RUNNING))
    return execution.is_being_measured and under_way.exists()


def card_of(execution: Execution, asked: Prescriptions, is_measuring: bool) -> dict[str, Any]:
    joint, own = execution.measured_joint, shown.readings_in(execution)
    analysis, exercise = execution.analysis, execution.named_exercise
    used = execution.reading
    card = {
        "joint": joint,
        "summary": words.summary(execution),
        "angle_column": joint and _title(joint, is_angle=True),
        "arc_column": joint and _title(joint, is_angle=False),
        "doubt": joint and joint.doubt and DOUBTS[joint.doubt],
        "is_measuring": is_measuring,
        "is_older": analysis
        and "measured_as" not in analysis.figures
        and shown.motion_of(exercise),
        "reading": used and words.of_reading(used, execution.start_s),
        "unused": [
            (words.of_reading(one, execution.start_s), why)
            for one in own
            if one != used and (why := shown.why_unused(execution, joint, one))
        ],
        "readings": _state(execution),
        "form": ReadingForm(execution) if joint and not execution.voided_at else None,
        "limit": ranges.limit_check(execution, asked),
        "reach": ranges.reach_of(execution, asked),
    }
    parts = ("joint", "is_measuring", "is_older", "readings", "limit", "reach")
    return card | {"is_shown": any(card[name] for name in parts)}


def curves_of(execution: Execution) -> dict[str, Any]:
    """The joint's curves, or else the sensor's, with the `marks` that they are of.

    Two sets' curves can be compared if their `quantity` and `place` are the same.
    """
    joint, angles, analysis = execution.measured_joint, execution.angles, execution.analysis
    if analysis is None:
        return {}
    values, marks = analysis.curves.get("joint"), analysis.repetitions
    if angles and angles.joint:
        values, marks = angles.curves, angles.repetitions
    if not (joint and any(values or [])):
        return {**analysis.curves, "marks": analysis.repetitions}
    place = _title(joint, joint.is_absolute)
    title = words.marked("Joint angle" if joint.is_absolute else "Arc moved", joint) + ", °"
    return {"quantity": "joint", "place": place, "title": title, "values": values, "marks": marks}


@staff_page
def reading(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    one = visible(Execution.objects.named(), actor, id)
    form = ReadingForm(one, posted(request))
    if form.is_valid():
        with refusals_on(form):
            readings.give(actor, one, readings.Reading(**form.cleaned_data))
            messages.success(request, SAVED)
            return redirect("execution", id)
    audit.record(actor, "execution.read", one.patient_id, one.id)
    context = {"form": form, "execution": one, "patient": one.patient}
    return render(request, "executions/reading.html", context)


@require_POST
@staff_page
def remove_reading(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    one = visible(Execution.objects.named(), actor, id)
    audit.record(actor, "execution.read", one.patient_id, one.id)
    if not stale.refuses(request, _state(one)):
        try:
            readings.give(actor, one, None)
            messages.success(request, "The reading is removed. The history still has its value.")
        except Refused as error:
            messages.error(request, str(error))
    return redirect("execution", id)


def _title(joint: Joint, is_angle: bool) -> str:
    """For a column. It is too long for an axis."""
    if is_angle:
        name = words.name_of_angle(joint.motion, joint.side)
    else:
        name = f"{words.name_of_arc(joint.motion, joint.side)}: arc moved"
    return f"{words.marked(name, joint)}, °"


def _state(execution: Execution) -> str:
    """The readings that Remove would act on."""
    own = " ".join(str(one.id) for one in shown.readings_in(execution))
    return own or str(execution.reading_id or "")
