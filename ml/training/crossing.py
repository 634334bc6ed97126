"""Score a method that learns: train without each fold in turn, and count that fold."""

from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from ml.models.card import Card
from ml.models.folder import model_in
from ml.scoring.evaluation import outcome_of
from ml.scoring.scores import Outcome
from ml.training.lessons import Lesson
from ml.training.methods import Recipe, train
from ml.training.run import Progress


def unseen_outcomes(
    lessons: Sequence[Lesson],
    fold: Sequence[Lesson],
    recipe: Recipe,
    watch: Callable[[Progress], None] = lambda _: None,
) -> tuple[list[tuple[Outcome, str | None]], Card]:
    unseen = set(fold)
    with TemporaryDirectory() as folder:
        card = train([one for one in lessons if one not in unseen], recipe, Path(folder), watch)
        model = model_in(Path(folder))
        return [outcome_of(lesson, model) for lesson in fold], card
