"""Keep getting into and out of position from being counted as repetitions.

Lying down before sit-ups is the second half of one, and getting up afterwards is the first. Such
movements pass through the exercise's postures, but stray from the path that its repetitions share.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ml.core.marks import Span
from ml.core.recording import Array
from ml.signals.motion import RATE_HZ
from ml.signals.shapes import at_times

POINTS, SLACK = 24, 2  # in a repetition, and how many of them its timing may be off by
LEAST_BOUT, NEIGHBOURS = 4, 4
BREAK = 1.5  # repetitions; a longer pause ends a bout
# An end that goes the same way, but this many times farther or less far, is a repetition.
SAME_WAY, OTHER_RANGE = 0.8, 1.35
# Distances are from the neighbours' nearest path, as a share of the movement's own size.
HURRIED, HURRIED_OFF = 0.76, 0.3  # a share of the usual length, and the distance that goes with it
HURRIED_S = 1.2  # nobody gets into position in less
TIRED = 1.18  # a last repetition that is this much slower is an effort, whatever its path
UNFINISHED_OFF, UNFINISHED_S = 0.45, 1.8
# A lift that turns no sensor by this much shows its height. It has stayed up if it ends at this
# share of its highest, and is slight if it accelerates less than this share of the next ones.
STRAIGHT_DEG, STAYED_UP, SLIGHT = 5, 0.8, 0.5
STRAY_OFF, STRAY_TIMES = 0.2, 2.3  # and at least so many times the neighbours' own distance
STRAY_S, STRAY_TOGETHER = 0.75, 0.4  # at each end, and as a share of a cycle at both


class End(NamedTuple):
    """A bout's first or last repetition beside its neighbours, with time running outward."""

    off: Array  # its distance at each point
    usual_off: float
    seconds: float
    usual_s: float
    beyond_s: float  # how long the recording goes on

    @property
    def is_hurried(self) -> bool:
        """Short and unlike the others, although the recording did not cut it."""
        is_short = HURRIED_S < self.seconds < HURRIED * self.usual_s and self.beyond_s > 1 / RATE_HZ
        return is_short and bool(self.off.mean() > max(HURRIED_OFF, 1.5 * self.usual_off))

    @property
    def is_unfinished(self) -> bool:
        """It set out like the others, but had gone elsewhere when the recording stopped."""
        is_off = self.off[POINTS // 3 :].mean() > max(UNFINISHED_OFF, 2 * self.usual_off)
        return bool(is_off and UNFINISHED_S < self.seconds < self.usual_s and self.beyond_s < 1)

    @property
    def stray_share(self) -> float:
        """The outer part of it that is off the path."""
        limit = max(STRAY_OFF, STRAY_TIMES * self.usual_off)
        if self.off[-POINTS // 6 :].mean() <= limit:
            return 0.0
        on_path = np.r_[0, np.where(self.off > limit, -2, 1).cumsum()].argmax()
        return 1 - float(on_path) / POINTS


def without_setting_up(spans: Sequence[Span], signal: Array, acc: Array) -> list[Span]:
    """`signal` joins all the sensors. `acc` is by time, place and axis."""
    bouts = (bout[_takes_up_a_weight(bout, acc) :] for bout in _bouts(spans))
    return [span for bout in bouts for span in _trimmed(bout, signal)]


def _takes_up_a_weight(bout: list[Span], acc: Array) -> bool:
    """Whether its first cycle is a slight, straight lift that does not come down again."""
    if len(bout) < LEAST_BOUT:
        return False
    first, *others = (
        acc[round(span.start_s * RATE_HZ) : round(span.end_s * RATE_HZ) + 1]
        for span in bout[: NEIGHBOURS + 1]
    )
    place = others[0].std(0).sum(1).argmax()
    own, gravity = first[:, place], first[:, place].mean(0)
    sideways = np.linalg.norm(np.cross(own, gravity), axis=1)
    is_straight = (sideways < np.tan(np.radians(STRAIGHT_DEG)) * (own @ gravity)).all()
    is_slight = own.std(0).sum() < SLIGHT * min(one[:, place].std(0).sum() for one in others)
    height = ((own - gravity) @ gravity).cumsum().cumsum()
    return bool(is_straight and is_slight and height[-1] > STAYED_UP * np.ptp(height))


def _bouts(spans: Sequence[Span]) -> Iterator[list[Span]]:
    bout = list(spans[:1])
    for before, span in pairwise(spans):
        if span.start_s - before.end_s > BREAK * (before.end_s - before.start_s):
            yield bout
            bout = []
        bout.append(span)
    yield bout


def _trimmed(bout: list[Span], signal: Array) -> list[Span]:
    if len(bout) < LEAST_BOUT:
        return bout
    marks = np.array(bout)
    first = _end(marks[NEIGHBOURS::-1, ::-1], signal, bout[0].start_s)
    last = _end(marks[-NEIGHBOURS - 1 :], signal, (len(signal) - 1) / RATE_HZ - bout[-1].end_s)
    drops_first, drops_last = first.is_hurried, last.is_hurried or last.is_unfinished
    if drops_first or drops_last:
        return bout[drops_first : len(bout) - drops_last]
    # Part of a movement at each end has made one cycle too many.
    strays_s = min(end.stray_share * end.seconds for end in (first, last))
    is_cycle = first.stray_share + last.stray_share >= STRAY_TOGETHER
    if strays_s >= STRAY_S and is_cycle and last.seconds < TIRED * last.usual_s:
        return bout[1:] if first.stray_share > last.stray_share else bout[:-1]
    return bout


def _end(marks: Array, signal: Array, beyond_s: float) -> End:
    """`marks` has a row for each neighbour and then for the end itself."""
    times_s = np.hstack(
        [np.linspace(a, b, POINTS // 2, endpoint=False, axis=1) for a, b in pairwise(marks.T)]
    )
    paths = at_times(signal, times_s)
    others = paths[:-1]
    size = np.sqrt(((others - others.mean(1, keepdims=True)) ** 2).sum(2).mean()) + 1e-9
    shifted = np.stack([np.roll(others, by, axis=1) for by in range(-SLACK, SLACK + 1)])
    apart = np.linalg.norm(paths[:, None, None] - shifted, axis=-1).min(1) / size
    apart[np.diag_indices(len(others))] = np.inf  # a neighbour is not its own
    off, seconds = apart.min(1), np.abs(marks[:, 2] - marks[:, 0])
    usual_off, usual_s = float(np.median(off[:-1].mean(1))), float(np.median(seconds[:-1]))
    own, usual = (path - path.mean(0) for path in (paths[-1], others.mean(0)))
    sizes = np.linalg.norm(own), np.linalg.norm(usual)
    is_alike = (own * usual).sum() > SAME_WAY * sizes[0] * sizes[1]
    if is_alike and not 1 / OTHER_RANGE < sizes[0] / (sizes[1] + 1e-9) < OTHER_RANGE:
        off[-1] = 0
    return End(off[-1], usual_off, float(seconds[-1]), usual_s, beyond_s)
