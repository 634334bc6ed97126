"""WitMotion's PC program and phone app: several sensors in turn, timed as they arrive."""

from ml.readers import limits
from ml.readers.context import Context
from ml.readers.sheets import Sheet
from ml.readers.streams import Stream
from ml.readers.tables import table_with

TIME, DEVICE = "time|时间", "devicename|address|设备名称|设备"
ACC, GYR = "(acceleration|acc|a|加速度){}", "(angularvelocity|as|w|角速度){}"


def streams(sheet: Sheet, context: Context) -> list[Stream] | None:
    table = table_with(sheet, TIME, ACC.format("x"), f"{DEVICE}|asx|chiptime|加速度x")
    if not (table and (time := table.column(TIME))):
        return None
    found = context.streams(table, table.seconds(time), acc=(ACC, "g"), gyr=(GYR, "deg/s"))
    if not (device := table.column(DEVICE)):
        return found
    names = table.texts(device)
    # A name on a row or two is damage, not a sensor.
    labels = sorted(name for name, rows in names.value_counts().rows() if rows > 2)
    limits.check_channels(3 * len(labels) * len(found))
    return [
        Stream(stream.signal, stream.time_s[own], stream.values[own], label)
        for label in labels
        for own in [(names == label).to_numpy()]
        for stream in found
    ]
