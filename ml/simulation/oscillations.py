"""Rhythms that run on top of whatever else the body does: steps, breathing and sway."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.random import Generator

from ml.core.recording import Array
from ml.movements.body import PLACES, POSE_SIZE, SLIDING, mirrored, pose, span
from ml.simulation.movements import log_uniform

ORDERS = np.arange(1, 5)[:, None]  # the harmonics of a cycle


class Oscillation(NamedTuple):
    """Cycles of a sum of waves, which fade in and out."""

    times_s: Array  # of each half cycle
    sizes: Array  # (time, 2): of the usual waves and of those by which the cycles differ
    waves: Array  # complex, (2, harmonic, pose)

    def cycles_at(self, time_s: Array) -> Array:
        return np.asarray(np.interp(time_s, self.times_s, np.arange(len(self.times_s)) / 2))

    def poses_at(self, time_s: Array, parts: Array | slice) -> Array:
        """Return what it adds to those parts of the pose."""
        turns = np.exp(2j * np.pi * self.cycles_at(time_s)[:, None] * ORDERS.T)
        sized = [turns * np.interp(time_s, self.times_s, size)[:, None] for size in self.sizes.T]
        return np.asarray((np.hstack(sized) @ np.vstack(list(self.waves))[:, parts]).real)


def oscillation(
    rng: Generator, waves: Array, start_s: float, seconds: float, cycle_s: float, jitter: float
) -> Oscillation:
    """Repeat the waves for about that long. `jitter` is how much the cycles differ."""
    halves = 2 * max(1, round(seconds / cycle_s))
    tempo = rng.normal(0, jitter / 2, halves) + rng.normal(0, jitter / 8, halves).cumsum()
    times_s = start_s + np.r_[0, (cycle_s / 2 * np.exp(tempo.clip(-0.25, 0.25))).cumsum()]
    sizes = np.c_[np.exp(rng.normal(0, 1.5 * jitter, halves + 1)), rng.normal(size=halves + 1)]
    sizes[[0, -1]] = 0
    other = 2 * jitter * np.abs(waves) * _random_waves(rng)
    return Oscillation(times_s, sizes, np.stack([waves, other]))


def _random_waves(rng: Generator) -> Array:
    return np.asarray(rng.normal(size=(len(ORDERS), POSE_SIZE, 2)) @ [1, 1j])


Pace = Literal["walking", "shuffling", "stairs", "jogging"]


class Ranges(NamedTuple):
    """How people differ at one pace. Angles and accelerations are amplitudes."""

    stride_s: tuple[float, float]
    bounce_m_s2: tuple[float, float]
    hip_deg: tuple[float, float]
    knee_deg: tuple[float, float]
    arm_deg: tuple[float, float]


PACES: dict[Pace, Ranges] = {
    "walking": Ranges((0.88, 1.35), (1.2, 5.5), (14, 25), (17, 25), (3, 32)),
    "shuffling": Ranges((1.15, 1.8), (0.5, 1.8), (8, 18), (8, 20), (1, 12)),
    "stairs": Ranges((0.8, 1.55), (1.8, 7.5), (10, 28), (28, 40), (2, 18)),
    "jogging": Ranges((0.6, 0.9), (7, 15), (18, 32), (28, 45), (8, 38)),
}


def stride(rng: Generator, pace: Pace, swings_arms: bool, place: str) -> tuple[Array, float]:
    """Return the waves of one person's stride from the left heel's strike, and its seconds."""
    stride_s, bounce, hip, knee, arm = (log_uniform(rng, *ends) for ends in PACES[pace])
    arm *= 1 if swings_arms else 0.1
    left = np.zeros((len(ORDERS), POSE_SIZE), complex)

    def add(joint: str, axis: int, order: int, size: float, peak_at: float | None = None) -> None:
        """Angles are in degrees, and shifts in m/s². `peak_at` is a share of the stride."""
        size = size / (2 * np.pi * order / stride_s) ** 2 if joint == "shift" else np.radians(size)
        angle = rng.uniform(0, 1) if peak_at is None else order * peak_at + rng.normal(0, 0.06)
        left[order - 1, span(joint).start + axis] += size * np.exp(-2j * np.pi * angle)

    add("left_hip", 1, 1, hip, 0.5)
    add("left_hip", 1, 2, hip * rng.uniform(0.1, 0.3), 0.05)
    add("left_knee", 1, 1, knee, 0.74)
    add("left_knee", 1, 2, knee * rng.uniform(0.3, 0.8), 0.7)
    add("left_knee", 1, 3, knee * rng.uniform(0.05, 0.2), 0.73)
    add("left_ankle", 1, 2, rng.uniform(5, 12), 0.63)
    add("left_shoulder", 1, 1, arm, 0)
    add("left_shoulder", 0, 1, arm * rng.uniform(0, 0.4))
    add("left_shoulder", 2, 1, arm * rng.uniform(0, 0.7))
    add("left_elbow", 1, 1, arm * rng.uniform(0.2, 0.9), 0.05)
    add("left_elbow", 1, 2, rng.uniform(0, 1.2) * bounce, 0.15)
    # Both sides add to the trunk's waves, so each gives half.
    add("shift", 2, 2, bounce / 2, 0.3)
    add("shift", 2, 4, bounce * rng.uniform(0, 0.2))
    add("shift", 0, 2, min(bounce, 5) * rng.uniform(0.08, 0.4))
    add("shift", 1, 1, rng.uniform(0.1, 0.6), 0.3)
    add("shift", 1, 3, min(bounce, 5) * rng.uniform(0, 0.25))
    add("pelvis", 2, 1, rng.uniform(1, 6), 0.5)
    add("pelvis", 0, 1, rng.uniform(0.3, 2.5))
    add("pelvis", 1, 2, rng.uniform(0.1, 1))
    add("upper_back", 2, 1, rng.uniform(0.5, 6), 0)
    limp = rng.uniform(0.5, 1.5) if rng.random() < 0.3 else rng.uniform(0.9, 1.1)
    waves = left + limp * (-1) ** ORDERS * mirrored(left)
    habit = np.radians(log_uniform(rng, 0.3, 2.5)) * _random_waves(rng) * ~SLIDING / ORDERS**1.5
    waves += habit * np.where(np.arange(POSE_SIZE) < span("head").stop, 0.4, 1)
    # A phone on a belt or in a pocket rocks with each step, far more than the bone beneath it.
    joint, rocking_deg = PLACES[place].joint, log_uniform(rng, 0.3, 4)
    rocking_deg *= 1 if joint == "pelvis" or "hip" in joint else 0.5
    waves[:, span(joint)] += np.radians(rocking_deg) * _random_waves(rng)[:, :3] / ORDERS
    return waves, stride_s


def breath(rng: Generator, deg: float) -> Array:
    """Return the waves of a breath that tilts the chest, and what rests on it, by about `deg`."""
    return _tilting(
        rng, pose(upper_back=(0.2, 1, 0), pelvis=(0, 0.4, 0), left_elbow=(0, 1, 0)), deg
    )


def sway(rng: Generator, deg: float) -> Array:
    """Return the waves of rocking to and fro by about `deg`."""
    return _tilting(rng, pose(pelvis=(1, 1, 0.5)), deg)


def _tilting(rng: Generator, parts: Array, deg: float) -> Array:
    direction = parts * rng.normal(size=POSE_SIZE)
    direction *= np.radians(deg) / 2 / np.abs(direction).sum()
    shape = np.array([[1], [rng.uniform(0, 0.3) * np.exp(2j * np.pi * rng.random())], [0], [0]])
    return np.asarray(shape * direction)
