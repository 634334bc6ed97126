"""Find the contractions in a recording, without being told which muscle does the exercise."""

import math
from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import scipy

from ml.core.flags import Flag
from ml.core.marks import Span
from ml.core.recording import Recording
from ml.core.results import DOUBTED, SURE, Segmentation
from ml.emg import search
from ml.emg.electrodes import falls_silent, fault_of
from ml.emg.envelopes import RATE_HZ, Envelope, envelopes_of
from ml.emg.joining import USUAL_SPREAD, Grouping, groupings_of
from ml.signals.faults import missing_time

LEAST_CONTRAST = 1.6  # of work to rest. Noise alone gives about 1.2.
IN_STEP = 0.7  # the correlation of a muscle that works with the main one
OUTLASTS = 2.5  # times the usual contraction
# A logistic model of the confidence: its log-odds with no sign of error, and what each sign costs.
BASE = 4.2
CLEAR_CONTRAST, FAINT_COST = 3.0, 6.0  # for each factor of e by which the contrast is lower
CLOSE_RIVAL, RIVAL_COST = 0.04, 3.0  # of another grouping that is as good and counts otherwise
USUAL_GROUPING, UNLIKE_COST = 0.1, 35.0  # for each unit by which the grouping's cost is higher


class Settings(NamedTuple):
    """The settings of the search, which training can tune for one exercise."""

    low: float = 0.62  # the height under which the muscle is at rest
    joining: float = 1.8  # how readily two bursts are one repetition
    lead_s: float = 0.0  # how long before the marked start the muscle sets in
    lag_s: float = 0.0  # how long before the marked end it lets go


class Muscles(NamedTuple):
    usable: list[Envelope]
    faults: list[Flag]
    main: Envelope | None


_cache: WeakKeyDictionary[Recording, Muscles] = WeakKeyDictionary()


def muscles_in(recording: Recording) -> Muscles:
    """Sort the muscles into usable and faulty, and pick the main one. The answer is cached."""
    if recording not in _cache:
        faults = {muscle: fault_of(muscle) for muscle in envelopes_of(recording)}
        usable = [muscle for muscle, fault in faults.items() if not fault]
        main = max(usable, key=_prominence, default=None)
        _cache[recording] = Muscles(usable, list(filter(None, faults.values())), main)
    return _cache[recording]


def contractions_in(recording: Recording, settings: Settings = Settings()) -> Segmentation:  # noqa: B008 - a tuple
    usable, faults, main = muscles_in(recording)
    if main is None:
        return Segmentation([], 0.0, faults)
    combined, signs = (
        _combined_level(usable, main),
        missing_time([main.sensor], recording.duration_s),
    )
    bursts = (
        search.bursts_in(combined.height, settings.low)
        if combined.contrast >= LEAST_CONTRAST
        else []
    )
    best, *others = groupings_of(combined.height, bursts, settings.joining)
    if not best.cycles:
        return Segmentation([], DOUBTED, [Flag("no_contraction"), *faults, *signs])
    lengths = np.diff(best.cycles)[:, 0]
    if len(lengths) > 1 and lengths.max() > OUTLASTS * np.median(np.sort(lengths)[:-1]):
        from_s = float(best.cycles[int(lengths.argmax())][0] / RATE_HZ)
        signs.append(Flag("contraction_outlasts", {"from_s": from_s}))
    signs += filter(None, [falls_silent(main)])
    costs = _costs(combined.contrast, best, others)
    chance, most = float(scipy.special.expit(BASE - sum(costs.values()))), max(costs.values())
    unsure = [Flag(code) for code, cost in costs.items() if chance < SURE and cost >= most / 2]
    # A faulty muscle may be the very one that does the exercise.
    chance = min(chance, DOUBTED if faults or signs else 1)
    frames = search.with_edges(combined.height, best.cycles)
    return Segmentation(
        _spans(frames, settings, recording.duration_s), chance, [*faults, *signs, *unsure]
    )


def _prominence(muscle: Envelope) -> float:
    """Rank by both contrast and level, since crosstalk has the same contrast at a lower level."""
    own = search.scaled(muscle.level, muscle.seen)
    return float(max(np.log(own.contrast / 1.3), 1e-3) * (own.work_mv - own.rest_mv))


def _combined_level(usable: Sequence[Envelope], main: Envelope) -> search.ScaledLevel:
    """Return the combined level of the main muscle and those that work in step with it."""
    lead = search.scaled(main.level, main.seen).height
    lead, power = lead - lead.mean(), main.level**2
    for muscle in usable:
        own = search.scaled(muscle.level, muscle.seen).height
        alike = lead @ own > IN_STEP * len(own) * lead.std() * own.std()
        power = power + muscle.level**2 * (alike and muscle is not main)
    return search.scaled(np.sqrt(power), main.seen)


def _costs(contrast: float, best: Grouping, others: Sequence[Grouping]) -> dict[str, float]:
    """Return how far each sign of error lowers the log-odds, by the code of its flag."""
    rivals = [one.cost for one in others if abs(len(one.cycles) - len(best.cycles)) > 1]
    lead = min(rivals, default=math.inf) - best.cost
    # A grouping's cost holds a prior, which weighs more the fewer its repetitions are.
    excess = best.cost - USUAL_GROUPING - USUAL_SPREAD / len(best.cycles)
    return {
        "contractions_faint": FAINT_COST * max(math.log(CLEAR_CONTRAST / contrast), 0),
        "bursts_unclear": RIVAL_COST * math.exp(-lead / CLOSE_RIVAL),
        "contractions_unlike": UNLIKE_COST * max(excess, 0),
    }


def _spans(frames: Sequence[search.Interval], settings: Settings, duration_s: float) -> list[Span]:
    spans: list[Span] = []
    for start, stop in frames:
        start_s, end_s = start / RATE_HZ, stop / RATE_HZ
        most_s = 0.45 * (end_s - start_s)
        start_s += np.clip(settings.lead_s, -most_s, most_s)
        end_s += np.clip(settings.lag_s, -most_s, most_s)
        start_s = max(start_s, spans[-1].end_s if spans else 0)
        if start_s < (end_s := min(end_s, duration_s)):
            spans.append(Span(float(start_s), None, float(end_s)))
    return spans
