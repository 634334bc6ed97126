"""Give each clinic its copy of the exercise library, and keep that up to date with each release."""

from collections.abc import Iterable
from itertools import count
from uuid import UUID

from django.db import transaction

from ml.api.exercises import library
from portal.accounts.models import Clinic
from portal.care.exercises.fields import FOLLOWED, fields_of
from portal.care.library import LIBRARY
from portal.care.models import Exercise

LONGEST_STEM = 28  # leaves room in a code for `-library-99`


def update_every_clinic() -> None:
    """Run after every migration and restore. It changes nothing that is already up to date."""
    for clinic_id in Clinic.objects.values_list("id", flat=True):
        with transaction.atomic():
            exercises = [*Exercise.objects.select_for_update(no_key=True).filter(clinic=clinic_id)]
            for exercise in exercises:
                if changed := follow(exercise):
                    exercise.save(update_fields=changed)
            add_missing(clinic_id, exercises)


def follow(exercise: Exercise) -> list[str]:
    """Set the fields that the clinic has not edited from the exercise's source. Returns them."""
    if not (source := exercise.source):
        return []
    # While the movement is in doubt, only the library's old steps give way to its new ones.
    names = ("instructions", "precautions") if exercise.is_link_doubted else FOLLOWED
    given = fields_of(source)
    changed = [
        name
        for name in names
        if name not in exercise.own_fields and getattr(exercise, name) != given[name]
    ]
    for name in changed:
        setattr(exercise, name, given[name])
    return changed


def add_missing(clinic_id: UUID, exercises: Iterable[Exercise] = ()) -> None:
    """Add the library's exercises that are not among the clinic's `exercises`.

    An exercise of the clinic's own keeps a code that the library has too. The library's then gets
    another code, and staff are asked whether the two are the same exercise.
    """
    by_code = {exercise.code.casefold(): exercise for exercise in exercises}
    copied = {one.library_code for one in by_code.values() if one.is_from_library}
    new = []
    for description in library():
        if description.code in copied:
            continue
        code = description.code
        if own := by_code.get(code.casefold()):
            spares = (f"{code[:LONGEST_STEM]}-library{f'-{n}' * (n > 1)}" for n in count(1))
            code = next(spare for spare in spares if spare.casefold() not in by_code)
            _suggest(own, description.code)
        link = {"library_code": description.code, "is_from_library": True}
        new.append(Exercise(clinic_id=clinic_id, code=code, **link, **fields_of(description)))
        by_code[code.casefold()] = new[-1]
    for entry in LIBRARY:
        if entry.code.casefold() not in by_code:
            places = list(entry.sensor_places)
            rest = {"body_area": entry.body_area, "pattern": entry.pattern, **entry._asdict()}
            link = {"library_code": entry.code, "is_from_library": True}
            new.append(Exercise(clinic_id=clinic_id, sensor_places=places, **link, **rest))
    Exercise.objects.bulk_create(new)


def _suggest(own: Exercise, library_code: str) -> None:
    if not (own.library_code or own.uploaded_file):
        own.library_code, own.is_link_doubted, own.own_fields = library_code, True, [*FOLLOWED]
        own.save(update_fields=["library_code", "is_link_doubted", "own_fields"])
