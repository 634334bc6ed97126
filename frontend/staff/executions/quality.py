"""Show each repetition's technique label, and how it differs from the reference set."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from ml.api.results import CORRECT
from portal.care.deviations import classes_of
from portal.care.models import Exercise
from portal.executions.references import ReferenceSet

Repetition = dict[str, Any]
# The style sheet has the same. A class's name always stands beside its colour.
COLOURS = ("#009e73", "#d55e00", "#8e44ad", "#0072b2", "#cc79a7", "#a07400", "#7d8896")
UNSURE = len(COLOURS) - 1


class Shade(NamedTuple):
    name: str
    number: int  # of its colour


def described(
    repetitions: Sequence[Repetition],
    exercise: Exercise | None,
    reference_set: ReferenceSet | None,
    place: str | None,
) -> list[Repetition]:
    """Add to each repetition its label's name and colour, and its differences in words."""
    codes = [one["label"] for one in repetitions]
    names = classes_of(exercise, codes) if any(codes) else {}
    shades = {
        code: Shade(name, 0 if code == CORRECT else 1 + (n - 1) % (UNSURE - 1))
        for n, (code, name) in enumerate(names.items())
    }
    rows = []
    for one in repetitions:
        shade = shades.get(one["label"]) if one.get("label_sure") else Shade("Not sure", UNSURE)
        found = reference_set.on(one, one.get("place", place)) if reference_set else None
        said = [reference_set.in_words(each) for each in found or [] if reference_set]
        rows.append(
            one
            | {"shade": shade if one["label"] else None}
            | {"differences": None if found is None else said}
            | {"kinds": [difference.difference for difference in found or []]}
        )
    return rows


def legend(rows: Sequence[Repetition]) -> list[tuple[Shade, int]]:
    times = Counter(row["shade"] for row in rows if row["shade"])
    return sorted(times.items(), key=lambda pair: pair[0].number)


def colours(rows: Sequence[Repetition]) -> list[str | None]:
    return [COLOURS[row["shade"].number] if row["shade"] else None for row in rows]
