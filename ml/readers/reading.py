"""Read a recording from a path or from open files."""

import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from ml.errors import InputError
from ml.readers import any_table, formats, limits
from ml.readers.assembling import sensors_of
from ml.readers.context import Context
from ml.readers.layouts import Layout, Unclear
from ml.readers.refusals import Damaged, NotSignals, PastLimit
from ml.readers.sheets import Sheet, sheets_in
from ml.readers.streams import Stream, quantity_of
from ml.readers.text import EXPORT
from ml.readers.unpacking import Content, File, is_litter, likely_size, unpack
from ml.signals.faults import faults, remarks
from ml.signals.recording import GAP_S, Recording

VERSION = "2"  # raise it when the same file would read differently
GLANCE_BYTES = limits.MB // 4
GLANCED_FROM_BYTES = 4 * limits.MB  # a smaller file is as quickly read
ESTIMATE_MARGIN = 1.15  # rows grow wider as their times do
PHONES = ("phyphox", "physics_toolbox", "sensor_logger", "sensorlog")
NO_LAYOUT = Layout()


def read(path: str | os.PathLike[str]) -> Recording:
    """Read one recording: a file, or a zip or folder of files that belong together."""
    return read_as(Path(path), NO_LAYOUT)


def read_as(path: Path, layout: Layout) -> Recording:
    try:
        with ExitStack() as stack:
            paths = _in(path)
            files = [stack.enter_context(one.open("rb")) for one in paths]
            return read_files(
                files, [one.relative_to(path.parent).as_posix() for one in paths], layout
            )
    except OSError as error:
        raise InputError(f"The file cannot be opened: {error.strerror or error}.") from error


def read_files(
    files: Sequence[File], names: Sequence[str] = (), layout: Layout = NO_LAYOUT
) -> Recording:
    """Some formats need their files' `names` to tell one sensor from another."""
    is_large = sum(map(likely_size, files)) > GLANCED_FROM_BYTES
    if is_large and any(content.share < 1 for content in unpack(files, names, GLANCE_BYTES)):
        try:
            glance(files, names, layout)
        except PastLimit:
            raise
        except InputError:  # the whole may yet be read
            pass
    context = Context(layout, [])
    found, streams = _streams(unpack(files, names), context)
    recording = _recording(found, streams, context)
    return replace(
        recording,
        warnings=tuple(dict.fromkeys([*context.warnings, *faults(recording), *remarks(recording)])),
    )


def glance(files: Sequence[File], names: Sequence[str] = (), layout: Layout = NO_LAYOUT) -> None:
    """Refuse, in bounded time and memory, what is plainly no recording or is past the limits.

    What passes is worth keeping, though reading it in full may still fail or need a `Layout`.
    """
    with suppress(Damaged):
        question_about(files, names, layout)


def question_about(files: Sequence[File], names: Sequence[str], layout: Layout) -> Unclear | None:
    """What a glance finds unclear with that layout."""
    contents, context = list(unpack(files, names, GLANCE_BYTES)), Context(layout, [])
    if any(not content.share for content in contents):
        return None  # a workbook too large to look into now
    try:
        found, streams = _streams(contents, context)
    except Unclear as unclear:
        return unclear
    try:
        recording = _recording(found, streams, context)
    except InputError as error:
        if isinstance(error, PastLimit) or layout != NO_LAYOUT:
            raise
        return None
    steps = [np.diff(sensor.time_s) for sensor in recording.sensors]
    shortest_s = min(float(own[own <= GAP_S].sum()) for own in steps)
    whole_s = shortest_s / max(sheet.share for sheet in context.sheets if sheet.is_used)
    if whole_s > ESTIMATE_MARGIN * limits.DURATION_S:
        limits.check_duration(whole_s)
    return None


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


def _recording(found: list[str], streams: list[Stream], context: Context) -> Recording:
    with np.errstate(all="ignore"):  # a damaged file may hold any number
        sensors = sensors_of(streams, context, "phone" if set(found) <= set(PHONES) else "sensor")
    return Recording(sensors, "+".join(found), doubts=tuple(dict.fromkeys(context.doubts)))


def _streams(contents: Iterable[Content], context: Context) -> tuple[list[str], list[Stream]]:
    """The formats found, and their streams. A read-me beside the signals does no harm."""
    refusals: list[InputError] = []
    for content in contents:
        try:
            context.sheets += sheets_in(content)
        except NotSignals as error:
            refusals.append(error)
    found: list[tuple[str, Stream]] = []
    others = []
    for sheet in context.sheets:
        try:
            if known := None if context.layout.sensors else _by_a_format(sheet, context):
                found += known
            else:
                others.append(sheet)
        except NotSignals as error:
            refusals.append(error)
    # A device's own other files, such as its derived signals, are no further sensors.
    devices = tuple(str(stream.device[0]) for name, stream in found if name != "native")
    left_out = 0 if devices else len(refusals)
    for sheet in others:
        is_named = any_table.names_signals(sheet)
        if sheet.folder.startswith(devices):
            left_out += is_named
            continue
        try:
            with np.errstate(all="ignore"):
                found += _owned("table", sheet, any_table.streams(sheet, context), context)
        except (NotSignals, Unclear, Damaged) as error:
            if is_named and not isinstance(error, NotSignals):
                raise
            refusals.append(error)
            left_out += 1
    if not found:
        raise _most_telling(refusals)
    if left_out:
        context.warnings.append(f"Files with no signals that are used were left out: {left_out}.")
    return list(dict.fromkeys(name for name, _ in found)), [stream for _, stream in found]


def _by_a_format(sheet: Sheet, context: Context) -> list[tuple[str, Stream]]:
    for name, streams in formats.known().items():
        with np.errstate(all="ignore"):
            if (found := streams(sheet, context)) is not None:
                if not found:
                    raise NotSignals(f"The file holds no accelerometer, gyroscope or EMG. {EXPORT}")
                return _owned(name, sheet, found, context)
    return []


def _owned(
    name: str, sheet: Sheet, streams: list[Stream], context: Context
) -> list[tuple[str, Stream]]:
    """A file with one kind of signal shares its device with its folder. Any other is its own."""
    sheet.is_used = True
    context.warnings += [warning for remarks in sheet.remarks for warning in remarks()]
    is_part = len({quantity_of(stream.signal) for stream in streams}) == 1
    device = (sheet.folder, name, None if is_part else id(sheet))
    return [(name, stream._replace(device=device)) for stream in streams]


def _most_telling(refusals: list[InputError]) -> InputError:
    """A question before damage, and a cause before "not a table"."""
    for kind in (Unclear, Damaged):
        if telling := [error for error in refusals if isinstance(error, kind)]:
            return telling[0]
    if len(refusals) == 1:
        return refusals[0]
    causes = [str(error) for error in refusals if str(error).startswith("The file holds only")]
    return NotSignals(
        causes[0] if causes else f"None of the {len(refusals)} files holds signals. {EXPORT}"
    )
