"""Choose the segmenter for a recording, from the model and the method that the caller gave."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ml.core.errors import InputError
from ml.core.recording import Recording, motion_sensors
from ml.core.results import KINDS
from ml.model_store.card import ANY_KIND
from ml.model_store.folder import Model, model_in
from ml.recognition.exercise import KnownExercise
from ml.segmenters import registry
from ml.segmenters.base import Segmenter, Signal


class Selection(NamedTuple):
    kind: str
    chosen: Segmenter | None = None
    warnings: tuple[str, ...] = ()  # why the model was not used

    def segmenter_for(self, signal: Signal) -> Segmenter:
        """Return the chosen segmenter if it reads this signal, and otherwise the default one."""
        if self.chosen and self.chosen.signal == signal:
            return self.chosen
        return registry.default(signal, self.kind)


def is_one_side(kind: str, expected: KnownExercise | None) -> bool:
    """Whether an alternated exercise is done on one side, so that each cycle is a repetition."""
    return kind == "alternated" and bool(expected and expected.working_side)


def select(
    recording: Recording,
    kind: str,
    model: Model | None,
    exercise: str | None,
    method: str | None,
    expected: KnownExercise | None = None,
) -> Selection:
    """A model that does not suit the recording is passed over, with a warning."""
    if kind not in KINDS:
        raise InputError(f"There is no kind {kind!r}. Choose from: {', '.join(KINDS)}.")
    has_one_side = is_one_side(kind, expected)
    given, kind = kind, "repetitions" if has_one_side else kind
    if model is None:
        return Selection(kind, registry.without_model(method, kind) if method else None)
    entry = model.entry_for(exercise)
    if entry is None and exercise is None:
        cause = "The model knows several exercises and none was named"
    elif entry is None:
        cause = "The model does not know this exercise"
    elif not entry.file:
        # Training kept the standard model, and may have learned to trust it less.
        standard = registry.default("motion", kind)
        standard.entry = replace(standard.entry, agreeing=entry.agreeing)
        return Selection(kind, standard)
    elif entry.kind not in (given, ANY_KIND):
        cause = f"The model learned this exercise as {entry.kind} and not as {given}"
    elif has_one_side and entry.cycles_a_repetition == 2:
        cause = "The model learned this exercise with both sides in turn"
    elif entry.sensors and entry.missing_from(recording) == entry.expected_sensors:
        cause = "The model learned with other sensors"
    else:
        segmenter = registry.load(model, replace(entry, kind=kind))
        if segmenter.signal == "muscle" or motion_sensors(recording):
            return Selection(kind, segmenter)
        warning = "The model learned with motion sensors, so the muscles counted without it."
        return Selection(kind, None, (warning,))
    return Selection(kind, None, (f"{cause}, so the standard model was used.",))


def model_for(method: str | None, folder: Path | None, *, live: bool) -> Model | None:
    """Open the model to count with, if any. Raise `InputError` if it cannot serve the method."""
    if folder is None or (method and registry.classifies_arm_use(method)):
        if method:
            registry.without_model(method, KINDS[0])  # refuses one that cannot count untrained
        return None
    model = model_in(folder)
    is_offered = method is None or registry.offers(model.card, method, live=live)
    if method and not is_offered and not registry.learns(method):
        return None
    if model.card.arm:
        raise InputError("That model is of arm use. Give it to `reprise classify`.")
    if not is_offered:
        raise InputError(f"The model was trained by {model.card.method}, not by {method}.")
    return model
