"""A simulated person who gets up from a chair, walks, turns and sits down, briskly or with trouble.

Unlike the exercises, these movements go somewhere, so they are not cycles of poses. A few
quantities, such as the heading and the angle between the legs, are moved smoothly, and each pose is
worked out from them.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.random import Generator
from scipy.spatial.transform import Rotation

from ml.core.recording import Array
from ml.movements.anatomy import slot
from ml.movements.body import POSE_SIZE, SIDES, SKELETON, span
from ml.simulation.timeline import WHOLE_POSE, BodyState, Timeline

THIGH_M, SHANK_M = -SKELETON["left_knee"].offset_m[2], -SKELETON["left_ankle"].offset_m[2]
LEG_M = THIGH_M + SHANK_M
SEATED_DEG = 84  # of the thigh from upright
CROSSED = {"flexion": 28, "external_rotation": -70}  # the shoulders, with arms on the chest


@dataclass(frozen=True, kw_only=True)
class Mobility:
    """How a person moves. The defaults are a healthy adult's."""

    rise_s: float = 1.3  # from the start of leaning to upright; sitting down takes a fifth longer
    lean_deg: float = 35
    rest_s: float = 0.1  # on the chair between two stands
    step_m: float = 0.62
    step_s: float = 0.56
    turn_steps: int = 3  # in half a turn
    limp: float = 0.0  # the share by which one leg's steps are longer and slower than the mean
    pause_s: float = 0.0  # after standing up, and halfway along each walk
    failed_rises: int = 0  # before the first that succeeds
    aid: Literal["stick", "walker"] | None = None


BRISK = Mobility()
WITH_A_STICK = Mobility(
    rise_s=2.2, lean_deg=42, rest_s=0.8, step_m=0.38, step_s=0.78, turn_steps=5, limp=0.15,
    aid="stick",
)  # fmt: skip
SHUFFLING = Mobility(
    rise_s=2.6, lean_deg=45, rest_s=1.2, step_m=0.18, step_s=0.52, turn_steps=11, pause_s=2
)
WITH_A_WALKER = Mobility(
    rise_s=3.2, lean_deg=48, rest_s=2, step_m=0.26, step_s=1.0, turn_steps=8, limp=0.2, pause_s=3,
    failed_rises=1, aid="walker",
)  # fmt: skip
PEOPLE = {"brisk": BRISK, "stick": WITH_A_STICK, "shuffling": SHUFFLING, "walker": WITH_A_WALKER}


