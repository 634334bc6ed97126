"""Give each clinic its copy of the exercise library, and keep that up to date with each release."""

from collections.abc import Iterable
from itertools import count
from uuid import UUID

from django.db import transaction

from ml.api.exercises import library
from portal.accounts.models import Clinic
from portal.care.exercises.fields import ADVICE, FOLLOWED, fields_of
from portal.care.models import Exercise
from portal.care.protocols import examples

LONGEST_STEM = 28  # leaves room in a code for `-library-99`


def update_every_clinic() -> None:
    """Run after every migration and restore. It changes nothing that is already up to date.

    Where a new exercise has the code of a clinic's own, staff are asked whether they are the same.
    """
    for clinic_id in Clinic.objects.values_list("id", flat=True):
        with transaction.atomic():
            exercises = [*Exercise.objects.select_for_update(no_key=True).filter(clinic=clinic_id)]
            for exercise in exercises:
                if changed := follow(exercise):
                    exercise.save(update_fields=changed)
            added = {one.library_code.casefold(): one for one in add_missing(clinic_id, exercises)}
            for own in exercises:
                if not own.source and (namesake := added.get(own.code.casefold())):
                    propose(own, namesake.library_code)
                    own.save()
            examples.add_missing(clinic_id)


def follow(exercise: Exercise) -> list[str]:
    """Set the fields that the clinic has not edited from the exercise's source. Returns them."""
    if not (source := exercise.source):
        return []
    # While the movement is in doubt, only the library's old steps give way to its new ones.
    names = ADVICE if exercise.is_link_doubted else FOLLOWED
    given = fields_of(source)
    changed = [
        name
        for name in names
        if name not in exercise.own_fields and getattr(exercise, name) != given[name]
    ]
    for name in changed:
        setattr(exercise, name, given[name])
    return changed


def add_missing(clinic_id: UUID, exercises: Iterable[Exercise] = ()) -> list[Exercise]:
    """Add the library's exercises that are not among the clinic's `exercises`.

    One of the clinic's own keeps a code that the library has too, and the library's gets another.
    """
    by_code = {exercise.code.casefold(): exercise for exercise in exercises}
    copied = {one.library_code for one in by_code.values() if one.is_from_library}
    new = []
    for description in library():
        if description.code in copied:
            continue
        code = description.code
        if code.casefold() in by_code:
            spares = (f"{code[:LONGEST_STEM]}-library{f'-{n}' * (n > 1)}" for n in count(1))
            code = next(spare for spare in spares if spare.casefold() not in by_code)
        link = {"library_code": description.code, "is_from_library": True}
        new.append(Exercise(clinic_id=clinic_id, code=code, **link, **fields_of(description)))
        by_code[code.casefold()] = new[-1]
    return Exercise.objects.bulk_create(new)


def propose(exercise: Exercise, library_code: str) -> None:
    """Link it in doubt, with every field its own, for staff to answer. The caller saves it."""
    exercise.library_code, exercise.is_link_doubted = library_code, True
    exercise.own_fields = [*FOLLOWED]
