"""One file, one sheet of a workbook, or one kind of record in a JSON list."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath

from ml.readers import records, workbooks
from ml.readers.refusals import NotSignals
from ml.readers.text import Line, as_utf8, head_of, key_of
from ml.readers.unpacking import Content

BINARY_STARTS = (b"0       ", b"\xffBIOSEMI")  # EDF, and its 24-bit twin


@dataclass(eq=False)
class Sheet:
    path: str
    data: bytes  # UTF-8 with plain line feeds, unless it is binary
    is_binary: bool = False
    share: float = 1  # of the file that `data` holds, in a glance
    is_used: bool = False
    remarks: list[Callable[[], list[str]]] = field(default_factory=list)  # of tables read from it

    @property
    def folder(self) -> str:
        return self.path[: self.path.rfind("/") + 1]

    @property
    def name(self) -> str:
        """As a key. It is only a hint, since people rename files."""
        return key_of(PurePosixPath(self.path).name.removesuffix(".gz").removesuffix(".csv"))

    @cached_property
    def head(self) -> list[Line]:
        return [] if self.is_binary else head_of(self.data)


def sheets_in(content: Content) -> Iterator[Sheet]:
    """Raises `NotSignals` for what is no table in any form."""
    path, data, share = content
    if data.startswith(BINARY_STARTS) and data[252:256].strip().isdigit():
        yield Sheet(path, data, True, share)
    elif workbooks.is_workbook(data):
        sheets = [Sheet(f"{path}/{name}", text) for name, text in workbooks.as_tables(data)]
        if not sheets:
            raise NotSignals("The workbook is empty.")
        yield from sheets
    elif records.is_list(text := as_utf8(data)):
        yield from (Sheet(f"{path}/{name}", table) for name, table in records.as_tables(text))
    else:
        yield Sheet(path, text, False, share)
