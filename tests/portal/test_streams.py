"""Streams by REST: chunks in any state, readers that die, and how each becomes an execution."""

from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from portal.care import devices
from portal.corrections import activities, timelines
from portal.corrections.changes import Change
from portal.executions import results, uploads
from portal.executions.models import Execution
from portal.jobs.models import Job
from portal.learning.reviews import queue
from portal.live import closing, following, streams
from portal.live.following import Follower
from portal.live.models import Chunk, Stream
from tests import samples
from tests.clinics import (
    EXERCISE,
    post_file,
    prescribed,
    signed_in,
    with_key,
    with_own_key,
    work_off,
    worked,
)

pytestmark = [pytest.mark.django_db, pytest.mark.both_databases]

CHUNKS = samples.chunks(samples.curls(5), 100)
HALF = len(CHUNKS) // 2


class Sender:
    def __init__(self, clinic, **about):
        self.client = with_key(clinic.device_key)
        self.opened = self.post("/api/v1/streams/", exercise=EXERCISE, **about)
        self.url = f"/api/v1/streams/{self.opened.json().get('id')}/"

    def post(self, url, **body):
        return self.client.post(url, body, "application/json")

    def chunk(self, number, samples=None):
        return self.post(f"{self.url}chunks/", number=number, samples=samples or CHUNKS[number])

    def send(self, numbers):
        assert {self.chunk(number).status_code for number in numbers} == {202}

    def close(self, **body):
        return self.post(f"{self.url}close/", **body)

    def get(self, after=0):
        return self.client.get(f"{self.url}?after={after}").json()


@pytest.fixture
def sender(clinic):
    return Sender(clinic, client_id="set-1")


def fall_silent():
    Stream.objects.update(heard_at=timezone.now() - closing.IDLE)
    closing.sweep()


def kept(execution):
    with default_storage.open(execution.recording.files.get(is_spare=False).path) as file:
        return samples.as_columns(file.read())


def is_whole(execution):
    return kept(execution) == samples.as_columns(samples.curls(5))


@pytest.mark.slow
def test_a_stream_is_counted_as_it_comes_and_closing_it_makes_an_execution(clinic, sender):
    reader, counts = Follower(), []
    for number in range(len(CHUNKS)):
        sender.send([number])
        reader.turn()
        counts.append(sender.get()["count"])
    assert sorted(set(counts)) == [0, 1, 2, 3, 4, 5] and counts == sorted(counts)
    assert [one["number"] for one in sender.get(after=3)["repetitions"]] == [4, 5]
    assert "5 so far" in signed_in(clinic.therapist).get(sender.url.removeprefix("/api/v1")).text
    closed = sender.close(chunks=len(CHUNKS)).json()
    assert (closed["status"], closed["final_count"]) == ("closed", None)
    assert sender.close().json() == closed
    execution = worked(Execution.objects.get(id=closed["execution"]))
    assert (sender.get()["final_count"], execution.needs_review) == (5, False)
    assert is_whole(execution) and execution.device == clinic.device


def test_opening_twice_gives_one_stream(clinic, sender):
    again = Sender(clinic, client_id="set-1")
    assert (sender.opened.status_code, again.opened.status_code, again.url) == (
        201,
        200,
        sender.url,
    )
    post_file(sender.client, samples.curls(), client_id="file")
    assert Sender(clinic, client_id="file").opened.status_code == 409
    answers = [Sender(clinic).opened.status_code for _ in range(streams.MOST_OPEN)]
    assert answers == [201] * (streams.MOST_OPEN - 1) + [409]


def test_chunks_that_come_late_twice_or_malformed_cost_nothing(sender):
    sender.send([1, 3, 0])
    assert (sender.chunk(1).status_code, sender.get()["next_chunk"]) == (200, 2)
    for answer, status, words in (
        (sender.chunk(1, CHUNKS[2]), 409, "came before, with other samples"),
        (sender.chunk(2, CHUNKS[5]), 409, "overlap"),
        (sender.chunk(4, CHUNKS[2]), 409, "overlap"),
        (sender.chunk(2, {"time_s": [1]}), 400, "no signal"),
        (sender.chunk(-1, CHUNKS[2]), 400, "number"),
        (
            sender.client.post(f"{sender.url}chunks/", "{", "application/json"),
            400,
            "not valid JSON",
        ),
        (sender.close(chunks=4), 409, "Chunk 2 has not come"),
    ):
        assert answer.status_code == status and words in answer.json()["error"]["message"]
    sender.send([*range(4, len(CHUNKS)), 2])
    sender.close()
    work_off()
    assert sender.get()["count"] == 5 and is_whole(Execution.objects.get())
    assert sender.chunk(3).status_code == 200


