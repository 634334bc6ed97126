"""The list of exercises that the editors of a plan and of a phase share, and its picker."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, QueryDict
from django.shortcuts import render

from frontend.shared.access import staff_page
from frontend.shared.lists import search_text
from portal.accounts.actors import Actor
from portal.care import plan_templates, plans
from portal.care.exercises.search import REGIONS, Query, search_exercises
from portal.care.models import Exercise, PlanItem, Side, by_library_code
from portal.care.models.exercises import Variants
from portal.care.models.motions import MOTIONS
from portal.care.plan_templates import AFFECTED, OTHER_SIDE, UNAFFECTED, UNCHOSEN, Item

DAYS = list(zip("1234567", ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"), strict=True))
MOST_ROWS = 36  # with those that are removed; more would pass Django's limit on a form's fields
MOST_FOUND = 12  # unless a group is chosen. Each has a picture to draw.
# The amounts that are always shown for each kind of exercise. Any other waits under More.
MAIN_AMOUNTS: dict[str, tuple[str, ...]] = {Exercise.Kind.TIMED: ("duration_s",)}
UNUSED_AMOUNTS: dict[str, str] = {
    Exercise.Kind.HOLD: "duration_s",
    Exercise.Kind.TIMED: "repetitions",
}


@dataclass
class Setting:
    """What the rows of one editor have in common."""

    exercises: Mapping[str, Exercise]  # all of the clinic's, by code
    affected_side: str | None  # the patient's, which may be "". A phase has no patient.
    archived_kept: Collection[str] = ()  # the codes of those that the patient has been prescribed
    present: Sequence[PlanItem] = field(default_factory=list)  # shown beside what replaces them

    @cached_property
    def by_library_code(self) -> dict[str, Exercise]:
        return by_library_code(self.exercises.values())


def _number(name: str, label: str, required: bool = False) -> forms.IntegerField:
    least, most = (one.limit_value for one in PlanItem._meta.get_field(name).validators[:2])  # type: ignore[union-attr]
    return forms.IntegerField(label=label, min_value=least, max_value=most, required=required)


def _note(label: str) -> forms.CharField:
    return forms.CharField(label=label, max_length=500, required=False)


class DurationInput(forms.MultiWidget):
    def __init__(self) -> None:
        unit = forms.Select({"aria-label": "Unit"}, choices=[("60", "min"), ("1", "s")])
        super().__init__([forms.NumberInput({"min": 1}), unit])

    def decompress(self, seconds: int | None) -> list[Any]:
        return [seconds, "1"] if seconds and seconds % 60 else [seconds and seconds // 60, "60"]

    def id_for_label(self, id_: str) -> str:
        return f"{id_}_0"


class DurationField(forms.MultiValueField):
    """Whole minutes or seconds, cleaned to seconds."""

    widget = DurationInput

    def __init__(self) -> None:
        unit = forms.TypedChoiceField(choices=[("60", ""), ("1", "")], coerce=int)
        super().__init__([forms.IntegerField(min_value=1), unit], label="Duration", required=False)

    def compress(self, parts: list[Any]) -> int | None:
        seconds = parts[0] * (parts[1] or 60) if parts and parts[0] else None
        if seconds and not 5 <= seconds <= 7200:
            raise forms.ValidationError("Give from 5 seconds to 120 minutes.")
        return seconds


class ItemForm(forms.Form):
    exercise = forms.CharField(widget=forms.HiddenInput)
    position = forms.IntegerField(required=False, widget=forms.HiddenInput)
    sets = _number("sets", "Sets", required=True)
    repetitions = _number("repetitions", "Repetitions")
    hold_s = _number("hold_s", "Hold, s")
    duration_s = DurationField()
    times_a_day = _number("times_a_day", "Times a day")
    side = forms.ChoiceField(required=False)
    rest_s = _number("rest_s", "Rest between sets, s")
    tempo_s = _number("tempo_s", "Tempo, s out and back")
    load = forms.CharField(max_length=60, required=False)
    motion = forms.ChoiceField(label="Range of", required=False)
    reach_deg = _number("reach_deg", "To reach, °")
    limit_deg = _number("limit_deg", "Not to pass, °")
    note = _note("Note for the patient")
    note_it = _note("The note in Italian")
    weekdays = forms.MultipleChoiceField(
        label="Days",
        choices=DAYS,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one day."},
    )

    def __init__(self, *, setting: Setting, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.setting, self.chosen = setting, setting.exercises.get(self["exercise"].value())
        if setting.affected_side is not None:
            del self.fields["note_it"]
        if self.chosen:
            self.fields.pop(UNUSED_AMOUNTS.get(self.chosen.kind, ""), None)
            self.fields["motion"].choices = _motions(self.chosen)  # type: ignore[attr-defined]
            if sides := _sides(self.chosen, setting.affected_side, self["side"].value()):
                self.fields["side"].choices = sides  # type: ignore[attr-defined]
            else:
                del self.fields["side"]

    @property
    def main(self) -> list[forms.BoundField]:
        kind = self.chosen.kind if self.chosen else ""
        return self._some(
            "sets", *MAIN_AMOUNTS.get(kind, ("repetitions", "hold_s")), "times_a_day", "side"
        )

    @property
    def more(self) -> list[forms.BoundField]:
        others = self._some("rest_s", "tempo_s", "load", "duration_s", "hold_s")
        return [one for one in others if one not in self.main]

    @property
    def ranges(self) -> list[forms.BoundField]:
        return self._some("motion", "reach_deg", "limit_deg")

    @property
    def notes(self) -> list[forms.BoundField]:
        return self._some("note", "note_it")

    @property
    def is_open(self) -> bool:
        """Whether More holds something that the therapist should see before they save."""
        given = [one.value() for one in (*self.more, *self.ranges[1:], *self.notes)]
        values = [one[0] if isinstance(one, list) else one for one in given[1:]]  # but the rest
        is_daily = len(self["weekdays"].value() or ()) == len(DAYS)
        return bool(self.errors) or not is_daily or any(one not in (None, "") for one in values)

    @property
    def variants(self) -> Variants | None:
        return self.chosen.variants(self.setting.by_library_code) if self.chosen else None

    @property
    def present(self) -> list[PlanItem]:
        return [one for one in self.setting.present if one.exercise == self.chosen]

    @property
    def is_for_unaffected_side(self) -> bool:
        """Whether the exercise has a side of its own, and that is the patient's good one."""
        own = self.chosen.own_side if self.chosen else None
        return own is not None and OTHER_SIDE[own] == self.setting.affected_side

    def clean(self) -> None:
        data, exercise = self.cleaned_data, self.chosen
        if not exercise or (
            exercise.is_archived and exercise.code not in self.setting.archived_kept
        ):
            raise forms.ValidationError("This exercise is not offered any more. Remove it.")
        if data.get("side") == UNCHOSEN or (
            data.get("side") == "" and exercise.pattern == Exercise.Pattern.ONE_SIDE
        ):
            self.add_error("side", "Choose a side.")
        if self.errors:
            return
        data["times_a_day"] = data["times_a_day"] or 1
        data["weekdays"] = "".join(sorted(set(data["weekdays"])))
        if data["reach_deg"] is None and data["limit_deg"] is None:
            data["motion"] = ""
        for name, why in plans.faults_in(plan_templates.as_plan_item(data, exercise)).items():
            self.add_error(name, why)

    def _some(self, *names: str) -> list[forms.BoundField]:
        return [self[name] for name in names if name in self.fields]


