"""What a simulated person does, stroke by stroke."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ml.core.recording import Array
from ml.movements.body import POSE_SIZE, mirrored, pose
from ml.simulation.movements import HARMONICS, Cycle, log_uniform, mirror_image
from ml.simulation.oscillations import Oscillation

WHOLE_POSE = slice(None)
STRAIGHT = np.zeros((HARMONICS, POSE_SIZE))
# How far each part of a pose strays, relative to the others: the trunk less than the limbs.
_LEFT_FREEDOM = pose(
    shift=(0.08, 0.08, 0.08),
    pelvis=(6, 6, 29),
    **dict.fromkeys(("lower_back", "upper_back", "neck", "head"), (8, 8, 8)),
    **dict.fromkeys(("left_shoulder", "left_elbow", "left_hip", "left_knee"), (40, 40, 40)),
    **dict.fromkeys(("left_wrist", "left_ankle"), (15, 15, 15)),
)
FREEDOM = np.maximum(_LEFT_FREEDOM, np.abs(mirrored(_LEFT_FREEDOM)))


@dataclass(frozen=True)
class Bout:
    """How a bout of repetitions is done."""

    repetitions: int = 10
    moving_s: float = 2.5  # out and back, without the hold
    hold_s: float = 0.0
    pause_s: float = 0.5
    size: float = 1.0
    jitter: float = 0.05  # how much one repetition differs from the next
    fade: float = 0.0  # the share of the range lost by the last repetition
    slowing: float = 0.0  # the share of the time added by the last repetition
    wobble: float = 0.0  # how much every other repetition differs, as with changing legs
    mirrors: bool = False  # every other repetition is done with the other side
    ragged: float = 0.0  # how far off the first starts and the last ends, as a share of the range


class Stroke(NamedTuple):
    seconds: float
    to: Array
    curve: Array = STRAIGHT
    easing: tuple[float, float] = (2.5, 2.5)
    flowing: bool = False
    impact: float = 0.0
    phase: tuple[float, float] = (0.0, 0.0)  # in cycles: 0.5 is the phase mark
    cycle_s: float = 0.0  # the length of its repetition with the pause; 0 outside the exercise
    sway: float = 1.0  # how much the body drifts meanwhile, as a share of the usual


class Marks(NamedTuple):
    start_s: float
    phase_s: float
    end_s: float


class BodyState(NamedTuple):
    """The body's state at given times."""

    poses: Array
    phase: Array
    cycle_s: Array
    sway: Array


