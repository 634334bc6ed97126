"""Choose the cue, if any, that a patient is given about how they move."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.utils import translation
from django.utils.translation import gettext_lazy as _

from portal.care.models import Exercise, Patient
from portal.executions import references
from portal.executions.models import Execution
from portal.executions.references import ReferenceSet
from portal.learning.models import Task, Verdict

Repetition = dict[str, Any]
BY_DIFFERENCE = {
    "shorter_range": _("Go a little further, if you can"),
    "hold_cut_short": _("Hold it a little longer"),
    "more_lean": _("Keep your trunk still"),
    "faster": _("Slow down a little"),
}
QUIET_FOR = 2  # repetitions after a cue
LEAST_IN_A_SET = 0.5  # of its repetitions, for a cue after it


@dataclass(frozen=True)
class Coach:
    language: str
    by_label: dict[str, str]  # empty unless the model that gives the labels has passed its audit
    reference_set: ReferenceSet | None

    def on(self, repetition: Repetition, earlier: Sequence[Repetition]) -> Repetition:
        """For a live repetition. A fault is cued when it comes twice in a row."""
        cues = self.cues(repetition, repetition["place"])
        before = self.cues(earlier[-1], earlier[-1]["place"]) if earlier else []
        is_quiet = any(one["cue"] for one in earlier[-QUIET_FOR:])
        return {"cue": None if is_quiet else next((cue for cue in cues if cue in before), None)}

    def cues(self, repetition: Repetition, place: str | None) -> list[str]:
        """The most telling first."""
        named = self.by_label.get(repetition["label"]) if repetition.get("label_sure") else None
        found = (self.reference_set and self.reference_set.on(repetition, place)) or []
        with translation.override(self.language):
            words = [str(BY_DIFFERENCE.get(one.difference, "")) for one in found]
        return [cue for cue in (named, *words) if cue]


def coach_for(patient: Patient, exercise: Exercise, side: str, grader_id: UUID | None) -> Coach:
    chosen = references.set_for(patient, exercise, side)
    return Coach(
        patient.language, _by_label(exercise, grader_id), ReferenceSet(chosen) if chosen else None
    )


def cue_after(execution: Execution) -> str | None:
    """The cue for a whole set. A set whose count is in doubt gets none."""
    exercise, analysis, repetitions = execution.exercise, execution.analysis, execution.repetitions
    if exercise is None or analysis is None or execution.needs_review or execution.is_pending:
        return None
    by_label = _by_label(exercise, analysis.grader_id)
    coach = Coach(execution.patient.language, by_label, references.reference_for(execution))
    times = Counter(cue for one in repetitions for cue in coach.cues(one, execution.range_place))
    least = max(LEAST_IN_A_SET * len(repetitions), 2)
    return next((cue for cue, number in times.most_common(1) if number >= least), None)


def has_passed(exercise: Exercise, grader_id: UUID | None) -> bool:
    own = Verdict.objects.filter(exercise=exercise, task=Task.QUALITY, decision__in=Verdict.PASSED)
    return grader_id is not None and own.filter(version_id=grader_id).exists()


def _by_label(exercise: Exercise, grader_id: UUID | None) -> dict[str, str]:
    cued = exercise.deviations.filter(is_archived=False).values_list("code", "cue")
    return dict(cued) if has_passed(exercise, grader_id) else {}
