"""Run a method on a labelled recording. The method is handed the signals and nothing else."""

from collections.abc import Sequence

from ml.counting import analyse
from ml.errors import InputError
from ml.readers.labelled import Case
from ml.readers.reading import read
from ml.results import Count
from ml.scoring.scores import Outcome
from ml.segmentation.marks import Span


def outcome_of(case: Case, kind: str, method: str) -> tuple[Outcome, str | None]:
    """The outcome, and why the method failed if it did. A failure is scored as wrong."""
    try:
        result = analyse(read(case.path), kind, method).result
    except InputError as error:
        return beside_truth(case, None), str(error)
    return beside_truth(case, spans_in(result), result.needs_review), None


def spans_in(result: Count) -> list[Span]:
    return [Span(found.start_s, found.phase_s, found.end_s) for found in result.repetitions]


def beside_truth(case: Case, found: Sequence[Span] | None, needs_review: bool = False) -> Outcome:
    count = len(case.spans) if case.count is None and case.spans else case.count
    return Outcome(case.subject, case.exercise, case.cohort, count, case.spans, found, needs_review)
