"""Every exercise of the library."""

from collections import Counter
from typing import get_args

import numpy as np
import pytest

from ml.movements.anatomy import LEAST, MOST
from ml.movements.checks import faults_of
from ml.movements.description import BY_SIDE, Region
from ml.movements.library import FOLDER, find, library
from ml.movements.paths import path_of

FILES = sorted(FOLDER.glob("*/*.yaml"))
PROMISED = ["sit-to-stand", "knee-extension-seated", "heel-slide", "straight-leg-raise"]
PROMISED += ["quad-set", "elbow-curl", "shoulder-abduction"]
NUMBERS_OF_THE_THESIS = {
    "F.BA": range(1, 6),
    "L.BA": range(1, 18),
    "L.BS": (1, 2),
    "T.BA": (1, 2),
    "U.BA": (4, 5, 6),
    "U.BS": range(2, 12),
    "U.ML": (1,),
    "U.MR": (1,),
}


def test_it_covers_every_region_and_keeps_its_codes():
    released = [
        f"{part}.{n:03}" for part, numbers in NUMBERS_OF_THE_THESIS.items() for n in numbers
    ]
    assert len(released) == 41
    assert {*released, *PROMISED} <= {exercise.code for exercise in library()}
    assert len(library()) == len(FILES) >= 120
    by_region = Counter(region for exercise in library() for region in exercise.regions)
    assert min(by_region[region] for region in get_args(Region)) >= 4


@pytest.mark.parametrize("language", ["en", "it"])
def test_no_two_exercises_have_one_name(language):
    names = Counter(exercise.text[language].name.casefold() for exercise in library())
    assert [name for name, times in names.items() if times > 1] == []


def test_no_two_exercises_have_one_movement():
    assert len({repr(exercise.movement) for exercise in library()}) >= len(library()) - 1  # ML, MR


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_an_exercise_can_be_done_and_felt_and_is_told_in_both_languages(file):
    exercise = find(file.stem)
    assert (exercise.code, exercise.regions[0]) == (file.stem, file.parent.name)
    assert faults_of(exercise) == []  # its supports hold, and its sensors feel it
    poses = path_of(exercise.movement).poses_at(np.linspace(0, 1, 50))
    assert ((poses >= LEAST - 1e-9) & (poses <= MOST + 1e-9)).all()

    variants = [*exercise.easier, *exercise.harder]
    assert len({exercise.code, *variants}) == 1 + len(variants) > 1
    assert all(map(find, variants))
    assert not any(exercise.code in find(code).easier for code in exercise.easier)

    english, italian = exercise.text["en"], exercise.text["it"]
    for part in ("steps", "mistakes", "precautions"):
        assert len(getattr(english, part)) == len(getattr(italian, part))
    assert bool(english.equipment) == bool(italian.equipment)
    if exercise.sides in ("one_side", "in_turn"):
        sided = [" ".join((text.starting_position, *text.steps)) for text in (english, italian)]
        first_english, first_italian = (BY_SIDE.search(words)[1] for words in sided)
        assert ("left" in first_english.lower()) == ("sinistr" in first_italian.lower())
