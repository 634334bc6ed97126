"""What is known of an exercise that a set may be."""

from dataclasses import KW_ONLY, dataclass

from ml.core.results import Kind
from ml.core.signatures import Signature
from ml.movements.description import Description, Side


@dataclass(frozen=True)
class KnownExercise:
    """An exercise, known by its movement, by examples, or by both."""

    code: str
    description: Description | None = None
    side: Side | None = None  # the only side that is to work
    _: KW_ONLY
    name: str = ""  # for flags; by default the description's, or else the code
    affected_side: Side | None = None  # whose joint is measured, where both sides work
    examples: tuple[Signature, ...] = ()  # sets of it by the same person
    clinic_examples: tuple[Signature, ...] = ()  # sets of it by other people

    @property
    def title(self) -> str:
        return self.name or (self.description.name if self.description else self.code)

    @property
    def is_known(self) -> bool:
        """Whether there is anything to compare a set with."""
        return bool(self.description or self.examples or self.clinic_examples)

    @property
    def working_side(self) -> Side | None:
        if self.description and self.description.sides == "together":
            return None
        return self.description.side_for(self.side) if self.description else self.side

    @property
    def changes_sides(self) -> bool:
        """Whether one set has both sides in turn."""
        return bool(self.description and self.description.sides == "in_turn" and not self.side)

    @property
    def kind(self) -> Kind:
        """How its description says to count it."""
        if self.description and self.description.kind == "hold":
            return "hold"
        return "alternated" if self.changes_sides else "repetitions"
