"""A person's marks: checking them, and how they are stored and shown."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from ml.api.results import Repetition, Span, repetition_report
from portal.accounts.actors import Refused

MOST_MARKS = 10_000
SLACK_S = 0.5  # the counter's own last mark may lie a frame past the last sample
ANGLES = ("arc_deg", "least_deg", "most_deg")  # what a repetition says of its set's joint
Stored = list[dict[str, Any]]  # each has start_s, phase_s (may be null), end_s and label


def checked(spans: Sequence[Span], duration_s: float) -> list[Span]:
    """Check the marks and sort them. Neighbours may overlap a little, as the counter's holds do."""
    if len(spans) > MOST_MARKS:
        raise Refused(f"A set can have at most {MOST_MARKS:,} marked repetitions.", "marks")
    spans = sorted(spans, key=lambda span: span.start_s)
    for number, (start_s, _, end_s) in enumerate(spans, 1):
        turn_s = spans[number - 1].turn_s
        if not (math.isfinite(start_s + end_s) and start_s <= turn_s <= end_s and start_s < end_s):
            raise Refused(f"Repetition {number} must run from start to phase to end.", "marks")
        if start_s < 0 or end_s > duration_s + SLACK_S:
            raise Refused(f"Repetition {number} lies outside the recording.", "marks")
    for number, (before, after) in enumerate(pairwise(spans), 1):
        if after.start_s < before.turn_s or after.turn_s < before.end_s:
            raise Refused(f"Repetitions {number} and {number + 1} overlap.", "marks")
    return spans


def stored(spans: Sequence[Span], labels: Sequence[str] = ()) -> Stored:
    labels = labels or [""] * len(spans)
    return [s._asdict() | {"label": label or None} for s, label in zip(spans, labels, strict=True)]


def spans_of(repetitions: Stored | None) -> tuple[Span, ...]:
    return tuple(Span(r["start_s"], r["phase_s"], r["end_s"]) for r in repetitions or [])


def with_figures(marked: Stored, found: Stored) -> Stored:
    """A reviewer's marks as repetitions, with the counter's figures for those left unmoved.

    A reviewer's label takes the place of a model's.
    """
    measured = dict(zip(spans_of(found), found, strict=True))
    return [
        (measured.get(span) or repetition_report(Repetition(span.start_s, span.turn_s, span.end_s)))
        | (
            {"label": mark["label"], "label_confidence": None, "label_sure": True}
            if mark["label"]
            else {}
        )
        for span, mark in zip(spans_of(marked), marked, strict=True)
    ]
