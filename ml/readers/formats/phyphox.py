"""phyphox: a table for each sensor, in seconds that stand still while the experiment is paused."""

import numpy as np

from ml.readers import any_table, physics
from ml.readers.context import Context
from ml.readers.sheets import Sheet
from ml.readers.streams import Stream
from ml.readers.tables import table_with
from ml.readers.units import unit_named
from ml.signals.recording import Array

NAMES = r"(linearacceleration|acceleration|gravity|gyroscope|rotation|)x"


def streams(sheet: Sheet, context: Context) -> list[Stream] | None:
    table = table_with(sheet, "time|t", NAMES)
    time, first = (table.column("time|t"), table.column(NAMES)) if table else (None, None)
    if not (table and time and first and unit_named(time.unit) == "s"):
        return None
    if unit_named(first.unit) not in ("m/s2", "rad/s"):
        return None
    found = []
    for stream in any_table.plain_streams(table, context):
        if first.key == "x" and stream.signal != "gyr":  # as iOS names them all
            stream = stream._replace(signal=physics.acc_signal(sheet.name, stream.values))
        found.append(stream._replace(time_s=_with_pauses(stream.time_s, sheet, context)))
    return found


def _with_pauses(time_s: Array, sheet: Sheet, context: Context) -> Array:
    """On the system's clock, from each start that meta/time.csv lists."""
    for other in context.beside(sheet):
        if table := table_with(other, "event", "experimenttime", "systemtime"):
            event, *clocks = (
                table.columns[table.keys.index(k)]
                for k in ("event", "experimenttime", "systemtime")
            )
            starts = table.values(clocks)[
                (table.texts(event).str.to_lowercase() == "start").to_numpy()
            ]
            paused_s = starts[:, 1] - starts[:, 0]
            if len(starts) and np.isfinite(starts).all() and (np.diff(paused_s) >= 0).all():
                if len(starts) > 1:
                    context.doubts.append(
                        "The recording was paused, so repetitions may be missing."
                    )
                return np.asarray(
                    time_s + paused_s[np.searchsorted(starts[1:, 0], time_s, "right")]
                )
    return time_s