@pytest.mark.parametrize("is_closed_again", [False, True])
def test_chunks_that_follow_the_closing_are_kept(sender, is_closed_again):
    sender.send(range(HALF))
    part = worked(Execution.objects.get(id=sender.close().json()["execution"]))
    sender.send(range(HALF, len(CHUNKS)))
    assert "went_on" in Execution.objects.get().flag_codes
    if is_closed_again:
        sender.close(chunks=len(CHUNKS))
    else:
        Stream.objects.update(heard_at=timezone.now() - closing.LULL)
        closing.sweep()
    whole = worked(Execution.objects.get())
    assert is_whole(whole) and (whole.id, whole.count) == (part.id, 5)
    assert whole.flag_codes == ([] if is_closed_again else ["went_on"])


@pytest.mark.parametrize("had_fallen_silent", [False, True])
def test_a_file_shorter_than_its_stream_is_kept_beside_it(sender, had_fallen_silent):
    sender.send(range(len(CHUNKS)))
    if had_fallen_silent:
        fall_silent()
    half = b"\n".join(samples.curls(5).splitlines()[: 100 * HALF])
    answers = [post_file(sender.client, half, client_id="set-1") for _ in range(2)]
    assert [answer.status_code for answer in answers] == [202, 200]
    execution = worked(Execution.objects.get())
    assert is_whole(execution) and (execution.count, execution.flag_codes) == (5, ["file_shorter"])
    assert execution.recording.files.get(is_spare=True).size == len(half)


@pytest.mark.parametrize(
    ("limit", "value"), [("MOST_CHUNKS", 3), ("LONGEST_S", 7), ("MOST_BYTES", 0)]
)
def test_a_stream_without_end_is_stopped_and_kept(sender, monkeypatch, limit, value):
    sender.send(range(3))
    monkeypatch.setattr(streams, limit, value)
    assert sender.chunk(3).json()["error"]["message"] == streams.FULL
    fall_silent()
    assert len(kept(Execution.objects.get())["time_s"]) == 300


def test_the_reader_waits_for_a_missing_chunk_and_then_goes_on(sender, monkeypatch):
    reader = Follower()
    sender.send([0, *range(2, len(CHUNKS))])
    reader.turn()
    assert sender.get()["count"] == 0
    monkeypatch.setattr(following, "PATIENCE_S", 0)
    reader.turn()
    assert sender.get()["count"] >= 4
    sender.close()
    assert worked(Execution.objects.get()).flag_codes[0] == "chunks_lost"
    sender.send([1])
    execution = worked(Execution.objects.get())
    assert is_whole(execution) and (execution.count, execution.needs_review) == (5, False)


def test_another_reader_takes_over_and_tells_nothing_twice(sender):
    dead, heir = Follower(), Follower()
    sender.send(range(HALF))
    dead.turn()
    told = sender.get()["repetitions"]
    assert told and not heir.turn()
    Job.objects.all().delete()
    Stream.objects.update(leased_until=timezone.now())
    sender.send(range(HALF, len(CHUNKS)))
    assert Job.objects.get().kind == streams.FOLLOW_JOB
    assert heir.turn()
    dead.turn()
    now = sender.get()["repetitions"]
    assert len(now) == 5 and now[: len(told)] == told


def test_one_streams_fault_stops_no_other_and_loses_nothing(clinic, sender, monkeypatch):
    other, real = Sender(clinic), following.sensors_in
    other.send(range(len(CHUNKS)))
    sender.chunk(0, CHUNKS[0] | {"odd_emg": CHUNKS[0]["time_s"]})
    monkeypatch.setattr(following, "sensors_in", lambda c, z: 1 / 0 if b"odd" in c else real(c, z))
    Follower().turn()
    assert (other.get()["count"], sender.get()["error"]) == (5, following.STOPPED)
    sender.send(range(1, len(CHUNKS)))
    assert worked(Execution.objects.get(id=sender.close().json()["execution"])).count == 5


