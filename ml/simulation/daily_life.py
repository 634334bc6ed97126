"""What a simulated person does when they are not exercising."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ml.core.recording import Array
from ml.movements.body import LIMBS, PLACES, POSE_SIZE, mirrored, pose, span
from ml.simulation.movements import (
    SEATED,
    STANDING,
    log_uniform,
    out_and_back,
    random_direction,
    random_movement,
    standing_up,
    within_reach,
)
from ml.simulation.oscillations import Oscillation, Pace, oscillation, stride
from ml.simulation.timeline import FREEDOM, Bout, Marks, Stroke, Timeline

PACES: tuple[Pace, ...] = ("walking", "shuffling", "stairs", "jogging")
YAW = span("pelvis").stop - 1
ON_A_CHAIR = SEATED + pose(shift=(-0.3, 0, -0.4))
LYING = pose(pelvis=(0, -90, 0), shift=(-0.4, 0, -0.5))


@dataclass(frozen=True)
class DailyLife:
    """Adds everyday activities to a timeline."""

    timeline: Timeline
    place: str = "left_wrist"  # of the sensor that matters most

    def pass_time(self, seconds: float) -> None:
        """Do a few things in turn, as between sets or on a day with no exercise."""
        timeline, rng = self.timeline, self.timeline.rng
        doings: list[tuple[Callable[[float], None], float]] = [
            (self.keep_still, 2),
            (self.sit_about, 2),
            (timeline.fidget, 1),
            (lambda s: timeline.stray(min(s, 30), log_uniform(rng, 0.1, 1.5)), 1.5),
            (self.handle, 0.7),
            (self.walk, 2),
            (self.change_posture, 2.5),
        ]
        # People keep to a few kinds of activity at a time.
        chances = (
            np.array([chance for _, chance in doings]) * rng.exponential(size=len(doings)) ** 2
        )
        until_s, usual_s = timeline.now_s + seconds, log_uniform(rng, 6, 60)
        while (left_s := until_s - timeline.now_s) > 0.3:
            do, _ = doings[rng.choice(len(doings), p=chances / chances.sum())]
            do(min(left_s, usual_s * log_uniform(rng, 0.4, 2.5)))

    def keep_still(self, seconds: float) -> None:
        """Rest, from as still as a table to as restless as during the exercise."""
        self.timeline.rest(seconds, sway=log_uniform(self.timeline.rng, 0.02, 1.2))

    def sit_about(self, seconds: float) -> None:
        """Keep still, with a twitch, a shift or a gesture now and then."""
        timeline, rng = self.timeline, self.timeline.rng
        until_s, gap_s = timeline.now_s + seconds, log_uniform(rng, 3, 25)
        sway, size = log_uniform(rng, 0.03, 1), log_uniform(rng, 0.01, 0.4)
        while (left_s := until_s - timeline.now_s) > 0:
            timeline.rest(min(rng.exponential(gap_s) + 0.3, left_s + 0.1), sway)
            what = rng.random()
            if timeline.now_s >= until_s:
                break
            if what < 0.2:
                timeline.gesture()
            elif what < 0.3 and gap_s > 8:  # a sip or a scratch, which alone is no set
                once = out_and_back(random_direction(rng, self.place) * log_uniform(rng, 0.1, 1))
                bout = Bout(1, rng.uniform(1, 3), rng.exponential(1.5), jitter=0.3)
                timeline.repeat(once, bout, counts=False)
                timeline.rest(rng.uniform(3, 10), sway)
            else:
                timeline.stray(log_uniform(rng, 0.2, 4), size * log_uniform(rng, 0.3, 3))

    def handle(self, seconds: float) -> None:
        """Turn the sensor over and about, as when a phone is read, strapped on or put away."""
        timeline, rng = self.timeline, self.timeline.rng
        until_s, centre = timeline.now_s + min(seconds, 15), timeline.pose
        while timeline.now_s < until_s:
            target = centre + rng.normal(size=POSE_SIZE) * FREEDOM * 0.4
            target[span(PLACES[self.place].joint)] += rng.normal(size=3) * rng.uniform(0.2, 1.2)
            timeline.move_to(target, log_uniform(rng, 0.4, 1.6))
            if rng.random() < 0.5:
                timeline.fidget(log_uniform(rng, 0.3, 3))

    def change_posture(self, seconds: float) -> None:
        """Sit down, stand up, lie down or roll over, and then stay so."""
        timeline, rng = self.timeline, self.timeline.rng
        began_s, is_up = timeline.now_s, timeline.pose[2] > -0.2
        is_lying = abs(timeline.pose[4]) > 1
        loosely = rng.normal(size=POSE_SIZE) * FREEDOM * log_uniform(rng, 0.1, 0.6)
        if is_lying or rng.random() < 0.35:
            target = (STANDING, ON_A_CHAIR, LYING)[rng.integers(3) if is_lying else 2] + loosely
            target[YAW] += rng.normal() * is_lying
            steps = int(rng.integers(1, 4))
            for left in range(steps, 0, -1):
                astray = rng.normal(size=POSE_SIZE) * FREEDOM * 0.6 * (left > 1)
                on_the_way = timeline.pose + (target - timeline.pose) / left + astray
                timeline.move_to(on_the_way, rng.uniform(2, 6) / steps)
        else:
            _, stand = standing_up(rng)
            target, bend = (ON_A_CHAIR if is_up else STANDING) + loosely, stand.curves[int(is_up)]
            timeline.add(
                Stroke(rng.uniform(1, 2.8), target, bend, impact=is_up * rng.uniform(0, 8))
            )
        if rng.random() < 0.6:
            timeline.stray(rng.uniform(0.3, 2.5), log_uniform(rng, 0.03, 0.3))
        if is_up or rng.random() < 0.6:
            self.sit_about(max(began_s + seconds - timeline.now_s, rng.uniform(3, 8)))
        else:
            self.walk(seconds)

    def walk(self, seconds: float, pace: Pace | None = None, counts: bool = False) -> None:
        """Walk, jog or take stairs, with turns and gestures. Strides may count as repetitions."""
        timeline, rng = self.timeline, self.timeline.rng
        pace = pace or PACES[rng.choice(4, p=[0.5, 0.13, 0.22, 0.15])]
        swings_arms = rng.random() < 0.7
        elbow_deg = rng.uniform(5, 35) if swings_arms else rng.uniform(10, 120)
        arm = pose(left_elbow=(0, -(rng.uniform(60, 125) if pace == "jogging" else elbow_deg), 0))
        upright = arm + mirrored(arm) + rng.normal(size=POSE_SIZE) * FREEDOM * 0.15
        upright[YAW] = timeline.pose[YAW]
        timeline.move_to(upright, rng.uniform(0.7, 1.8))
        waves, stride_s = stride(rng, pace, swings_arms, self.place)
        jitter, jolt = log_uniform(rng, 0.015, 0.08 if counts else 0.12), log_uniform(rng, 1, 20)
        jolt *= 2.5 if self.place.endswith(("thigh", "ankle", "foot")) else 1
        until_s = timeline.now_s + seconds
        lap_s = rng.uniform(6, 25) if rng.random() < 0.4 else seconds
        while (left_s := until_s - timeline.now_s) > 0:
            sized = waves * rng.uniform(0.8, 1.2)
            steps = oscillation(rng, sized, timeline.now_s, min(lap_s, left_s), stride_s, jitter)
            self._take_steps(steps, upright, jolt, counts)
            if until_s - timeline.now_s < 3:
                break
            self.keep_still(log_uniform(rng, 0.7, 6))

    def _take_steps(self, steps: Oscillation, upright: Array, jolt: float, counts: bool) -> None:
        timeline, rng = self.timeline, self.timeline.rng
        timeline.oscillations.append(steps)
        timeline.jolts += [(at_s, jolt * rng.uniform(0.6, 1.4)) for at_s in steps.times_s[1:-1]]
        if counts:
            halves = steps.times_s.tolist()
            timeline.marks += map(Marks, halves[::2], halves[1::2], halves[2::2])
        straight_s = log_uniform(rng, 1.5, 40)
        while (left_s := steps.times_s[-1] - timeline.now_s) > 0.01:
            timeline.rest(min(straight_s * rng.uniform(0.5, 1.5), left_s))
            if (left_s := steps.times_s[-1] - timeline.now_s) > 1:
                target = upright + rng.normal(size=POSE_SIZE) * FREEDOM * LIMBS * 0.1
                if rng.random() < 0.6:
                    upright[YAW] = target[YAW] = rng.uniform(-2.2, 2.2)
                elif not counts:
                    target += rng.normal(size=POSE_SIZE) * FREEDOM * LIMBS * rng.uniform(0, 0.8)
                timeline.add(Stroke(min(rng.uniform(1, 3), left_s), target))

    def other_rhythm(self, seconds: float) -> None:
        """Repeat something carelessly, as in shaking out an arm or wiping one's face."""
        timeline, rng = self.timeline, self.timeline.rng
        cycle_s = log_uniform(rng, 0.4, 2.2)
        bout = Bout(max(2, int(seconds / cycle_s)), cycle_s, pause_s=0, jitter=0.2)
        movement, moving_s = within_reach(random_movement(rng, self.place), cycle_s)
        timeline.repeat(movement, replace(bout, moving_s=moving_s), counts=False)
