"""What an exercise's description puts in the columns of a clinic's `Exercise`."""

from typing import Any

from ml.api.exercises import Description

PATTERNS = {"together": "BS", "in_turn": "BA", "one_side": "MO", "left": "ML", "right": "MR"}
# These follow the description from one release to the next, unless the clinic edits them. The kind
# and the pattern never do, because plans and recorded sets depend on them.
ADVICE = ("instructions", "precautions")
TEXTS = ("name", "equipment", *ADVICE)
FOLLOWED = (*TEXTS, "body_area", "category", "sensor_places")


def fields_of(description: Description) -> dict[str, Any]:
    """Texts are in English, one sentence a line, and keep their `[left|right]`."""
    text = description.text["en"]
    return {
        "name": text.name,
        "equipment": text.equipment,
        "instructions": "\n".join((text.starting_position, *text.steps)),
        "precautions": "\n".join(text.precautions),
        "body_area": description.body_area,
        "category": description.category,
        "sensor_places": description.sensor_places(),
        "kind": description.kind,
        "pattern": PATTERNS[description.sides],
    }
