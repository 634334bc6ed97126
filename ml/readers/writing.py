"""Write a recording in the native format."""

import numpy as np
import polars as pl

from ml.readers.formats.native import TIME, axis_names
from ml.signals.recording import Recording


def write_csv(recording: Recording, digits: int = 3) -> bytes:
    """The signals alone, as a native file. A sensor's cells are empty where it has no sample."""
    clocks = [sensor.time_s.round(digits + 1) for sensor in recording.sensors]
    columns = {TIME: np.unique(np.concatenate(clocks))}
    for sensor, clock in zip(recording.sensors, clocks, strict=True):
        places = digits + 2 * (sensor.kind == "emg")  # a resting muscle gives a few microvolts
        values = np.full((len(columns[TIME]), sensor.values.shape[1]), np.nan)
        values[np.searchsorted(columns[TIME], clock)] = sensor.values.astype(float).round(places)
        columns |= dict(zip(axis_names(sensor.place, sensor.kind), values.T, strict=True))
    return pl.DataFrame(columns, nan_to_null=True).write_csv().encode()