class ItemList(forms.BaseFormSet):  # type: ignore[type-arg]
    def in_order(self) -> list[ItemForm]:
        """As the therapist arranged them, even if some have errors."""
        return sorted(self, key=lambda form: getattr(form, "cleaned_data", {}).get("position") or 0)

    def items(self) -> list[Item]:
        """Those that were not removed, without the fields that are empty."""
        names = ("exercise", *plans.FIELDS, "note_it")
        kept = (form.cleaned_data for form in self.in_order())
        return [
            {name: data[name] for name in names if data.get(name) not in (None, "")}
            for data in kept
            if data and not data["DELETE"]
        ]


ItemForms = forms.formset_factory(
    ItemForm, ItemList, extra=0, can_delete=True, max_num=MOST_ROWS, absolute_max=MOST_ROWS
)


def item_forms(data: QueryDict | None, items: Sequence[Item], setting: Setting) -> ItemList:
    initial = [_initial(item, setting) for item in items] if data is None else None
    return ItemForms(data, initial=initial, form_kwargs={"setting": setting})


def editor_context(formset: ItemList, setting: Setting) -> dict[str, Any]:
    """What plans/item_list.html needs."""
    return {"formset": formset, "setting": setting, "regions": REGIONS, "most_rows": MOST_ROWS}


