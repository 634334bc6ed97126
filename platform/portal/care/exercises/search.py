"""Find a clinic's exercises by name, synonym or code, in English or Italian, and filter them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from django.db.models import Exists, OuterRef

from portal.accounts.actors import Actor
from portal.care.models import Exercise

REGIONS = {
    "knee": "Knee",
    "hip": "Hip",
    "ankle_foot": "Ankle and foot",
    "shoulder": "Shoulder",
    "elbow": "Elbow",
    "wrist_hand": "Wrist and hand",
    "neck": "Neck",
    "back_core": "Back and core",
    "balance_falls": "Balance and falls",
    "transfers_walking": "Transfers and walking",
    "arm_after_stroke": "Arm after stroke",
}
REGIONS_IN_ITALIAN = {
    "knee": "ginocchio",
    "hip": "anca",
    "ankle_foot": "caviglia piede",
    "shoulder": "spalla",
    "elbow": "gomito",
    "wrist_hand": "polso mano",
    "neck": "collo cervicale",
    "back_core": "schiena tronco",
    "balance_falls": "equilibrio cadute",
    "transfers_walking": "trasferimenti cammino",
    "arm_after_stroke": "braccio ictus",
}
# A movement's position begins with one of these.
POSITIONS = {
    "standing": "Standing",
    "sitting": "Sitting",
    "lying": "Lying",
    "hands_and_knees": "On hands and knees",
}
FURNITURE = {"chair": "Chair", "bed": "Bed", "table": "Table", "wall": "Wall", "step": "Step"}
GEAR = {
    "band": "Elastic band",
    "weight": "Weight",
    "stick": "Stick",
    "ball": "Ball",
    "towel": "Towel",
    "pulley": "Pulley",
}
EQUIPMENT = {"furniture": "Furniture at most"} | FURNITURE | GEAR
PHONE = {"yes": "A phone can feel it", "no": "No phone can feel it"}
LEAST_LIKENESS = 0.8  # of a mistyped word to the right one: "pendelum" is 0.88 like "pendulum"


@dataclass(frozen=True)
class Query:
    """An empty part asks nothing. The filters take the keys of the tables above."""

    text: str = ""
    region: str = ""
    position: str = ""
    equipment: str = ""
    kind: str = ""
    phone: str = ""
    unapproved: str = ""  # a language
    favourites: bool = False
    archived: bool = False  # those alone, in the place of those that are offered


class _Terms(NamedTuple):
    titles: list[tuple[str, ...]]  # the words of its name in each language
    names: list[tuple[str, ...]]  # of those, and of its code and each synonym
    others: tuple[str, ...]  # regions, position, equipment and so on


def search_exercises(actor: Actor, query: Query) -> list[Exercise]:
    """The best match comes first, and then favourites. Each exercise is given `is_favourite`."""
    starred = Exercise.favourite_of.through.objects.filter(
        exercise=OuterRef("id"), membership=actor.membership_id
    )
    rows = Exercise.objects.visible_to(actor).filter(is_archived=query.archived)
    annotated = rows.annotate(is_favourite=Exists(starred)).prefetch_related("approvals")
    kept = annotated.filter(is_favourite=True) if query.favourites else annotated
    in_order = sorted(kept, key=lambda one: (not one.is_favourite, *_place_of(one, query.region)))
    exercises: list[Exercise] = [one for one in in_order if _passes(one, query)]
    if not (asked := _words(query.text)):
        return exercises
    terms = {one: _terms(one) for one in exercises}
    return _matching(terms, asked) or _matching(terms, _respelled(asked, terms))


def _place_of(exercise: Exercise, region: str) -> tuple[bool, tuple[str, ...], str]:
    """By name, but those that are mainly for the region come before those that also work it."""
    is_main = exercise.description and exercise.description.regions[0] == region
    return not is_main, _words(exercise.name), exercise.code


def _passes(exercise: Exercise, query: Query) -> bool:
    description = exercise.description
    position = description.movement.position if description else ""
    return (
        query.kind in ("", exercise.kind)
        and query.region in ("", *(description.regions if description else ()))
        and position.startswith(query.position)
        and query.phone in ("", "yes" if exercise.phone_can_feel else "no")
        and (not query.unapproved or exercise.needs_approval(query.unapproved))
        and (not query.equipment or query.equipment in _equipment_of(exercise))
    )


def _equipment_of(exercise: Exercise) -> set[str]:
    props = exercise.description.movement.props if exercise.description else ()
    named = {word.removesuffix("s") for word in _words(exercise.equipment)}
    needed = named & EQUIPMENT.keys() - {"furniture"} | {prop.kind for prop in props}
    is_known = exercise.description or needed or not named
    return needed | {"furniture"} if is_known and needed <= FURNITURE.keys() else needed


def _terms(exercise: Exercise) -> _Terms:
    titles, names = [exercise.name], [exercise.code]
    others = [exercise.equipment, exercise.get_category_display(), exercise.get_body_area_display()]
    if description := exercise.description:
        for text in description.text.values():
            titles.append(text.name)
            names += text.synonyms
            others.append(text.equipment)
        others += [description.joint, description.movement.position.partition("_")[0]]
        others += (f"{REGIONS[one]} {REGIONS_IN_ITALIAN[one]}" for one in description.regions)
    return _Terms([*map(_words, titles)], [*map(_words, titles + names)], _words(" ".join(others)))


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return tuple(
        re.findall(r"[^\W_]+", "".join(x for x in letters if not unicodedata.combining(x)))
    )


def _matching(terms: dict[Exercise, _Terms], asked: Sequence[str]) -> list[Exercise]:
    ranks = {one: rank for one, own in terms.items() if (rank := _rank(own, asked)) is not None}
    return sorted(ranks, key=ranks.__getitem__)


def _rank(terms: _Terms, asked: Sequence[str]) -> int | None:
    """Lower is better. Spaces and a plural make no difference: "pushups" is "Push-up"."""
    whole, joined = _singular("".join(asked)), [_singular("".join(name)) for name in terms.names]
    named = [word for name in terms.names for word in name]
    tails = ("".join(name[n:]) for name in terms.names for n in range(len(name)))
    tests = (
        whole in joined[: len(terms.titles)],
        whole in joined,
        any(_has_each(title, asked) for title in terms.titles),
        any(_has_each(name, asked) for name in terms.names),
        any(_singular(tail) == whole for tail in tails),
        _has_each([*named, *terms.others], asked),
    )
    return tests.index(True) if any(tests) else None


def _has_each(words: Sequence[str], asked: Sequence[str]) -> bool:
    return all(any(word.startswith(_singular(one)) for word in words) for one in asked)


def _singular(word: str) -> str:
    return re.sub(r"(?<=ch|sh|ss)es$|(?<=\w\w[^s])s$", "", word)


def _respelled(asked: Sequence[str], terms: dict[Exercise, _Terms]) -> list[str]:
    known = sorted({word for own in terms.values() for name in own.names for word in name})
    return [
        next(iter(get_close_matches(word, known, 1, LEAST_LIKENESS)), word)
        if word.isalpha()
        else word
        for word in asked
    ]
