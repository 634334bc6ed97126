"""Count one set. Python callers, the command line and the workers all come through here."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from ml.core.flags import Flag
from ml.core.joints import DOUBTS, Reference
from ml.core.marks import Span
from ml.core.recording import Recording, motion_sensors, places_in
from ml.core.results import DOUBTED, Count, CountedSet, Curves, Repetition, Segmentation
from ml.emg.activity import check_muscles, idle_warnings, levels_in, with_activity
from ml.emg.isometric import counts_by_muscle
from ml.joints.measuring import measure_joint
from ml.kinematics.measures import CURVE_POINTS, Measures, measure
from ml.kinematics.sides import sees_sides_alike, side_pairs
from ml.model_store.folder import Model
from ml.pipelines.looks import Look
from ml.pipelines.selection import Selection, select
from ml.pipelines.totalling import count_in_parts
from ml.recognition.exercise import KnownExercise
from ml.recognition.expectations import expectation_of, shows_both_holds
from ml.recognition.matching import recognise
from ml.segmenters import registry
from ml.segmenters.base import Segmenter
from ml.segmenters.second_opinion import segment_and_check
from ml.signals.faults import check_countable, missing_time, signal_flags
from ml.signals.motion import Motion
from ml.signals.shapes import main_component

COUNTER_VERSION = "5"  # raise it when the same recording and model would give another result
ISOMETRIC = "Nothing moved while the muscle worked, so the count and times are the muscle's."
NO_JOINT = "These sensors show no joint's angle here, so the angle that was read is not used."
MUSCLES_ONLY = Flag("muscles_only")
# With one of these faults, a sensor's signal is not the shape of the movement.
MISREADINGS = {"no_gravity", "earth_frame", "gravity_implausible", "sensor_dead"}
MISREADINGS |= {"turning_too_fast", "turning_too_slow"}
# A longer contraction is either a hold, or several repetitions with no rest between them.
LONGEST_S, LONGEST_ALONE_S = 8.0, 4.0


def analyse(
    recording: Recording,
    kind: str = "repetitions",
    model: Model | None = None,
    exercise: str | None = None,
    *,
    method: str | None = None,
    changes_sides: bool = False,
    expected: KnownExercise | None = None,
    others: Sequence[KnownExercise] = (),
    references: Sequence[Reference] = (),
    look: Look | None = None,
) -> CountedSet:
    """Find, check and measure the repetitions of one set.

    The segmenter is the one that `model` has for `exercise`. With no model it is `method`, or else
    the default. `changes_sides` says that a hold is done on each side in turn.

    The set is compared with `expected`, whose movement also helps to count it. `others` are what
    it might be instead, such as the rest of the patient's plan.

    `references` are real angles of the joint in this recording, which make its angle absolute.
    An earlier `look` at this recording saves time, and changes nothing.

    Raises `InputError` if the recording cannot be counted, or `ModelError` for a damaged model.
    """
    muscle_method = method if method and registry.reads_muscles(method) else None
    if muscle_method:
        check_muscles(recording)
    check_countable(recording)
    selection = select(recording, kind, model, exercise, method, expected)
    by_movement = partial(_count_movement, selection, expected, others, look)
    counted, electrode_faults = count_in_parts(
        recording, partial(_count_part, selection, by_movement)
    )
    if kind == "hold" and changes_sides:
        counted = _doubt_if_one_sided(recording, counted, expected)
    counted = _doubt_if_other_side(counted, expected)
    notes = [*selection.warnings, *(fault.sentence for fault in electrode_faults)]
    result = _with_signal_faults(recording, counted, notes)
    counted = _unrecognised_if_misread(counted._replace(result=result))
    counted = _with_joint(recording, counted, expected, references)
    # A muscle method that was asked for by name is reported, even where motion sensors helped.
    return counted._replace(result=replace(counted.result, method=muscle_method or result.method))


def _count_part(
    selection: Selection, by_movement: Callable[[Recording], CountedSet], recording: Recording
) -> CountedSet:
    """Count by the muscles if nothing moves while they work, and otherwise by the movement."""
    muscles = selection.segmenter_for("muscle")
    contractions = segment_and_check(muscles, recording)
    if counts_by_muscle(recording, contractions.spans):
        counted = _measure_contractions(recording, muscles, contractions)
        if motion_sensors(recording):
            counted = _reconcile(counted, by_movement(recording))
    else:
        counted = by_movement(recording)
        if not counted.result.count:
            counted = _count_attempts(recording, selection.kind) or counted
    return counted._replace(result=with_activity(recording, counted.result))


def _count_movement(
    selection: Selection,
    expected: KnownExercise | None,
    others: Sequence[KnownExercise],
    earlier: Look | None,
    recording: Recording,
) -> CountedSet:
    look = earlier if earlier and earlier.recording is recording else Look(recording)
    segmenter, observed = selection.segmenter_for("motion"), look.observed
    found = look.found_by(segmenter, expectation_of(expected, observed.motion))
    # What the caller or a clinic's model takes for one repetition is not changed.
    kinds = ("alternated", expected.kind if expected else "repetitions")
    is_open = selection.kind in kinds and selection.kind != "hold"
    may_recount = is_open and registry.is_untrained(segmenter.name)
    found, verdict = recognise(observed, found, expected, others, may_recount=may_recount)
    if selection.kind == "alternated" and not verdict.knows_sides:
        found = _doubt_if_unpaired(observed.motion, found, segmenter)
    measures = measure(recording, found.spans, found.alternated)
    result = Count(
        method=segmenter.name,
        repetitions=measures.repetitions,
        confidence=round(found.confidence, 3),
        flags=(*verdict.flags, *found.flags),
        warnings=verdict.warnings,
        matches_exercise=verdict.matches,
        held_s=found.held_s,
        left_range_deg=measures.left_range_deg,
        right_range_deg=measures.right_range_deg,
        range_fade=measures.fade,
    )
    curves = _curves(observed.motion, found.spans, measures)
    return CountedSet(result, curves, segmenter.model_id, observed.signature(found.spans))


def _doubt_if_unpaired(motion: Motion, found: Segmentation, segmenter: Segmenter) -> Segmentation:
    """Flag an alternated count that neither sensors, a movement nor a model has made of pairs."""
    if not found.spans or side_pairs(motion.places) or segmenter.entry.cycles_a_repetition != 1:
        return found
    flags = [Flag("no_sensor_pair"), *found.flags]
    return found._replace(confidence=min(found.confidence, DOUBTED), flags=flags)


def _curves(motion: Motion, spans: list[Span], measures: Measures) -> Curves:
    """Return each repetition's angle, or its acceleration if no angle was large enough to time."""
    has_angles = any(one.out_s is not None for one in measures.repetitions)
    if has_angles or not spans or not motion.has_acc.any():
        return Curves("tilt" if measures.tilt_only else "angle", measures.place, measures.curves)
    values = main_component(motion, spans, CURVE_POINTS).astype(float).round(2)
    return Curves("acceleration", measures.place, values.tolist())


