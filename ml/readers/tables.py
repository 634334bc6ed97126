"""A table of samples: its columns by name, and their numbers."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

import numpy as np
import polars as pl

from ml.errors import InputError
from ml.readers import numbers, times
from ml.readers.refusals import Damaged, PastLimit
from ml.readers.sheets import Sheet
from ml.readers.text import Line, key_and_unit
from ml.readers.units import unit_named
from ml.signals.recording import Array

MOST_COLUMNS = 2000
MOST_UNREADABLE = 0.02  # beyond this share, a column is written in a form we do not know
HEADERS_TRIED = 150


class Column(NamedTuple):
    at: int
    written: str
    key: str  # `key_of` its name, without the unit
    unit: str  # as written, in brackets or in the row below


def find_table(sheet: Sheet, fits: Callable[[list[str]], object]) -> "Table | None":
    """The table under the first line whose keys fit."""
    above = lines_above(sheet)
    for line in above:
        is_prose = line.separator == " " and line is not above[-1]
        if not is_prose and fits(line.keys):
            return Table(sheet, line)
    return None


def table_with(sheet: Sheet, *patterns: str) -> "Table | None":
    """The table in which each pattern matches a key."""

    def fits(keys: list[str]) -> bool:
        return all(any(re.fullmatch(pattern, key) for key in keys) for pattern in patterns)

    return find_table(sheet, fits)


def lines_above(sheet: Sheet) -> list[Line]:
    """Those before the samples begin, which they do where three lines in a row hold numbers."""
    head = sheet.head
    for at in range(min(len(head), HEADERS_TRIED)):
        if all(line.is_data for line in head[at : at + 3]):
            return head[:at]
    return head[:HEADERS_TRIED]


def bare_table(sheet: Sheet) -> "Table | None":
    """The samples, whatever stands above them. Its columns have no names."""
    first = sheet.head[len(lines_above(sheet)) :][:1]
    return Table(sheet, first[0], has_names=False) if first and first[0].is_data else None


class Table:
    def __init__(self, sheet: Sheet, line: Line, has_names: bool = True) -> None:
        at = sheet.head.index(line)
        rest = sheet.head[at + has_names :]
        self.sheet, self.separator, self.above = sheet, line.separator, sheet.head[:at]
        is_single = self.separator == " " and not any(len(one.split(" ")) > 1 for one in rest[:3])
        self.separator = "\t" if is_single else self.separator
        self.is_ragged = not has_names  # whether rows may be longer than the first line
        self._notes: list[str] = []
        self.below = list(takewhile(self._has_no_numbers, rest[:4]))  # such as a row of units
        self._first = rest[len(self.below) :]
        names = [name * has_names for name in line.split(self.separator)]
        if len(names) > MOST_COLUMNS:
            raise PastLimit(f"The table has {len(names):,} columns; the limit is 128 channels.")
        units = dict(enumerate(self.below[0].split(self.separator))) if self.below else {}
        is_units = any(unit_named(unit.strip("[]")) for unit in units.values())
        self.columns = [
            Column(at, name, key, unit or units.get(at, "").strip("[]") * is_units)
            for at, name in enumerate(names)
            for key, unit in [key_and_unit(name)]
        ]
        self.keys = [column.key for column in self.columns]
        self._unreadable: set[int] = set()

    @property
    def preamble(self) -> str:
        return "\n".join(line.text for line in self.above)

    def __bool__(self) -> bool:
        return True  # or asking would parse it, for its length

    def __len__(self) -> int:
        return len(self._frame)

    def column(self, pattern: str) -> Column | None:
        return next((c for c in self.columns if re.fullmatch(pattern, c.key)), None)

    def axes(self, pattern: str, letters: str = "xyz") -> list[Column]:
        """A column for each letter, which stands for the {} of the pattern; or none."""
        found = [self.column(pattern.replace("{}", letter)) for letter in letters]
        return [column for column in found if column] if all(found) else []

    def first_cells(self, column: Column) -> list[str]:
        return [row[column.at] for row in self._sample if row[column.at :] and row[column.at]]

    def is_clock(self, column: Column) -> bool:
        cells = self.first_cells(column)
        return 2 * sum(map(times.is_clock, cells)) > len(cells)

    def texts(self, column: Column) -> pl.Series:
        return self._frame[:, column.at].cast(pl.String).str.strip_chars().fill_null("")

    def values(self, columns: Sequence[Column]) -> Array:
        """A row a sample, with NaN for what is absent or unreadable."""
        return np.array([self.numbers(column) for column in columns]).T

    def numbers(self, column: Column) -> Array:
        cells = self._frame[:, column.at]
        if cells.dtype != pl.String:
            return cells.to_numpy()
        values, bad = numbers.parsed(cells, self._thousands)
        self._leave_out(bad.to_numpy(), f"no plain number {self.naming(column)}")
        return values.to_numpy()

    def seconds(self, column: Column, per_unit_s: float = 1) -> Array:
        """Of a clock time, or of a number in that unit."""
        if not self.is_clock(column):
            return self.numbers(column) * per_unit_s
        cells = self.texts(column)
        seconds = times.from_clock(cells)
        self._leave_out(
            np.isnan(seconds) & (cells != "").to_numpy(), f"no time {self.naming(column)}"
        )
        return seconds

    def naming(self, column: Column) -> str:
        is_ours = re.fullmatch(r"time_s|(acc|gyr)_[xyz]", column.written.lower())
        return f"under {column.written.lower()}" if is_ours else f"in column {column.at + 1}"

    def _warnings(self) -> list[str]:
        lost = len(self._unreadable)
        return self._notes + [f"Rows that could not be read were left out: {lost}."] * bool(lost)

    def _leave_out(self, bad: Array, fault: str) -> None:
        if bad.sum() > max(2, MOST_UNREADABLE * len(bad)):
            raise Damaged(f"Line {self._first[0].number + bad.argmax()} has {fault}.")
        self._unreadable.update(np.flatnonzero(bad).tolist())

    def _has_no_numbers(self, line: Line) -> bool:
        return not any(
            numbers.is_number(c) or times.is_clock(c) for c in line.split(self.separator)
        )

    @cached_property
    def _sample(self) -> list[list[str]]:
        return [line.split(self.separator) for line in self._first[:30]]

    @cached_property
    def _thousands(self) -> str:
        # From all through the file, since it may open with a long run of zeros.
        spread = self._frame.gather_every(len(self._frame) // 200 + 1).cast(pl.String)
        cells = [cell.strip() for row in spread.rows() for cell in row if cell]
        return numbers.thousands_mark(list(filter(numbers.is_number, cells)))

    @cached_property
    def _frame(self) -> pl.DataFrame:
        """Its last column, which the header does not name, shows rows with too many values."""
        self.sheet.remarks.append(self._warnings)
        separator = "\t" if self.separator == " " else self.separator
        names = [str(at) for at in range(len(self.columns) + 1)]
        text = b"\n".join([separator.join(names).encode(), self._body()])
        if text.count(b"\n") * len(names) > 2 * len(text) + 10**6:
            raise Damaged("The table's rows have far fewer values than its header has names.")
        frame = self._parsed(text, separator, names)
        if frame.null_count()[:, :-1].min_horizontal()[0] or frame.dtypes[0] == pl.String:
            is_blank = pl.all().cast(pl.String).str.strip_chars().fill_null("") == ""
            frame = frame.filter(~pl.all_horizontal(is_blank))
        overlong = frame[:, -1].str.strip_chars().fill_null("") != ""
        if self.is_ragged or not overlong.any():
            return frame
        if overlong.sum() > MOST_UNREADABLE * len(overlong):
            raise Damaged(
                f"Line {self._first[0].number + (overlong.arg_max() or 0)} has more values than "
                "the header has names. With decimal commas, put semicolons between the columns."
            )
        self._unreadable.update(overlong.arg_true())
        return frame.select(pl.when(~overlong).then(pl.all()).name.keep())

    def _parsed(self, text: bytes, separator: str, names: list[str]) -> pl.DataFrame:
        """Columns that start with plain numbers are read as numbers, which is far quicker."""
        plain = [all(map(numbers.PLAIN.fullmatch, self.first_cells(c))) for c in self.columns]
        is_local = any(
            "," in cell for row in self._sample for cell in row if numbers.is_number(cell)
        )
        for as_number, quote in ([p and not is_local for p in plain], '"'), ([], '"'), ([], None):
            types = dict.fromkeys(names, pl.String()) | {
                name: pl.Float64()
                for name, is_plain in zip(names, as_number, strict=False)
                if is_plain
            }
            try:
                frame = pl.read_csv(
                    text,
                    separator=separator,
                    schema=types,
                    quote_char=quote,
                    truncate_ragged_lines=True,
                    encoding="utf8-lossy",
                )
            except pl.exceptions.PolarsError:
                continue
            if b'"' not in text or len(frame) >= text.count(b"\n"):  # no quote swallowed a row
                return frame
        raise Damaged("The table is damaged: its rows cannot be told apart.")

    def _body(self) -> bytes | memoryview:
        if not self._first:
            raise InputError("The file has column names but no samples.")
        data, start = self.sheet.data, self._first[0].start
        end = len(data) - len(data[-4096:]) + len(data[-4096:].rstrip(b"\n"))
        *before, last = data[max(start, end - 2**16) : end].split(b"\n")[-4:]
        if before and self._is_cut(last, before, end == len(data)):
            end -= len(last) + 1
            self._notes.append("The last line is cut short and was left out.")
        if self.separator == " ":
            return b"\n".join(b"\t".join(line.split()) for line in data[start:end].split(b"\n"))
        return memoryview(data)[start:end]

    def _is_cut(self, last: bytes, before: list[bytes], is_open: bool) -> bool:
        """It has fewer cells than the one before, or its last number has lost its exponent."""
        mark = None if self.separator == " " else self.separator.encode()
        cells, earlier = last.split(mark), [line.split(mark) for line in before if line.strip()]
        if not (cells and earlier) or len(cells) < len(earlier[-1]):
            return bool(cells and earlier)
        exponents = [bool(re.search(rb"\d[eE][-+]?\d", row[-1])) for row in (cells, *earlier)]
        return is_open and not exponents[0] and all(exponents[1:])
