"""How well the sets of whole sessions are found and named, by blind audits."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple
from uuid import UUID

from django.db.models import Q

from ml.api.results import Score, Span, pooled, strict_pairs
from portal.executions.models import MarkedSet, SessionAudit, WholeSession


class Agreement(NamedTuple):
    """How the sets that were found in one session compare with those that its audit marked."""

    marked: int
    found: int
    matched: int  # pairs of a marked and a found set that share half of their time
    named: int  # of those, the ones whose exercise the therapist could tell
    named_alike: int
    wrong_and_sure: int  # named as another exercise, with no flag


class SessionScores(NamedTuple):
    sessions: int
    patients: int
    found: Score
    false: Score
    named: Score
    wrong_and_sure: Score
    is_simulated: bool


def agreement_of(audit: SessionAudit) -> Agreement:
    marked, found = audit.marked, [MarkedSet(**one) for one in audit.analysis.figures["sets"]]
    pairs = [(marked[i], found[j]) for i, j in strict_pairs(_spans(marked), _spans(found)).items()]
    named = [(true, ours) for true, ours in pairs if true.is_sure]
    wrong = [ours for true, ours in named if ours.exercise_id != true.exercise_id]
    sure = sum(one.is_sure for one in wrong)
    return Agreement(len(marked), len(found), len(pairs), len(named), len(named) - len(wrong), sure)


def scores_of(clinic_id: UUID) -> SessionScores | None:
    """None until a session is audited. Simulated sessions count only in a demo."""
    sessions = WholeSession.objects.in_record().filter(
        Q(is_simulated=False) | Q(patient__clinic__is_demo=True),
        patient__clinic_id=clinic_id,
        patient__is_erased=False,
    )
    standing = SessionAudit.objects.filter(whole_session__in=sessions, is_withdrawn=False)
    if not (audits := list(standing.select_related("whole_session", "analysis"))):
        return None
    people = defaultdict(list)
    for audit in audits:
        people[audit.whole_session.patient_id].append(agreement_of(audit))
    totals = [Agreement(*map(sum, zip(*own, strict=True))) for _, own in sorted(people.items())]

    def share(of: Callable[[Agreement], tuple[int, int]]) -> Score:
        return pooled([pair for pair in map(of, totals) if pair[1]], alone=True)

    return SessionScores(
        sessions=len(audits),
        patients=len(people),
        found=share(lambda one: (one.matched, one.marked)),
        false=share(lambda one: (one.found - one.matched, one.found)),
        named=share(lambda one: (one.named_alike, one.named)),
        wrong_and_sure=share(lambda one: (one.wrong_and_sure, one.named)),
        is_simulated=any(audit.whole_session.is_simulated for audit in audits),
    )


def _spans(sets: Sequence[MarkedSet]) -> list[Span]:
    return [Span(one.start_s, None, one.end_s) for one in sets]
