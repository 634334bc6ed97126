"""A table of no known format: read if its headers or its user make it plain, and else ask."""

import re

import numpy as np

from ml.errors import InputError
from ml.readers import meanings, physics, times
from ml.readers.context import LACKS_AXIS, Context
from ml.readers.layouts import Chosen, Layout, Shown, Unclear
from ml.readers.meanings import Group
from ml.readers.numbers import is_number
from ml.readers.places import place_in
from ml.readers.refusals import NotSignals
from ml.readers.sheets import Sheet
from ml.readers.streams import Stream, quantity_of
from ml.readers.tables import Column, Table, bare_table, lines_above
from ml.readers.text import EXPORT, column_name, key_of
from ml.readers.units import FACTORS, unit_named
from ml.signals.faults import SENSOR_NAMES
from ml.signals.recording import Array

NOT_A_TABLE = f"The file is not a table of sensor signals. {EXPORT}"
SUMMARIES = {
    r"quat|euler|^(roll|pitch|yaw|q[wxyz0-3])$|^angle[xyz]$|orientation": "only orientation",
    r"^axis[123]$|counts?$|vectormagnitude|^steps$|^svm|^enmo|^vm$": "activity counts or steps",
}
PRIVATE = r"lat|lon|lng|gps|gnss|altitude|location|position|easting|northing|addr|mac|^ip|name"
PRIVATE += r"|id$|birth|phone"
LEAST_ROWS, SHOWN_ROWS, MOST_SHOWN = 10, 5, 200
PLAUSIBLE_STEP_S = (0.0011, 0.3)  # narrow enough that one unit at most fits
ORDER = ("acc", "gravity", "linear", "gyr", "emg")  # a unit may follow from an earlier one's
REASONS = {
    "acc": "in which gravity has its true length",
    "gyr": "in which it turns as gravity does",
}
SECONDS = {"s": "seconds", "ms": "milliseconds", "us": "microseconds", "ns": "nanoseconds"}


def streams(sheet: Sheet, context: Context) -> list[Stream]:
    table = table_in(sheet)
    if table is None:
        raise NotSignals(NOT_A_TABLE)
    try:
        return plain_streams(table, context)
    except Unclear as unclear:
        if len(table) < LEAST_ROWS:
            raise NotSignals(f"{unclear.question} It has too few rows to be a recording.") from None
        unclear.preview, unclear.guess = _preview(table), _guess(table)
        raise


def table_in(sheet: Sheet) -> Table | None:
    """Under the nearest line above the samples that has a name for most of their columns."""
    bare = bare_table(sheet)
    if bare is None:  # its rows hold much text
        named = (Table(sheet, line) for line in sheet.head[:20])
        return next((table for table in named if groups_of(table)), None)
    width = sum(bool(bare.first_cells(column)) for column in bare.columns)
    for line in reversed(lines_above(sheet)[-4:]):
        cells = [cell for cell in line.cells if cell]
        is_units = 2 * sum(bool(unit_named(cell.strip("[]"))) for cell in cells) > len(cells)
        is_alike = line.separator == bare.separator or bare.separator == "," or width == 1
        if (
            is_alike
            and not is_units
            and (width / 2 < len(cells) <= 2 * len(bare.columns) or width == 1)
        ):
            return Table(sheet, line)
    return bare


def names_signals(sheet: Sheet) -> bool:
    table = table_in(sheet)
    return bool(table and groups_of(table))


def groups_of(table: Table, width: int = 3) -> list[Group]:
    return meanings.groups_in(list(map(meanings.with_unit, table.columns)), table.sheet.name, width)


def plain_streams(table: Table, context: Context) -> list[Stream]:
    chosen = context.layout.sensors
    groups = [_chosen(table, one) for one in chosen] or groups_of(table)
    if not groups:
        raise _why_not(table)
    if not chosen and any(len(group.columns) == 2 for group in groups_of(table, 2)):
        context.warnings.append(LACKS_AXIS)
    clocks: dict[Column | None, Array] = {}
    found: list[Stream] = []
    places = [one.place for one in chosen] or [""] * len(groups)
    for group, place in sorted(
        zip(groups, places, strict=True), key=lambda p: ORDER.index(p[0].signal)
    ):
        if (column := _time_column(table, group, context.layout)) not in clocks:
            clocks[column] = _seconds(table, column, context)
        stream = Stream(
            group.signal, clocks[column], table.values(group.columns), group.label, place
        )
        found.append(scaled(stream, group, table.keys, context))
    return found


def scaled(stream: Stream, group: Group, names: list[str], context: Context) -> Stream:
    """In Reprise's units. Where the file gives none, physics must leave only one."""
    quantity, written = quantity_of(stream.signal), [column.unit for column in group.columns]
    unit, same = (
        None,
        [s for s in context.scaled if (s.label, s.place) == (stream.label, stream.place)],
    )
    if not (context.layout.unit_of(quantity) or any(written)):
        with_gravity = [s for s in same if s.signal in ("acc", "gravity")]
        if stream.signal in ("acc", "gravity"):
            unit = physics.acc_unit(stream.values)
        elif stream.signal == "linear" and with_gravity:
            unit = context.found_units.get(quantity)
        elif stream.signal == "gyr":
            acc = with_gravity[-1] if with_gravity else None
            unit = acc and physics.gyr_unit(
                (stream.time_s, stream.values), (acc.time_s, acc.values)
            )
            unit = unit or context.found_units.get(
                quantity
            )  # one that hardly moved is like the rest
    if unit:
        context.found_units[quantity] = unit
        context.warnings.append(
            f"The {SENSOR_NAMES[quantity]} has no unit. It was read as {unit}, {REASONS[quantity]}."
        )
    factor = context.factor(quantity, written, unit or "", names)
    context.scaled.append(stream._replace(values=stream.values * factor))
    return context.scaled[-1]


