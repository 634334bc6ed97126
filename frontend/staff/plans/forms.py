"""The forms of a plan, a protocol and a phase. Their exercises' forms are in `items`."""

from typing import Any

from django import forms

from frontend.shared.forms import day_field
from frontend.shared.stale import FIELD, EditForm
from portal.accounts.actors import Actor
from portal.care.models import Phase, Protocol
from portal.care.models.protocols import MOST_WEEKS

IN_ITALIAN = "For patients who read Italian. If it is empty, they see the English name."


class PlanForm(forms.Form):
    seen = forms.IntegerField(min_value=0, widget=forms.HiddenInput)
    phase = forms.ModelChoiceField(Phase.objects.none(), required=False, widget=forms.HiddenInput)
    starts_on = day_field("In force from")
    is_order_fixed = forms.BooleanField(
        label="The exercises must be done in this order",
        required=False,
        help_text="If not, the patient's session offers the order that moves their phone least.",
    )
    leaves_protocol = forms.BooleanField(
        label="Leave the protocol, so that no later phase falls due", required=False
    )
    template = forms.CharField(
        label="Also keep it as a template named",
        required=False,
        max_length=100,
        help_text="The whole clinic can use it. It has no notes, and replaces one of that name.",
    )

    def __init__(self, actor: Actor, may_leave: bool, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["phase"].queryset = Phase.objects.visible_to(actor)  # type: ignore[attr-defined]
        if not may_leave:
            del self.fields["leaves_protocol"]

    def clean(self) -> None:
        if self.cleaned_data.pop("leaves_protocol", False):
            self.cleaned_data["phase"] = None


class ProtocolForm(EditForm, forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Protocol
        fields = ["name", "name_it", "about", "is_archived"]
        labels = {
            "about": "Whom it is for",
            "is_archived": "Archived: not offered for new patients. Those who follow it go on.",
        }
        help_texts = {"name": "The patient sees it.", "name_it": IN_ITALIAN}
        widgets = {"about": forms.Textarea({"rows": 5})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance._state.adding:
            del self.fields["is_archived"], self.fields[FIELD]


class PhaseForm(forms.ModelForm):  # type: ignore[type-arg]
    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    weeks = forms.IntegerField(
        label="Due so many weeks after the surgery or onset date",
        min_value=0,
        max_value=MOST_WEEKS,
    )

    class Meta:
        model = Phase
        fields = ["name", "name_it", "weeks", "criteria"]
        labels = {"criteria": "What to check before starting it"}
        help_texts = {"name": "The patient sees it.", "name_it": IN_ITALIAN}
        widgets = {"criteria": forms.Textarea({"rows": 2})}
