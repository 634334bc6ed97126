"""Forms for searching the exercises, and for an exercise, its file and its deviations."""

import re
from typing import Any, cast

from django import forms

from frontend.shared.stale import FIELD, EditForm
from portal.care.exercises import search
from portal.care.models import Deviation, Exercise, Patient

UNCHOSEN = {"body_area": "Choose one", "pattern": "Choose one", "category": "Not stated"}


def _filter(label: str, choices: dict[str, Any], unchosen: str = "Any") -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices={"": unchosen} | choices)


class FilterForm(forms.Form):
    """Its fields are those of `search.Query`."""

    region = _filter("Region", search.REGIONS, "All")
    position = _filter("Position", search.POSITIONS)
    equipment = _filter("Equipment", search.EQUIPMENT)
    kind = _filter("Kind", dict(Exercise.Kind.choices))
    phone = _filter("Phone", search.PHONE)
    unapproved = _filter("Not approved in", dict(Patient.Language.choices), "Show all")
    favourites = forms.BooleanField(label="My favourites", required=False)
    archived = forms.BooleanField(required=False)

    @property
    def folded(self) -> list[forms.BoundField]:
        return [self[name] for name in ("position", "equipment", "kind", "phone", "unapproved")]

    @property
    def is_unfolded(self) -> bool:
        return any(field.value() for field in self.folded)

    def query(self, text: str) -> search.Query:
        """A value that is no choice, as from an old link, filters nothing."""
        self.is_valid()
        return search.Query(text, **self.cleaned_data)


class FileForm(forms.Form):
    file = forms.FileField(
        label="Exercise file", widget=forms.FileInput({"accept": ".yaml,.yml,.txt"})
    )
    replaces = forms.BooleanField(
        label="Replace our own exercise that has the file's code",
        required=False,
        help_text="It keeps its recordings and its place in plans, and takes the file's words.",
    )


class LinesField(forms.CharField):
    """A browser ends lines in its own way, which must not make an untouched text an edit."""

    def to_python(self, value: Any) -> str:
        return "\n".join((super().to_python(value) or "").splitlines())


class PlacesField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        parts = super().clean(value).lower().split(",")
        places = list(dict.fromkeys("_".join(part.split()) for part in parts if part.strip()))
        if not all(re.fullmatch(r"\w{1,40}", place) for place in places):
            raise forms.ValidationError("Use plain names with commas between them.")
        return places


class ExerciseForm(EditForm, forms.ModelForm):  # type: ignore[type-arg]
    sensor_places = PlacesField(
        required=False,
        max_length=500,
        help_text="Such as: trunk, left wrist. Empty means any. Places that you type also decide "
        "where a phone goes: if only the lower leg moves, name an ankle first.",
    )
    picture = forms.FileField(
        label="Picture or video",
        required=False,
        widget=forms.FileInput({"accept": "image/jpeg,image/png,image/webp,video/mp4,video/webm"}),
        help_text="JPEG, PNG, WebP, MP4 or WebM, up to 100 MB. Patients see it first.",
    )
    without_picture = forms.BooleanField(label="Remove the picture or video", required=False)

    class Meta:
        model = Exercise
        fields = [
            *("name", "code", "kind", "body_area", "pattern", "category", "equipment"),
            *("sensor_places", "instructions", "precautions"),
            *("picture", "without_picture", "is_archived"),
        ]
        labels = {"is_archived": "Archived: no longer offered, with its history kept"}
        help_texts = {
            "code": "Devices name the exercise by this, so it cannot change later.",
            "kind": "Sets that are already recorded keep their repetitions or seconds.",
            "pattern": "With sides in turn, left and right together count as one repetition.",
            "instructions": "One step a line. A word that depends on the prescribed side is "
            "written as in: Lift your [left|right] leg. What you change is not translated.",
            "precautions": "One a line.",
        }
        widgets = {
            "instructions": forms.Textarea({"rows": 7}),
            "precautions": forms.Textarea({"rows": 6}),
        }
        field_classes = dict.fromkeys(("instructions", "precautions"), LinesField)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, unchosen in UNCHOSEN.items():  # in the place of Django's row of dashes
            field = cast(forms.ChoiceField, self.fields[name])
            field.choices = dict(field.widget.choices) | {"": unchosen}
        if self.instance._state.adding:
            del self.fields["is_archived"], self.fields[FIELD]
        else:
            self.fields["code"].disabled = True
        if not self.instance.media_path:
            del self.fields["without_picture"]
        else:  # the tick says which one was shown
            self.fields["without_picture"].widget.attrs["value"] = self.instance.media_path

    def clean_without_picture(self) -> bool:
        is_ticked: bool = self.cleaned_data["without_picture"]
        if is_ticked and self.data["without_picture"] not in ("on", self.instance.media_path):
            raise forms.ValidationError("It was replaced meanwhile. Save again to remove this one.")
        return is_ticked


class DeviationForm(EditForm, forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Deviation
        fields = ["name", "cue", "is_archived"]
        labels = {"cue": "Cue for the patient", "is_archived": "Retired"}
        help_texts = {
            "cue": "A few words in your patients' language, such as Keep your thigh down. They are "
            "spoken only once blind audits show that the clinic's model can tell this deviation.",
            "is_archived": "It is no longer offered or cued. Its labels are kept.",
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.prefix == "new":
            del self.fields["is_archived"]
