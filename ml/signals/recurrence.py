"""Find the episodes of a long signal in which one movement keeps coming back.

Each moment is linked to the nearest other one that looks like it. Links are dense within a set,
whatever its tempo and pauses, and none crosses a change of exercise. This is the arc curve of FLUSS
(Gharghabi et al. 2017), with near neighbours only, so that the cost is linear in the length.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ml.core.recording import Array
from ml.signals.motion import runs

RATE_HZ = 8
WINDOW, STRIDE = 4 * RATE_HZ, RATE_HZ // 2  # a moment's length, and the step between moments
REACH = 40 * RATE_HZ  # the longest repetition, with its pause
BLOCK = 64  # moments that are compared at once
POSTURE_WEIGHT = 0.15  # of a difference in the mean, beside one in the movement about it
ALIKE = 0.6  # the least likeness of two linked moments
NEARLY_BEST = 0.85  # a nearer moment is linked if it has this share of the best likeness
DIP = 0.4  # by which the likeness must fall between the two, or they are one movement
LEAST_LINKED = 0.12  # the share of an episode's moments that recur, however long its holds
LEAST_EVIDENCE = 0.9  # the sum over an episode's links of their likeness beyond `ALIKE`
COMPARED = 24 * RATE_HZ  # of the facing ends of two episodes
SAME_MOVEMENT = 0.6


class Episode(NamedTuple):
    first: int
    stop: int


def episodes_in(signal: Array, noise: float, longest_pause_s: float) -> list[Episode]:
    """Return the episodes of (time, channel) at `RATE_HZ`, in order and with no overlap.

    Changes of about the size of `noise` are ignored. One movement that goes on after a pause of up
    to `longest_pause_s` is one episode.
    """
    if len(signal) < 2 * WINDOW:
        return []
    moments = _Moments(signal.astype(np.float32), noise)
    starts, ends, likenesses = _links(moments)
    density = np.zeros(len(moments.shapes) + 1)
    for edges, sign in ((np.minimum(starts, ends), 1), (np.maximum(starts, ends), -1)):
        np.add.at(density, edges, sign * STRIDE / np.abs(ends - starts))
    episodes: list[tuple[Episode, Array]] = []
    for first, stop in runs(density.cumsum() > LEAST_LINKED):
        linked = starts[slice(*np.searchsorted(starts, [first, stop + 1]))]
        for number in reversed(range(len(episodes))):
            before, its_linked = episodes[number]
            if first - before.stop > longest_pause_s * RATE_HZ:
                break
            if moments.are_one_movement(its_linked, linked):
                first, linked = before.first, np.r_[its_linked, linked]
                del episodes[number:]
                break
        episodes.append((Episode(first, stop), linked))
    middle, evidence = WINDOW // 2, np.zeros(len(signal))
    evidence[starts] = likenesses - ALIKE
    return [
        Episode(first + middle, stop + middle)
        for (first, stop), linked in episodes
        if evidence[linked].sum() >= LEAST_EVIDENCE
    ]


class _Moments:
    """Every window of the signal, by its first sample."""

    def __init__(self, signal: Array, noise: float) -> None:
        self.shapes, self.noise = sliding_window_view(signal, WINDOW, axis=0), noise
        self.means, squares = (_window_means(one) for one in (signal, signal.astype(float) ** 2))
        postures = (self.means**2).sum(1)
        self.powers = squares.sum(1) - (1 - POSTURE_WEIGHT) * postures + noise**2
        self.means, self.powers = self.means.astype(np.float32), self.powers.astype(np.float32)

    def likeness(self, some: Array | slice, others: Array | slice) -> Array:
        """Return a correlation that also falls with a difference in size or in posture."""
        mean, its_mean = self.means[some], self.means[others]
        # With one of two windows centred, the other's mean adds nothing to their product.
        one = (self.shapes[some] - mean[..., None]).reshape(len(mean), -1) * np.float32(2 / WINDOW)
        shared = one @ self.shapes[others].reshape(len(its_mean), -1).T
        apart = (-2 * POSTURE_WEIGHT * mean) @ its_mean.T
        apart += self.powers[some][:, None]
        apart += self.powers[others]
        return np.asarray(shared / np.maximum(apart, self.noise**2, out=apart))

    def are_one_movement(self, earlier: Array, later: Array) -> bool:
        """Whether the moments at the facing ends of two episodes recur in the other."""
        if not (len(earlier) and len(later)):
            return False
        earlier, later = (
            earlier[earlier > earlier[-1] - COMPARED],
            later[later < later[0] + COMPARED],
        )
        fewer, more = sorted((earlier, later), key=len)
        best = self.likeness(fewer, slice(more[0], more[-1] + 1)).max(1)
        return bool(np.median(best) > SAME_MOVEMENT)


def _window_means(values: Array) -> Array:
    totals = np.pad(values.cumsum(0, dtype=float), ((1, 0), (0, 0)))
    return np.asarray((totals[WINDOW:] - totals[:-WINDOW]) / WINDOW)


def _links(moments: _Moments) -> tuple[Array, Array, Array]:
    """Return the moments that recur, in order, the one that each is linked to, and how alike."""
    length, starts, ends, likenesses = len(moments.shapes), [], [], []
    for first in range(0, length, BLOCK * STRIDE):
        own = np.arange(first, min(first + BLOCK * STRIDE, length), STRIDE)
        low, high = own[0] - REACH, own[-1] + REACH + 1
        alike = moments.likeness(own, slice(max(low, 0), high))
        alike = np.pad(alike, ((0, 0), (max(-low, 0), max(high - length, 0))))
        rows = np.arange(len(own))
        band = sliding_window_view(alike, 2 * REACH + 1, axis=1)[rows, rows * STRIDE]
        outward = np.stack([band[:, REACH:], band[:, REACH::-1]], axis=1)  # onward, and back
        outward *= outward > np.minimum.accumulate(outward, axis=2) + DIP
        either = outward.max(1)
        best = either.max(1)
        lags = (either >= np.maximum(NEARLY_BEST * best, ALIKE)[:, None]).argmax(1)
        ways = 1 - 2 * outward[rows, :, lags].argmax(1)
        starts.append(own[best >= ALIKE])
        ends.append((own + ways * lags)[best >= ALIKE])
        likenesses.append(either[rows, lags][best >= ALIKE])
    return np.concatenate(starts), np.concatenate(ends), np.concatenate(likenesses)
