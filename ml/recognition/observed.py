"""A stretch of signal that is to be recognised, and the signature of any repetitions in it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ml.core.marks import Span
from ml.core.recording import Array
from ml.core.signatures import ACC_POINTS, Signature, Trace
from ml.recognition.shapes import (
    LEVEL,
    TURN,
    between,
    energy,
    faced,
    overlap,
    shapes_of,
    step_lengths,
    trust,
)
from ml.recognition.tracks import Track, tracks_of, turn_between
from ml.signals.motion import RATE_HZ, Motion

MOST_REPETITIONS = 24  # more add time, and nothing to the typical one
TYPICAL_SHARE = 0.6  # of the repetitions. The rest may be slips, or the other side's.
FARTHEST_M = 0.3  # the size of a level travel of about a metre, as in a long lunge
NOISE_M_S2 = 0.55  # smaller differences in acceleration mean little
IDLE_SHARE = 0.12  # a step this much shorter than the long ones is trembling in a hold or a pause
# The most that a body's push lasts at, and what each radian a second of its swing adds to that.
MOST_PUSH_M_S2, MOST_PUSH_M_S = 0.6, 0.4
LEAST_REST_S = 0.5  # before and after a set together, to show where the person rests


class Observed:
    """The motion of one set. It works out the sensors' tracks once, for every comparison."""

    def __init__(self, motion: Motion) -> None:
        self.motion = motion
        self._signatures: dict[tuple[Span, ...], Signature] = {}

    @cached_property
    def tracks(self) -> dict[str, Track]:
        return tracks_of(self.motion)

    @cached_property
    def _lengths(self) -> dict[str, Array]:
        return {place: step_lengths(track) for place, track in self.tracks.items()}

    def signature(self, spans: Sequence[Span]) -> Signature | None:
        """Return None if there is no repetition, or no sensor that feels gravity."""
        if not spans or not self.tracks:
            return None
        if (key := tuple(spans)) not in self._signatures:
            self._signatures[key] = self._signature(spans)
        return self._signatures[key]

    def _shapes(self, spans: Sequence[Span]) -> tuple[dict[str, Array], float]:
        """Return each place's shape in each span, and the time that a span usually moves for."""
        first, last = self._samples(spans)
        inside = _inside(first, last)
        shapes, busiest = {}, np.zeros(len(self.motion) - 1)
        for place, lengths in self._lengths.items():
            moving = (lengths - IDLE_SHARE * np.quantile(lengths[inside], 0.9)).clip(0)
            shapes[place] = _plausible_shapes(self.tracks[place], moving, first, last)
            busiest = max(busiest, moving, key=lambda steps: steps[inside].sum())
        moved = np.r_[0, (busiest > 0).cumsum()]
        return shapes, max(float(np.median(moved[last] - moved[first])), 1) / RATE_HZ

    def accelerations(self, spans: Sequence[Span]) -> dict[str, Array]:
        """Return each place's acceleration in each span, on its sensor's own axes."""
        return {place: self._accelerations(place, *self._samples(spans)) for place in self.tracks}

    def _samples(self, spans: Sequence[Span]) -> tuple[Array, Array]:
        """Return each span's first and last sample."""
        edges = np.rint(np.array([(span.start_s, span.end_s) for span in spans]) * RATE_HZ)
        first = edges[:, 0].clip(0, len(self.motion) - 2).astype(int)
        return first, edges[:, 1].clip(first + 1, len(self.motion) - 1).astype(int)

    def _signature(self, every: Sequence[Span]) -> Signature:
        spans = every[:: -(-len(every) // MOST_REPETITIONS)]
        shapes, moving_s = self._shapes(spans)
        typical = _typical_among([own * trust(moving_s) for own in shapes.values()])
        first, last = self._samples(spans)
        felt = self.accelerations(spans)
        traces = tuple(
            Trace(
                place,
                self.tracks[place].has_gyroscope,
                _whole(1000 * _mean_shape(own[typical])),
                _whole(100 * np.median(felt[place][typical], axis=0)),
                self._is_sound(place, first, last),
            )
            for place, own in shapes.items()
        )
        vibration = [self.motion.vibration[a:b].mean() for a, b in zip(first, last, strict=True)]
        spread = _spread(np.concatenate(list(felt.values()), axis=2))
        main = max(shapes, key=lambda place: energy(shapes[place]).sum())
        return Signature(
            traces,
            round(moving_s, 3),
            round(float(np.median(vibration)), 3),
            round(spread, 3),
            is_from_rest=_is_from_rest(self.tracks[main], *self._samples(every)),
        )

    def _is_sound(self, place: str, first: Array, last: Array) -> bool:
        """If the gyroscope and the accelerometer disagree, gravity passes for a lasting push."""
        if (push := self.tracks[place].lasting_push_m_s2) is None:
            return True
        inside = _inside(first, last)
        gyr = self.motion.gyr[inside, self.motion.places.index(place)]
        spin_rad_s = np.radians(np.sqrt((gyr**2).sum(1).mean()))
        return bool(np.median(push[inside]) < MOST_PUSH_M_S2 + MOST_PUSH_M_S * spin_rad_s)

    def _accelerations(self, place: str, first: Array, last: Array) -> Array:
        """Return (repetition, point, axis), at points spaced half by time and half by change."""
        acc = self.motion.acc[:, self.motion.places.index(place)].astype(float)
        change = np.r_[0, np.linalg.norm(np.diff(acc, axis=0), axis=1).cumsum()]
        usual = (change[last] - change[first]).sum() / (last - first).sum()
        way = change + (usual + 1e-6) * np.arange(len(acc))
        along = np.linspace(way[first], way[last], ACC_POINTS, endpoint=False, axis=1)
        return between(acc, np.interp(along, way, np.arange(len(acc))))


def _inside(first: Array, last: Array) -> Array:
    return np.concatenate([np.arange(a, b) for a, b in zip(first, last, strict=True)])


def _is_from_rest(track: Track, first: Array, last: Array) -> bool:
    """Whether the sensor stays near a repetition's first pose just before the set and just after.

    If the cycles were cut at their far end, half a repetition is left over on either side.
    """

    def farthest(at: int, start: int, stop: int) -> float:
        turns = turn_between(track.rotation[at], track.rotation[max(start, 0) : stop + 1])
        return float(np.linalg.norm(turns, axis=1).max())

    start, end, length = first[0], last[-1], int(np.median(last - first))
    within = min(farthest(start, start, last[0]), farthest(end, first[-1], end))
    beyond = max(farthest(start, start - length, start), farthest(end, end, end + length))
    is_seen = start + len(track.rotation) - end >= LEAST_REST_S * RATE_HZ
    return bool(is_seen and beyond < within / 2)


def _spread(accelerations: Array) -> float:
    usual = np.median(accelerations, axis=0)
    apart = np.median(((accelerations - usual) ** 2).sum(2).mean(1))
    return float(np.sqrt(apart / (2 * usual.var(0).sum() + NOISE_M_S2**2)))


def _plausible_shapes(track: Track, lengths: Array, first: Array, last: Array) -> Array:
    """Leave out a travel that no body could make. It comes from a badly calibrated sensor."""
    shapes = shapes_of(track, lengths, first, last)
    turn_m, level_m = (np.median(np.sqrt(energy(shapes[..., own]))) for own in (TURN, LEVEL))
    if level_m > FARTHEST_M + turn_m:
        still = track._replace(position_m=np.zeros_like(track.position_m))
        return shapes_of(still, step_lengths(still), first, last)
    return shapes


def _typical_among(shapes: Sequence[Array]) -> Array:
    """Return the indices of the repetitions that are most alike, the most central one first."""
    apart = np.zeros((len(shapes[0]),) * 2)
    for own in shapes:
        level, upright = overlap(own, own)
        apart += energy(own)[:, None] + energy(own) - 2 * (np.abs(level) + upright)
    sizes = sum(energy(own) for own in shapes) + 1e-9
    apart /= np.add.outer(sizes, sizes)
    kept = int(np.ceil(TYPICAL_SHARE * len(apart)))
    centre = np.sort(apart)[:, :kept].sum(1).argmin()
    return np.asarray(apart[centre].argsort(kind="stable")[:kept])


def _mean_shape(shapes: Array) -> Array:
    """Average shapes once they face as the first does, since a person may turn during a set."""
    level, _ = overlap(shapes[:1], shapes)
    return np.asarray(faced(shapes, np.angle(level[0])).mean(0))


def _whole(values: Array) -> tuple[int, ...]:
    return tuple(np.rint(values).astype(int).ravel().tolist())
