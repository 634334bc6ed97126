"""What staff type to name a set, and to say where it lies in its recording."""

import re
from typing import Any

from django import forms

from portal.care.models import Side
from portal.corrections.timelines import clock

TIME = re.compile(r"(?:(?:(\d{1,2}):)?(\d{1,4}):)?(\d{1,6}(?:[.,]\d{1,9})?)", re.ASCII)
Choices = list[tuple[str, Any]]


class TimeInRecording(forms.Field):
    """Minutes and seconds, such as 1:05.5, or only seconds. Its value is in seconds."""

    widget = forms.TextInput({"autocomplete": "off", "size": 8})

    def to_python(self, value: Any) -> float | None:
        if not (text := (value or "").strip()):
            return None
        match = TIME.fullmatch(text)
        seconds = float(match[3].replace(",", ".")) if match else 0
        if match is None or (match[2] and seconds >= 60):
            raise forms.ValidationError("Give minutes and seconds, such as 1:05.")
        return round(3600 * int(match[1] or 0) + 60 * int(match[2] or 0) + seconds, 3)

    def prepare_value(self, value: Any) -> Any:
        return clock(value) if isinstance(value, float) else value


class EdgesForm(forms.Form):
    start = TimeInRecording()
    end = TimeInRecording()


class NameForm(forms.Form):
    exercise = forms.ChoiceField()
    side = forms.ChoiceField(choices=[("", "Not stated"), *Side.choices], required=False)

    def __init__(self, *args: Any, exercises: Choices, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["exercise"].choices = exercises  # type: ignore[attr-defined]


class AddForm(NameForm, EdgesForm):
    pass


class SplitForm(forms.Form):
    at = TimeInRecording(label="Split at")


class VoidForm(forms.Form):
    void = forms.CharField(label="Reason to void", max_length=1000, initial="Not an exercise")


class MarkedSetForm(NameForm, EdgesForm):
    """One row of a blind audit."""

    side = None  # type: ignore[assignment]