def _column(table: Table, given: str) -> Column:
    named = [c for c in table.columns if column_name(c.written) == column_name(given)]
    named += [c for c in table.columns if c.key and c.key == key_of(given)]
    if given.isdecimal() and 0 < int(given[:9]) <= len(table.columns):
        named.insert(0, table.columns[int(given) - 1])
    if not named:
        raise NotSignals(f"The table has no column {given}. Give its name, or its number from 1.")
    return meanings.with_unit(named[0])


def _chosen(table: Table, one: Chosen) -> Group:
    columns = [_column(table, given) for given in one.columns]
    if len(set(columns)) < len(columns):
        raise InputError("A sensor needs three different columns.")
    return Group(one.kind, "", columns)


def _time_column(table: Table, group: Group, layout: Layout) -> Column | None:
    """Where sensors have a time column each, it is the one just before theirs."""
    if layout.time or layout.rate_hz:
        return _column(table, layout.time) if layout.time else None
    filled = [meanings.with_unit(c) for c in table.columns if table.first_cells(c)]
    named = [column for column in filled if meanings.is_time(column) or table.is_clock(column)]
    before = [column for column in named if column.at < group.columns[0].at] or named
    adjoining = [column for column in before if before[-1].at - column.at < 3]
    return max(adjoining, key=lambda c: len(set(table.first_cells(c))), default=None)


def _seconds(table: Table, column: Column | None, context: Context) -> Array:
    if column is None:
        return np.arange(len(table)) / context.rate_hz(None, table.keys)
    stamps, written, default = table.seconds(column), meanings.time_unit(column), ""
    if table.is_clock(column):
        return stamps
    if not (written or context.layout.time_unit):
        step, (least, most) = times.usual_step(stamps), PLAUSIBLE_STEP_S
        fitting = [unit for unit, s in FACTORS["time"].items() if least < step * s < most]
        default = times.unix_unit(stamps) or ("s" if 0 < step < least else "".join(fitting))
        if fitting and default != fitting[0] and step * FACTORS["time"][default] > most:
            default = fitting[0]  # a counter that only looks like a date
        if default and step:
            rate_hz = 1 / (step * FACTORS["time"][default])
            context.warnings.append(
                f"The times have no unit. They were read as {SECONDS[default]}, which gives "
                f"{rate_hz:,.0f} samples a second."
            )
    return stamps * context.factor("time", [written], default, table.keys)


def _why_not(table: Table) -> InputError:
    for pattern, what in SUMMARIES.items():
        named = [key for key in table.keys if re.search(pattern, key)]
        if 2 * len(named) >= len(table.keys) - 2 and named:
            return NotSignals(f"The file holds {what}, and no raw movement. {EXPORT}")
    if sum(_is_shown(table, column) for column in table.columns) < (
        1 if len(table.columns) < 3 else 3
    ):
        return NotSignals(NOT_A_TABLE)
    question = "The table's headers do not say which columns hold which signal."
    return Unclear(question, "--acc, --gyr or --emg", table.keys)


def _is_shown(table: Table, column: Column) -> bool:
    """A column of text, or one named like a place or a person, never reaches a page."""
    cells = table.first_cells(column)
    is_signal = re.search(r"acc|gyr|emg|time|relative|platform", column.key)
    is_private = re.search(PRIVATE, column.key) and not is_signal
    is_numeric = 2 * sum(map(is_number, cells)) > len(cells) or table.is_clock(column)
    return is_numeric and not is_private


def _preview(table: Table) -> list[Shown]:
    """Values are rounded, so that an unnamed column of coordinates gives no place away."""
    shown = []
    for column in [c for c in table.columns if _is_shown(table, c)][:MOST_SHOWN]:
        try:
            values = table.seconds(column)[:SHOWN_ROWS]
        except InputError:
            continue
        cells, steps = list(map(_rounded, values)), np.diff(values)
        if table.is_clock(column) or (len(set(cells)) < 3 and (steps > 0).all()):
            first = "a time" if table.is_clock(column) else cells[0]
            cells = [first, *(f"+{_rounded(step)}" for step in steps)]
        shown.append(Shown(column.at + 1, column.written[:60], cells))
    return shown


def _rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.15g}" if np.isfinite(value) else "empty"


def _guess(table: Table) -> Layout:
    groups = [group for group in groups_of(table) if group.signal in ("acc", "gyr", "emg")]
    sensors = tuple(
        Chosen(
            quantity_of(g.signal),
            tuple(str(c.at + 1) for c in g.columns),
            place_in(g.label, g.signal == "emg") or "",
        )
        for g in groups
    )
    column = _time_column(table, Group("acc", "", table.columns[-1:]), Layout())
    return Layout(sensors, time=str(column.at + 1) if column else "")
