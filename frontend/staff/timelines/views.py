"""A recording's sets over its signals, and the forms that correct the chosen one."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from frontend.shared import stale
from frontend.shared.access import staff_page, visible_activity
from frontend.shared.forms import posted_for, refusals_on
from frontend.shared.navigation import timeline_url
from frontend.shared.refreshing import is_unchanged, stamp_of
from frontend.staff.corrections import history
from frontend.staff.executions.signals import chart_of
from frontend.staff.timelines.forms import AddForm, EdgesForm, NameForm, SplitForm, VoidForm
from frontend.staff.uploads.forms import exercise_choices
from ml.api.sets import sets_in
from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care.models import Exercise
from portal.corrections import timelines
from portal.executions import marks, results
from portal.executions.models import Execution, WholeSession
from portal.executions.parts import Whole
from portal.followup.prescriptions import Outcome, Prescriptions
from portal.learning.evaluation.session_accuracy import agreement_of
from portal.learning.reviews import session_audits

HUES = 6  # the style sheet has one more, a grey, for unnamed sets
FINDING = "finding"  # the stamp of a page that has no sets to show yet
NEW = "new"  # in the place of a set's id, it asks for the form that adds one
DONE = {
    "name": "The name is saved. This set now helps to recognise that exercise.",
    "move": "The new start and end are saved.",
    "split": "The set is split in two.",
    "rests": "It is split at its rests.",
    "join": "The two sets are joined.",
    "add": "The set is added.",
    "void": "The set is voided, and counts for nothing.",
    "restore": "The set counts again.",
    "undo": "That change is undone.",
    "accept": "The sets are marked as checked.",
    "withdraw": "The audit is withdrawn, and no longer scores.",
}


class Row(NamedTuple):
    execution: Execution
    number: int | None  # none for a voided set
    start_s: float
    end_s: float
    hue: int
    outcome: Outcome | None

    @property
    def times(self) -> str:
        return timelines.times(self.start_s, self.end_s)


class Action(NamedTuple):
    """What one button does. `do` takes its form's values, and returns the set to show next."""

    form: forms.Form
    do: Callable[..., Execution | None]


