"""A dry run of an upload, for a device's maker: what would be read, and what is wrong with it."""

from math import inf
from typing import IO, Any, cast

from django.db import transaction

from ml.api.files import InputError, check_countable, limits, read_files, unpack
from ml.api.files import Recording as Signals
from ml.api.results import recording_report
from portal.accounts.actors import Actor, Refused
from portal.care.flags import sentences
from portal.executions.attribution import attribute
from portal.executions.models import Purpose
from portal.executions.uploads import Upload, exercise_named

MOST_BYTES = 32 * limits.MB  # it is read within the request


class TooLarge(InputError):
    pass


def try_upload(actor: Actor, upload: Upload) -> dict[str, Any]:
    """Describe the upload, or refuse it as the real one or its count would. Nothing is stored."""
    if upload.purpose != Purpose.WHOLE_SESSION:
        exercise_named(actor, upload.exercise)
    try:
        signals = read_at_once(upload)
        check_countable(signals)
    except InputError as error:
        raise Refused(str(error), "file") from error
    with transaction.atomic():
        whose = attribute(actor, upload.patient, upload.started_at, signals.started_at)
        transaction.set_rollback(True)  # which removes any placeholder patient that it made
    report = recording_report(signals)
    faults = [*sentences(whose.flags), *report.pop("warnings")]
    return report | {"ok": not faults, "faults": faults, "patient": whose.patient.known_id}


def read_at_once(upload: Upload) -> Signals:
    """Read its files within the request, if they are small enough for that."""
    files = [cast(IO[bytes], file) for file in upload.files]
    heads = unpack(files, (), limits.MB)
    if sum(len(one.data) / one.share if one.share else inf for one in heads) > MOST_BYTES:
        raise TooLarge("A dry run reads up to 32 MB, unpacked. Try a shorter recording.")
    return read_files(files, [file.name or "" for file in upload.files])
