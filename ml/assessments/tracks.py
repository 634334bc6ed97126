"""What one sensor says of the body, however it is turned: which way is up, and how it moves."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np
import scipy

from ml.assessments.base import NoValueError
from ml.core.recording import GRAVITY, Array, Recording
from ml.kinematics.angles import RATE_HZ, Attitude, attitudes
from ml.movements.body import place_named
from ml.signals.motion import blur, low_pass, on_clock, runs

Part = Literal["thigh", "trunk", "unknown", "lower_leg", "arm"]
BEST_FIRST: tuple[Part, ...] = ("thigh", "trunk", "unknown", "arm", "lower_leg")
PARTS: dict[str, Part] = {
    **dict.fromkeys(("thigh", "pocket", "front_pocket"), "thigh"),
    **dict.fromkeys(("trunk", "waist", "head", "lower_back", "neck_pouch"), "trunk"),
    **dict.fromkeys(("upper_arm", "wrist", "hand", "elbow", "watch"), "arm"),
    **dict.fromkeys(("ankle", "foot"), "lower_leg"),
}
LONGEST_S = 30 * 60  # the longest walk test takes twelve minutes
STILL_DEG_S = 10  # somebody who sits or stands quietly turns no sensor faster
UNWORN_DEG, UNWORN_M_S2 = 2.0, 0.15  # a sensor that never moves more than this shows nothing
DRIFT_HZ = 0.08  # slower changes of the vertical speed are the accelerometer's error


@dataclass(frozen=True, eq=False)
class Track:
    """One place's signals at `RATE_HZ`. Vectors are on the sensor's own axes."""

    part: Part
    acc: Array  # m/s², with gravity
    up: Array  # unit vectors
    spin: Array | None  # deg/s, if there is a gyroscope
    present: Array

    @property
    def duration_s(self) -> float:
        return (len(self.acc) - 2) / RATE_HZ

    @property
    def shows_transfers(self) -> bool:
        """A lower leg hardly moves in standing up, and an arm's tilt alone could be anything."""
        return self.part != "lower_leg" and (self.part != "arm" or self.spin is not None)

    @cached_property
    def tilt_rate(self) -> Array:
        """How fast the sensor tilts, in deg/s."""
        change = np.gradient(low_pass(self.up, RATE_HZ, 3 if self.spin is not None else 1), axis=0)
        return np.asarray(np.degrees(np.linalg.norm(change, axis=1)) * RATE_HZ)

    @cached_property
    def heading_deg(self) -> Array | None:
        """How far it has turned about the vertical."""
        return None if self.spin is None else (self.spin * self.up).sum(1).cumsum() / RATE_HZ

    @cached_property
    def lifting_m_s2(self) -> Array:
        """The vertical acceleration, without gravity."""
        lift = (self.acc * self.up).sum(1)
        if self.spin is None:
            lift = np.linalg.norm(self.acc, axis=1)
        return np.asarray(lift - np.median(lift))

    @cached_property
    def drifting_m_s(self) -> Array:
        """The vertical speed, with the accelerometer's error summed into it."""
        return smooth(self.lifting_m_s2.cumsum() / RATE_HZ, 1.5)

    @cached_property
    def rising_m_s(self) -> Array:
        """The vertical speed. Its drift is a smooth curve that keeps close to it while still."""
        lift, speed = self.lifting_m_s2, self.drifting_m_s
        shaking = blur(np.abs(lift - blur(lift, 0.5, RATE_HZ)), 0.3, RATE_HZ)
        is_still = (blur(self.tilt_rate, 0.5, RATE_HZ) < STILL_DEG_S / 2) & (shaking < 0.1)
        # While the posture keeps steady, as in walking, the speed is 0 on average.
        posture = np.gradient(blur(self.up, 1.2, RATE_HZ), axis=0)
        is_steady = np.degrees(np.linalg.norm(posture, axis=1)) * RATE_HZ < STILL_DEG_S / 2
        is_steady &= np.abs(smooth(lift, 0.7)) < 0.4
        is_steady = blur(is_steady.astype(float), 1.5, RATE_HZ) > 0.9
        # With no gyroscope, a push sideways is taken for one upward, so the drift is quicker.
        moving = 3.0 if self.spin is None else 0.6
        weights = np.select([is_still, is_steady], [1000.0, 20.0], moving)
        return np.asarray(speed - _drift(speed, weights))

    @cached_property
    def speed_deg_s(self) -> Array:
        """How fast the sensor turns in any way, or only tilts if there is no gyroscope."""
        return self.tilt_rate if self.spin is None else np.linalg.norm(self.spin, axis=1)

    def lift_m(self, start_s: float, end_s: float) -> float:
        return float(self.rising_m_s[sample(start_s) : sample(end_s)].sum()) / RATE_HZ

    @cached_property
    def moves(self) -> bool:
        slow = low_pass(self.acc, RATE_HZ, 3)
        if np.ptp(np.linalg.norm(slow, axis=1)) > 2 * UNWORN_M_S2:
            return True
        return bool(np.ptp(slow, axis=0).max() > 2 * GRAVITY * np.radians(UNWORN_DEG))

    def check_unbroken(self, start_s: float, end_s: float) -> None:
        for first, last in runs(~self.present):
            if first < sample(end_s) and last > sample(start_s) and last - first > RATE_HZ / 2:
                raise NoValueError("test_has_gap", at_s=first / RATE_HZ)


