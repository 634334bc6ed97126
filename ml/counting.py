"""From a recording to its count: the one path for Python, the command line and the workers."""

from typing import Literal, NamedTuple, get_args
from uuid import UUID

from ml.errors import InputError
from ml.kinematics.measures import CURVE_POINTS, Measures, measure
from ml.models.card import TRAINED_METHODS, UNTRAINED, Entry
from ml.models.folder import Model
from ml.results import Count
from ml.segmentation.marks import Span
from ml.segmentation.shapes import main_component
from ml.signals.faults import check_countable, faults
from ml.signals.motion import Motion, motion_of
from ml.signals.recording import Recording

VERSION = "2"  # raise it when the same recording and model would give another result
METHODS = (UNTRAINED, *TRAINED_METHODS)
Kind = Literal["repetitions", "alternated", "hold"]
KINDS: tuple[Kind, ...] = get_args(Kind)


class Curves(NamedTuple):
    """Each repetition's course at even steps from its start to its end, for overlaying."""

    quantity: Literal["angle", "tilt", "acceleration"]
    place: str | None  # the sensor that the ranges come from
    values: list[list[float] | None]


class Found(NamedTuple):
    result: Count
    curves: Curves
    model_id: UUID


def analyse(
    recording: Recording,
    kind: str = "repetitions",
    model: Model | None = None,
    exercise: str | None = None,
) -> Found:
    """Count a recording. `kind` is all that the untrained counter is told about the exercise.

    Raises `InputError` for a recording that cannot be counted, or `ModelError` for the model.
    """
    if kind not in KINDS:
        raise InputError(f"There is no kind {kind!r}. Choose from: {', '.join(KINDS)}.")
    check_countable(recording)
    # Imported here so that reading a recording, or refusing one, never waits for torch.
    from ml.segmentation import trained, untrained
    from ml.segmentation.confidence import DOUBTED
    from ml.segmentation.model import shipped

    motion, method, model_id = motion_of(recording), UNTRAINED, shipped().id
    found = untrained.segment(motion, shipped(), kind)
    entry, notes = _entry(model, exercise, kind, recording)
    if model and entry and entry.file:
        found = trained.segment(recording, motion, model, entry, found)
        method, model_id = entry.method, model.id
    measures = measure(recording, found.spans, found.alternated)
    signal_faults = faults(recording)
    result = Count(
        method=method,
        repetitions=measures.repetitions,
        confidence=round(min(found.confidence, DOUBTED if signal_faults else 1), 3),
        review_reasons=(*signal_faults, *found.doubts),
        warnings=tuple(dict.fromkeys([*recording.warnings, *signal_faults, *notes])),
        held_s=found.held_s,
        left_range_deg=measures.left_range_deg,
        right_range_deg=measures.right_range_deg,
        range_fade=measures.fade,
    )
    return Found(result, _curves(motion, found.spans, measures), model_id)


def _entry(
    model: Model | None, exercise: str | None, kind: str, recording: Recording
) -> tuple[Entry | None, list[str]]:
    """The model's entry for this recording, or the warning that it has none."""
    if model is None:
        return None, []
    entry = model.entry_for(exercise)
    if entry is None and exercise is None:
        cause = "The model knows several exercises and none was named"
    elif entry is None:
        cause = "The model does not know this exercise"
    elif entry.file and entry.kind != kind:
        cause = f"The model learned this exercise as {entry.kind} and not as {kind}"
    elif entry.sensors and entry.missing_from(recording) == entry.expected_sensors:
        cause = "The model learned with other sensors"
    else:
        return entry, []
    return None, [f"{cause}, so the untrained counter was used."]


def _curves(motion: Motion, spans: list[Span], measures: Measures) -> Curves:
    if any(r.out_s is not None for r in measures.repetitions) or not (
        spans and motion.has_acc.any()
    ):
        return Curves("tilt" if measures.tilt_only else "angle", measures.place, measures.curves)
    values = main_component(motion, spans, CURVE_POINTS).astype(float).round(2)
    return Curves("acceleration", measures.place, values.tolist())
