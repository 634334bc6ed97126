"""What staff type to run a test or to correct one. Each test says which fields it needs."""

from typing import Any

from django import forms

from frontend.shared.forms import PatientsTime
from frontend.shared.stale import EditForm
from frontend.staff.corrections.forms import WHY
from ml.api.assessments import ClinicalTest, Phase
from ml.api.exercises import find
from portal.assessments import receiving
from portal.assessments.models import DEGREES, DURATION, JOINTS, Assessment, Setting, WalkingAid
from portal.assessments.values import MOST_MARKS
from portal.care.models import Side
from portal.care.models.motions import MOTIONS

CHOOSE = ("", "Choose")
ONLY_THE_JOINT = ("", "Only the part beyond the joint moves")
# The library's exercises in which a joint's range is usually measured.
MOVEMENTS = (
    *("heel-slide", "knee-extension-seated", "knee-bend-prone", "knee-to-chest"),
    *("straight-leg-raise", "shoulder-flexion", "shoulder-abduction", "elbow-curl"),
)
UNITS = {"s": "seconds", DEGREES: "degrees"}
ANGLE_HINT = (
    "0 is straight. For an extension, give the bend that is left, and a minus for beyond straight."
)


class ConditionsForm(forms.Form):
    """How a test was done."""

    joint = forms.ChoiceField()
    side = forms.ChoiceField(choices=[CHOOSE, *((x, x.label) for x in (Side.LEFT, Side.RIGHT))])
    movement = forms.ChoiceField(
        required=False,
        help_text="One phone's estimate allows for how the rest of the body moves in it.",
    )
    reference_deg = forms.FloatField(
        label="Angle at the start, in degrees",
        required=False,
        help_text="Your goniometer's reading, with the joint held still as the recording begins. "
        "Without it, only the arc moved is known.",
    )
    distance_m = forms.FloatField(
        label="Distance, in metres", required=False, help_text="The speed needs it."
    )
    walking_aid = forms.ChoiceField(choices=[CHOOSE, *WalkingAid.choices])
    setting = forms.ChoiceField(label="Where", choices=Setting.choices, initial=Setting.CLINIC)

    def __init__(self, test: ClinicalTest, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.test = test
        # An arc is the same whichever end it is named after.
        is_angle, known = Assessment(test=test.name).reads_an_angle, self.initial.get("joint")
        joints = [x for x in JOINTS if is_angle or x == known or not MOTIONS[x].counts_down]
        self.fields["joint"].choices = [CHOOSE, *((x, MOTIONS[x].name) for x in joints)]  # type: ignore[attr-defined]
        unused = [name for name in receiving.OPTIONS if not receiving.takes(test, name)]
        for name in (
            *unused,
            *["side"] * ("joint" in unused),
            *["walking_aid"] * (not test.allows_aid),
        ):
            self.fields.pop(name, None)
        if movement := self.fields.get("movement"):
            codes = dict.fromkeys([*MOVEMENTS, self.initial.get("movement", "")])
            named = [(code, one.name) for code in codes if (one := find(code))]
            movement.choices = [ONLY_THE_JOINT, *named]  # type: ignore[attr-defined]

    @property
    def conditions(self) -> dict[str, Any]:
        names = ConditionsForm.base_fields
        given = {name: value for name, value in self.cleaned_data.items() if name in names}
        return given | {"test": self.test.name}


class ValueForm(forms.Form):
    """What staff timed, counted or read."""

    value = forms.FloatField()
    duration_s = forms.FloatField(label="Time, in seconds")

    def __init__(self, one: Assessment, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        value, unit = self.fields["value"], UNITS.get(one.kind.unit)
        value.label = f"{one.value_title}, in {unit}" if unit else one.value_title
        value.help_text = ANGLE_HINT if one.reads_an_angle else ""
        if DURATION in one.kind.details:
            value.required = False
            self.order_fields([DURATION])
        else:
            del self.fields[DURATION]


class RunForm(ConditionsForm):
    started_at = PatientsTime(
        label="Done at",
        required=False,
        widget=forms.DateTimeInput({"type": "datetime-local"}),
        help_text="On the patient's clock. Empty means the file's own date, or else now.",
    )
    unable = forms.BooleanField(label="They were unable to do it", required=False)
    interrupted = forms.BooleanField(required=False, widget=forms.HiddenInput)  # by the recorder

    def __init__(self, test: ClinicalTest, *args: Any, **kwargs: Any) -> None:
        super().__init__(test, *args, **kwargs)
        self.measured = ValueForm(Assessment(test=test.name)).fields
        for field in self.measured.values():
            field.required = False  # there may be a recording instead
        self.fields.update(self.measured)

    @property
    def measured_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.measured]

    @property
    def other_fields(self) -> list[forms.BoundField]:
        result = (*self.measured, "unable")
        return [field for field in self.visible_fields() if field.name not in result]


class DescriptionForm(ConditionsForm, EditForm):
    reason = forms.CharField(label="Why", max_length=1000, required=False, help_text=WHY)
    unchecked = ("reason",)

    def __init__(self, test: ClinicalTest, one: Assessment, data: Any) -> None:
        initial = {name: getattr(one, name) for name in ConditionsForm.base_fields}
        super().__init__(test, data, initial=initial)
        if aid := self.fields.get("walking_aid"):
            aid.required, aid.choices = False, [("", "Not stated"), *WalkingAid.choices]  # type: ignore[attr-defined]


class MarkForm(forms.Form):
    """One phase. It is left out if both of its times are empty."""

    name = forms.CharField(widget=forms.HiddenInput, max_length=40)
    start_s = forms.FloatField(required=False, widget=forms.NumberInput({"step": 0.1}))
    end_s = forms.FloatField(required=False, widget=forms.NumberInput({"step": 0.1}))

    def __init__(self, *args: Any, test: ClinicalTest, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.titles, self.fields["name"].initial = test.phases, next(iter(test.phases), "")

    @property
    def title(self) -> str:
        return self.titles.get(self["name"].value(), "")

    def clean(self) -> None:
        times = [self.cleaned_data.get(name) for name in ("start_s", "end_s")]
        if times.count(None) == 1 and not self.errors:
            raise forms.ValidationError("Give both its start and its end.")


class BaseMarks(forms.BaseFormSet):  # type: ignore[type-arg]
    @property
    def phases(self) -> list[Phase]:
        return [Phase(**row) for row in self.cleaned_data if row.get("start_s") is not None]


def marks_form(one: Assessment, data: Any) -> BaseMarks:
    """It starts from the marks shown, or else from those that were found, or else empty."""
    test, found = one.kind, one.analysis.figures["phases"] if one.analysis else []
    initial = one.phases or found
    if not test.phases_repeat:
        known = {phase["name"]: phase for phase in initial}
        initial = [known.get(name, {"name": name}) for name in test.phases]
    marks: Any = forms.formset_factory(MarkForm, BaseMarks, extra=0, max_num=MOST_MARKS)
    return marks(data, initial=initial, prefix="marks", form_kwargs={"test": test})  # type: ignore[no-any-return]