@pytest.mark.parametrize("rest_comes_as", ["chunks", "file"])
def test_a_silent_stream_is_flagged_and_the_rest_completes_it(clinic, sender, rest_comes_as):
    sender.send(range(HALF))
    fall_silent()
    part = worked(Execution.objects.get())
    assert part.count < 5 and part.flag_codes[0] == "never_closed"
    if rest_comes_as == "chunks":
        sender.send(range(HALF, len(CHUNKS)))
        assert sender.get()["final_count"] is None
        sender.close()
    else:
        answers = [post_file(sender.client, samples.curls(5), client_id="set-1") for _ in range(2)]
        assert [answer.status_code for answer in answers] == [202, 200]
    assert Execution.objects.get().count is None
    work_off()
    whole = Execution.objects.get(id=part.id)
    assert is_whole(whole) and (whole.count, whole.needs_review) == (5, False)
    assert post_file(sender.client, samples.curls(6), client_id="set-1").status_code == 409
    assert signed_in(clinic.admin).get("/jobs/?state=done").status_code == 200


def test_a_review_of_the_part_is_never_shown_as_the_count_of_the_whole(clinic, sender):
    sender.send(range(HALF))
    fall_silent()
    part = worked(Execution.objects.get())
    results.annotate_count(clinic.therapist.as_actor(), part, revision=0, count=2)
    sender.send(range(HALF, len(CHUNKS)))
    whole = worked(Execution.objects.get(id=sender.close().json()["execution"]))
    assert Execution.objects.get() == part == whole and is_whole(whole)
    assert (whole.count, whole.flag_codes) == (5, ["part_reviewed"])
    assert whole.annotations.get().purpose == "withdrawn" and whole.recording.files.count() == 2
    results.annotate_count(clinic.therapist.as_actor(), whole, revision=1, count=5)
    assert Execution.objects.get().standing == "reviewed"


def test_the_rest_of_a_stream_takes_the_place_of_the_sets_cut_from_its_part(clinic, sender):
    sender.send(range(HALF))
    fall_silent()
    part = worked(Execution.objects.get())
    timelines.split(clinic.therapist.as_actor(), part, part.id, [part.analysis.duration_s / 2])
    sender.send(range(HALF, len(CHUNKS)))
    sender.close()
    work_off()
    whole = Execution.objects.sets().get()
    assert (whole, whole.count, timelines.undoable(whole)) == (part, 5, None)


def test_a_stream_with_next_to_nothing_in_it(clinic, sender):
    one_sample = Sender(clinic)
    one_sample.chunk(0, {name: values[:1] for name, values in CHUNKS[0].items()})
    fall_silent()
    work_off()
    assert (sender.get()["status"], sender.get()["execution"]) == ("closed", None)
    assert one_sample.get()["status"] == "closed" and not Execution.objects.exclude(count=None)


def test_chunks_are_dropped_a_week_after_their_file_was_made(sender):
    sender.send(range(len(CHUNKS)))
    sender.close()
    closing.sweep()
    assert Chunk.objects.exists()
    Stream.objects.update(heard_at=timezone.now() - timedelta(days=7))
    closing.sweep()
    assert not Chunk.objects.exists() and is_whole(Execution.objects.get())


def test_only_its_sender_adds_to_it_even_after_the_device_is_returned(clinic, sender):
    devices.take_back(clinic.admin.as_actor(), clinic.device)
    sender.send([0])
    sender.client = with_own_key(clinic.therapist)
    assert (sender.chunk(1).status_code, sender.close().status_code) == (404, 404)


def test_whoever_watched_a_set_cannot_audit_it_blind(clinic, sender):
    clinic.admin.clinic.audit_percent = 100
    sender.send(range(len(CHUNKS)))
    page = signed_in(clinic.therapist).get("/").text
    url = sender.url.removeprefix("/api/v1")
    assert "Exercising now" in page and url in page
    signed_in(clinic.therapist).get(url)
    sender.close()
    work_off()
    due = [
        queue.audits_due(m.as_actor(), clinic.admin.clinic)
        for m in (clinic.therapist, clinic.admin)
    ]
    assert [len(own) for own in due] == [0, 1]


def test_one_chunk_with_a_wrong_clock_shuts_out_no_other(sender):
    sender.send([0])
    leaping = CHUNKS[1] | {"time_s": [at + 1000 for at in CHUNKS[1]["time_s"]]}
    assert "leap 1000 s ahead" in sender.chunk(1, leaping).json()["error"]["message"]
    sender.send(range(1, len(CHUNKS)))
    assert sender.close(chunks=len(CHUNKS)).status_code == 200
    assert sender.close(chunks=len(CHUNKS) + 1).status_code == 409


