"""The native format: a table or JSON object of `time_s` and `<place>_<kind>_<axis>` columns."""

import json
import re
from collections import Counter
from typing import NamedTuple

import numpy as np
import polars as pl

from ml.errors import InputError
from ml.readers import limits
from ml.readers.text import Header, column_name, find_header
from ml.signals.recording import Array, Recording, SensorKind

TIME = "time_s"
SIGNAL = re.compile(r"(?!ref_)(?P<place>\w{1,40}?)_(?:(?P<kind>acc|gyr)_[xyz]|emg)")
EXPECTED = "It needs a time_s column and columns such as wrist_acc_x, wrist_acc_y and wrist_acc_z."
NO_VALUE = ["", "na", "n/a", "#n/a", "nan", "null", "none", "-"]
MOST_UNREADABLE = 0.02  # beyond this share, a column is written in a form we do not know


class Stream(NamedTuple):
    """One sensor's columns as written: its times may repeat, and its values may be NaN."""

    place: str
    kind: SensorKind
    time_s: Array
    values: Array


class Table(NamedTuple):
    streams: list[Stream]
    warnings: list[str]


class NotSignals(InputError):
    """The file is not a signal table at all, as against a faulty one."""


def is_json(text: bytes) -> bool:
    return text[:200].lstrip().startswith((b"{", b"["))


def read_table(text: bytes) -> Table:
    if is_json(text):
        names, columns, warnings = _json_columns(text)
    else:
        header = check_header(text)
        names = header.names
        columns, warnings = _csv_columns(text, header)
    streams = [
        Stream(place, kind, columns[TIME], np.column_stack([columns[name] for name in axes]))
        for (place, kind), axes in _sensor_columns(names).items()
    ]
    unknown = [name for name in names if name and name not in columns and name[:4] != "ref_"]
    if unknown:
        warnings.append(f"Columns that are not sensor signals were left out: {len(unknown)}.")
    return Table(streams, warnings)


def check_header(text: bytes) -> Header:
    header = find_header(text, lambda names: TIME in names and any(map(SIGNAL.fullmatch, names)))
    if header is None:
        if find_header(text, lambda names: any(map(SIGNAL.fullmatch, names))):
            raise InputError("The file has no time_s column. Add each sample's time in seconds.")
        raise NotSignals(f"The file is not a table of sensor signals. {EXPECTED}")
    _sensor_columns(header.names)
    return header


def write_csv(recording: Recording, digits: int = 3) -> bytes:
    """The signals alone, as a native file. A sensor's cells are empty where it has no sample."""
    clocks = [sensor.time_s.round(digits + 1) for sensor in recording.sensors]
    columns = {TIME: np.unique(np.concatenate(clocks))}
    for sensor, clock in zip(recording.sensors, clocks, strict=True):
        values = np.full((len(columns[TIME]), sensor.values.shape[1]), np.nan)
        values[np.searchsorted(columns[TIME], clock)] = sensor.values.astype(float).round(digits)
        columns |= dict(zip(_axis_names(sensor.place, sensor.kind), values.T, strict=True))
    return pl.DataFrame(columns, nan_to_null=True).write_csv().encode()


def _axis_names(place: str, kind: SensorKind) -> list[str]:
    return [f"{place}_emg"] if kind == "emg" else [f"{place}_{kind}_{axis}" for axis in "xyz"]


def _wanted(name: str) -> bool:
    return name == TIME or bool(SIGNAL.fullmatch(name))


def _sensor_columns(names: list[str]) -> dict[tuple[str, SensorKind], list[str]]:
    wanted = Counter(filter(_wanted, names))
    limits.check_channels(len(wanted) - 1)
    sensors: dict[tuple[str, SensorKind], list[str]] = {}
    for name, times in wanted.items():
        if times > 1:
            raise InputError(f"The column {name} appears {times} times.")
        if match := SIGNAL.fullmatch(name):
            kind: SensorKind = match["kind"] or "emg"  # type: ignore[assignment]
            axes = sensors[match["place"], kind] = _axis_names(match["place"], kind)
            if missing := [axis for axis in axes if axis not in wanted]:
                raise InputError(f"The column {missing[0]} is missing: a sensor needs x, y and z.")
    return sensors


