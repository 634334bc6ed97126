from datetime import time
from typing import Any, Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone

from ml.api.results import AUTO, UNTRAINED, is_untrained
from portal.accounts.actors import Actor
from portal.accounts.models import Clinic, Membership, Row, User
from portal.care.models import Exercise, Patient
from portal.executions.models import Annotation, Execution
from portal.jobs.models import Job, State


class Task(models.TextChoices):
    """What a model can do for an exercise. Each is tested, promoted and pinned on its own."""

    COUNT = "count", "Counts"
    LIVE = "live", "Live counts"
    QUALITY = "quality", "Technique"


class AdminsQuerySet(models.QuerySet[Any]):
    def visible_to(self, actor: Actor) -> Self:
        return self.filter(clinic_id=actor.clinic_id) if actor.is_admin else self.none()


class Schedule(models.Model):
    """When and how a clinic retrains. The scheduler's own tables are derived from this."""

    class Frequency(models.TextChoices):
        NEVER = "never", "Only when asked"
        DAILY = "daily", "Every day"
        WEEKLY = "weekly", "Every week"

    WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()  # noqa: SIM905

    clinic = models.OneToOneField(Clinic, models.PROTECT, related_name="+", editable=False)
    frequency = models.CharField(max_length=8, choices=Frequency, default=Frequency.NEVER)
    weekday = models.PositiveSmallIntegerField(choices=list(enumerate(WEEKDAYS, 1)), default=7)
    at = models.TimeField(default=time(3, 30))  # after the hour that daylight saving skips
    method = models.CharField(max_length=32, default=AUTO)  # one of ml's OFFERED_TO_CLINICS
    minutes = models.PositiveSmallIntegerField(
        default=30, validators=[MinValueValidator(1), MaxValueValidator(1440)]
    )


def fault_key(task: str, code: str) -> str:
    return code if task == Task.COUNT else f"{code} ({task})"


class ModelVersion(Row):
    """A trained model. Its id is its card's, and its weights never change."""

    clinic = models.ForeignKey(Clinic, models.PROTECT, related_name="+", db_index=False)
    number = models.PositiveIntegerField()
    method = models.CharField(max_length=32)
    path = models.CharField(max_length=255)  # of its stored folder, until an erasure removes that
    exercises = models.JSONField()  # by code: the method used and why, and why for other tasks
    fingerprint = models.CharField(max_length=64)  # of the method, minutes and annotations
    # What it learned from or was chosen on. Every model starts from the shipped one: no parents.
    patients = models.ManyToManyField(Patient, related_name="models_trained")
    annotations = models.ManyToManyField(Annotation, related_name="models_trained")
    by_recording = models.JSONField(default=list)  # exercises with too few people to set any aside
    faults = models.JSONField(default=dict)  # by code: why its network last failed to open
    # It learned from a patient who was erased or does not consent, so it is retired for good.
    is_withdrawn_from = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["clinic", "number"], name="one_a_number")]

    def __str__(self) -> str:
        return f"Model {self.number}"

    def does(self, task: str, code: str) -> bool:
        """Whether it has weights for that task and exercise."""
        own = self.exercises.get(code, {})
        return not is_untrained(own.get("method", UNTRAINED)) if task == Task.COUNT else task in own

    def is_damaged(self, task: str, code: str) -> bool:
        return fault_key(task, code) in self.faults


class Run(Row):
    """One retraining. Its job says whether it waits, runs or has failed."""

    class Outcome(models.TextChoices):
        TRAINED = "trained", "Done"
        SKIPPED = "skipped"
        CANCELLED = "cancelled"

    clinic = models.ForeignKey(Clinic, models.PROTECT, related_name="+")
    job = models.OneToOneField(Job, models.PROTECT, related_name="run")
    asked_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # or scheduled
    is_replacement = models.BooleanField(default=False)  # for a retired model, so nobody asked
    method = models.CharField(max_length=32)
    minutes = models.FloatField()
    outcome = models.CharField(max_length=16, choices=Outcome, blank=True)
    doing = models.CharField(max_length=200, blank=True)
    share_done = models.FloatField(default=0)
    stages = models.JSONField(default=list)  # each network's group, exercises and losses
    notes = models.JSONField(default=list)
    version = models.OneToOneField(ModelVersion, models.PROTECT, null=True, related_name="run")

    objects = AdminsQuerySet.as_manager()

    @property
    def origin(self) -> str:
        if self.is_replacement:
            return "After a withdrawal or an erasure"
        return str(self.asked_by or "Scheduled")

    @property
    def state(self) -> str:
        return self.outcome or self.job.state

    @property
    def is_pending(self) -> bool:
        return self.state in (State.QUEUED, State.RUNNING)


