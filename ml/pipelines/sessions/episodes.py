"""Choose the stretches of a session that may hold a set, without running any network."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ml.core.marks import Span
from ml.core.recording import Array, Recording, motion_sensors
from ml.core.sets import LEAST_REST_S, Stretch
from ml.emg import envelopes
from ml.signals import recurrence
from ml.signals.motion import RATE_HZ, blur, motion_of, runs
from ml.signals.parts import Part, parts_of
from ml.signals.postures import excursions_in
from ml.signals.shapes import joint_signal

MOTION_NOISE = 0.05  # m/s², which is a tilt of about 1° from end to end
MUSCLE_NOISE = 0.15  # in the logarithm of a level
MUSCLE_SMOOTHING_S = 0.5
MARGIN_S = 4.0  # around an episode, whose first and last repetition may not recur exactly
OWN_EPISODE_S = 12.0  # a shorter neighbour may be a piece of this one, and so does not bound it


class Episodes(NamedTuple):
    """What is worth a closer look. Each list is in order, on the recording's clock."""

    movements: list[Stretch]
    postures: list[tuple[Span, float]]  # with the seconds held
    contractions: list[Stretch]


def episodes_in(recording: Recording, *, with_postures: bool) -> Episodes:
    found = Episodes([], [], [])
    for part in parts_of(recording):
        if motion_sensors(part.recording):
            motion = motion_of(part.recording)
            signal = joint_signal(motion)[:: RATE_HZ // recurrence.RATE_HZ]
            seen = motion.seen[:: RATE_HZ // recurrence.RATE_HZ]
            found.movements.extend(_recurring(part, signal, seen, MOTION_NOISE))
            excursions = excursions_in(motion) if with_postures else ()
            found.postures.extend((span.retimed(part.on_clock), s) for span, s in excursions)
        if muscles := envelopes.envelopes_of(part.recording):
            found.contractions.extend(_recurring(part, *_muscle_signal(muscles), MUSCLE_NOISE))
    return found


def _muscle_signal(muscles: list[envelopes.Envelope]) -> tuple[Array, Array]:
    """Return the logarithms of the levels, so that a weak muscle's rhythm is as plain as any."""
    levels = np.stack([muscle.level for muscle in muscles], axis=1)
    floor = np.quantile(levels, 0.99, axis=0) / 100 + 1e-7  # an envelope may rest at exactly 0
    logs = blur(np.log(levels + floor), MUSCLE_SMOOTHING_S, envelopes.RATE_HZ)
    at = np.arange(0, len(logs) - 0.5, envelopes.RATE_HZ / recurrence.RATE_HZ).astype(int)
    return logs[at], np.any([muscle.seen[at] for muscle in muscles], axis=0)


def _recurring(part: Part, signal: Array, seen: Array, noise: float) -> Iterator[Stretch]:
    """Yield each episode with its margins. None spans a gap that is as long as a rest."""

    def on_clock(sample: float) -> float:
        return part.on_clock(min(sample / recurrence.RATE_HZ, part.recording.duration_s))

    gaps = [gap for gap in runs(~seen) if on_clock(gap[1]) - on_clock(gap[0]) >= LEAST_REST_S]
    margin = MARGIN_S * recurrence.RATE_HZ
    for low, high in list(pairwise([0, *np.ravel(gaps).astype(int), len(seen)]))[::2]:
        edges = low + np.reshape(
            recurrence.episodes_in(signal[low:high], noise, LEAST_REST_S), (-1, 2)
        )
        large = edges[edges[:, 1] - edges[:, 0] >= OWN_EPISODE_S * recurrence.RATE_HZ]
        for first, stop in edges:
            before = large[large[:, 0] < first, 1].max(initial=low)
            after = large[large[:, 1] > stop, 0].min(initial=high)
            yield Stretch(
                on_clock(max(first - margin, before)), on_clock(min(stop + margin, after))
            )
