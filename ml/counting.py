"""From a recording to its count: the one path for Python, the command line and the workers."""

from typing import Literal, NamedTuple, get_args
from uuid import UUID

from ml.errors import InputError
from ml.kinematics.measures import CURVE_POINTS, Measures, measure
from ml.results import Count
from ml.segmentation.marks import Span
from ml.segmentation.shapes import main_component
from ml.signals.faults import faults
from ml.signals.motion import Motion, motion_of
from ml.signals.recording import Recording, motion_sensors

VERSION = "1"  # raise it when the same recording and model would give another result
METHODS = ("untrained",)
Kind = Literal["repetitions", "alternated", "hold"]
KINDS: tuple[Kind, ...] = get_args(Kind)
SHORTEST_S = 0.5
FAULTY_CONFIDENCE = 0.5  # the most that a count from a faulty signal may claim


class Curves(NamedTuple):
    """Each repetition's course at even steps from its start to its end, for overlaying."""

    quantity: Literal["angle", "tilt", "acceleration"]
    place: str | None  # the sensor that the ranges come from
    values: list[list[float] | None]


class Found(NamedTuple):
    result: Count
    curves: Curves
    model_id: UUID


def analyse(recording: Recording, kind: str = "repetitions", method: str = "untrained") -> Found:
    """Count a recording. `kind` is all that the counter is told about the exercise."""
    _check(recording, kind, method)
    # Imported here so that reading a recording, or refusing one, never waits for torch.
    from ml.segmentation import model, untrained

    counter, motion = model.shipped(), motion_of(recording)
    found = untrained.segment(motion, counter, kind)
    measures = measure(recording, found.spans, found.alternated)
    signal_faults = faults(recording)
    result = Count(
        method=method,
        repetitions=measures.repetitions,
        confidence=round(min(found.confidence, FAULTY_CONFIDENCE if signal_faults else 1), 3),
        review_reasons=(*signal_faults, *found.doubts),
        warnings=tuple(dict.fromkeys([*recording.warnings, *signal_faults])),
        held_s=found.held_s,
        left_range_deg=measures.left_range_deg,
        right_range_deg=measures.right_range_deg,
        range_fade=measures.fade,
    )
    return Found(result, _curves(motion, found.spans, measures), counter.id)


def _check(recording: Recording, kind: str, method: str) -> None:
    if method not in METHODS:
        raise InputError(f"There is no method {method!r}. Choose from: {', '.join(METHODS)}.")
    if kind not in KINDS:
        raise InputError(f"There is no kind {kind!r}. Choose from: {', '.join(KINDS)}.")
    if not motion_sensors(recording):
        raise InputError("Counting needs an accelerometer or a gyroscope, and there is neither.")
    if recording.duration_s < SHORTEST_S:
        raise InputError(
            f"The recording lasts {recording.duration_s:.2g} s, too short for one repetition. "
            "Check that time_s is in seconds."
        )


def _curves(motion: Motion, spans: list[Span], measures: Measures) -> Curves:
    if any(r.out_s is not None for r in measures.repetitions) or not (
        spans and motion.has_acc.any()
    ):
        return Curves("tilt" if measures.tilt_only else "angle", measures.place, measures.curves)
    values = main_component(motion, spans, CURVE_POINTS).astype(float).round(2)
    return Curves("acceleration", measures.place, values.tolist())
