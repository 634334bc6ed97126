"""What a patient reads about an exercise, and how a clinic's own wording follows the side."""

import re
from dataclasses import dataclass

from ml.api.exercises import BY_SIDE, Side

# A sentence, or the end of one, that says only to change sides.
CHANGING_SIDES = re.compile(
    r"""(?:^|(?<=[.!])\s+|(?P<clause>,?\s+(?=then\b|and\b|poi\b)))
    (?:and\s+then|then|and|poi)?,?\s*
    (?:(?:change|swap|switch)(?:\s+(?:legs?|arms?|sides?|feet|hands?))?
      |(?:use|raise|stretch|repeat\s+(?:on|with)|do\s+the\s+same\s+(?:on|with))\s+the\s+other
        (?:\s+(?:leg|arm|side|foot|hand))?
      |cambi(?:a|are)?\s+(?:gamba|braccio|lato|piede|mano)
    )(?:\.|$)""",
    re.IGNORECASE | re.VERBOSE,
)
ONE_SIDE = {
    "en": "Work only your [left|right] side, even where these steps speak of both.",
    "it": "Lavori solo con il lato [sinistro|destro], anche dove il testo parla di entrambi.",
}
OTHER_SIDE = {"en": "Then do the same on the other side.", "it": "Poi ripeta dall'altro lato."}


@dataclass(frozen=True)
class Words:
    """For one language and side. Any part but the name may be empty."""

    name: str
    equipment: str
    starting_position: str
    steps: tuple[str, ...]
    mistakes: tuple[str, ...]
    precautions: tuple[str, ...]


def lines_for(typed: str, side: Side | None) -> tuple[str, ...]:
    """Typed text, a line at a time. With no side, `[left|right]` reads as the right."""
    sided = BY_SIDE.sub(r"\1" if side == "left" else r"\2", typed)
    return tuple(line.strip() for line in sided.splitlines() if line.strip())


def steps_for(typed: str, language: str, side: Side | None) -> tuple[str, ...]:
    """A clinic's own steps, for an exercise that can be done on either side or on each in turn.

    Free text cannot be rewritten for a side. So a plain "Then change legs" is left out, and unless
    the text has `[left|right]`, a last step names the side.
    """
    language = language if language in ONE_SIDE else "en"
    steps, names_side = lines_for(typed, side), bool(BY_SIDE.search(typed))
    one_sided = tuple(filter(None, map(_without_changing_sides, steps)))
    if side is None:
        return (*steps, OTHER_SIDE[language]) if names_side and one_sided == steps else steps
    return one_sided if names_side or not steps else one_sided + lines_for(ONE_SIDE[language], side)


def _without_changing_sides(step: str) -> str:
    return CHANGING_SIDES.sub(lambda match: "." if match["clause"] else "", step).strip()
