"""Follow the tilt of the body segment that a sensor is on."""

from dataclasses import dataclass

import numpy as np
import scipy
from vqf import offlineVQF

from ml.core.recording import GRAVITY, Array, Recording, Sensor, motion_sensors
from ml.kinematics.angles import RATE_HZ, TILT_CUTOFF_HZ
from ml.signals.faults import plausible
from ml.signals.motion import blur, low_pass, on_clock, runs

SHORTEST_RUN = RATE_HZ  # a second of signal between two gaps is too little to find gravity in
STEADY_SHARE = 0.1  # of the time, in which a gyroscope's offset is read
STEADY_DEG_S = 10.0  # the most that it may waver, and gravity's direction turn, meanwhile
VQF_OFFSET_DEG_S = 2.0  # the most that VQF removes by itself
CALM_DEG_S, CALM_S = 25.0, 0.3  # a limb that is this slow for this long feels little but gravity
MOST_UNEVEN = 0.16  # of gravity. A sound accelerometer's offsets make half of this at most.
ASTRAY_DEG, ASTRAY_S = 10.0, 3.0  # VQF spreads an error over about this time each way


@dataclass(frozen=True, eq=False)
class Segment:
    """One sensor at `RATE_HZ`, on its own axes. Each array has a row a sample."""

    place: str
    acc: Array
    spin: Array  # rad/s. With no gyroscope, it lacks any turning about the vertical.
    up: Array  # a unit vector
    present: Array
    rotation: Array | None  # from the sensor's axes to the room's, if it has a gyroscope

    @property
    def has_gyroscope(self) -> bool:
        return self.rotation is not None


def clock_of(recording: Recording) -> Array:
    return np.arange(int(recording.duration_s * RATE_HZ + 1e-6) + 1) / RATE_HZ


def usable_sensors(recording: Recording) -> dict[str, dict[str, Sensor]]:
    """Return the sensors with no fault, by place and kind, where one feels gravity."""
    places: dict[str, dict[str, Sensor]] = {}
    for sensor in motion_sensors(recording):
        if plausible(sensor, recording):
            places.setdefault(sensor.place, {})[sensor.kind] = sensor
    return {
        place: own
        for place, own in sorted(places.items())
        if "acc" in own and own["acc"].median_norm > 0.6 * GRAVITY
    }


def segment_of(sensors: dict[str, Sensor], time_s: Array) -> Segment:
    """Each stretch between gaps is followed on its own, as the limb may have moved in a gap."""
    place = sensors["acc"].place
    acc, present = _averaged(sensors["acc"], time_s)
    if "gyr" not in sensors:
        up = _unit(low_pass(acc, RATE_HZ, TILT_CUTOFF_HZ))
        return Segment(place, acc, np.cross(rate_of(up), up), up, present, None)
    gyr, turning = _averaged(sensors["gyr"], time_s)
    present &= turning
    spin = np.radians(gyr - _offset(acc[present], gyr[present]))
    units = np.tile([1.0, 0, 0, 0], (len(acc), 1))
    for start, stop in runs(present):
        if stop - start < SHORTEST_RUN:
            present[start:stop] = False
            continue
        found = offlineVQF(spin[start:stop], acc[start:stop], None, 1 / RATE_HZ)
        units[start:stop] = found["quat6D"]
        spin[start:stop] -= found["bias"]
    rotation = scipy.spatial.transform.Rotation.from_quat(units[:, [1, 2, 3, 0]]).as_matrix()
    present &= ~_astray(acc, spin, rotation[:, 2]) & _weighs_alike(acc[present], spin[present])
    return Segment(place, acc, spin, rotation[:, 2], present, rotation)


def rate_of(values: Array) -> Array:
    """The change a second."""
    return np.asarray(np.gradient(values, axis=0) * RATE_HZ)


