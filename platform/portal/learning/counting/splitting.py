"""Find, name and count the sets of a whole session. Only workers import this.

Doing it again doubles nothing: a set that is found again keeps its id, and one that staff have
corrected or reviewed stays as they left it.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from django.db import transaction
from django.db.models import Exists, OuterRef, Q

from ml.api.analysis import COUNTER_VERSION, FoundSet, split_session
from ml.api.files import READER_VERSION
from ml.api.files import Recording as Signals
from ml.api.results import sensor_report
from ml.api.sets import Stretch
from portal.care.flags import About, Flag, flag
from portal.care.models import Exercise, Patient
from portal.executions import files, parts, results, sessions
from portal.executions.models import (
    Analysis,
    Annotation,
    Execution,
    MarkedSet,
    Recording,
    Reference,
    WholeSession,
)
from portal.executions.signals import stretch_of
from portal.learning.counting.examples import candidates
from portal.learning.counting.job import count_execution, count_sets

METHOD = "split"
NOT_FOUND_AGAIN = "It was not found when the sets of its session were looked for again."
Step = Callable[[], None]


class _Existing(NamedTuple):
    """The sets that a recording already has."""

    fixed: list[Execution]  # by staff
    loose: list[Execution]


class _Counted(NamedTuple):
    part: Execution  # not saved, and with only the flags about its name
    store_count: Step


def find_sets(recording: Recording, signals: Signals) -> Step:
    """Do the slow part, and return the step that stores the results."""
    whole = recording.whole_session
    if whole.is_result_kept:
        return count_sets(recording, signals)
    plan = candidates(
        whole.patient, whole.local_date, leave_out=recording.id, is_simulated=whole.is_simulated
    )
    exercises = {known.code: exercise for exercise, known in plan}
    found = [
        (one, exercises[one.exercise.code] if one.exercise else None)
        for one in split_session(signals, [known for _, known in plan])
    ]
    analysis, existing = _analysis(recording, signals, found), _existing(recording)
    unclaimed, counted = list(existing.loose), []
    for one, exercise in [] if whole.voided_at else found:
        if stretch := _beside(one.stretch, existing.fixed):
            part = parts.part_of(whole, stretch, exercise, _side_of(one, exercise, whole))
            part.flags = _doubts_about_name(one)
            if same := next((x for x in unclaimed if _are_one(x.stretch, stretch)), None):
                part.id = same.id
                unclaimed.remove(same)
            counted.append(_Counted(part, count_execution(part, stretch.of(signals))))
    kept = (one for one in existing.fixed if not one.voided_at)
    recounts = [count_execution(one, stretch_of(one, signals)) for one in kept]
    return partial(_store, whole, analysis, existing, counted, recounts)


def _existing(recording: Recording) -> _Existing:
    own = recording.executions.filter(is_replaced=False).order_by("start_s", "id")
    is_fixed = (
        Q(is_edited=True)
        | Q(is_exercise_confirmed=True)
        | Q(voided_at__isnull=False)
        | Q(reading__isnull=False)
        | Exists(Annotation.objects.filter(execution=OuterRef("id")))
        | Exists(Reference.objects.filter(execution=OuterRef("id")))
    )
    return _Existing(list(own.filter(is_fixed)), list(own.exclude(is_fixed)))


def _are_one(first: Stretch, second: Stretch) -> bool:
    """Whether they share over half of the shorter."""
    shared_s = min(first.until_s, second.until_s) - max(first.from_s, second.from_s)
    return shared_s > min(first.until_s - first.from_s, second.until_s - second.from_s) / 2


def _beside(stretch: Stretch, fixed: Sequence[Execution]) -> Stretch | None:
    """The stretch without the time of staff's sets, or None if it is one of them."""
    for other in (one.stretch for one in fixed):
        if _are_one(stretch, other):
            return None
        if other.from_s <= stretch.from_s < other.until_s:
            stretch = stretch._replace(from_s=other.until_s)
        elif stretch.from_s < other.from_s < stretch.until_s:
            stretch = stretch._replace(until_s=other.from_s)
    return stretch


def _side_of(found: FoundSet, exercise: Exercise | None, whole: WholeSession) -> str:
    return (found.side or whole.side) if exercise is None or exercise.has_sides else ""


def _doubts_about_name(found: FoundSet) -> list[Flag]:
    if found.exercise is None:
        return [flag("unnamed")]
    if found.alike:
        return [flag("name_unsure", other=found.alike[0].title)]
    is_loose = any(one.code == "name_unsure" for one in found.counted.result.flags)
    return [flag("name_loose")] * is_loose


def _analysis(
    recording: Recording, signals: Signals, found: Sequence[tuple[FoundSet, Exercise | None]]
) -> Analysis:
    """It keeps the sets as they were found, whatever staff make of them, for an audit to score."""
    marked = [
        MarkedSet(one.start_s, one.end_s, str(x.id) if x else None, not _doubts_about_name(one))
        for one, x in found
    ]
    places = [place for one, _ in found if (place := one.counted.curves.place)]
    worn = [sensor.place for sensor in signals.sensors if sensor.place in places]
    return Analysis(
        recording=recording,
        method=METHOD,
        method_version=COUNTER_VERSION,
        reader_version=READER_VERSION,
        warnings=signals.warnings,
        figures={"sets": [one._asdict() for one in marked]},
        curves={"place": max(worn, key=places.count, default=None)},
        duration_s=signals.duration_s,
        sensors=[sensor_report(sensor) for sensor in signals.sensors],
        traces_path=files.store_traces(recording, signals),
    )


@transaction.atomic
def _store(
    seen: WholeSession,
    analysis: Analysis,
    existing: _Existing,
    counted: Sequence[_Counted],
    recounts: Sequence[Step],
) -> None:
    Patient.objects.select_for_update(no_key=True).get(id=seen.patient_id)
    whole = results.locked(seen)
    list(whole.recording.executions.select_for_update(no_key=True).values("id"))
    now = _existing(whole.recording)
    if whole.analysed_as != seen.analysed_as or now != existing:  # such as by a review
        results.replace_job(whole.recording)
        return
    loose = {one.id: one for one in now.loose}
    for part, store_count in counted:
        _store_set(whole, part, loose.pop(part.id, None))
        store_count()
    for one in loose.values():
        parts.replace(one, NOT_FOUND_AGAIN)
    for store_count in recounts:
        store_count()
    analysis.save()
    whole.analysis = analysis
    whole.save(update_fields=["analysis"])
    parts.doubt_if_empty(whole)


def _store_set(whole: WholeSession, part: Execution, earlier: Execution | None) -> None:
    if earlier is None:
        part.set_flags([*parts.shared_flags(whole), *part.flags])
        parts.add(part, whole)
        return
    parts.place(earlier, whole, part.stretch, part.exercise, part.side)
    earlier.flags = [*(x for x in earlier.flags if x["about"] != About.EXERCISE), *part.flags]
    earlier.save()
    sessions.refit(earlier.session_id)
