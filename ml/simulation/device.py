"""What sensors worn on the simulated body would record."""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.random import Generator
from scipy.spatial.transform import Rotation

from ml.core.recording import GRAVITY, Array, Recording, Sensor
from ml.movements.body import PLACES, POSE_SIZE, chain, mask, track
from ml.signals.motion import blur
from ml.simulation.timeline import FREEDOM, Marks, Timeline

LEAST_PHYSICS_HZ = 32  # slower devices sample a body that is worked out at this rate or above


@dataclass(frozen=True)
class SensorSetup:
    """Where the sensors are worn, and the noise that they add."""

    places: tuple[str, ...] = ("left_wrist",)
    rate_hz: float = 50.0
    gyroscope: bool = True
    noise: float = 0.03  # m/s²
    sway_deg: float = 0.4  # slow drift of the posture
    unsteady_deg: float = 0.03  # quick wobble of the joints
    jostle: float = 0.03  # a loose strap and soft tissue, as a share of the movement's own signal
    tremor_deg: float = 0.0
    tremor_hz: float = 5.0
    gain_error: float = 0.0  # of each axis, as a share, from a poor calibration


@dataclass(frozen=True, eq=False)
class Simulated:
    """A simulated recording with its truth."""

    recording: Recording
    marks: tuple[Marks, ...]
    range_deg: dict[str, tuple[float, ...]]  # for each place, how far each repetition turned it


def record(timeline: Timeline, wearing: SensorSetup, rng: Generator) -> Simulated:
    step = math.ceil(LEAST_PHYSICS_HZ / wearing.rate_hz)
    rate_hz = wearing.rate_hz * step
    time_s = np.arange(max(int(timeline.now_s * rate_hz), 2 * step) + 1) / rate_hz
    # Only the joints that carry a sensor are worked out, which saves most of the time.
    felt = mask(joint for place in wearing.places for joint in chain(PLACES[place].joint))
    state = timeline.sample(time_s, felt)
    effort = 0.35 + 0.65 * blur((state.cycle_s > 0).astype(float), 1, rate_hz)[:, None]
    drift = wearing.sway_deg * _wander(rng, time_s, rng.uniform(1.5, 6), felt)
    drift += wearing.unsteady_deg * _wander(rng, time_s, rng.uniform(0.2, 0.6), felt) * effort
    drift = np.radians(drift) * FREEDOM[felt] * blur(state.sway, 1, rate_hz)[:, None]
    poses = np.zeros((len(time_s), POSE_SIZE))
    poses[:, felt] = scipy.ndimage.gaussian_filter1d(
        state.poses + drift, 0.04 * rate_hz, axis=0, mode="nearest", truncate=3
    )
    stature, impacts = rng.uniform(0.85, 1.15), timeline.impacts()
    sensors, ranges = [], {}
    for place in wearing.places:
        rotation, position = track(poses, place, stature)
        ranges[place] = tuple(_range_deg(rotation, marks, rate_hz) for marks in timeline.marks)
        acc, gyr = _inertial(rotation, position, rate_hz)
        acc += _jolts(rng, impacts, len(acc), rate_hz)
        shake = _tremor(rng, time_s, wearing)
        acc += np.radians(shake) * 0.15 * (2 * np.pi * wearing.tremor_hz) ** 2
        gyr += np.roll(shake, 1, axis=1) * 2 * np.pi * wearing.tremor_hz
        strap = Rotation.random(random_state=rng).as_matrix()
        acc = _with_noise(rng, acc, wearing, rate_hz, wearing.noise, bias=0.08) @ strap
        if wearing.gain_error:
            acc *= 1 + rng.normal(0, wearing.gain_error, 3)
        sensors.append(Sensor(place, "acc", time_s[::step], acc[::step].astype(np.float32)))
        if wearing.gyroscope:
            gyr = _with_noise(rng, gyr, wearing, rate_hz, 8 * wearing.noise, bias=0.4) @ strap
            sensors.append(Sensor(place, "gyr", time_s[::step], gyr[::step].astype(np.float32)))
    return Simulated(Recording(tuple(sensors), "simulated"), tuple(timeline.marks), ranges)