def _averaged(sensor: Sensor, time_s: Array) -> tuple[Array, Array]:
    """Resample, averaging a fast sensor's samples so that a landing's jolt is not aliased."""
    step = min(max(round(sensor.rate_hz / RATE_HZ), 1), 8)
    within_s = (np.arange(step) - (step - 1) / 2) / (step * RATE_HZ)
    values, present = on_clock(sensor, (time_s[:, None] + within_s).ravel())
    return values.reshape(-1, step, 3).mean(1), np.asarray(present.reshape(-1, step).all(1))


def _offset(acc: Array, gyr: Array) -> Array:
    """Return what a gyroscope reads at rest. VQF would remove only a small offset."""
    if len(acc) < SHORTEST_RUN:
        return np.zeros(3)
    tilting = np.degrees(np.linalg.norm(rate_of(_unit(blur(acc, 0.3, RATE_HZ))), axis=1))
    wavering = np.linalg.norm(gyr - blur(gyr, 0.3, RATE_HZ), axis=1)
    unrest = blur(tilting + wavering, 0.15, RATE_HZ)
    steady = unrest <= min(np.quantile(unrest, STEADY_SHARE), STEADY_DEG_S)
    offset = np.asarray(np.median(gyr[steady], axis=0)) if steady.sum() >= 5 else np.zeros(3)
    # In a slow walk with no rest, the steadiest moments are those in which the shin rolls forward.
    is_large = np.linalg.norm(offset) > VQF_OFFSET_DEG_S
    return np.zeros(3) if is_large and _misfit(acc, gyr) < _misfit(acc, gyr - offset) else offset


def _misfit(acc: Array, gyr: Array) -> float:
    """How far from the vertical the accelerometer finds gravity, if the gyroscope is believed."""
    units = offlineVQF(np.radians(gyr), acc, None, 1 / RATE_HZ)["quat6D"]
    in_room = scipy.spatial.transform.Rotation.from_quat(units[:, [1, 2, 3, 0]]).apply(acc)
    return float(np.square(blur(in_room[:, :2], 0.5, RATE_HZ)).mean())


def _weighs_alike(acc: Array, spin: Array) -> bool:
    """Whether gravity is about as strong in each pose. If not, the accelerometer is damaged."""
    stirs = np.linalg.norm(spin, axis=1) > np.radians(CALM_DEG_S)
    at_rest = ~scipy.ndimage.maximum_filter1d(stirs, RATE_HZ)
    if at_rest.sum() < RATE_HZ:
        return True
    least, most = np.quantile(
        np.linalg.norm(blur(acc, 0.5, RATE_HZ)[at_rest], axis=1), [0.05, 0.95]
    )
    return bool(most - least <= MOST_UNEVEN * GRAVITY)


def _astray(acc: Array, spin: Array, up: Array) -> Array:
    """Mark where the gyroscope missed a movement, as when samples were lost or it was overloaded.

    That shows at the next calm moment, when the accelerometer finds gravity elsewhere. All is then
    in doubt back to the last calm moment at which they agreed, and on to the next.
    """
    felt = blur(acc, 0.2, RATE_HZ)
    load = np.linalg.norm(felt, axis=1)
    stirs = (np.linalg.norm(spin, axis=1) > np.radians(CALM_DEG_S)) | (abs(load - GRAVITY) > 0.8)
    stirs |= np.linalg.norm(felt - blur(acc, 0.7, RATE_HZ), axis=1) > 0.5  # a push comes and goes
    calm = ~scipy.ndimage.maximum_filter1d(stirs, round(CALM_S * RATE_HZ))
    agreement = (felt * up).sum(1) / (load + 1e-9)
    wrong = calm & (agreement < np.cos(np.radians(ASTRAY_DEG)))
    right = calm & (agreement > np.cos(np.radians(ASTRAY_DEG / 2)))
    astray, reach = np.zeros(len(acc), bool), round(ASTRAY_S * RATE_HZ)
    for start, stop in runs(~right):
        if len(found := np.flatnonzero(wrong[start:stop]) + start):
            astray[max(start, found[0] - reach) : min(stop, found[-1] + reach)] = True
    return astray


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-9))
