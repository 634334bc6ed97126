"""Choose a clinic's examples of each exercise, and promote them if they recognise it better.

They are tried on sets that therapists have accepted: those of the exercise, which should match,
and those of others, which should not. No set is compared with its own patient's examples.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, zip_longest
from typing import NamedTuple
from uuid import UUID

from django.db.models import Q

from ml.api.recognition import MOST_EXAMPLES, KnownExercise, Signature, fit_of
from portal.care.models import Exercise
from portal.executions.models import Execution
from portal.learning.counting.examples import accepted, shared
from portal.learning.models import ClinicExample, Run, Verdict

Decision = Verdict.Decision
LEAST_TESTS = 5  # sets of the exercise that can be compared with other people's examples
MOST_TESTS = 30  # of the exercise, and as many of others


class _Set(NamedTuple):
    id: UUID
    patient_id: UUID
    exercise_id: UUID
    may_train: bool


@dataclass
class _Answers:
    """How some sets were answered. The rest could not be told."""

    matched: int = 0
    refused: int = 0


class Proposal(NamedTuple):
    exercise: Exercise
    examples: list[UUID]
    decision: str
    reason: str


def proposals(clinic_id: UUID, report: Callable[[], None]) -> Iterator[Proposal]:
    """One for each exercise that has new examples to offer. `report` may raise to stop it."""
    real = Q(is_simulated=False) | Q(patient__clinic__is_demo=True)
    rows = accepted().filter(real, patient__clinic=clinic_id).order_by("-started_at", "id")
    fields = ("id", "patient", "exercise", "patient__consents_to_training")
    sets = [_Set(*row) for row in rows.values_list(*fields)]
    offering = Exercise.objects.filter(id__in={one.exercise_id for one in sets if one.may_train})
    for exercise in offering.order_by("code"):
        own = [one for one in sets if one.exercise_id == exercise.id]
        new = _spread([one for one in own if one.may_train], MOST_EXAMPLES)
        in_use = set(shared(exercise).values_list("id", flat=True))
        if in_use != {one.id for one in new}:
            report()
            others = [one for one in sets if one.exercise_id != exercise.id]
            old = [one for one in own if one.id in in_use]
            decided = _compared(
                exercise, new, old, _spread(own, MOST_TESTS), _spread(others, MOST_TESTS)
            )
            yield Proposal(exercise, [one.id for one in new], *decided)


def conclude(run: Run, found: Sequence[Proposal]) -> None:
    """Store the verdicts. A set that was erased meanwhile is left out."""
    for exercise, examples, decision, reason in found:
        run.example_verdicts.create(exercise=exercise, decision=decision, reason=reason)
        if decision == Decision.PROMOTED:
            ClinicExample.objects.filter(exercise=exercise).delete()
            ClinicExample.objects.bulk_create(
                ClinicExample(exercise=exercise, execution_id=id_)
                for id_ in accepted().filter(id__in=examples).values_list("id", flat=True)
            )


def _spread(sets: Sequence[_Set], most: int) -> list[_Set]:
    """Each patient's newest set of each exercise, then their next, so that nobody weighs most."""
    queues = defaultdict(list)
    for one in sets:
        queues[one.patient_id, one.exercise_id].append(one)
    return [one for one in chain.from_iterable(zip_longest(*queues.values())) if one][:most]


def _compared(
    exercise: Exercise, new: list[_Set], old: list[_Set], right: list[_Set], wrong: list[_Set]
) -> tuple[str, str]:
    right = [one for one in right if any(x.patient_id != one.patient_id for x in new)]
    if len(right) < LEAST_TESTS:
        return Decision.UNPROVEN, (
            f"Trying the examples takes {LEAST_TESTS} accepted sets by other people than gave "
            f"them, and there are {len(right)}. Review sets of this exercise by more patients."
        )
    rows = Execution.objects.filter(id__in=[one.id for one in (*new, *old, *right, *wrong)])
    signatures = {
        id_: signature
        for id_, stored in rows.values_list("id", "analysis__signature")
        if stored and (signature := Signature.from_stored(stored))
    }
    (new_right, new_wrong), (old_right, old_wrong) = (
        [_answers(exercise, examples, tests, signatures) for tests in (right, wrong)]
        for examples in (new, old)
    )
    facts = (
        f"Of {len(right)} sets of this exercise, the new examples matched {new_right.matched} and "
        f"refused {new_right.refused}, against {old_right.matched} and {old_right.refused} now. "
        f"Of {len(wrong)} sets of others, they matched {new_wrong.matched} and refused "
        f"{new_wrong.refused}, against {old_wrong.matched} and {old_wrong.refused}."
    )
    if new_right.refused > old_right.refused:
        return Decision.REJECTED, f"{facts} More right sets would lose their credit."
    if new_wrong.refused < old_wrong.refused or new_wrong.matched > old_wrong.matched:
        return Decision.REJECTED, f"{facts} More wrong sets would pass."
    gains = (
        new_right.matched - old_right.matched,
        old_right.refused - new_right.refused,
        new_wrong.refused - old_wrong.refused,
        old_wrong.matched - new_wrong.matched,
    )
    if min(gains) < 0 or not any(gains):
        return Decision.REJECTED, f"{facts} They are no better."
    return Decision.PROMOTED, f"{facts} They are better, and worse in nothing."


def _answers(
    exercise: Exercise, examples: list[_Set], tests: list[_Set], signatures: dict[UUID, Signature]
) -> _Answers:
    answers = _Answers()
    ways = (False, True) if exercise.pattern == Exercise.Pattern.ALTERNATED else (False,)
    for test in (one for one in tests if one.id in signatures):
        of_others = (one.id for one in examples if one.patient_id != test.patient_id)
        theirs = tuple(signatures[id_] for id_ in of_others if id_ in signatures)
        known = KnownExercise(exercise.code, exercise.description, clinic_examples=theirs)
        fits = [fit for in_turn in ways if (fit := fit_of(signatures[test.id], known, in_turn))]
        answers.matched += any(fit.distance <= 1 for fit in fits)
        answers.refused += bool(fits) and all(fit.rules_out for fit in fits)
    return answers