class Mover(Timeline):
    """Collects what a person does, in turn. Each action returns its start and end."""

    def __init__(
        self, rng: Generator, person: Mobility, *, seated: bool, arms_crossed: bool = False
    ) -> None:
        super().__init__(rng, np.zeros(POSE_SIZE))
        self.person, self.arms_crossed = person, arms_crossed
        self.steps_s: list[float] = []  # when each foot landed
        self._first = {"bent": float(seated)}
        self._levels = defaultdict(float, self._first)
        self._changes: list[tuple[str, float, float, float]] = []

    def wait(self, seconds: float) -> None:
        self.now_s += seconds

    def stand_up(self, share: float = 1.0) -> tuple[float, float]:
        """Lean forward and rise, by that share of the whole way."""
        return self._transfer(1 - share, self._varied(self.person.rise_s), 0.25, 0.75)

    def sit_down(self) -> tuple[float, float]:
        start_s, end_s = self._transfer(1, 1.2 * self._varied(self.person.rise_s), 0.05, 0.7)
        self.jolts.append((start_s + 0.72 * (end_s - start_s), self.rng.uniform(1, 5)))
        return start_s, end_s

    def fail_to_rise(self, share: float = 0.3) -> None:
        """Lean, lift off by that share of the whole way, and fall back."""
        seconds, start_s = self._varied(self.person.rise_s), self.now_s
        self._bump("lean", start_s, seconds, self.person.lean_deg)
        self._bump("bent", start_s + 0.25 * seconds, 0.55 * seconds, -share)
        self.wait(seconds + 0.5)

    def walk(self, metres: float, *, stops: bool = False) -> tuple[float, float]:
        start_s, count = self.now_s, max(round(metres / self.person.step_m), 1)
        for number in range(count):
            pauses = number == count // 2 and self.person.pause_s > 0
            self._step(metres / count, closes=pauses or (stops and number == count - 1))
            self.wait(self.person.pause_s * pauses)
        return start_s, self.now_s

    def turn(self, degrees: float = 180, *, stops: bool = False) -> tuple[float, float]:
        start_s, count = self.now_s, self.person.turn_steps
        for number in range(count):
            began_s = self.now_s
            self._step(self.person.step_m / 2, closes=stops and number == count - 1)
            self._change("heading", began_s, self.now_s - began_s, degrees / count)
        return start_s, self.now_s

    def sample(self, time_s: Array, parts: Array | slice = WHOLE_POSE) -> BodyState:
        poses = self._poses(self._curves(time_s), np.gradient(time_s))
        zeros = np.zeros(len(time_s))
        return BodyState(poses[:, parts], zeros, zeros, zeros + 1)

    def _transfer(
        self, bent: float, seconds: float, legs_from: float, legs_for: float
    ) -> tuple[float, float]:
        start_s = self.now_s
        self._bump("lean", start_s, seconds, self._varied(self.person.lean_deg))
        self._move("bent", start_s + legs_from * seconds, legs_for * seconds, bent)
        self._move("speed", start_s, seconds / 4, 0)
        self.wait(seconds)
        return start_s, self.now_s

    def _step(self, metres: float, closes: bool) -> None:
        side = SIDES[len(self.steps_s) % 2]
        sign = 1 if side == "left" else -1
        limp = 1 + sign * self.person.limp
        seconds, start_s = self._varied(self.person.step_s) * limp, self.now_s
        apart_deg = np.degrees(np.arcsin(self._varied(metres) * limp / 2 / LEG_M))
        self._move("stride", start_s, seconds, 0 if closes else sign * apart_deg)
        self._move("speed", start_s, seconds, 0 if closes else metres / self.person.step_s)
        self._bump(f"{side}_knee", start_s, seconds, 15 + 1.8 * apart_deg)
        self._bump("sway", start_s, seconds, -sign * 0.02)
        # The body sinks as the legs part, by 4 cm in a brisk step and 1 cm in a shuffle.
        self._move("bob", start_s, seconds / 2, 0)
        if not closes:
            self._move("bob", start_s + seconds / 2, seconds / 2, -0.004 - 0.055 * metres * limp)
        self.wait(seconds)
        self.steps_s.append(self.now_s)
        self.jolts.append((self.now_s, 5 * metres * self.rng.uniform(0.6, 1.4)))

    def _varied(self, usual: float) -> float:
        return float(usual * np.exp(self.rng.normal(0, 0.04)))

    def _move(self, name: str, start_s: float, seconds: float, level: float) -> None:
        self._change(name, start_s, seconds, level - self._levels[name])

    def _bump(self, name: str, start_s: float, seconds: float, height: float) -> None:
        self._change(name, start_s, seconds / 2, height)
        self._change(name, start_s + seconds / 2, seconds / 2, -height)

    def _change(self, name: str, start_s: float, seconds: float, by: float) -> None:
        self._changes.append((name, start_s, seconds, by))
        self._levels[name] += by

    def _curves(self, time_s: Array) -> dict[str, Array]:
        curves: dict[str, Array] = defaultdict(lambda: np.zeros(len(time_s)))
        curves["bent"] += self._first["bent"]
        for name, start_s, seconds, by in self._changes:
            first, last = np.searchsorted(time_s, [start_s, start_s + seconds])
            along = (time_s[first:last] - start_s) / seconds
            curves[name][first:last] += by * (1 - np.cos(np.pi * along)) / 2
            curves[name][last:] += by
        return curves

    def _poses(self, curves: dict[str, Array], steps_s: Array) -> Array:
        poses = np.zeros((len(steps_s), POSE_SIZE))

        def put(joint: str, motion: str, degrees: Array | float) -> None:
            at, scale = slot(joint, motion)
            poses[:, at] = degrees * scale

        bent, stride, aid = curves["bent"], curves["stride"], self.person.aid
        thigh_deg, shank_deg = SEATED_DEG * bent, 10 * bent + 10 * np.sin(np.pi * bent)
        tilt_deg = 0.7 * curves["lean"] + (10 * (1 - bent) if aid == "walker" else 0) - 5 * bent
        put("lower_back", "flexion", 0.3 * curves["lean"])
        for side, sign in zip(SIDES, (1, -1), strict=True):
            swing_deg = curves[f"{side}_knee"]
            put(f"{side}_hip", "flexion", thigh_deg + tilt_deg + sign * stride + 0.2 * swing_deg)
            put(f"{side}_knee", "flexion", thigh_deg + shank_deg + swing_deg)
            put(f"{side}_ankle", "dorsiflexion", shank_deg)
            if self.arms_crossed:
                for motion, degrees in CROSSED.items():
                    put(f"{side}_shoulder", motion, degrees)
                put(f"{side}_elbow", "flexion", 118)
            else:  # the hands go from the lap to the sides, or to the walker
                arm_swing = 0.1 if aid == "walker" else 0.7
                put(f"{side}_shoulder", "flexion", curves["lean"] - sign * arm_swing * stride)
                put(f"{side}_elbow", "flexion", 60 if aid == "walker" else 12 + 58 * bent)

        heading = np.radians(curves["heading"])
        thigh, shank = np.radians(thigh_deg), np.radians(shank_deg)
        over_feet_m = SHANK_M * np.sin(shank) - THIGH_M * np.sin(thigh)
        facing = np.exp(1j * heading)  # positions on the floor are complex numbers
        floor_m = (curves["speed"] * facing * steps_s).cumsum()
        floor_m += (over_feet_m + 1j * curves["sway"]) * facing
        height_m = SHANK_M * np.cos(shank) + THIGH_M * np.cos(thigh) + curves["bob"]
        poses[:, span("shift")] = np.c_[floor_m.real, floor_m.imag, height_m - LEG_M]
        # The pelvis faces a way and then tilts, whereas a pose turns about y, x and then z.
        turned = np.c_[heading + np.radians(0.2 * stride), np.radians(tilt_deg), -curves["sway"]]
        angles = Rotation.from_euler("ZYX", turned).as_euler("YXZ")
        poses[:, span("pelvis")] = np.unwrap(angles[:, [1, 0, 2]], axis=0)
        return poses