def test_a_sensor_that_joins_late_is_counted_and_muscles_alone_say_why_they_are_not(sender):
    def first(name):
        return {"time_s": CHUNKS[0]["time_s"][:2], name: [9.8, 9.8]}

    assert "needs a motion sensor" in sender.chunk(0, first("biceps_emg")).json()["error"]
    chest = {f"chest_acc_{axis}": [5.66] * 98 for axis in "xyz"}
    sender.chunk(1, {"time_s": CHUNKS[0]["time_s"][2:], **chest})
    for number, chunk in enumerate(CHUNKS[1:], 2):
        sender.chunk(number, chunk)
    sender.close()
    Follower().turn()
    assert (sender.get()["count"], sender.get()["error"]) == (5, None)


@pytest.mark.parametrize("page", ["/executions/{}/", "/executions/{}/review/"])
def test_a_review_begun_on_the_part_is_not_saved_for_the_whole_unseen(clinic, sender, page):
    sender.send(range(HALF))
    fall_silent()
    staff, url = signed_in(clinic.therapist), page.format(worked(Execution.objects.get()).id)
    typed = {"revision": 0, "count": 2, "only_count": "on"}
    typed["fingerprint"] = staff.get(url).context["form"]["fingerprint"].value()
    post_file(sender.client, samples.curls(5), client_id="set-1")
    work_off()
    answer = staff.post(url, typed)
    assert "you saw only a part" in answer.text and Execution.objects.get().count == 5
    typed["fingerprint"] = answer.context["form"]["fingerprint"].value()
    assert staff.post(url, typed).status_code == 302


@pytest.mark.parametrize("other", [{"exercise": "squat"}, {"started_at": "2026-01-05T10:00"}])
def test_another_set_under_a_streams_client_id_does_not_replace_it(sender, other):
    sender.send(range(HALF))
    answer = post_file(sender.client, samples.curls(6), client_id="set-1", **other)
    assert (answer.status_code, sender.get()["status"]) == (409, "open")


def test_a_stream_too_short_to_keep_goes_on_when_more_comes(sender):
    Stream.objects.update(error="It is too short.", is_refused=True, is_read=True)
    sender.send(range(len(CHUNKS)))
    sender.close()
    work_off()
    assert (sender.get()["error"], sender.get()["count"]) == (None, 5)


def test_a_file_with_a_stretch_missing_does_not_replace_its_stream(sender):
    sender.send(range(len(CHUNKS) - 1))
    lines = samples.curls(5).splitlines()
    post_file(sender.client, b"\n".join([*lines[:200], *lines[-200:]]), client_id="set-1")
    assert Execution.objects.get().flag_codes == ["file_shorter"]
    sender.send([len(CHUNKS) - 1])
    sender.close()
    assert is_whole(Execution.objects.get())


def test_a_whole_set_is_not_lost_with_its_voided_part(clinic, sender):
    sender.send(range(HALF))
    fall_silent()
    change = Change(is_void=True, reason="Only a fragment")
    activities.correct(clinic.therapist.as_actor(), Execution.objects.get(), change)
    post_file(sender.client, samples.curls(5), client_id="set-1")
    whole = worked(Execution.objects.sets().get())
    assert (whole.count, whole.flag_codes) == (5, ["part_voided"])


def test_a_file_that_follows_a_stream_is_looked_at_no_more_than_it_must_be(sender, monkeypatch):
    first_look = Mock(wraps=uploads.first_look)
    monkeypatch.setattr(uploads, "first_look", first_look)
    monkeypatch.setattr(closing, "read_at_once", None)  # the stream has nothing to compare it with
    answer = post_file(sender.client, samples.curls(5), client_id="set-1")
    assert (answer.status_code, sender.get()["status"], first_look.call_count) == (202, "closed", 1)


def test_the_watch_page_shows_nothing_as_prescribed_in_a_pause(clinic, sender):
    item, staff = prescribed(clinic), signed_in(clinic.therapist)
    url = sender.url.removeprefix("/api/v1")
    assert staff.get(url).context["item"] == item
    clinic.patient.pauses.create(reason="holiday", starts_on=clinic.patient.today)
    assert staff.get(url).context["item"] is None
