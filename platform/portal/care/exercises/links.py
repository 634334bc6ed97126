"""Say whether a movement is an exercise's. Until staff have, nothing shows it or counts by it."""

from django.db import transaction

from ml.api.exercises import find
from portal.accounts.actors import Actor, Refused
from portal.care.exercises import library
from portal.care.exercises.editing import store
from portal.care.exercises.fields import ADVICE, FOLLOWED, fields_of
from portal.care.models import Exercise, PlanItem


@transaction.atomic
def propose(actor: Actor, exercise: Exercise, library_code: str) -> None:
    """Offer a library movement to an exercise that has none."""
    if exercise.source:
        raise Refused("It has a movement already. Remove that one first.")
    if not (description := find(library_code)):
        raise Refused("Choose one of the library's exercises.")
    library.propose(exercise, description.code)
    store(actor, exercise)


@transaction.atomic
def confirm(actor: Actor, exercise: Exercise) -> None:
    """What the clinic typed stays. Advice and sensor places that it left empty are filled in."""
    fillable = (*ADVICE, "sensor_places")
    empty = [name for name in fillable if not getattr(exercise, name)]
    exercise.own_fields = [name for name in exercise.own_fields if name not in empty]
    exercise.is_link_doubted = False
    library.follow(exercise)
    store(actor, exercise)
    if (
        not exercise.is_from_library
        and exercise.code.casefold() == exercise.library_code.casefold()
    ):
        _archive_spare_copy(actor, exercise.library_code)


@transaction.atomic
def remove(actor: Actor, exercise: Exercise) -> None:
    """The steps and precautions that came with the movement go with it."""
    if not (source := exercise.source):
        return
    for name in ADVICE:
        if name not in exercise.own_fields and getattr(exercise, name) == fields_of(source)[name]:
            setattr(exercise, name, "")
    was_the_copy = exercise.is_from_library
    exercise.library_code = exercise.uploaded_file = ""
    exercise.is_from_library = exercise.is_link_doubted = False
    exercise.own_fields = []
    store(actor, exercise)
    if was_the_copy:  # the clinic would lack the library's exercise
        library.add_missing(actor.clinic_id, Exercise.objects.visible_to(actor))


def restorable(exercise: Exercise) -> list[str]:
    """The fields that `restore` would put back. A clinic's own exercise keeps its name."""
    names = FOLLOWED if exercise.is_from_library else ADVICE
    return [name for name in exercise.own_fields if name in names and exercise.description]


@transaction.atomic
def restore(actor: Actor, exercise: Exercise) -> None:
    """Undo the clinic's edits, so that it follows its source again."""
    undone = restorable(exercise)
    exercise.own_fields = [name for name in exercise.own_fields if name not in undone]
    library.follow(exercise)
    store(actor, exercise)


def _archive_spare_copy(actor: Actor, library_code: str) -> None:
    """An upgrade added it in case the two were different exercises."""
    copies = Exercise.objects.visible_to(actor).filter(is_from_library=True, is_archived=False)
    for spare in copies.filter(library_code=library_code):
        if not PlanItem.objects.filter(exercise=spare).exists():
            spare.is_archived = True
            store(actor, spare)
