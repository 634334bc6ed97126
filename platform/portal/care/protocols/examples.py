"""Give each clinic its own copy of the example protocols, which are the files in `data`."""

from functools import cache
from pathlib import Path
from typing import Any
from uuid import UUID

import yaml
from django.db import transaction

from portal.care.models import Exercise, Phase, Protocol, by_library_code

FOLDER = Path(__file__).with_name("data")


@cache
def examples() -> dict[str, dict[str, Any]]:
    """By the name of its file. A phase's items name exercises by their codes in the library."""
    paths = sorted(FOLDER.glob("*.yaml"))
    return {path.stem: yaml.load(path.read_bytes(), yaml.CSafeLoader) for path in paths}


@transaction.atomic
def add_missing(clinic_id: UUID) -> None:
    """Call it once the clinic has its exercises. A copy that the clinic has is never changed."""
    present = list(Protocol.objects.filter(clinic=clinic_id))
    missing = examples().keys() - {protocol.example for protocol in present}
    if not missing:
        return
    codes, protocols, phases = _codes_in(clinic_id), [], []
    for example in sorted(missing):
        fields = dict(examples()[example])
        course = fields.pop("phases")
        if any(protocol.name == fields["name"] for protocol in present):
            fields["name"] += " (example)"
        protocols.append(protocol := Protocol(clinic_id=clinic_id, example=example, **fields))
        for phase in course:
            items = [
                item | {"exercise": codes.get(item["exercise"], item["exercise"])}
                for item in phase["items"]
            ]
            phases.append(Phase(protocol=protocol, **phase | {"items": items}))
    Protocol.objects.bulk_create(protocols)
    Phase.objects.bulk_create(phases)


def _codes_in(clinic_id: UUID) -> dict[str, str]:
    """The clinic's code for each of the library's. It differs if they had used that already."""
    exercises = list(Exercise.objects.filter(clinic=clinic_id))
    copies = {one.library_code: one for one in exercises if one.is_from_library}
    return {code: one.code for code, one in (copies | by_library_code(exercises)).items()}
