"""What a live counter is told of an exercise, on the server and in a browser."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from ml.kinematics.sides import side_pairs
from ml.recognition.exercise import KnownExercise
from ml.recognition.expectations import has_stages
from ml.segmenters.streaming import SHIPPED, cutting, features, frames
from ml.segmenters.units import usual_unit


def shipped_unit(places: Sequence[str], kind: str, expected: KnownExercise | None) -> float:
    """Return how many of the shipped network's cycles make a repetition."""
    return 1.0 if expected and expected.working_side else usual_unit(kind, places)


def has_loose_cycles(places: Sequence[str], kind: str, expected: KnownExercise | None) -> bool:
    """Whether no fixed number of cycles makes a repetition, because of its sides or its stages."""
    if not (expected and expected.description):
        return False
    if kind not in ("alternated", expected.kind):  # the caller has said what one repetition is
        return False
    is_unpaired = expected.changes_sides and not side_pairs(places)
    return is_unpaired or (kind != "hold" and has_stages(expected.description))


def browser_setup(places: Sequence[str], kind: str, expected: KnownExercise) -> dict[str, Any]:
    """Return what the browser's counter needs besides its weights, ready for JSON."""
    return {
        "places": list(places),
        "unit": shipped_unit(places, kind, expected),
        "isExact": not has_loose_cycles(places, kind, expected),
        "constants": {
            name: value
            for module in (frames, features, cutting)
            for name, value in vars(module).items()
            if name.isupper()
        },
    }


@cache
def live_weights() -> Path:
    """Return the shipped network's safetensors file, which a browser reads as it is."""
    (path,) = SHIPPED.glob("*.safetensors")
    return path