@staff_page
def picker(request: HttpRequest, actor: Actor) -> HttpResponse:
    """The exercises that match a search. The group `favourites` is the therapist's own."""
    text, group = search_text(request), request.GET.get("group", "")
    query = Query(text, group if group in REGIONS else "", favourites=group == "favourites")
    found = search_exercises(actor, query)
    shown = found if query.region or query.favourites else found[:MOST_FOUND]
    context = {"found": shown, "more": len(found) - len(shown), "query": query}
    return render(request, "plans/picker.html", context)


@staff_page
def new_item(request: HttpRequest, actor: Actor) -> HttpResponse:
    """A row with an exercise's usual dose. `affected` is the patient's side; a phase has none."""
    exercises, affected = plan_templates.exercises_of(actor), request.GET.get("affected")
    exercise = exercises.get(request.GET.get("exercise", ""))
    if exercise is None or exercise.is_archived or affected not in (None, "", *Side.values):
        return HttpResponseBadRequest("This exercise is not offered any more.")
    setting = Setting(exercises, affected)
    item = plan_templates.usual_item(exercise) | {"exercise": exercise.code}
    if exercise.pattern == Exercise.Pattern.ONE_SIDE:
        item["side"] = affected or ""
    formset = ItemForms(form_kwargs={"setting": setting, "initial": _initial(item, setting)})
    return render(request, "plans/item.html", {"item": formset.empty_form})


def _initial(item: Item, setting: Setting) -> Item:
    side = item["side"]
    if not side and setting.exercises[item["exercise"]].pattern == Exercise.Pattern.ONE_SIDE:
        side = AFFECTED if setting.affected_side is None else UNCHOSEN
    return item | {"side": side, "weekdays": list(item["weekdays"])}


def _sides(exercise: Exercise, affected: str | None, value: str | None) -> list[tuple[str, str]]:
    """The choices of side. An exercise without sides has none, unless it was once given one."""
    if exercise.own_side or not (exercise.has_sides or value):
        return []
    remarks = {affected: " (affected)", OTHER_SIDE.get(affected or ""): " (unaffected)"}
    sides = [(side, side.capitalize() + remarks.get(side, "")) for side in OTHER_SIDE]
    if affected is None:
        sides = [(AFFECTED, "Affected"), (UNAFFECTED, "Unaffected"), *sides]
    if exercise.pattern == Exercise.Pattern.ONE_SIDE:
        sides.append((Side.BOTH, "Each side"))
    else:  # no side and both sides are the same here
        both = "Both, in turn" if exercise.has_sides else "Both"
        sides.insert(0, (Side.BOTH if value == Side.BOTH else "", both))
    return [(UNCHOSEN, "Choose"), *sides] if value == UNCHOSEN else sides


def _motions(exercise: Exercise) -> list[Any]:
    """Those of the exercise's own joint come first."""
    joint = exercise.description.joint if exercise.description else ""
    own = [(key, motion.name) for key, motion in MOTIONS.items() if motion.joint == joint]
    others = [(key, motion.name) for key, motion in MOTIONS.items() if motion.joint != joint]
    return [("", "No range"), *own, ("Other joints" if own else "Joints", others)]