@staff_page
def timeline(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    whole = _whole(actor, id)
    is_finding = whole.is_pending and (isinstance(whole, WholeSession) or not whole.analysis)
    sets = timelines.sets_of(whole) if whole.analysis and not is_finding else []
    stamp = FINDING if is_finding else stamp_of(one.status for one in sets)
    if is_unchanged(request, stamp):
        return HttpResponse(status=204)
    if is_unchanged(request, FINDING):
        return HttpResponse(headers={"HX-Refresh": "true"})
    rows, last_edit = _rows(whole, sets), timelines.undoable(whole)
    state = stamp_of([whole.state, last_edit and last_edit.id, *map(_state_of, sets)])
    chosen = _chosen(rows, request.POST.get("set") or request.GET.get("set", ""))
    actions = _actions_on_set(request, actor, whole, chosen) if chosen else {}
    actions |= _actions_on_whole(request, actor, whole, last_edit.id if last_edit else None)
    if request.method == "POST" and (answer := _act(request, actions, state)):
        return answer
    audit.record(actor, "execution.read", whole.patient_id, whole.id)
    if whole.analysis:
        results.note_seen(actor, {whole.id, *(one.id for one in sets)})
    context = {
        "execution": whole,
        "row": whole,
        "patient": whole.patient,
        "analysis": whole.analysis,
        "is_finding": is_finding,
        "rows": rows,
        "chosen": chosen,
        "following": next(
            (x for x in rows if chosen and x.number == (chosen.number or -1) + 1), None
        ),
        "rests": len(_rests_in(chosen.execution)) if chosen else 0,
        "forms": {name: action.form for name, action in actions.items()},
        "state": state,
        "last_edit": last_edit,
        "stamp": stamp if is_finding or any(one.is_pending for one in sets) else None,
        **history.about(actor, whole),
        **(chart_of(whole, []) if whole.analysis else {}),
        **(_audit_of(actor, whole) if isinstance(whole, WholeSession) else {}),
    }
    return render(request, "timelines/timeline.html", context)


def _whole(actor: Actor, id_: UUID) -> Whole:
    found = visible_activity(actor, id_)
    if isinstance(found, WholeSession | Execution) and found.recording_id == id_:
        return found
    raise Http404


def _act(request: HttpRequest, actions: dict[str, Action], state: str) -> HttpResponse | None:
    """None if the form that was sent must be shown again, with its errors."""
    name = request.POST.get("form", "")
    if stale.refuses(request, state) or name not in actions:
        return redirect(request.get_full_path())
    form, do = actions[name]
    if form.is_valid():
        with refusals_on(form):
            shown = do(**form.cleaned_data)
            messages.success(request, DONE[name])
            return redirect(timeline_url(shown) if shown else request.path)
    if form.fields:
        return None
    messages.error(request, str(form.non_field_errors()[0]))
    return redirect(request.get_full_path())


def _actions_on_set(
    request: HttpRequest, actor: Actor, whole: Whole, row: Row
) -> dict[str, Action]:
    one, rests_s = row.execution, _rests_in(row.execution)
    this = actor, whole, one.id
    exercises = exercise_choices(actor, whole.patient, whole.local_date, also=one.exercise)
    name = {"exercise": one.exercise and one.exercise.code, "side": one.side}
    edges = {"start": row.start_s, "end": row.end_s}
    return {
        "name": Action(
            NameForm(posted_for(request, "name"), exercises=exercises, initial=name),
            lambda exercise, side: timelines.name(*this, exercise, side),
        ),
        "move": Action(
            EdgesForm(posted_for(request, "move"), initial=edges),
            lambda start, end: timelines.move(*this, start, end),
        ),
        "split": Action(
            SplitForm(posted_for(request, "split"), initial={"at": _likeliest_cut(row)}),
            lambda at: timelines.split(*this, [at]),
        ),
        "void": Action(
            VoidForm(posted_for(request, "void")), lambda void: timelines.void(*this, void)
        ),
        "rests": Action(_button(request), lambda: timelines.split(*this, rests_s)),
        "join": Action(_button(request), lambda: timelines.join(*this)),
        "restore": Action(_button(request), lambda: timelines.restore(*this)),
    }


def _actions_on_whole(
    request: HttpRequest, actor: Actor, whole: Whole, edit_id: UUID | None
) -> dict[str, Action]:
    exercises = exercise_choices(actor, whole.patient, whole.local_date)
    dragged = {name: request.GET.get(name) for name in ("start", "end")}
    actions = {
        "add": Action(
            AddForm(posted_for(request, "add"), exercises=exercises, initial=dragged),
            lambda start, end, exercise, side: timelines.add(
                actor, whole, start, end, exercise, side
            ),
        )
    }
    if edit_id:
        actions["undo"] = Action(_button(request), lambda: timelines.undo(actor, whole, edit_id))
    if isinstance(whole, WholeSession):
        actions["accept"] = Action(_button(request), lambda: timelines.accept(actor, whole))
        actions["withdraw"] = Action(
            _button(request), lambda: session_audits.withdraw(actor, whole)
        )
    return actions


def _button(request: HttpRequest) -> forms.Form:
    return forms.Form(request.POST)


def _state_of(one: Execution) -> tuple[object, ...]:
    return one.id, one.stretch, one.exercise_id, one.side, one.voided_at


def _rows(whole: Whole, sets: Sequence[Execution]) -> list[Row]:
    asked = Prescriptions([whole.patient_id])
    counting = [one for one in sets if not one.voided_at]
    planned = [item.exercise_id for item in asked.in_force(whole.patient_id, whole.local_date)]
    exercises = list(dict.fromkeys([*planned, *(x.exercise_id for x in sets if x.exercise_id)]))
    return [
        Row(
            one,
            None if one.voided_at else counting.index(one) + 1,
            *timelines.edges_of(whole, one),
            exercises.index(one.exercise_id) % HUES if one.exercise_id else HUES,
            asked.outcome_of(one),
        )
        for one in sets
    ]


def _chosen(rows: Sequence[Row], asked: str) -> Row | None:
    """The set that was asked for, or else the first that needs a name, or else the first."""

    def order(row: Row) -> tuple[bool, ...]:
        one = row.execution
        return str(one.id) != asked, row.number is None, not one.is_exercise_doubted

    return None if asked == NEW else min(rows, key=order, default=None)


def _rests_in(one: Execution) -> list[float]:
    """The middle of each rest between its repetitions, on its recording's clock."""
    groups = sets_in(marks.spans_of(_repetitions(one)))
    return [round(one.start_s + (a[-1].end_s + b[0].start_s) / 2, 1) for a, b in pairwise(groups)]


def _likeliest_cut(row: Row) -> float:
    """The middle of the set's longest pause."""
    spans = marks.spans_of(_repetitions(row.execution))
    pauses = [(b.start_s - a.end_s, (a.end_s + b.start_s) / 2) for a, b in pairwise(spans)]
    return row.start_s + (max(pauses)[1] if pauses else (row.end_s - row.start_s) / 2)


def _repetitions(one: Execution) -> marks.Stored:
    return one.repetitions or (one.analysis.repetitions if one.analysis else [])


def _audit_of(actor: Actor, whole: WholeSession) -> dict[str, Any]:
    if (found := session_audits.audit_of(whole)) is None:
        return {}
    ids = [one.exercise_id for one in found.marked if one.exercise_id]
    named = Exercise.objects.visible_to(actor).filter(id__in=ids)
    names = {str(one.id): one.name for one in named}
    marked = [
        {
            "start_s": one.start_s,
            "end_s": one.end_s,
            "times": timelines.times(one.start_s, one.end_s),
            "name": names.get(
                one.exercise_id or "", "Not in the plan" if one.is_sure else "Unknown"
            ),
        }
        for one in found.marked
    ]
    return {"audit": found, "marked": marked, "agreement": agreement_of(found)}
