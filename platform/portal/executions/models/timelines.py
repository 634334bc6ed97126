"""Recordings that hold several sets: whole sessions, staff's edits of the sets, and audits."""

from typing import NamedTuple

from django.db import models

from portal.accounts.models import Row, User
from portal.care.models import Patient
from portal.executions.models.activities import Activity, ActivityQuerySet
from portal.executions.models.recordings import Analysis, Purpose, Recording


class WholeSession(Activity):
    """A recording that was sent with no exercise. Each set that is found in it is an `Execution`.

    It earns no credit itself. It holds what is true of the whole, such as a doubt about its time.
    """

    is_whole_session = True  # for the templates that show any kind of activity

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="whole_sessions")
    recording = models.OneToOneField(Recording, models.CASCADE, related_name="whole_session")
    session_name = models.CharField(max_length=100, blank=True)  # for its sets' `Session`

    objects = ActivityQuerySet["WholeSession"].as_manager()

    @property
    def title(self) -> str:
        return Purpose.WHOLE_SESSION.label

    @property
    def analysed_as(self) -> tuple[object, ...]:
        return *super().analysed_as, self.local_date  # its sets are named from that day's plan


class TimelineEdit(Row):
    """One change by staff to the sets of a recording, kept so that it can be undone."""

    class Action(models.TextChoices):
        NAME = "name", "Naming a set"
        MOVE = "move", "Moving a set's edges"
        SPLIT = "split", "Splitting a set"
        JOIN = "join", "Joining two sets"
        ADD = "add", "Adding a set"
        VOID = "void", "Voiding a set"
        RESTORE = "restore", "Restoring a set"

    recording = models.ForeignKey(Recording, models.CASCADE, related_name="edits", db_index=False)
    number = models.PositiveIntegerField()
    action = models.CharField(max_length=8, choices=Action)
    # By the id of each set that it changed, what undoing must find and what it puts back.
    before = models.JSONField()
    after = models.JSONField()

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["recording", "number"], name="one_edit_a_number")
        ]


class MarkedSet(NamedTuple):
    """A set as a person or the counter marked it, in seconds from the recording's first sample."""

    start_s: float
    end_s: float
    exercise_id: str | None  # None for one that is not in the plan
    is_sure: bool  # of its exercise


class SessionAudit(Row):
    """A therapist's marks and names for a whole session's sets, made without seeing ours."""

    whole_session = models.ForeignKey(WholeSession, models.CASCADE, related_name="audits")
    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="+")  # which it scores
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    sets = models.JSONField()  # each is a `MarkedSet`
    is_withdrawn = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["whole_session"],
                condition=models.Q(is_withdrawn=False),
                name="one_audit_a_session",
            )
        ]

    @property
    def marked(self) -> list[MarkedSet]:
        return [MarkedSet(**one) for one in self.sets]
