"""What a format finds in a file, before its clock is mended and its place named."""

from typing import Literal, NamedTuple

from ml.signals.recording import Array

# `linear` is acceleration without `gravity`. A spare one is used only where there is no other.
Signal = Literal["acc", "linear", "gravity", "spare_acc", "gyr", "spare_gyr", "emg"]


class Stream(NamedTuple):
    """In Reprise's units. Its times may repeat or step back, and its values may be NaN."""

    signal: Signal
    time_s: Array
    values: Array  # a row a sample
    label: str = ""  # the file's name for the device or muscle; it is never shown
    place: str = ""  # where the format or the user settles it
    stated_hz: float | None = None
    device: tuple[object, ...] = ()  # set once the file is read


def quantity_of(signal: Signal) -> Literal["acc", "gyr", "emg"]:
    return "emg" if signal == "emg" else "gyr" if signal.endswith("gyr") else "acc"