_cache: WeakKeyDictionary[Recording, list[Track]] = WeakKeyDictionary()


def best_track(recording: Recording) -> Track:
    """Return the moving sensor whose place shows standing and walking best."""
    if recording.duration_s > LONGEST_S:
        raise NoValueError("test_too_long", minutes=LONGEST_S // 60)
    if recording.duration_s < 2:
        raise NoValueError("test_ends_early")
    if not (tracks := tracks_in(recording)):
        raise NoValueError("test_needs_accelerometer")
    if not (moving := [track for track in tracks if track.moves]):
        raise NoValueError("test_no_movement")
    return min(moving, key=lambda one: (BEST_FIRST.index(one.part), one.spin is None))


def tracks_in(recording: Recording) -> list[Track]:
    if recording not in _cache:
        _cache[recording] = [_track(recording, attitude) for attitude in attitudes(recording)]
    return _cache[recording]


def sample(at_s: float) -> int:
    return max(round(at_s * RATE_HZ), 0)


def smooth(values: Array, cutoff_hz: float) -> Array:
    return low_pass(values[:, None], RATE_HZ, cutoff_hz)[:, 0]


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-12))


def apart_deg(one: Array, other: Array) -> Array:
    """The angle between unit vectors."""
    return np.asarray(np.degrees(np.arccos((one * other).sum(-1).clip(-1, 1))))


def _track(recording: Recording, attitude: Attitude) -> Track:
    time_s = np.arange(len(attitude.units)) / RATE_HZ
    own = {sensor.kind: sensor for sensor in recording.sensors if sensor.place == attitude.place}
    acc, up, spin = on_clock(own["acc"], time_s)[0], attitude.units, None
    if attitude.speed is not None:
        # The orientations are free of the gyroscope's bias, which would add up to a false turn.
        turned = scipy.spatial.transform.Rotation.from_quat(attitude.units[:, [1, 2, 3, 0]])
        up = turned.inv().apply([0, 0, 1])
        spin = (turned[:-1].inv() * turned[1:]).as_rotvec(degrees=True) * RATE_HZ
        spin = np.vstack([spin[0], spin])
    name = (place_named(attitude.place) or attitude.place).removeprefix("left_")
    return Track(PARTS.get(name.removeprefix("right_"), "unknown"), acc, up, spin, attitude.present)


def _drift(values: Array, weights: Array) -> Array:
    """Whittaker's smoother: the curve that bends least while it keeps near the weighted values."""
    every = 5  # a tenth of a second is fine enough, and keeps the equations well conditioned
    some, weights = values[::every], weights[::every]
    stiffness = (RATE_HZ / every / (2 * np.pi * DRIFT_HZ)) ** 4
    ones = np.ones(len(some) - 2)
    bands = stiffness * np.array(
        [
            np.r_[0, 0, ones],
            np.r_[0, np.convolve(ones, [-2, -2])],
            np.convolve(ones, [1, 4, 1]) + weights / stiffness,
        ]
    )
    curve = scipy.linalg.solveh_banded(bands, weights * some)
    return np.asarray(np.interp(np.arange(len(values)) / every, np.arange(len(some)), curve))
