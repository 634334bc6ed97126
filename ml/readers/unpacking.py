"""From files, gzip and zip to the plain bytes inside them, within the limits."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from ml.errors import InputError
from ml.readers import limits

GZIP = b"\x1f\x8b"
ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError, OSError)


File = IO[bytes]  # open and seekable


class Content(NamedTuple):
    data: bytes
    whole: bool


def unpack(files: Sequence[File], most_bytes: int | None = None) -> Iterator[Content]:
    """Each plain file in turn. With `most_bytes`, a long one is cut after about that much."""
    if not files:
        raise InputError("There is no file to read.")
    _check_count(len(files))
    allowance = _Allowance(sum(_size(file) for file in files), most_bytes)
    for file in files:
        if not _starts_with(file, ZIP_STARTS):
            yield _plain(file, allowance)
            continue
        try:
            yield from _zipped(file, allowance)
        except InputError:
            raise
        except (*DAMAGE, ValueError, NotImplementedError) as error:
            raise InputError("The zip archive is damaged or cut short.") from error


def is_litter(name: str) -> bool:
    """Whether a desktop, rather than a device, left this file in a folder."""
    parts = PurePosixPath(name.replace("\\", "/")).parts
    return any(p.startswith((".", "__MACOSX")) or p in {"Thumbs.db", "desktop.ini"} for p in parts)


class _Allowance:
    """Counts unpacked bytes across a recording's files."""

    def __init__(self, packed_bytes: int, most_bytes: int | None) -> None:
        self.packed_bytes, self.most_bytes, self.taken = packed_bytes, most_bytes, 0

    def check(self, total_bytes: int) -> None:
        if total_bytes > limits.UNPACKED_BYTES:
            raise InputError(limits.UNPACKED_TOO_LARGE)
        if total_bytes > max(16 * limits.MB, limits.COMPRESSION * self.packed_bytes):
            raise InputError(
                f"The archive unpacks to over {limits.COMPRESSION} times its size, which no real "
                "recording does. The limit is 2 GB unpacked."
            )

    def read(self, stream: File | gzip.GzipFile) -> Content:
        data = io.BytesIO()
        while chunk := stream.read(limits.MB):
            data.write(chunk)
            self.taken += len(chunk)
            self.check(self.taken)
            if self.most_bytes is not None and self.taken > self.most_bytes:
                return Content(data.getvalue(), whole=not stream.read(1))
        return Content(data.getvalue(), whole=True)


def _size(file: File) -> int:
    size = file.seek(0, io.SEEK_END)
    if size > limits.FILE_BYTES:
        raise InputError(limits.FILE_TOO_LARGE)
    return size


def _check_count(files: int) -> None:
    if files > limits.FILES:
        raise InputError(f"The recording has {files} files; the limit is {limits.FILES}.")


def _starts_with(stream: File, magic: bytes | tuple[bytes, ...]) -> bool:
    stream.seek(0)
    start = stream.read(4)
    stream.seek(0)
    return start.startswith(magic)


def _plain(file: File, allowance: _Allowance) -> Content:
    if _starts_with(file, GZIP):
        try:
            with gzip.GzipFile(fileobj=file, mode="rb") as stream:
                content = allowance.read(stream)
        except DAMAGE as error:
            raise InputError("The gzip archive is damaged or cut short.") from error
    else:
        content = allowance.read(file)
    if content.data.startswith((GZIP, *ZIP_STARTS)):
        raise InputError("The archive holds another archive. Unpack it and send what is inside.")
    return content


def _zipped(file: File, allowance: _Allowance) -> Iterator[Content]:
    with zipfile.ZipFile(file) as archive:
        members = [m for m in archive.infolist() if not m.is_dir() and not is_litter(m.filename)]
        if not members:
            raise InputError("The zip archive is empty.")
        if any(member.filename == "xl/workbook.xml" for member in members):
            raise InputError("The file is an Excel workbook. Save it as CSV.")
        if any(member.flag_bits & 1 for member in members):
            raise InputError("The zip archive has a password. Send it without one.")
        _check_count(len(members))
        allowance.check(sum(member.file_size for member in members))
        for member in members:
            with archive.open(member) as stream:
                yield _plain(stream, allowance)
