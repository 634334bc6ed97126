"""A table of words, such as a list of people, as people and spreadsheets save it."""

import csv
import io
from collections.abc import Callable, Collection

from ml.errors import InputError
from ml.readers import workbooks
from ml.readers.spreadsheets import unguarded
from ml.readers.text import as_utf8, column_name, head_of

Row = dict[str, str]


def rows_in(
    data: bytes, needed: Collection[str], name_of: Callable[[str], str] = column_name
) -> list[tuple[int, Row]]:
    """Each row that holds anything, after its line's number. A title may stand above the names."""
    is_workbook = workbooks.is_workbook(data)
    for text in [text for _, text in workbooks.as_tables(data)] if is_workbook else [as_utf8(data)]:
        for line in head_of(text):
            if set(needed) <= set(names := list(map(name_of, line.cells))):
                body = io.StringIO(text[line.end :].decode())
                return _rows(body, line.separator, names, line.number)
    raise InputError(f"It needs the columns {', '.join(needed)}.")


def _rows(body: io.StringIO, separator: str, names: list[str], above: int) -> list[tuple[int, Row]]:
    if twice := [name for name in names if name and names.count(name) > 1]:
        raise InputError(f"Two columns both stand for {twice[0][:40]}.")
    reader, rows = csv.reader(body, delimiter=separator, skipinitialspace=True), []
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells[len(names) :]):
                raise InputError(
                    f"Line {above + reader.line_num} has more values than the header has names."
                )
            if any((row := dict(zip(names, map(unguarded, cells), strict=False))).values()):
                rows.append((above + reader.line_num, row))
    except csv.Error as error:
        raise InputError(f"Line {above + reader.line_num} cannot be read: {error}.") from error
    return rows