class Verdict(Row):
    """What a run decided about one model for one exercise."""

    class Decision(models.TextChoices):
        PROMOTED = "promoted", "Now in use"
        REJECTED = "rejected", "Turned down"
        UNPROVEN = "unproven", "Too little evidence"
        PINNED = "pinned", "Better, but pinned"
        UNLEARNED = "unlearned", "Nothing learned"

    PASSED = (Decision.PROMOTED, Decision.PINNED)

    run = models.ForeignKey(Run, models.CASCADE, related_name="verdicts")
    task = models.CharField(max_length=8, choices=Task, default=Task.COUNT)
    version = models.ForeignKey(ModelVersion, models.CASCADE, related_name="verdicts")
    exercise = models.ForeignKey(Exercise, models.CASCADE, related_name="+")
    decision = models.CharField(max_length=16, choices=Decision)
    reason = models.TextField()


class ExampleVerdict(Row):
    """What a run decided about new examples with which to recognise one exercise."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="example_verdicts")
    exercise = models.ForeignKey(Exercise, models.CASCADE, related_name="+")
    decision = models.CharField(max_length=16, choices=Verdict.Decision)
    reason = models.TextField()


class ClinicExample(models.Model):
    """A set that a run promoted as an example for other patients. Read through `shared`."""

    exercise = models.ForeignKey(Exercise, models.CASCADE, related_name="+")  # as it was named then
    execution = models.ForeignKey(Execution, models.CASCADE, related_name="+")


class Choice(models.Model):
    """Which model does a task. Its newest row holds; with none, no trained model does."""

    task = models.CharField(max_length=8, choices=Task, default=Task.COUNT)
    exercise = models.ForeignKey(Exercise, models.CASCADE, related_name="choices")
    version = models.ForeignKey(ModelVersion, models.PROTECT, null=True, related_name="choices")
    is_pinned = models.BooleanField(default=False)
    earlier = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")  # to go back
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    # The retired model that it stands in for.
    replaces = models.ForeignKey(ModelVersion, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)


class Trial(models.Model):
    """What a model, or the untrained counter, found in a blindly reviewed set that it never saw."""

    task = models.CharField(max_length=8, choices=Task, default=Task.COUNT)
    version = models.ForeignKey(ModelVersion, models.CASCADE, null=True, related_name="trials")
    execution = models.ForeignKey(Execution, models.CASCADE, related_name="trials")
    annotation = models.ForeignKey(Annotation, models.CASCADE, related_name="+")
    counter = models.CharField(
        max_length=100
    )  # the software and kind; a change calls for a retrial
    saw_patient = models.BooleanField(default=False)  # in other recordings
    found = models.JSONField(null=True)  # null where counting failed
    count = models.PositiveIntegerField(null=True)
    needs_review = models.BooleanField()
    within_one = models.BooleanField()
    # All 0 where only the count was reviewed.
    true_marks = models.PositiveIntegerField()
    found_marks = models.PositiveIntegerField()
    strict_hits = models.PositiveIntegerField()
    thesis_hits = models.PositiveIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["version", "execution", "task"], name="one_trial_a_task"
            ),
            models.UniqueConstraint(
                fields=["execution", "task"], condition=Q(version=None), name="one_plain_trial"
            ),
        ]


class ClassTrial(models.Model):
    """The classes that a model gave to a blindly labelled set that it never saw."""

    version = models.ForeignKey(ModelVersion, models.CASCADE, related_name="class_trials")
    execution = models.ForeignKey(Execution, models.CASCADE, related_name="+")
    annotation = models.ForeignKey(Annotation, models.CASCADE, related_name="+")
    counter = models.CharField(max_length=100)
    saw_patient = models.BooleanField()
    answers = models.JSONField()  # for each repetition: its class, the given one, whether sure

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["version", "execution"], name="one_class_trial")
        ]


class Transfer(Row):
    """An import or an export of a labelled dataset."""

    clinic = models.ForeignKey(Clinic, models.PROTECT, related_name="+")
    job = models.OneToOneField(Job, models.PROTECT, related_name="transfer")  # its kind says which
    member = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    name = models.CharField(max_length=255)
    path = models.CharField(max_length=255, blank=True)  # of its zip, for as long as that is kept
    prefix = models.CharField(max_length=20, blank=True)  # for the codes of imported people
    consenting = models.BooleanField()  # all who come in agree to training; only such go out
    total = models.PositiveIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    known = models.PositiveIntegerField(default=0)  # of those done, how many were here already
    problems = models.JSONField(default=list)
    patients = models.ManyToManyField(Patient, related_name="exports")  # whom an export held

    objects = AdminsQuerySet.as_manager()

    @property
    def is_pending(self) -> bool:
        return self.job.state in (State.QUEUED, State.RUNNING)


class Withdrawal(models.Model):
    """That a patient once took back their consent to training, so that no import gives it again."""

    patient = models.OneToOneField(Patient, models.CASCADE, primary_key=True, related_name="+")


class AccuracyCache(models.Model):
    """One view of the accuracy table, as last computed. It can always be computed again."""

    clinic = models.ForeignKey(Clinic, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=100)
    lines = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["clinic", "key"], name="one_accuracy_cache")]
