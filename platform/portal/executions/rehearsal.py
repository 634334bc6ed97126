"""A dry run of an upload, for a device's maker: what would be read, and what is wrong with it."""

from math import inf
from typing import IO, Any, cast

from ml.errors import InputError
from ml.readers import limits
from ml.readers.reading import read_files
from ml.readers.unpacking import unpack
from ml.reports import recording_report
from ml.signals.faults import check_countable
from portal.accounts.actors import Actor, Refused
from portal.executions.attribution import attribute
from portal.executions.uploads import Upload, exercise_named

MOST_BYTES = 32 * limits.MB  # it is read within the request


def rehearse(actor: Actor, upload: Upload) -> dict[str, Any]:
    """It is refused as the real upload or its count would be. Nothing is stored."""
    whose = attribute(actor, upload.patient, upload.started_at)
    exercise_named(actor, upload.exercise)
    files = [cast(IO[bytes], file) for file in upload.files]
    try:
        if (
            sum(len(c.data) / c.share if c.share else inf for c in unpack(files, (), limits.MB))
            > MOST_BYTES
        ):
            raise InputError("A dry run reads up to 32 MB, unpacked. Try a shorter recording.")
        recording = read_files(files, [file.name or "" for file in upload.files])
        check_countable(recording)
    except InputError as error:
        raise Refused(str(error), "file") from error
    report = recording_report(recording)
    faults = [*whose.doubts, *report.pop("warnings")]
    return report | {"ok": not faults, "faults": faults, "patient": whose.patient.id}
