"""How often a real recording's count stays within one of what it was, once it is disturbed."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from benchmarks import common
from ml.counting import analyse
from ml.readers.reading import read
from ml.signals.recording import Array, Recording, Sensor, motion_sensors

TREMOR_HZ = 5
TREMOR = {"acc": 1.5, "gyr": 20}  # m/s² and deg/s


def turned(sensor: Sensor, rng: np.random.Generator) -> Sensor:
    return replace(sensor, values=Rotation.random(random_state=rng).apply(sensor.values))


def half_speed(sensor: Sensor, rng: np.random.Generator) -> Sensor:
    slowed = sensor.values / 2 if sensor.kind == "gyr" else sensor.values
    return replace(sensor, time_s=2 * sensor.time_s, values=slowed)


def a_fifth_lost(sensor: Sensor, rng: np.random.Generator) -> Sensor:
    kept = rng.random(len(sensor.time_s)) > 0.2
    return replace(sensor, time_s=sensor.time_s[kept], values=sensor.values[kept])


def tremor(sensor: Sensor, rng: np.random.Generator) -> Sensor:
    direction: Array = Rotation.random(random_state=rng).as_matrix()[0]
    shake = TREMOR[sensor.kind] * np.sin(2 * np.pi * TREMOR_HZ * sensor.time_s)
    return replace(sensor, values=sensor.values + shake[:, None] * direction)


CHANGES = {
    "Turned": turned,
    "Half speed": half_speed,
    "A fifth lost": a_fifth_lost,
    "Tremor": tremor,
}


def stays(item: common.Item) -> list[bool]:
    recording = read(item.case.path)
    before, places = analyse(recording).result.count, [s.place for s in recording.sensors]
    kept = []
    for change in CHANGES.values():
        # One seed a place, so that its accelerometer and gyroscope turn together.
        sensors = [
            change(sensor, np.random.default_rng([places.index(sensor.place), len(sensor.time_s)]))
            for sensor in motion_sensors(recording)
        ]
        kept.append(abs(analyse(Recording(tuple(sensors))).result.count - before) <= 1)
    return kept


if __name__ == "__main__":
    items = common.items_from_arguments(__doc__)
    results = np.array(common.on_all_cores(stays, items))
    groups = {
        "The first four": [item.set in common.STEADY for item in items],
        "The other three": [item.set not in common.STEADY for item in items],
        "All": [True] * len(items),
        "All, people set aside": [item.aside for item in items],
    }
    rows = [
        [name, *(100 * results[chosen].mean(0)).round(1)]
        for name, chosen in groups.items()
        if any(chosen)
    ]
    common.print_table("The count stays within one, %", ["Sets", *CHANGES], rows)
