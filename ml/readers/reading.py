"""Read a recording from a path or from open files."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from ml.errors import InputError
from ml.readers import limits, native
from ml.readers.clocks import on_one_clock
from ml.readers.text import as_utf8
from ml.readers.unpacking import Content, File, is_litter, unpack
from ml.signals.faults import faults
from ml.signals.recording import Recording

T = TypeVar("T")
VERSION = "1"  # raise it when the same file would read differently
GLANCE_BYTES = limits.JSON_BYTES  # enough to see all of any JSON file


def read(path: str | os.PathLike[str]) -> Recording:
    """Read one recording: a file, or a zip or folder of files that belong together."""
    path = Path(path)
    try:
        with ExitStack() as stack:
            return read_files([stack.enter_context(p.open("rb")) for p in _in(path)])
    except OSError as error:
        raise InputError(f"The file cannot be opened: {error.strerror or error}.") from error


def read_files(files: Sequence[File]) -> Recording:
    tables, warnings = _signal_files(unpack(files), lambda text, _: native.read_table(text))
    streams = [stream for table in tables for stream in table.streams]
    limits.check_channels(sum(stream.values.shape[1] for stream in streams))
    names = [f"{stream.place}_{stream.kind}" for stream in streams]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"Two files both hold {twice[0]}. Send each recording on its own.")
    sensors, mended = on_one_clock(streams)
    recording = Recording(sensors)
    warnings += [warning for table in tables for warning in table.warnings]
    return replace(recording, warnings=tuple(dict.fromkeys(warnings + mended + faults(recording))))


def glance(files: Sequence[File]) -> None:
    """Refuse, in bounded time and memory, what is plainly no recording.

    What passes is worth keeping, though reading it in full may still fail.
    """

    def check(text: bytes, whole: bool) -> None:
        if native.is_json(text):
            if not whole:
                raise InputError(limits.JSON_TOO_LARGE)
            native.read_table(text)
        elif not text[native.check_header(text).end :][:4096].strip() and whole:
            raise InputError("The file has column names but no samples.")

    _signal_files(unpack(files, GLANCE_BYTES), check)


def _in(path: Path) -> list[Path]:
    if not path.is_dir():
        if path.exists() and not path.is_file():
            raise InputError("The path is neither a file nor a folder.")
        return [path]
    found = []
    for child in path.rglob("*"):
        if child.is_file() and not is_litter(child.relative_to(path).as_posix()):
            found.append(child)
            if len(found) > limits.FILES:
                raise InputError(f"The folder has more than the limit of {limits.FILES} files.")
    if not found:
        raise InputError("The folder is empty.")
    return sorted(found)


def _signal_files(
    contents: Iterator[Content], parse: Callable[[bytes, bool], T]
) -> tuple[list[T], list[str]]:
    """Parse the files that hold signals. A read-me beside them does no harm."""
    parsed, foreign = [], []
    for content in contents:
        try:
            text = as_utf8(content.data)
        except InputError as error:
            foreign.append(error)
            continue
        try:
            parsed.append(parse(text, content.whole))
        except native.NotSignals as error:
            foreign.append(error)
    if not parsed:
        if len(foreign) == 1:
            raise InputError(str(foreign[0]))
        raise InputError(f"None of the {len(foreign)} files holds signals. {native.EXPECTED}")
    return parsed, [f"Files with no signals were left out: {len(foreign)}."] if foreign else []
