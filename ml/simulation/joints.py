"""Simulate a set together with a joint's true angle, and what can mislead a measure of it."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.transform import Rotation

from ml.core.marks import Span
from ml.core.recording import Array, Recording, Sensor
from ml.movements.anatomy import angle, slot
from ml.movements.description import Description, Side
from ml.simulation.device import SensorSetup, _inertial, _with_noise, record
from ml.simulation.exercises import movement_of
from ml.simulation.timeline import Bout, Timeline

REST_S = 3.0  # before and after the set, which is long enough to read a goniometer


@dataclass(frozen=True, eq=False)
class SimulatedJoint:
    """A simulated recording, with the joint's true angle at each of its samples."""

    recording: Recording
    spans: tuple[Span, ...]
    time_s: Array
    deg: Array

    def within(self, span: Span) -> Array:
        return np.asarray(self.deg[(self.time_s >= span.start_s) & (self.time_s <= span.end_s)])


def simulate_joint(
    exercise: Description,
    motion: str,
    wearing: SensorSetup,
    bout: Bout = Bout(5, 4.0),  # noqa: B008 - frozen
    *,
    side: Side = "left",
    contracture_deg: float = 0.0,
    extra_deg: dict[tuple[str, str], float] | None = None,
    seed: int = 0,
) -> SimulatedJoint:
    """One set with one side, between two rests.

    The joint never gets straighter than `contracture_deg`. `extra_deg` adds other motions to each
    repetition, such as `{("lower_back", "flexion"): -15}` for a trunk that leans back to cheat.
    """
    rng, (joint, _, name) = np.random.default_rng(seed), motion.partition("_")
    side = exercise.side_for(side) or side
    posture, movement = movement_of(exercise, side)
    far = movement.targets[movement.turn - 1]
    start_deg, far_deg = angle(np.array([posture, posture + far]), f"{side}_{joint}", name)
    if contracture_deg and (short_deg := contracture_deg - min(start_deg, far_deg)) > 0:
        lost = short_deg / abs(far_deg - start_deg)
        posture = posture + lost * far * (start_deg < far_deg)
        bout = replace(bout, size=bout.size * (1 - lost))
    targets = movement.targets.copy()
    for (other, its_motion), far_deg in (extra_deg or {}).items():
        at, scale = slot(other, its_motion)
        targets[:, at] += far_deg * scale * (movement.targets @ far) / (far @ far)
    timeline = Timeline(rng, posture)
    timeline.rest(REST_S)
    timeline.repeat(replace(movement, targets=targets), bout)
    timeline.rest(REST_S)
    recording = record(timeline, wearing, rng).recording
    time_s = recording.sensors[0].time_s
    deg = angle(timeline.sample(time_s).poses, f"{side}_{joint}", name)
    return SimulatedJoint(recording, tuple(Span(*marks) for marks in timeline.marks), time_s, deg)


def slipped(
    recording: Recording, place: str, turn_deg: Array, at_s: float, over_s: float = 0.5
) -> Recording:
    """Turn one sensor on its limb. `turn_deg` is a rotation vector on the sensor's own axes."""

    def moved(sensor: Sensor) -> Sensor:
        share = ((sensor.time_s - at_s) / over_s).clip(0, 1)
        turns = Rotation.from_rotvec(np.outer(share, turn_deg), degrees=True)
        values = turns.apply(sensor.values.astype(float), inverse=True)
        if sensor.kind == "gyr":
            values += np.outer(np.gradient(share, sensor.time_s), turn_deg)
        return replace(sensor, values=values.astype(np.float32))

    sensors = (moved(one) if one.place == place else one for one in recording.sensors)
    return replace(recording, sensors=tuple(sensors))


def simulate_goniometer(
    first_deg: float,
    second_deg: float,
    *,
    roll_deg: float = 0.0,
    upside_down: tuple[bool, bool] = (False, False),
    travel_m: float = 0.35,
    move_s: float = 2.5,
    wearing: SensorSetup = SensorSetup(("phone",), 60),  # noqa: B008 - frozen
    seed: int = 0,
) -> Recording:
    """A phone lies on one bone, is carried to the next, and lies there.

    Each angle is how far that bone's far end is raised. So a knee that lacks 15° of extension, with
    its heel on the bed, is `(7.5, -7.5)`. A negative `travel_m` goes toward the trunk.
    """
    rng, rate_hz = np.random.default_rng(seed), wearing.rate_hz
    time_s = np.arange(int((2 * REST_S + move_s) * rate_hz)) / rate_hz
    along = ((time_s - REST_S) / move_s).clip(0, 1)
    share, lifted = along**3 * (10 - 15 * along + 6 * along**2), np.sin(np.pi * along) ** 4
    ends_deg = np.column_stack(
        [(first_deg, second_deg), (roll_deg,) * 2, 180 * np.array(upside_down)]
    )
    angles_deg = ends_deg[0] + np.outer(share, ends_deg[1] - ends_deg[0])
    angles_deg += np.outer(lifted, rng.normal(0, 12, 3))  # a hand does not carry it level
    angles_deg += np.outer(np.sin(2 * np.pi * wearing.tremor_hz * time_s), [wearing.tremor_deg] * 3)
    rotation = Rotation.from_euler("XYZ", angles_deg, degrees=True).as_matrix()
    bones = Rotation.from_euler("x", ends_deg[:, :1], degrees=True).apply([0, travel_m / 2, 0])
    position = np.outer(share, bones.sum(0)) + 0.08 * lifted[:, None] * rotation[:, :, 2]
    acc, gyr = _inertial(rotation, position, rate_hz)
    acc = _with_noise(rng, acc, wearing, rate_hz, wearing.noise, bias=0.08)
    gyr = _with_noise(rng, gyr, wearing, rate_hz, 8 * wearing.noise, bias=0.4)
    place = wearing.places[0]
    sensors = Sensor(place, "acc", time_s, acc), Sensor(place, "gyr", time_s, gyr)
    return Recording(sensors[: 1 + wearing.gyroscope], "simulated")
