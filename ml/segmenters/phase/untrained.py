"""Segment a recording with a phase network, whether it is the shipped one or a fine-tuned one."""

from ml.core.expectation import NOTHING_KNOWN, Expectation
from ml.core.flags import NOTHING_FOUND, Flag
from ml.core.marks import Span
from ml.core.results import DOUBTED, Segmentation
from ml.kinematics.sides import join_sides
from ml.segmenters.phase.confidence import NO_SIGNS, Sign, chance_within_one, flags_of, signs_of
from ml.segmenters.phase.cycles import spans_of
from ml.segmenters.phase.holds import find_holds
from ml.segmenters.phase.model import PhaseModel
from ml.segmenters.phase.network import STRIDE, Network
from ml.segmenters.phase.placing import align_to_count
from ml.segmenters.phase.readings import WALKED_SHARE, best_reading
from ml.segmenters.phase.strides import strides_in
from ml.segmenters.phase.templates import total_s
from ml.signals.motion import Motion


def segment(
    motion: Motion,
    model: PhaseModel,
    kind: str,
    expected: Expectation = NOTHING_KNOWN,
    other_cycles: int | None = None,
) -> Segmentation:
    """Find the cycles, and make repetitions or holds of them as the exercise's kind requires."""
    if kind == "hold":
        expected = expected._replace(holding=True)
    spans, signs = cycles_in(motion, model.network, expected, other_cycles)
    chance = chance_within_one(signs, model.calibration)
    flags = flags_of(signs, model.calibration)
    if kind == "hold":
        return _held(motion, expected, len(spans), chance, flags)
    sided = join_sides(spans, motion, expected=kind == "alternated")
    if sided.flag:
        chance, flags = min(chance, DOUBTED), [sided.flag, *flags]
    if not sided.spans:  # a therapist wants to know of an empty set, however sure we are
        flags = [NOTHING_FOUND, *flags]
    return Segmentation(sided.spans, chance, flags, sided.alternated, len(spans))


def cycles_in(
    motion: Motion,
    network: Network,
    expected: Expectation = NOTHING_KNOWN,
    other_cycles: int | None = None,
) -> tuple[list[Span], dict[str, Sign]]:
    """The cycles of the recording's exercise, and the signs against their number.

    If another network's count is given, the median of three is used: that, the alignment's
    count, and the integral of the predicted rate.
    """
    rhythm, spans, signs = best_reading(motion, network, expected)
    if expected.walking:
        strides = strides_in(motion, rhythm.walking.repeat(STRIDE)[: len(motion)])
        if total_s(strides) > WALKED_SHARE * total_s(spans):
            return strides, NO_SIGNS
    if spans and other_cycles is not None:
        voted = sorted([len(spans), other_cycles, round(rhythm.summed_cycles)])[1]
        if voted != len(spans) and (other := align_to_count(rhythm, voted)):
            spans = spans_of(other, rhythm)
            signs = signs_of(motion, rhythm, other, spans)
    return spans, signs


def _held(
    motion: Motion, expected: Expectation, cycles: int, chance: float, unsure: list[Flag]
) -> Segmentation:
    """Find holds by posture. The network's cycles are a second opinion on their number."""
    holds, flag = find_holds(motion, expected)
    if not flag and (unsure or abs(cycles - len(holds)) > 1):
        flag = Flag("holds_unclear")
    return Segmentation(
        [hold.span for hold in holds],
        confidence=min(chance, DOUBTED) if flag else chance,
        flags=[flag] if flag else [],
        cycles=cycles,
        held_s=round(sum(hold.held_s for hold in holds), 1),
    )
