"""The plan editor's forms."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import QueryDict

from frontend.shared.forms import day_field
from portal.care.models import Exercise, PlanItem, Side
from portal.care.plan_templates import Item
from portal.care.plans import AMOUNTS

DAYS = list(zip("1234567", ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"), strict=True))
MOST_ITEMS = 30
FIELDS = ("sets", "repetitions", "hold_s", "load", "side", "weekdays")


class PlanForm(forms.Form):
    seen = forms.IntegerField(min_value=0, widget=forms.HiddenInput)
    starts_on = day_field("In force from")
    template = forms.CharField(
        label="Also keep it as a template named",
        required=False,
        max_length=100,
        help_text="The whole clinic can use it. It replaces one of that name.",
    )


class ItemForm(forms.Form):
    exercise = forms.ChoiceField()
    sets = forms.IntegerField(min_value=1, max_value=20, initial=2)
    repetitions = forms.IntegerField(min_value=1, max_value=500, required=False)
    hold_s = forms.IntegerField(label="Hold, s", min_value=1, max_value=600, required=False)
    load = forms.CharField(max_length=60, required=False)
    side = forms.ChoiceField(choices=[("", "Any"), *Side.choices], required=False)
    weekdays = forms.MultipleChoiceField(
        label="Days",
        choices=DAYS,
        initial=[day for day, _ in DAYS],
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one day."},
    )

    def __init__(self, *, offered: dict[str, Exercise], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.offered = offered
        areas = [
            (label, [(code, e.name) for code, e in offered.items() if e.body_area == area])
            for area, label in Exercise.BodyArea.choices
        ]
        choices = [("", "Choose an exercise"), *(area for area in areas if area[1])]
        self.fields["exercise"].choices = choices  # type: ignore[attr-defined]

    def clean(self) -> None:
        exercise = self.offered.get(self.cleaned_data.get("exercise", ""))
        needed = AMOUNTS.get(exercise.kind if exercise else "", [""])[0]
        if needed and self.cleaned_data.get(needed, 0) is None:
            self.add_error(needed, "This exercise needs it.")

    def item(self) -> PlanItem:
        fields = {name: self.cleaned_data[name] for name in FIELDS}
        fields["weekdays"] = "".join(sorted(set(fields["weekdays"])))
        return PlanItem(exercise=self.offered[self.cleaned_data["exercise"]], **fields)


def item_forms(data: QueryDict | None, items: Sequence[Item], offered: dict[str, Exercise]) -> Any:
    """A form for each of the items whose exercise is still offered."""
    initial: list[Item] = [
        i | {"weekdays": list(i["weekdays"])} for i in items if i["exercise"] in offered
    ]
    for item in initial:  # from when the exercise was of another kind, its amount means nothing
        if (needed := AMOUNTS.get(offered[item["exercise"]].kind)) and not item.get(needed[0]):
            item |= dict.fromkeys(("repetitions", "hold_s"))
    kind = forms.formset_factory(
        ItemForm, extra=not initial, can_delete=True, max_num=MOST_ITEMS, validate_max=True
    )
    return kind(data, initial=initial if data is None else None, form_kwargs={"offered": offered})


def items_in(formset: Any) -> list[PlanItem]:
    return [
        form.item() for form in formset if form.cleaned_data and not form.cleaned_data["DELETE"]
    ]