def _inertial(rotation: Array, position: Array, rate_hz: float) -> tuple[Array, Array]:
    """Return the ideal accelerometer and gyroscope signals."""
    push = np.pad(np.diff(position, 2, axis=0) * rate_hz**2, ((1, 1), (0, 0)), mode="edge")
    acc = ((push + np.array([0, 0, GRAVITY]))[:, None] @ rotation)[:, 0]
    spin = rotation.transpose(0, 2, 1) @ np.gradient(rotation, axis=0)
    turning = (spin[:, [2, 0, 1], [1, 2, 0]] - spin[:, [1, 2, 0], [2, 0, 1]]) / 2
    return acc, np.degrees(turning) * rate_hz


def _range_deg(rotation: Array, marks: Marks, rate_hz: float) -> float:
    during = rotation[int(marks.start_s * rate_hz) : int(marks.end_s * rate_hz) + 1]
    trace = (during * during[0]).sum((1, 2)).min()
    return float(np.degrees(np.arccos(np.clip((trace - 1) / 2, -1, 1))))


def _wander(rng: Generator, time_s: Array, knot_s: float, parts: Array | slice) -> Array:
    """A smooth random curve of unit size for each of those parts of a pose."""
    knots = rng.normal(size=(int(time_s[-1] / knot_s) + 3, POSE_SIZE))[:, parts]
    at, part = np.divmod(time_s / knot_s, 1)
    at, part = at.astype(int), part[:, None]
    before, after = (1 - part) ** 2 / 2, part**2 / 2  # a quadratic B-spline
    curve = knots[at] * before + knots[at + 1] * (1 - before - after) + knots[at + 2] * after
    return np.asarray(1.3 * curve)


def _jolts(
    rng: Generator, impacts: list[tuple[float, float]], length: int, rate_hz: float
) -> Array:
    signal = np.zeros((length, 3))
    ring_s = np.arange(int(0.4 * rate_hz)) / rate_hz
    ring = np.exp(-ring_s / rng.uniform(0.03, 0.12)) * np.cos(ring_s * rng.uniform(15, 60))
    direction = rng.normal(size=3) * 0.6
    for at_s, strength in impacts:
        part = signal[int(at_s * rate_hz) :][: len(ring)]
        part += strength * ring[: len(part), None] * (direction + rng.normal(size=3) * 0.25)
    return signal


def _tremor(rng: Generator, time_s: Array, wearing: SensorSetup) -> Array:
    if not wearing.tremor_deg:
        return np.zeros((len(time_s), 3))
    slow = _wander(rng, time_s, 1.5, slice(2))
    angle = 2 * np.pi * wearing.tremor_hz * time_s[:, None] + slow[:, :1] + rng.uniform(0, 6, 3)
    waxing = np.exp(0.4 * slow[:, 1:2]) * rng.normal(size=3) * 0.6
    return np.asarray(wearing.tremor_deg * waxing * np.sin(angle))


def _with_noise(
    rng: Generator, clean: Array, wearing: SensorSetup, rate_hz: float, noise: float, bias: float
) -> Array:
    """Add a loose strap's rattle, white noise and a constant bias."""
    moving = ((clean - blur(clean, 1.5, rate_hz)) ** 2).mean(1)
    level = np.sqrt(np.abs(blur(moving, 0.8, rate_hz)))[:, None]
    rattle = blur(rng.normal(size=clean.shape), rng.uniform(0.03, 0.25), rate_hz)
    rattle *= wearing.jostle * level / rattle.std()
    hiss = rng.normal(size=clean.shape) * noise
    return np.asarray(clean + rattle + hiss + rng.normal(size=3) * bias)
