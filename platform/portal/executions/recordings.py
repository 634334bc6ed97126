"""Read an execution's stored files."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from django.core.files.storage import default_storage

from ml.errors import InputError
from ml.readers import reading
from ml.readers.layouts import Layout, Unclear
from ml.readers.unpacking import File
from ml.signals.recording import Recording
from portal.executions.models import Execution

AS_TOLD = "The file was read as staff described it for this device."


def recording_of(execution: Execution) -> Recording:
    with _opened(execution) as (files, names):
        recording = reading.read_files(files, names, Layout.from_stored(execution.layout or {}))
    return (
        replace(recording, warnings=(*recording.warnings, AS_TOLD))
        if execution.layout
        else recording
    )


def question_about(execution: Execution, layout: Layout) -> Unclear | None:
    """What is still unclear with that layout, from a bounded look that a web request can afford."""
    with _opened(execution) as (files, names):
        return reading.question_about(files, names, layout)


@contextmanager
def _opened(execution: Execution) -> Iterator[tuple[list[File], list[str]]]:
    rows = list(execution.files.all())
    with ExitStack() as stack:
        try:
            files: list[File] = [stack.enter_context(default_storage.open(r.path)) for r in rows]
        except FileNotFoundError as error:
            raise InputError("Its file is missing from the data folder.") from error
        yield files, [row.name for row in rows]
