"""Read an execution's stored files."""

from contextlib import ExitStack

from django.core.files.storage import default_storage

from ml.errors import InputError
from ml.readers import reading
from ml.signals.recording import Recording
from portal.executions.models import Execution


def recording_of(execution: Execution) -> Recording:
    with ExitStack() as stack:
        try:
            files = [
                stack.enter_context(default_storage.open(f.path)) for f in execution.files.all()
            ]
        except FileNotFoundError as error:
            raise InputError("Its file is missing from the data folder.") from error
        return reading.read_files(files)