def _count_attempts(recording: Recording, kind: str) -> CountedSet | None:
    """Where the movement shows no repetition, count any contractions, and flag the count."""
    muscles = registry.default("muscle", kind)
    found = muscles.segment(recording)
    doubted = found._replace(confidence=DOUBTED, flags=[MUSCLES_ONLY, *found.flags])
    return _measure_contractions(recording, muscles, doubted) if found.spans else None


def _measure_contractions(
    recording: Recording, segmenter: Segmenter, found: Segmentation
) -> CountedSet:
    kind, spans = segmenter.entry.kind, found.spans
    flags = [Flag("muscles_of_two_sides")] * (kind == "alternated" and bool(spans))
    longest_s = max((span.end_s - span.start_s for span in spans), default=0)
    is_long = kind != "hold" and longest_s > (LONGEST_S if spans[1:] else LONGEST_ALONE_S)
    too_long = [Flag("contraction_without_rest", {"seconds": longest_s})] * is_long
    is_isometric = bool(motion_sensors(recording)) and MUSCLES_ONLY not in found.flags
    repetitions = tuple(
        Repetition(round(span.start_s, 3), round(span.turn_s, 3), round(span.end_s, 3))
        for span in spans
    )
    result = Count(
        method=segmenter.name,
        repetitions=repetitions,
        confidence=round(min(found.confidence, DOUBTED if flags or is_long else 1), 3),
        flags=(*flags, *found.flags, *too_long),
        warnings=(ISOMETRIC,) * is_isometric,
        held_s=round(sum(one.duration_s for one in repetitions), 1) if kind == "hold" else None,
    )
    curves = Curves("muscle", None, levels_in(recording, spans))
    return CountedSet(result, curves, segmenter.model_id)


