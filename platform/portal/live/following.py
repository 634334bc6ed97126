"""The job that counts open streams. Only workers import this.

One job follows many streams, each under a short lease of its own, since a worker for each would
not fit on a small server. Whoever takes a stream over plays its chunks again from the first.
"""

import logging
import threading
import time
from dataclasses import dataclass, field
from datetime import timedelta
from uuid import UUID, uuid4

from django.db import Error as DatabaseError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from ml.api.files import sensors_in
from ml.api.live import LiveCounter
from ml.api.results import Repetition, places_in, repetition_report
from portal.learning.counting.cues import Coach, coach_for
from portal.learning.counting.job import live_counter_for
from portal.live.models import Chunk, Stream

log = logging.getLogger(__name__)

LEASE = timedelta(seconds=5)
POLL_S, LEASE_EVERY_S = 0.04, 0.5
PATIENCE_S = 2.0  # for a chunk that a later one has overtaken
MOST_STREAMS, MOST_CHUNKS = 100, 40  # for one reader, and of one stream in one turn
STOPPED = "The live count stopped for a fault. The samples are kept, and will be counted."
_one_reader = threading.Lock()


@dataclass
class _Followed:
    stream: Stream
    counter: LiveCounter | None = None
    coach: Coach | None = None
    zero_s: float | None = None
    next_chunk: int = 0
    waiting_since: float | None = None
    read_s: float = 0.0
    has_unpublished: bool = False
    has_counted: bool = False
    places: list[str] = field(default_factory=list)

    def read(self, chunks: list[Chunk], is_closed: bool) -> bool:
        """Count the chunks that are next in order. Return whether that was all of them."""
        for chunk in chunks[:MOST_CHUNKS]:
            if chunk.number > self.next_chunk and not is_closed:
                self.waiting_since = self.waiting_since or time.monotonic()
                if time.monotonic() - self.waiting_since < PATIENCE_S:
                    return False
            self.waiting_since, self.next_chunk = None, chunk.number + 1
            self._count(chunk)
        return len(chunks) <= MOST_CHUNKS

    def _count(self, chunk: Chunk) -> None:
        stream = self.stream
        self.zero_s = chunk.first_s if self.zero_s is None else self.zero_s
        sensors, self.read_s = (
            sensors_in(bytes(chunk.content), self.zero_s),
            chunk.last_s - self.zero_s,
        )
        # A sensor may join late. Once anything is counted, the count goes on without it.
        places = sorted({*self.places, *places_in(sensors)})
        if places != self.places and not (self.counter and self.has_counted):
            self.places = places
            self.counter, grader_id = live_counter_for(stream.exercise, stream.side, places)
            self.coach = coach_for(stream.patient, stream.exercise, stream.side, grader_id)
        if self.counter:
            self.add(self.counter.push(sensors, self.read_s))

    def add(self, found: list[Repetition]) -> None:
        """Add the repetitions that are new. A replay finds the earlier ones again.

        One that was missed at first comes after later ones, when it is too late for a cue.
        """
        assert self.coach and self.counter
        for one in found:
            known, self.has_counted = self.stream.repetitions, True
            middle_s = (one.start_s + one.end_s) / 2
            if not any(old["start_s"] <= middle_s <= old["end_s"] for old in reversed(known)):
                report = repetition_report(one) | {"place": self.counter.place}
                is_late = any(middle_s < old["start_s"] for old in known)
                known.append(report | ({"cue": None} if is_late else self.coach.on(report, known)))
                self.has_unpublished = True


def follow(_clinic_id: UUID) -> None:
    """Count streams until none is left. If this process is doing so already, leave it to that."""
    if _one_reader.acquire(blocking=False):
        try:
            reader = Follower()
            while reader.turn():
                time.sleep(POLL_S * (1 + len(reader.followed) / 25))  # a turn costs more with many
        finally:
            _one_reader.release()


class Follower:
    """Leases streams, and counts their chunks as they come."""

    def __init__(self) -> None:
        self.id, self.leased_at = uuid4(), -LEASE_EVERY_S
        self.followed: dict[UUID, _Followed] = {}
        self.closed: set[UUID] = set()

    def turn(self) -> bool:
        """Read what has come, and say whether any stream is still followed."""
        if time.monotonic() - self.leased_at >= LEASE_EVERY_S or not self.followed:
            self._lease()
        new: dict[UUID, list[Chunk]] = {id_: [] for id_ in self.followed}
        unread = [Q(stream=id_, number__gte=one.next_chunk) for id_, one in self.followed.items()]
        for chunk in Chunk.objects.filter(Q(*unread, _connector=Q.OR)) if unread else []:
            new[chunk.stream_id].append(chunk)
        for id_, chunks in new.items():
            if chunks or id_ in self.closed:
                self._serve(self.followed[id_], sorted(chunks, key=lambda chunk: chunk.number))
        if news := [one for one in self.followed.values() if one.has_unpublished]:
            with transaction.atomic():  # one wait for SQLite's lock
                for one in sorted(news, key=lambda one: one.stream.id):
                    self._publish(one)
        return bool(self.followed)

    def _publish(self, one: _Followed) -> None:
        mine = Stream.objects.filter(id=one.stream.id, reader=self.id, is_read=False)
        mine.update(repetitions=one.stream.repetitions, counted_s=one.read_s)
        one.has_unpublished = False

    def _serve(self, one: _Followed, chunks: list[Chunk]) -> None:
        stream, is_closed = one.stream, one.stream.id in self.closed
        mine = Stream.objects.filter(id=stream.id, reader=self.id, is_read=False)
        try:
            is_done = one.read(chunks, is_closed) and is_closed
            if is_done and one.counter:
                one.add(one.counter.end())
        except DatabaseError:
            raise
        except Exception:  # one stream must not stop the others
            log.exception("Stream %s could not be counted", stream.id)
            mine.update(error=STOPPED, is_read=True)
            del self.followed[stream.id]
            return
        if is_done:
            self._publish(one)
            mine.filter(status=Stream.Status.CLOSED).update(is_read=True)
            Stream.objects.filter(id=stream.id, reader=self.id).update(leased_until=timezone.now())
            del self.followed[stream.id]

    @transaction.atomic
    def _lease(self) -> None:
        now, self.leased_at = timezone.now(), time.monotonic()
        wanted = Stream.objects.to_read()
        free = wanted.filter(leased_until__lte=now).order_by("heard_at")
        taken = list(free.values_list("id", flat=True)[: max(MOST_STREAMS - len(self.followed), 0)])
        wanted.filter(Q(id__in=taken, leased_until__lte=now) | Q(reader=self.id)).update(
            reader=self.id, leased_until=now + LEASE
        )
        mine = dict(wanted.filter(reader=self.id).values_list("id", "status"))
        self.closed = {id_ for id_, status in mine.items() if status == Stream.Status.CLOSED}
        self.followed = {id_: one for id_, one in self.followed.items() if id_ in mine}
        Stream.objects.bulk_update(
            [Stream(id=id_, counted_s=one.read_s) for id_, one in self.followed.items()],
            ["counted_s"],
        )
        others = Stream.objects.filter(id__in=mine.keys() - self.followed.keys())
        self.followed |= {s.id: _Followed(s) for s in others.select_related("patient", "exercise")}