class Timeline:
    """Collects strokes, and the true marks of those that are repetitions."""

    def __init__(self, rng: Generator, posture: Array) -> None:
        self.rng = rng
        self.first_pose = self.pose = posture
        self.strokes: list[Stroke] = []
        self.marks: list[Marks] = []
        self.oscillations: list[Oscillation] = []  # these are added to the strokes
        self.jolts: list[tuple[float, float]] = []  # and these, by time and strength, to theirs
        self.now_s = 0.0

    def add(self, stroke: Stroke) -> None:
        if stroke.seconds > 0:
            self.strokes.append(stroke)
            self.pose = stroke.to
            self.now_s += stroke.seconds

    def rest(self, seconds: float, sway: float = 1.0) -> None:
        self.add(Stroke(seconds, self.pose, sway=sway))

    def move_to(self, target: Array, seconds: float) -> None:
        bend = self.rng.normal(size=STRAIGHT.shape) * np.abs(target - self.pose).mean() * FREEDOM
        jolt = log_uniform(self.rng, 1, 20) * (self.rng.random() < 0.2)
        self.add(Stroke(seconds, target, bend * [[0.4], [0.15], [0.05]], impact=jolt))

    def stray(self, seconds: float, size: float) -> None:
        """Move about with no rhythm."""
        centre, until_s = self.pose, self.now_s + seconds
        pace_s, stillness = log_uniform(self.rng, 0.35, 1.6), self.rng.uniform(0, 0.6)
        while self.now_s < until_s:
            step = self.rng.normal(size=POSE_SIZE) * FREEDOM * size * log_uniform(self.rng, 0.2, 1)
            self.move_to((centre + self.pose) / 2 + step, pace_s * log_uniform(self.rng, 0.6, 1.7))
            if self.rng.random() < stillness:
                self.rest(log_uniform(self.rng, 0.2, 4))

    def fidget(self, seconds: float) -> None:
        """Stay in one posture without keeping still, as when shuffling about or talking."""
        rng, centre, until_s = self.rng, self.pose, self.now_s + seconds
        pace_s, size = log_uniform(rng, 0.3, 1.1), log_uniform(rng, 0.03, 0.3)
        while self.now_s < until_s:
            step = rng.normal(size=POSE_SIZE) * FREEDOM * size
            self.move_to((centre + self.pose) / 2 + step, pace_s * log_uniform(rng, 0.6, 1.7))

    def gesture(self) -> None:
        """Reach for something and come back, as when looking at a watch."""
        home = self.pose
        away = self.rng.normal(size=POSE_SIZE) * FREEDOM * self.rng.uniform(0.5, 1.3)
        self.move_to(home + away, self.rng.uniform(0.5, 1.4))
        self.stray(log_uniform(self.rng, 0.3, 6), log_uniform(self.rng, 0.02, 0.3))
        back = home + self.rng.normal(size=POSE_SIZE) * FREEDOM * 0.15
        self.move_to(back, self.rng.uniform(0.5, 1.4))

    def fail(self, movement: Cycle, bout: Bout) -> None:
        """Start a repetition and give up early."""
        partial = self.rng.uniform(0.08, 0.25)
        attempt = Bout(1, bout.moving_s * 0.6, pause_s=0, size=bout.size * partial)
        self.repeat(movement, attempt, counts=False)

    def repeat(self, movement: Cycle, bout: Bout, counts: bool = True) -> None:
        rng, home = self.rng, self.pose
        other = rng.normal(size=POSE_SIZE) * movement.size * bout.wobble
        other[2] = 0  # both legs sink equally far
        if bout.wobble > 0.25:  # and the body rolls toward the leg in front
            other[3:6] += rng.normal(size=3) * 0.06 * bout.wobble
        tempo, home = 1.0, home + self._off(movement, bout)
        for number in range(bout.repetitions):
            tired = (number / max(bout.repetitions - 1, 1)) ** 2
            tempo *= np.exp(rng.normal(0, bout.jitter / 4))
            vary = np.exp(rng.normal(0, bout.jitter, 4) * (0.7, 2, 3, 0.8))
            last = number == bout.repetitions - 1
            this = replace(
                bout,
                moving_s=bout.moving_s * tempo * vary[0] * (1 + bout.slowing * tired),
                hold_s=bout.hold_s * vary[1],
                pause_s=0 if last else bout.pause_s * vary[2] * (1 + 2 * bout.slowing * tired),
                size=bout.size * vary[3] * (1 - bout.fade * tired),
            )
            sided = mirror_image(movement) if bout.mirrors and number % 2 else movement
            if number in (0, bout.repetitions - 1):
                this = replace(this, jitter=max(bout.jitter, bout.ragged / 2))
            self._once(sided, this, home, other * (-1) ** number, counts)
        if bout.ragged:  # as when a weight is lowered straight to the floor
            self.pose = self.pose + self._off(movement, bout)
            self.strokes[-1] = self.strokes[-1]._replace(to=self.pose)

    def _off(self, movement: Cycle, bout: Bout) -> Array | float:
        if not bout.ragged:
            return 0.0
        sizes = movement.size + 0.4 * movement.size.max() * FREEDOM
        off = self.rng.normal(size=POSE_SIZE) * sizes * bout.size * bout.ragged
        return np.asarray(off * self.rng.random())

    def _once(self, movement: Cycle, bout: Bout, home: Array, other: Array, counts: bool) -> None:
        rng, strokes, turn = self.rng, len(movement.shares), movement.turn
        seconds: Array = (
            bout.moving_s * movement.shares * np.exp(rng.normal(0, bout.jitter, strokes))
        )
        waits = np.zeros(strokes)
        if movement.alternated:
            waits[[(turn - 1) // 2, turn + (turn - 1) // 2]] = bout.hold_s
            waits[turn - 1] = bout.pause_s * rng.uniform(0.5, 1)
        else:
            waits[turn - 1] = bout.hold_s
        waits[-1] = bout.pause_s
        spent: Array = np.r_[0, seconds.cumsum()]
        phases = np.interp(spent, [0, spent[turn], spent[-1]], [0, 0.5, 1])
        cycle_s = float(spent[-1] + waits.sum()) if counts else 0.0
        noise = rng.normal(size=(strokes, 1 + HARMONICS, POSE_SIZE)) * movement.size * bout.jitter
        targets = bout.size * (movement.targets + 0.45 * noise[:, 0])
        targets[:-1] += bout.size * other
        curves = bout.size * (movement.curves + noise[:, 1:] * [[0.35], [0.12], [0.05]])
        curves[:, 1] += bout.size * other / 3
        start_s = phase_s = end_s = self.now_s
        for i in range(strokes):
            self.add(
                Stroke(
                    seconds[i],
                    home + targets[i],
                    curves[i],
                    (movement.easing[i, 0], movement.easing[i, 1]),
                    movement.flowing,
                    movement.impacts[i] * rng.uniform(0.5, 1.5),
                    (phases[i], phases[i + 1]),
                    cycle_s,
                )
            )
            end_s = self.now_s
            if i == turn - 1:
                phase_s = self.now_s + waits[i] / 2
            self.add(Stroke(waits[i], self.pose, phase=(phases[i + 1],) * 2, cycle_s=cycle_s))
        if counts:
            self.marks.append(Marks(start_s, phase_s, end_s))

    def sample(self, time_s: Array, parts: Array | slice = WHOLE_POSE) -> BodyState:
        """Return the state at those times, which are in order, with only those parts of a pose."""
        seconds, to, curve, easing, flowing, _, phase, cycle_s, sway = (
            np.array(column) for column in zip(*self.strokes, strict=True)
        )
        ends_s = seconds.cumsum()
        at = np.minimum(np.searchsorted(ends_s, time_s, side="right"), len(seconds) - 1)
        elapsed = np.clip(1 - (ends_s[at] - time_s) / seconds[at], 0, 1)
        start, stop = easing[at].T
        progress = 1 - (1 - elapsed**start) ** stop
        progress = np.where(flowing[at], (1 - np.cos(np.pi * elapsed)) / 2, progress)
        along = np.where(flowing[at], elapsed, progress)
        bends = np.sin(np.pi * along[:, None] * np.arange(1, HARMONICS + 1))
        weights = np.c_[1 - progress, progress, bends]
        origin = np.vstack([self.first_pose, to[:-1]])
        shapes = np.concatenate([origin[:, None], to[:, None], curve], axis=1)
        poses = (weights[:, None] @ shapes[..., parts][at])[:, 0]
        phase = phase[at, 0] + elapsed * (phase[at, 1] - phase[at, 0])
        for one in self.oscillations:
            during = slice(*np.searchsorted(time_s, one.times_s[[0, -1]]))
            poses[during] += one.poses_at(time_s[during], parts)
        return BodyState(poses, phase, cycle_s[at], sway[at])

    def impacts(self) -> list[tuple[float, float]]:
        """The time and strength of each jolt."""
        ends_s = np.cumsum([stroke.seconds for stroke in self.strokes])
        own = [(t, s.impact) for t, s in zip(ends_s, self.strokes, strict=True) if s.impact]
        return own + self.jolts
