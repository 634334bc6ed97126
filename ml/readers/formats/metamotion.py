"""MbientLab MetaMotion: a file for each sensor, all with the same names, told apart by unit."""

import re

from ml.readers import physics, times
from ml.readers.context import Context
from ml.readers.sheets import Sheet
from ml.readers.streams import Stream
from ml.readers.tables import table_with
from ml.readers.units import quantity_in


def streams(sheet: Sheet, context: Context) -> list[Stream] | None:
    table = table_with(sheet, "epoch?", "elapsed")
    if not (table and (epoch := table.column("epoch?")) and (elapsed := table.column("elapsed"))):
        return None
    axes = table.axes("{}axis")
    quantity = quantity_in(axes[0].unit) if axes else None
    if quantity not in ("acc", "gyr"):
        return [] if axes and not table.column("waxis") else None
    time_s = table.seconds(epoch, 1e-3)
    if not times.are_distinct(time_s):  # a spreadsheet has rounded them
        written = table.column("time(stamp)?")
        time_s = table.seconds(written if written and table.is_clock(written) else elapsed)
    stream = context.stream(table, "gyr" if quantity == "gyr" else "acc", time_s, axes)
    if quantity == "acc":
        stream = stream._replace(signal=physics.acc_signal(sheet.name, stream.values))
    address = re.search(r"(?<![0-9a-f])[0-9a-f]{12}(?![0-9a-f])", sheet.path.lower())
    return [stream._replace(label=address[0] if address else "")]
