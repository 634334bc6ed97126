"""What a trained model says of itself. It is stored as JSON beside the weights."""

import hashlib
import json
import math
import re
from dataclasses import asdict, dataclass, field
from typing import Any
from uuid import UUID

from ml.errors import ModelError
from ml.signals.recording import Recording, motion_sensors

FORMAT = 1
CARD = "model.json"
WEIGHTS_NAME = re.compile(r"[0-9a-f]{32}\.safetensors")
UNTRAINED = "untrained"
THESIS_METHODS = ("thesis-baseline", "thesis-groups")
TRAINED_METHODS = ("auto", "compact", *THESIS_METHODS)
TARGETS = ("triangular", "ramp", "rectangular")


@dataclass(frozen=True, kw_only=True)
class Entry:
    """How one exercise is counted."""

    method: str
    kind: str
    why: str = ""  # why this method, for whoever trained it
    file: str | None = None  # the weights, named by their checksum
    weights: int = 0  # how many
    cycles_a_repetition: float = 1.0
    layout: list[str] = field(default_factory=list)  # where the sensors were when that was learned
    # For the thesis's network: its shape, and the curve that it was taught.
    sensors: list[str] = field(default_factory=list)
    expected_sensors: list[str] = field(default_factory=list)  # those that this exercise had
    mean_rep: int = 0
    hidden: int = 0
    target: str = TARGETS[0]
    # Added to the log-odds of being within one, where the untrained counter agrees and where not.
    agreeing: float = 0.0
    differing: float = -3.0

    def missing_from(self, recording: Recording) -> list[str]:
        """Of the sensors that the network expects by name. `compact` expects none."""
        worn = {f"{sensor.place}_{sensor.kind}" for sensor in motion_sensors(recording)}
        return [name for name in self.expected_sensors if name not in worn]


@dataclass(frozen=True, kw_only=True)
class Card:
    method: str  # as asked for: `auto` has another for each exercise
    seed: int
    exercises: dict[str, Entry]
    people: list[str]  # whom it learned from or was chosen on, so that they never score it
    recordings: list[str]

    @property
    def id(self) -> UUID:
        """It follows from all else, weights included, so it also shows any damage."""
        return _digest(asdict(self))

    @property
    def files(self) -> set[str]:
        return {entry.file for entry in self.exercises.values() if entry.file}

    def as_json(self) -> bytes:
        document = {"format": FORMAT, "id": str(self.id), **asdict(self)}
        return json.dumps(document, indent=2).encode() + b"\n"


def parse_card(text: bytes) -> Card:
    try:
        document = json.loads(text)
        version = document.pop("format")
        if version > FORMAT:
            raise ModelError(
                f"The model has format {version}, from a newer Reprise; this one reads up to "
                f"{FORMAT}. Upgrade Reprise, or train the model again."
            )
        if document.pop("id") != str(_digest(document)):
            raise ModelError(f"The model is damaged: {CARD} was changed after training.")
        entries = {code: Entry(**entry) for code, entry in document.pop("exercises").items()}
        card = Card(exercises=entries, **document)
        sound = all(math.isfinite(e.agreeing + e.differing) for e in entries.values())
        if not (sound and all(map(WEIGHTS_NAME.fullmatch, card.files))):
            raise ValueError
    except ModelError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        raise ModelError(f"The model is damaged: {CARD} cannot be read.") from error
    return card


def weights_name(content: bytes) -> str:
    return f"{hashlib.sha256(content).hexdigest()[:32]}.safetensors"


def _digest(document: dict[str, Any]) -> UUID:
    digest = hashlib.sha256(json.dumps(document, sort_keys=True).encode()).digest()
    return UUID(bytes=digest[:16], version=4)