def _reconcile(by_muscle: CountedSet, by_motion: CountedSet) -> CountedSet:
    """Keep the muscles' count, unless the limb also did repetitions between the contractions."""
    contractions = by_muscle.result.repetitions
    between = [
        one
        for one in by_motion.result.repetitions
        if not any(other.start_s <= one.phase_s <= other.end_s for other in contractions)
    ]
    if len(between) < 2:
        return by_muscle
    larger = by_motion if len(between) >= len(contractions) else by_muscle
    return _doubted(larger, Flag("muscles_and_motion_differ"))


def _doubt_if_one_sided(
    recording: Recording, counted: CountedSet, expected: KnownExercise | None
) -> CountedSet:
    """Flag holds seen from one limb or muscle, to which the other side's hold looks like rest."""
    places = places_in(recording.sensors)
    sees_both = sees_sides_alike(places) or shows_both_holds(expected, places)
    if (sees_both and not counted.is_by_muscle) or not counted.result.count:
        return counted
    return _doubted(counted, Flag("hold_of_one_side"))


def _doubt_if_other_side(counted: CountedSet, expected: KnownExercise | None) -> CountedSet:
    """Flag a count of contractions whose main muscles are all named for the other side."""
    result, side = counted.result, expected and expected.working_side
    seen = "left" if side == "right" else "right"
    named_so = [seen in one.muscle.split("_") for one in result.muscles if one.is_main]
    if not (side and counted.is_by_muscle and result.count and named_so and all(named_so)):
        return counted
    flags = (Flag("other_side", {"seen": seen, "side": side}), *result.flags)
    return counted._replace(result=replace(result, flags=flags))


def _doubted(counted: CountedSet, flag: Flag) -> CountedSet:
    confidence, flags = min(counted.result.confidence, DOUBTED), (flag, *counted.result.flags)
    return counted._replace(result=replace(counted.result, confidence=confidence, flags=flags))


def _with_signal_faults(recording: Recording, counted: CountedSet, notes: Iterable[str]) -> Count:
    """Add motion sensors' faults even to a muscle count, as a dead one looks like a still limb."""
    result, faults = counted.result, signal_flags(recording)
    # Gaps are shortened within a part, so the main muscle's are measured again on the whole.
    flags = [flag for flag in result.flags if flag.code != "signal_missing"]
    main = {(muscle.muscle, "emg") for muscle in result.muscles if muscle.is_main}
    sensors = [sensor for sensor in recording.sensors if (sensor.place, sensor.kind) in main]
    gaps = missing_time(sensors, recording.duration_s) if counted.is_by_muscle else []
    sentences = [] if counted.is_by_muscle else [fault.sentence for fault in faults]
    warnings = *recording.warnings, *sentences, *result.warnings, *notes
    return replace(
        result,
        confidence=min(result.confidence, DOUBTED) if faults or gaps else result.confidence,
        flags=tuple(dict.fromkeys([*faults, *gaps, *flags])),
        warnings=tuple(dict.fromkeys([*warnings, *idle_warnings(result.repetitions)])),
    )


def _unrecognised_if_misread(counted: CountedSet) -> CountedSet:
    """Neither accept nor refuse the exercise, and keep no signature, if a sensor cannot show it."""
    if MISREADINGS.isdisjoint(flag.code for flag in counted.result.flags):
        return counted
    flags = tuple(flag for flag in counted.result.flags if flag.about != "exercise")
    result = replace(counted.result, flags=flags, matches_exercise=None)
    return counted._replace(result=result, signature=None)


def _with_joint(
    recording: Recording,
    counted: CountedSet,
    expected: KnownExercise | None,
    references: Sequence[Reference],
) -> CountedSet:
    """Give each repetition its joint's angle, where the sensors show one."""
    result = counted.result
    moved = () if counted.is_by_muscle else result.repetitions
    spans = [Span(one.start_s, one.phase_s, one.end_s) for one in moved]
    angles = measure_joint(recording, spans, expected, references, matches=result.matches_exercise)
    if not angles.joint:
        warnings = (*result.warnings, *[NO_JOINT] * bool(references))
        return counted._replace(result=replace(result, warnings=warnings))
    repetitions = tuple(
        replace(one, **arc._asdict()) for one, arc in zip(moved, angles.repetitions, strict=True)
    )
    warnings = (*result.warnings, *([DOUBTS[doubt]] if (doubt := angles.joint.doubt) else []))
    result = replace(result, repetitions=repetitions, joint=angles.joint, warnings=warnings)
    return counted._replace(result=result, joint_curves=angles.curves)
