"""Find what is wrong with an exercise's movement, in words that its author can act on."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.movements.anatomy import angle
from ml.movements.body import SLIDING, other_side, track
from ml.movements.contacts import gaps_m
from ml.movements.description import Description
from ml.movements.paths import Path, path_of

MOST_GAP_M = 0.012
MOST_BENT_DEG = 8  # from an angle that the file names
MOST_JERK_DEG = 14  # the change in a joint's speed from one frame to the next
# The least that a sensor must feel. A hold is found by its tilt alone.
LEAST_TURN_DEG, LEAST_TRAVEL_M, LEAST_TILT_DEG = 15, 0.05, 15


class Felt(NamedTuple):
    """How far a repetition takes a sensor from where it began."""

    turn_deg: float
    tilt_deg: float  # at the turning point
    travel_m: float


def felt_at(place: str, path: Path) -> Felt:
    rotation, position_m = track(np.vstack([*path.strokes, path.far]), place)
    cosines = ((rotation * rotation[0]).sum((1, 2)).min() - 1) / 2, rotation[-1, 2] @ rotation[0, 2]
    turn_deg, tilt_deg = np.degrees(np.arccos(np.clip(cosines, -1, 1))).tolist()
    return Felt(turn_deg, tilt_deg, float(np.linalg.norm(position_m - position_m[0], axis=1).max()))


def is_felt_at(place: str, exercise: Description) -> bool:
    """Whether a sensor there can count or time the exercise, done with the left side."""
    felt = felt_at(place, path_of(exercise.movement))
    if exercise.kind == "hold":
        return felt.tilt_deg >= LEAST_TILT_DEG
    return felt.turn_deg >= LEAST_TURN_DEG or felt.travel_m >= LEAST_TRAVEL_M


def faults_of(exercise: Description) -> list[str]:
    path = path_of(exercise.movement)
    return list(dict.fromkeys([*_unfit(path), *_jerks(path), *_unfelt(exercise)]))


def _as_written(name: str) -> str:
    return name.replace("left_", "").replace("right_", "other_")


def _unfit(path: Path) -> Iterator[str]:
    """Joints never pass their limits, so a pose that needs them to shows as a gap."""
    for number, key in enumerate(path.key_poses):
        where = f"In pose {number}" if key is not path.key_poses[0] else "At the start"
        yield from _gaps(where, gaps_m(key.pose[None], key.contacts, path.room))
        for (joint, motion), asked in key.named.items():
            if abs((got := float(angle(key.pose, joint, motion))) - asked) > MOST_BENT_DEG:
                yield (
                    f"{where}, the supports make `{_as_written(joint)}` {motion} {got:.0f}, not "
                    f"{asked:.0f}. Change the angle, or name what `lifts` or `slides`."
                )
    for poses, contacts in path.stretches:
        yield from _gaps("Between two poses", gaps_m(poses, contacts, path.room))


def _gaps(where: str, gaps: dict[tuple[str, str], float]) -> Iterator[str]:
    (ball, against), gap_m = max(gaps.items(), key=lambda gap: gap[1])
    if gap_m > MOST_GAP_M:
        names = f"`{_as_written(ball)}` is {100 * gap_m:.0f} cm off `{_as_written(against)}`"
        yield f"{where}, {names}, and no joint can give enough to mend that."


def _jerks(path: Path) -> Iterator[str]:
    bends: Array = np.diff(path.strokes[..., ~SLIDING], 2, axis=1)
    if np.degrees(np.abs(bends).max()) > MOST_JERK_DEG:
        yield "A joint snaps from one angle to another between two poses. Add a pose between them."


def _unfelt(exercise: Description) -> Iterator[str]:
    working = exercise.side_for("left")

    def feels(place: str) -> bool:
        return is_felt_at(place if working == "left" else other_side(place), exercise)

    phone, sensors = exercise.phone_place(working), exercise.sensor_places(working)
    if phone and not feels(phone):
        yield f"A phone at `{exercise.phone}` hardly moves. Name another, or `cannot_feel_it`."
    if sensors and not any(map(feels, sensors)):
        yield "None of the `sensors` moves enough to count the exercise."
