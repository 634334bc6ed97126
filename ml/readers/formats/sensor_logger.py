"""Sensor Logger: a file, or a kind of JSON record, for each sensor of a phone, watch or earbud."""

from ml.errors import InputError
from ml.readers import physics, times
from ml.readers.context import Context
from ml.readers.sheets import Sheet
from ml.readers.streams import Signal, Stream
from ml.readers.tables import Table, table_with
from ml.readers.text import key_of
from ml.signals.recording import Array

GRAVITY_KEYS = ("gravityx", "gravityy", "gravityz")
SIGNALS: dict[str, Signal] = {  # by a word in the file's name, the longer words first
    "totalacceleration": "acc",
    "accelerometeruncalibrated": "spare_acc",
    "gyroscopeuncalibrated": "spare_gyr",
    "accelerometer": "linear",
    "gravity": "gravity",
    "gyroscope": "gyr",
}


def streams(sheet: Sheet, context: Context) -> list[Stream] | None:
    if table := table_with(sheet, "time", "rotationratex", "accelerationx", *GRAVITY_KEYS):
        return _worn(table, context)
    table = table_with(sheet, "time", "x", "y", "z")
    if not table or not (table.column("secondselapsed") or "".join(table.keys) == "timezyx"):
        return None
    if times.unix_unit(table.numbers(table.columns[table.keys.index("time")])) != "ns":
        return None
    if "magnet" in sheet.name:
        return []
    axes, stated, signal = table.axes("{}"), _metadata(sheet, context), _named(sheet)
    unit, is_alone = physics.acc_unit(table.values(axes)), len(context.sheets) == 1
    if signal is None and not is_alone:
        if any(map(_named, context.beside(sheet))):
            context.warnings.append("A sensor's file with an unknown name was left out.")
            return []
        raise InputError(
            "Only their names tell Sensor Logger's files apart. Send them as it named them."
        )
    if not (signal or unit):
        return None  # renamed, and it could be any sensor
    if signal is None or (signal == "linear" and unit == "m/s2" and is_alone):
        signal = "gravity" if physics.is_gravity(table.values(axes)) else "acc"
    if signal.endswith("gyr"):
        unit = "rad/s"
    elif signal == "linear" or not unit:
        unit = "g" if signal == "spare_acc" and _is_flipped(stated) else "m/s2"
    stream = context.stream(table, signal, _seconds(table, context), axes, unit)
    sign = -1 if _is_flipped(stated) and not signal.endswith("gyr") else 1
    return [stream._replace(values=sign * stream.values, label="wrist" * ("watch" in sheet.name))]


def _worn(table: Table, context: Context) -> list[Stream]:
    """An Apple Watch or earbuds. Some write g whatever the setting, so gravity's length decides."""
    unit = physics.acc_unit(table.values(table.axes("gravity{}"))) or "g"
    found = context.streams(
        table,
        _seconds(table, context),
        linear=("acceleration{}", unit),
        gravity=("gravity{}", unit),
        gyr=("rotationrate{}", "rad/s"),
    )
    label, sign = "head" if "head" in table.sheet.name else "wrist", -1 if unit == "g" else 1
    return [
        s._replace(values=s.values * (1 if s.signal == "gyr" else sign), label=label) for s in found
    ]


def _named(sheet: Sheet) -> Signal | None:
    return next((signal for word, signal in SIGNALS.items() if word in sheet.name), None)


def _seconds(table: Table, context: Context) -> Array:
    """Elapsed time survives a spreadsheet. Only several phones need their Unix times."""
    unix, elapsed = table.columns[table.keys.index("time")], table.column("secondselapsed")
    own = {sheet.folder for sheet in context.sheets if _named(sheet)} | {table.sheet.folder}
    if elapsed and len(own) < 2:
        return table.numbers(elapsed)
    return context.seconds(table, unix, "ns")


def _metadata(sheet: Sheet, context: Context) -> dict[str, str]:
    for other in context.beside(sheet):
        if len(other.head) > 1 and "platform" in (names := list(map(key_of, other.head[0].cells))):
            return dict(
                zip(names, map(key_of, other.head[1].split(other.head[0].separator)), strict=False)
            )
    return {}


def _is_flipped(stated: dict[str, str]) -> bool:
    """iOS gives acceleration the opposite sign, unless the app was told to standardise it."""
    is_standard = "true" in (stated.get("standardisation"), stated.get("standardization"))
    return stated.get("platform") == "ios" and not is_standard
