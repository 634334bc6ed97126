"""Staff's corrections to the sets of one recording, and blind audits of whole sessions."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise

import pytest
from django.db import connection

from portal.accounts.actors import Conflict, Refused
from portal.accounts.models import Clinic
from portal.corrections import activities, timelines
from portal.corrections.changes import Change
from portal.custody.backup import backups, checking
from portal.executions import marks, results
from portal.executions.models import Execution, SessionAudit, TimelineEdit
from portal.followup import tally
from portal.learning.counting import examples
from portal.learning.evaluation import session_accuracy
from portal.learning.reviews import labels, queue
from tests import servers
from tests.clinics import counted, signed_in, with_own_key
from tests.html_forms import Page, browser_of, form_on
from tests.whole_sessions import (
    CURL,
    KNEE,
    SETS,
    content,
    counting,
    planned,
    split_up,
    summary,
    true_edges,
    yesterday_at_noon,
)

pytestmark = pytest.mark.django_db
TWO_SETS = ((CURL, 5), (CURL, 4))


def record_of(whole):
    """All that undoing must put back. It fails if two sets share any time."""
    sets = counting(whole)
    assert all(before.end_s <= after.start_s for before, after in pairwise(sets))
    shown = ("id", "exercise_id", "side", "count", "is_exercise_confirmed", "flag_codes")
    return [[getattr(one, name) for name in shown] for one in sets]


def repetitions_done(patient):
    return tally.over(tally.recent([patient], 3)[patient.id]).all_repetitions


@pytest.mark.both_databases
def test_every_edit_changes_the_record_and_can_be_undone_in_turn(clinic):
    planned(clinic, CURL)
    whole, actor, records = split_up(clinic), clinic.therapist.as_actor(), []
    first, second, third = counting(whole)
    after_two_s = first.start_s + first.repetitions[1]["end_s"] + 0.2

    def edit(change, *arguments):
        records.append(record_of(whole))
        return change(actor, whole, *arguments)

    edit(timelines.name, second.id, KNEE, "left")
    assert summary(whole) == SETS and list(examples.accepted()) == [second]
    part = edit(timelines.split, first.id, [after_two_s])
    assert summary(whole) == ((CURL, 2), (CURL, 3), *SETS[1:])
    joined = edit(timelines.join, part.id)
    assert summary(whole) == SETS and repetitions_done(clinic.patient) == 15
    edit(timelines.move, joined.id, after_two_s, joined.end_s)
    edit(timelines.void, third.id, "Badly done")
    assert summary(whole) == ((CURL, 3), (KNEE, 6))
    edit(timelines.add, first.start_s, after_two_s, CURL, "left")
    edit(timelines.restore, third.id)
    assert summary(whole) == ((CURL, 2), (CURL, 3), *SETS[1:])
    assert repetitions_done(clinic.patient) == 15 and checking.check().faults == []
    for earlier in reversed(records):
        timelines.undo(actor, whole, timelines.undoable(whole).id)
        assert record_of(whole) == earlier
    assert timelines.undoable(whole) is None and repetitions_done(clinic.patient) == 9
    assert clinic.patient.corrections.count() == 14 and not examples.accepted()


def test_no_edit_leaves_two_sets_with_the_same_time(clinic):
    planned(clinic)
    whole, actor = split_up(clinic), clinic.therapist.as_actor()
    first, second, third = counting(whole)
    before = record_of(whole)
    for cause, change, *arguments in (
        ("overlaps", timelines.move, first.id, first.start_s, second.start_s + 1),
        ("overlaps", timelines.add, first.end_s, third.end_s, CURL, ""),
        ("end after it starts", timelines.move, first.id, 9, 3),
        ("recording ends", timelines.move, third.id, third.start_s, 999),
        ("already has", timelines.move, first.id, round(first.start_s, 1), round(first.end_s, 1)),
        ("at least 2 seconds", timelines.split, first.id, [first.start_s + 1]),
        ("within the set", timelines.split, first.id, [second.end_s]),
        ("No set follows", timelines.join, third.id),
    ):
        with pytest.raises(Refused, match=cause):
            change(actor, whole, *arguments)
    assert record_of(whole) == before and timelines.undoable(whole) is None
    timelines.join(actor, whole, first.id)
    with pytest.raises(Conflict, match="meanwhile"):
        timelines.join(actor, whole, first.id)
    with pytest.raises(Conflict, match="Another set"):
        activities.correct(actor, second, Change(is_void=False))


def test_an_upload_of_two_sets_keeps_its_total_until_staff_split_it_and_its_review(clinic):
    planned(clinic)
    at, actor = yesterday_at_noon(clinic.patient), clinic.therapist.as_actor()
    sent = counted(clinic, content(TWO_SETS), exercise=CURL, side="left", started_at=at)
    assert sent.count == 9
    queue.save(actor, sent, revision=0, count=9, spans=marks.spans_of(sent.repetitions))
    staff = browser_of(clinic.therapist)
    split = form_on(staff, f"/recordings/{sent.id}/", "Split at its rests, into 2 sets")
    assert split.send(staff).url == split.send(staff).url  # tapped twice
    assert summary(sent) == TWO_SETS and repetitions_done(clinic.patient) == 9
    answer = with_own_key(clinic.therapist).get(f"/api/v1/executions/{sent.id}/").json()
    assert (answer["replaced"], answer["outcome"]) == (True, None)
    assert counted(clinic, content(TWO_SETS), exercise=CURL) == sent and len(counting(sent)) == 2

    type(clinic.patient).objects.update(consents_to_training=True)
    lessons = map(labels.labelled_of, labels.divide(actor.clinic_id).training_set)
    second, lesson = counting(sent)[1], min(lessons, key=lambda one: one.count)
    assert lesson.count == len(lesson.marks) == 4
    assert lesson.read().duration_s == pytest.approx(second.end_s - second.start_s, abs=0.2)
    assert second.start_s + lesson.marks[0].start_s == pytest.approx(
        true_edges(TWO_SETS)[1][0], abs=0.6
    )

    joined = timelines.join(actor, sent, counting(sent)[0].id)
    assert (joined.annotation, joined.flag_codes) == (None, ["edges_changed"])
    for _ in range(2):
        timelines.undo(actor, sent, timelines.undoable(sent).id)
    assert counting(sent) == [sent] and Execution.objects.get(id=sent.id).standing == "reviewed"


def test_the_page_refuses_a_stale_form_and_keeps_what_was_mistyped(clinic):
    planned(clinic)
    whole, staff = split_up(clinic), browser_of(clinic.therapist)
    page = Page(staff.get(f"/recordings/{whole.id}/"))
    for typed, cause in (("soon", "such as 1:05"), ("0:75", "such as 1:05"), ("1:00", "overlaps")):
        answer = page.form("Save start and end").send(staff, end=typed)
        assert cause in answer.text and f'value="{typed}"' in answer.text
    timelines.void(clinic.admin.as_actor(), whole, counting(whole)[1].id, "Badly done")
    assert "Nothing was done" in page.form("Join with set 2").send(staff, follow=True).text
    assert summary(whole) == (SETS[0], SETS[2])


def test_a_blind_audit_scores_the_sets_as_they_were_found(clinic):
    planned(clinic)
    Clinic.objects.update(audit_percent=100)
    whole, staff = split_up(clinic), browser_of(clinic.therapist)
    first, second, _ = counting(whole)
    timelines.void(clinic.admin.as_actor(), whole, first.id, "A correction does not help the score")
    results.note_seen(clinic.admin.as_actor(), [second.id])
    url = f"/recordings/{whole.id}/audit/"
    assert (
        url in staff.get("/review/").text
        and url not in signed_in(clinic.admin).get("/review/").text
    )
    page = staff.get(url)
    assert not [x for x in (clinic.patient.name, str(second.id), "repetitions") if x in page.text]
    form = Page(page).form("Save the audit")
    assert "Either mark the sets" in form.send(staff).text

    # The first is right, the second is another exercise, ours missed one, and its third is false.
    edges, curl = [*true_edges()[:2], (0, 3)], str(first.exercise_id)
    typed = {"form-TOTAL_FORMS": 4}  # a row was removed
    for number, (start_s, end_s), name in zip(
        (0, 2, 3), edges, (curl, curl, "unknown"), strict=True
    ):
        row = {"start": f"{start_s:.1f}", "end": f"{end_s:.1f}", "exercise": name}
        typed |= {f"form-{number}-{field}": value for field, value in row.items()}
    assert "Sets 3 and 1 overlap" in form.send(staff, **typed | {"form-3-end": "15"}).text
    timeline = form.send(staff, follow=True, **typed)
    scores = session_accuracy.scores_of(clinic.admin.clinic_id)
    shares = [(one.value, one.n) for one in scores[2:6]]
    assert shares == [(pytest.approx(2 / 3), 3), (pytest.approx(1 / 3), 3), (0.5, 2), (0.5, 2)]
    assert "Named rightly" in staff.get("/accuracy/").text and summary(whole) == SETS[1:]
    Page(timeline).form("Withdraw the audit").send(staff)
    assert session_accuracy.scores_of(clinic.admin.clinic_id) is None
    assert staff.get(url).url == f"/recordings/{whole.id}/" and SessionAudit.objects.count() == 1


@pytest.mark.both_databases
@pytest.mark.django_db(transaction=True)
def test_edits_at_the_same_moment_take_turns_or_are_refused_and_leave_no_overlap(clinic):
    planned(clinic)
    whole, actor, together = split_up(clinic), clinic.therapist.as_actor(), threading.Barrier(3)
    first, second, third = counting(whole)
    edits = [
        partial(timelines.join, actor, whole, first.id),
        partial(timelines.split, actor, whole, second.id, [second.start_s + 7]),
        partial(timelines.void, actor, whole, third.id, "Badly done"),  # which troubles neither
    ]

    def is_made(edit):
        together.wait()
        try:
            return bool(edit())
        except Conflict:
            return False
        finally:
            connection.close()

    with ThreadPoolExecutor(3) as pool:
        is_joined, is_split, is_voided = pool.map(is_made, edits)
    # If the split comes first, the join takes the first of its parts.
    assert is_voided and (is_joined or is_split)
    made = is_joined + is_split + is_voided
    assert [edit.number for edit in TimelineEdit.objects.all()] == list(range(1, made + 1))
    assert len(record_of(whole)) == 2 + is_split - is_joined
    while last := timelines.undoable(whole):
        timelines.undo(actor, whole, last.id)
    assert counting(whole) == [first, second, third]


UNDO_AFTER_RESTORE = """
import sys
from reprise.cli import main
assert main(["restore", sys.argv[1]]) == 0
from portal.accounts.models import Membership
from portal.corrections import timelines
from portal.custody.backup import checking
from portal.executions.models import WholeSession
whole, actor = WholeSession.objects.get(), Membership.objects.first().as_actor()
print("faults", checking.check().faults)
while last := timelines.undoable(whole):
    print("sets", [one.count for one in timelines.sets_of(whole) if not one.voided_at])
    timelines.undo(actor, whole, last.id)
print("sets", [one.count for one in timelines.sets_of(whole) if not one.voided_at])
"""


@pytest.mark.slow
def test_a_restored_session_has_its_edits_and_they_can_still_be_undone(clinic, tmp_path):
    planned(clinic)
    whole, actor = split_up(clinic), clinic.therapist.as_actor()
    first, _, third = counting(whole)
    timelines.split(actor, whole, first.id, [first.start_s + first.repetitions[1]["end_s"] + 0.2])
    timelines.void(actor, whole, third.id, "Badly done")
    counting(whole)
    backups.back_up(tmp_path / "backup.zip", "a secret")
    done = subprocess.run(
        [sys.executable, "-c", UNDO_AFTER_RESTORE, tmp_path / "backup.zip"],
        env=servers.environment(REPRISE_DATA=str(tmp_path / "restored")),
        capture_output=True,
        text=True,
    )
    told = ["faults []", "sets [2, 3, 6]", "sets [2, 3, 6, 4]", "sets [5, 6, 4]"]
    assert done.stdout.splitlines()[-4:] == told, done.stderr
