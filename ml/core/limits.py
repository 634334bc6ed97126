"""Whether a set kept within a prescribed range not to pass."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ml.core.joints import JOINT_MOTIONS, Joint, Side

# How far past the limit an angle must be to count as passed: about the error of each kind.
MEASURED_SLACK_DEG, ESTIMATED_SLACK_DEG = 3.0, 10.0


class Watch(NamedTuple):
    """What is known about a range not to pass."""

    state: Literal["passed", "kept", "not_watched"]
    furthest_deg: float | None = None  # the joint's angle nearest to the limit, or beyond it
    repetitions: tuple[int, ...] = ()  # those that passed it, from 1; it may be passed at rest


NOT_WATCHED = Watch("not_watched")


def can_watch(motion: str) -> bool:
    """Whether a limit on that motion, such as `knee_extension`, can ever be watched."""
    return motion.replace("extension", "flexion") in JOINT_MOTIONS


def watch_limit(
    motion: str,
    most_deg: float,
    joint: Joint | None,
    ends_deg: Sequence[tuple[float | None, float | None]] = (),
    side: Side | None = None,
) -> Watch:
    """Compare a set with a limit, given as in `ml.movements.ranges.Limit`.

    So a knee that must stay 30° short of straight has a `knee_extension` of at most -30.
    `ends_deg` has each repetition's `least_deg` and `most_deg`, and `side` is the limit's side.

    Only an absolute angle is watched. One phone's estimate can show that the limit was clearly
    passed, but never that it was kept.
    """
    if not joint or joint.least_deg is None or joint.most_deg is None:
        return NOT_WATCHED
    is_other_side = side and joint.side and side != joint.side
    if is_other_side or motion.replace("extension", "flexion") != joint.motion:
        return NOT_WATCHED
    end, sign = (0, -1) if motion.endswith("extension") else (1, 1)
    passed_deg = most_deg + (ESTIMATED_SLACK_DEG if joint.is_estimate else MEASURED_SLACK_DEG)
    furthest_deg = (joint.least_deg, joint.most_deg)[end]
    if sign * furthest_deg <= passed_deg:
        return NOT_WATCHED if joint.is_estimate else Watch("kept", furthest_deg)
    numbers = [
        number
        for number, ends in enumerate(ends_deg, 1)
        if (deg := ends[end]) is not None and sign * deg > passed_deg
    ]
    return Watch("passed", furthest_deg, tuple(numbers))
