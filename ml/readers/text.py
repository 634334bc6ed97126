"""Text tables as devices, people and spreadsheets save them."""

import codecs
import csv
import re
from collections.abc import Callable
from typing import NamedTuple

from ml.errors import InputError

SEPARATORS = ",;\t|"
HEAD_BYTES = 64 * 1024  # a header lies within this much of the start
FOREIGN = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"Rar!": "a RAR archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
}


class Header(NamedTuple):
    names: list[str]  # lower case, with underscores between words
    separator: str
    line: int  # counted from 1
    end: int  # the offset of the first byte after it


def as_utf8(data: bytes) -> bytes:
    """The text in UTF-8 with plain line feeds, whatever it was saved in."""
    for magic, kind in FOREIGN.items():
        if data.startswith(magic):
            raise InputError(f"The file is {kind}, not a table of sensor signals.")
    start = data[:200]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    elif len(start) > 8 and any(not any(start[i::2]) and all(start[1 - i :: 2]) for i in (0, 1)):
        data = data.decode("utf-16-le" if start[0] else "utf-16-be", "replace").encode()
    elif not data.isascii():
        try:
            data = data.decode("utf-8-sig").encode()
        except UnicodeDecodeError:
            data = data.decode("cp1252", "replace").encode()
    if b"\0" in data[:HEAD_BYTES].rstrip(b"\0"):
        raise InputError("The file holds binary data, not a table of sensor signals.")
    data = data.rstrip(b"\0\x1a")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data or data.isspace():
        raise InputError("The file is empty.")
    return data


def column_name(written: str) -> str:
    return re.sub(r"[\s\-]+", "_", written.strip().strip("\"'#").strip().lower())


def find_header(text: bytes, fits: Callable[[list[str]], bool]) -> Header | None:
    """The first line whose names fit, under whichever separator gives it the most of them."""
    end = 0
    for number, line in enumerate(text[:HEAD_BYTES].split(b"\n")[:100], 1):
        end += len(line) + 1
        written = line.decode(errors="replace")
        separator = max(SEPARATORS, key=written.count)
        cells = next(csv.reader([written], delimiter=separator, skipinitialspace=True), [])
        names = [column_name(cell) for cell in cells]
        if fits(names):
            return Header(names, separator, number, end)
    return None
