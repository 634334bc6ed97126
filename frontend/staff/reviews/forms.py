"""Forms for reviewing a count and its marks."""

import json
import math
from typing import Any, NamedTuple

from django import forms

from ml.api.results import Span
from portal.accounts.actors import Refused
from portal.executions.marks import SLACK_S


class ReviewForm(forms.Form):
    revision = forms.IntegerField(min_value=0, widget=forms.HiddenInput)
    fingerprint = forms.CharField(required=False, widget=forms.HiddenInput)
    count = forms.IntegerField(label="Repetitions done", min_value=0, max_value=100_000)
    held_s = forms.FloatField(label="Seconds held in all", min_value=0, max_value=86_400)

    def __init__(self, is_hold: bool, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if is_hold:
            self.fields["count"].label = "Holds done"
        else:
            del self.fields["held_s"]

    def ask_for_duration(self) -> None:
        """A set such as a walk is one stretch of time, so there is nothing to count."""
        self.initial["count"], self.fields["count"].widget = 1, forms.HiddenInput()
        self.fields["held_s"].label = "Duration in seconds"


class Marked(NamedTuple):
    spans: list[Span]
    labels: list[str]


class MarksField(forms.Field):
    widget = forms.HiddenInput

    def to_python(self, value: Any) -> Any:
        if not value:
            return None
        try:
            marks = json.loads(value)
            spans = [Span(*(round(float(at), 3) for at in mark[:3])) for mark in marks]
            if all(math.isfinite(span.start_s + span.turn_s + span.end_s) for span in spans):
                return Marked(spans, ["".join(mark[3:]) for mark in marks])
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
            pass
        raise forms.ValidationError("The marks could not be read. Reload the page.")


class MarksForm(ReviewForm):
    marks = MarksField(required=False)
    started_from = forms.UUIDField(required=False, widget=forms.HiddenInput)
    only_count = forms.BooleanField(label="Only the count", required=False)

    def answer(self) -> dict[str, Any]:
        data = dict(self.cleaned_data)
        marks = None if data.pop("only_count") else data["marks"]
        if marks is not None and len(marks.spans) != data["count"]:
            raise Refused(
                f"{len(marks.spans)} are marked. To save this count, tick Only the count.", "count"
            )
        marked_s = sum(abs(one.end_s - one.start_s) for one in marks.spans) if marks else math.inf
        if data.get("held_s", 0) > marked_s + SLACK_S:
            raise Refused(
                f"The marks cover only {marked_s:.0f} s. To save more, tick Only the count.",
                "held_s",
            )
        del data["marks"]
        return data | (marks._asdict() if marks else {})
