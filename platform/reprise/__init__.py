"""Count exercise repetitions in motion-sensor recordings.

The names in `__all__` are Reprise's whole public Python interface.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Literal

from ml.api import analysis as _analysis
from ml.api import assessments as _assessments
from ml.api import exercises as _exercises
from ml.api import files as _files
from ml.api.analysis import Session, Set
from ml.api.assessments import Assessment, Phase
from ml.api.files import InputError, Recording, Sensor, read
from ml.api.joints import Joint, Reference
from ml.api.results import Count, Repetition

__all__ = [
    "Assessment",
    "Count",
    "InputError",
    "Joint",
    "Phase",
    "Recording",
    "Reference",
    "Repetition",
    "Sensor",
    "Session",
    "Set",
    "assess",
    "count",
    "exercises",
    "read",
    "split",
]

_Source = Recording | str | os.PathLike[str] | _files.Columns


def count(
    recording: _Source,
    *,
    kind: str | None = None,
    exercise: str | None = None,
    side: Literal["left", "right"] | None = None,
    examples: Iterable[_Source] = (),
    references: Iterable[Reference] = (),
) -> Count:
    """Find the repetitions in a recording, and check that they are the exercise.

    A recording is a path, a `Recording`, or a mapping of native column names to arrays, such as a
    DataFrame. `exercise` is a code in the library, `side` the only side that was done, and
    `examples` are recordings of the same exercise by the same person. `kind` is "repetitions",
    "alternated" (left and right make one) or "hold" (a timed hold); by default the exercise's.
    `references` are goniometer readings in this recording, which make the joint's angle absolute.

    Raises `InputError`, which names the cause, for a recording that cannot be counted.
    """
    expected = _analysis.known_exercise(exercise, side)
    for number, example in enumerate(_each_of(examples), 1):
        try:
            expected = _analysis.with_example(expected, _recording_in(example), kind)
        except InputError as error:
            raise InputError(f"Example {number} cannot be used. {error}") from error
    result = _analysis.analyse(
        _recording_in(recording),
        expected.kind if kind is None else kind,
        changes_sides=expected.changes_sides,
        expected=expected,
        references=tuple(references),
    ).result
    if exercise and not kind and not expected.is_known:
        return replace(result, warnings=(*result.warnings, _analysis.NOT_IN_LIBRARY))
    return result


def split(
    recording: _Source,
    *,
    plan: Iterable[str] = (),
    examples: Mapping[str, _Source | Iterable[_Source]] | None = None,
) -> Session:
    """Find, name and count the sets in a recording of a whole session.

    `plan` has the library's codes of the exercises that the sets may be, each with `:left` or
    `:right` if it is for one side. `examples` maps a code, which need not be in the library, to one
    or more recordings of a set by the same person. With neither, the sets are found but not named.

    Raises `InputError`, which names the cause, for a recording that cannot be counted.
    """
    examples = examples or {}
    known = _analysis.plan_of([plan] if isinstance(plan, str) else plan, list(examples))
    for code, sources in examples.items():
        try:
            for source in _each_of(sources):
                known = _analysis.with_example_of(code, known, _recording_in(source))
        except InputError as error:
            raise InputError(f"An example of {code} cannot be used. {error}") from error
    return _analysis.session_of(_recording_in(recording), known)


def assess(
    recording: _Source,
    test: str,
    *,
    distance_m: float | None = None,
    go_s: float | None = None,
    joint: str | None = None,
    side: Literal["left", "right"] | None = None,
    exercise: str | None = None,
    references: Iterable[Reference] = (),
) -> Assessment:
    """Measure a clinical test: "tug", "chair-30s", "chair-5x", "walk", "range" or "goniometer".

    `distance_m` is the length of a walk, which gives its speed. `go_s` is when "go" was said, in
    seconds from the first sample. An attempt that was not the test, or was cut short, has the value
    None, and its `review_reasons` say why.

    `joint`, such as "knee", and `side` are for "range" and "goniometer". "range" also takes the
    library's `exercise` that was done, and goniometer readings in this recording as `references`.

    Raises `InputError`, which names the cause, for a recording or an option that cannot be used.
    """
    options = _assessments.Options(
        distance_m=distance_m,
        go_s=go_s,
        joint=joint,
        side=side,
        exercise=exercise,
        references=tuple(references),
    )
    return _assessments.clinical_test(test).assess(_recording_in(recording), options)


def exercises() -> list[dict[str, Any]]:
    """List the exercise library. Each item is a line of `reprise exercises --json`."""
    return _exercises.listing()


def _each_of(sources: _Source | Iterable[_Source]) -> Iterable[object]:
    """Accept one recording where several may be given."""
    is_one = isinstance(sources, Recording | str | os.PathLike | _files.Columns)
    return [sources] if is_one or not isinstance(sources, Iterable) else sources


def _recording_in(source: object) -> Recording:
    if isinstance(source, Recording):
        return source
    if isinstance(source, str | os.PathLike):
        return read(source)
    if isinstance(source, _files.Columns):
        return _files.read_columns(source)
    raise TypeError(
        f"A recording is a path, a Recording or a mapping, not {type(source).__name__}."
    )