def _csv_columns(text: bytes, header: Header) -> tuple[dict[str, Array], list[str]]:
    body, warnings = text[header.end :].rstrip(), []
    before, _, last = body.rpartition(b"\n")
    separator = header.separator.encode()
    if before and last.count(separator) < before[before.rfind(b"\n") + 1 :].count(separator):
        body = before
        warnings.append("The last line is cut short and was left out.")
    if not body:
        raise InputError("The file has column names but no samples.")
    # One more column than the header names shows rows that hold too many values.
    keys = [name if _wanted(name) else f"#{i}" for i, name in enumerate([*header.names, ""])]
    wanted = [name for name in header.names if _wanted(name)]
    titled = separator.join(key.encode() for key in keys) + b"\n" + body

    def parse(dtype: type[pl.DataType]) -> pl.DataFrame:
        schema = {key: dtype if key in wanted else pl.String for key in keys}
        return pl.read_csv(
            titled, separator=header.separator, schema=schema, truncate_ragged_lines=True
        )

    try:
        try:
            frame = parse(pl.Float64)
        except pl.exceptions.ComputeError:
            frame = parse(pl.String)
    except pl.exceptions.PolarsError as error:
        raise InputError("The table is damaged: a quotation mark is never closed.") from error
    overlong = frame[keys[-1]].str.strip_chars().fill_null("") != ""
    if overlong.mean() > MOST_UNREADABLE:  # type: ignore[operator]
        raise InputError(
            f"Line {header.line + 1 + (overlong.arg_max() or 0)} has more values than the header "
            "has names. With decimal commas, put semicolons between the columns."
        )
    columns = {name: _numbers(frame[name], header) for name in wanted}
    unreadable = overlong.to_numpy() | np.logical_or.reduce([bad for _, bad in columns.values()])
    if unreadable.any():
        warnings.append(f"Rows that could not be read were left out: {unreadable.sum()}.")
    return {name: values[~unreadable] for name, (values, _) in columns.items()}, warnings


def _numbers(column: pl.Series, header: Header) -> tuple[Array, Array]:
    """The column's values, NaN where it has none, and where it holds something else."""
    if column.dtype != pl.String:
        return column.to_numpy(), np.zeros(len(column), bool)
    written = column.str.strip_chars().str.strip_chars('"').str.to_lowercase().fill_null("")
    plain = written.str.replace("\N{MINUS SIGN}", "-").str.replace(",", ".")
    values = plain.cast(pl.Float64, strict=False)
    bad = values.is_null() & ~written.is_in(NO_VALUE)
    if bad.sum() > max(2, MOST_UNREADABLE * len(bad)):
        line = header.line + 1 + (bad.arg_max() or 0)
        raise InputError(f"Line {line} has no plain number under {column.name}.")
    return values.to_numpy(), bad.to_numpy()


def _json_columns(text: bytes) -> tuple[list[str], dict[str, Array], list[str]]:
    if len(text) > limits.JSON_BYTES:
        raise InputError(limits.JSON_TOO_LARGE)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise NotSignals(f"The file is not valid JSON{where}.") from error
    if isinstance(document, dict) and isinstance(document.get("samples"), dict):
        document = document["samples"]
    names = [column_name(name) for name in document] if isinstance(document, dict) else []
    if TIME not in names or not _sensor_columns(names):
        raise NotSignals(f"The JSON is not an object of sensor signals. {EXPECTED}")
    written = zip(names, document.values(), strict=True)
    columns = {name: _json_numbers(name, values) for name, values in written if _wanted(name)}
    for name, values in columns.items():
        if len(values) != len(columns[TIME]):
            raise InputError(f"{name} has {len(values)} values and time_s {len(columns[TIME])}.")
    return names, columns, []


def _json_numbers(name: str, values: object) -> Array:
    if isinstance(values, list) and {*map(type, values)} <= {int, float, str, type(None)}:
        try:
            return np.array(values, dtype=float)
        except (ValueError, OverflowError):
            pass
    raise InputError(f"{name} must be an array of numbers.")
