from datetime import datetime, timedelta
from datetime import timezone as fixed_zone
from typing import Any, Self

from django.db import models
from django.db.models import Q
from django.utils import timezone

from portal.accounts.actors import Actor
from portal.accounts.models import Row, User
from portal.care.models import Device, Exercise, Patient, PlanItem, Side
from portal.executions.marks import with_figures
from portal.jobs.models import Job, State

OWN_UPLOAD_VISIBLE = timedelta(hours=1)


class SessionQuerySet(models.QuerySet["Session"]):
    def visible_to(self, actor: Actor) -> Self:
        return self.filter(patient__in=Patient.objects.visible_to(actor), is_arm_use=False)


class Session(Row):
    """One sitting."""

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="sessions", db_index=False)
    name = models.CharField(max_length=100, blank=True)  # what its sender called it
    started_at = models.DateTimeField()
    last_started_at = models.DateTimeField()  # of its last execution
    local_date = models.DateField()
    is_arm_use = models.BooleanField(default=False)  # no sitting: it holds the whole days
    # Its reference contraction. It serves one sitting, since electrodes move between two.
    contraction = models.ForeignKey("Execution", models.SET_NULL, null=True, related_name="+")

    objects = SessionQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["patient", "name"], condition=~Q(name=""), name="one_session_a_name"
            )
        ]
        indexes = [models.Index(fields=["patient", "started_at"], name="session_by_patient")]

    @property
    def local_start(self) -> datetime:
        return self.started_at.astimezone(self.patient.zone)


class CountSource(models.TextChoices):
    ANALYSIS = "analysis", "Counted"
    ANNOTATION = "annotation", "Reviewed"
    PATIENT = "patient", "Self-reported"


def standing_of(count_source: str, needs_review: bool) -> str:
    """Whose word a count is. These four must never look alike."""
    if count_source == CountSource.PATIENT:
        return "reported"
    if needs_review:
        return "doubtful"
    return "reviewed" if count_source == CountSource.ANNOTATION else "sure"


class ExecutionQuerySet(models.QuerySet["Execution"]):
    def visible_to(self, actor: Actor) -> Self:
        seen = Q(patient__in=Patient.objects.visible_to(actor))
        if actor.device_id:  # it may follow a late upload for someone who has since returned it
            recently = timezone.now() - OWN_UPLOAD_VISIBLE
            seen |= Q(device_id=actor.device_id, received_at__gte=recently)
        return self.filter(seen)

    def sets(self) -> Self:
        return self.filter(exercise__isnull=False)

    def of_arm_use(self) -> Self:
        return self.filter(exercise__isnull=True)


class Execution(Row):
    """One set of one exercise, or with no exercise a recording of daily arm use."""

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="executions", db_index=False)
    session = models.ForeignKey(Session, models.CASCADE, related_name="executions")
    exercise = models.ForeignKey(Exercise, models.PROTECT, null=True, related_name="executions")
    plan_item = models.ForeignKey(PlanItem, models.SET_NULL, null=True, related_name="executions")
    side = models.CharField(max_length=8, choices=Side, blank=True)
    started_at = models.DateTimeField()
    received_at = models.DateTimeField(default=timezone.now)
    utc_offset_min = models.SmallIntegerField()
    local_date = models.DateField()
    device = models.ForeignKey(Device, models.PROTECT, null=True, related_name="executions")
    sender = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    client_id = models.CharField(max_length=100, blank=True)
    fingerprint = models.CharField(max_length=64, blank=True)  # of its files' checksums
    is_simulated = models.BooleanField(default=False)
    doubts = models.JSONField(default=list)  # about the upload itself, such as its clock
    # For a file that does not explain itself: a digest of its header, and how to read it.
    shape = models.CharField(max_length=64, blank=True)
    layout = models.JSONField(null=True)
    layout_at = models.DateTimeField(null=True)
    job = models.OneToOneField(Job, models.SET_NULL, null=True, related_name="execution")

    # What is shown: copied from the newest annotation, else the newest analysis.
    count = models.PositiveIntegerField(null=True)
    count_source = models.CharField(max_length=16, choices=CountSource, blank=True)
    held_s = models.FloatField(null=True)
    range_deg = models.FloatField(null=True)  # the median of the repetitions, as is the next
    repetition_s = models.FloatField(null=True)
    range_place = models.CharField(max_length=100, blank=True)  # ranges compare at one place only
    needs_review = models.BooleanField(default=False)
    analysis = models.ForeignKey("Analysis", models.SET_NULL, null=True, related_name="+")
    annotation = models.ForeignKey("Annotation", models.SET_NULL, null=True, related_name="+")

    objects = ExecutionQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["patient", "client_id"], condition=~Q(client_id=""), name="one_a_client_id"
            ),
            models.UniqueConstraint(
                fields=["patient", "exercise", "fingerprint"],
                condition=~Q(fingerprint=""),
                name="one_a_fingerprint",
            ),
        ]
        indexes = [
            models.Index(fields=["patient", "local_date"], name="execution_by_day"),
            models.Index(fields=["created_at"], name="execution_by_arrival"),
            models.Index(fields=["patient"], condition=Q(needs_review=True), name="to_review"),
            models.Index(fields=["patient"], condition=Q(count=None), name="uncounted"),
        ]

    @property
    def title(self) -> str:
        return self.exercise.name if self.exercise else "Daily arm use"

    @property
    def status(self) -> str:
        return self.job.state if self.job else State.DONE

    @property
    def is_pending(self) -> bool:
        return self.status in (State.QUEUED, State.RUNNING)

    @property
    def error(self) -> str | None:
        return self.job.error if self.job and self.job.state == State.FAILED else None

    @property
    def source_of_count(self) -> str | None:
        return self.count_source or None

    @property
    def standing(self) -> str:
        return standing_of(self.count_source, self.needs_review)

    @property
    def confidence(self) -> float | None:
        """Of the count that is shown, so none where a person gave it."""
        counted = self.count_source == CountSource.ANALYSIS
        return self.analysis.confidence if self.analysis and counted else None

    @property
    def repetitions(self) -> list[dict[str, Any]]:
        """A person's marks, else the analysis's unless a person's count contradicts them."""
        if self.annotation and self.annotation.repetitions is not None:
            found = self.analysis.repetitions if self.analysis else []
            return with_figures(self.annotation.repetitions, found)
        agreed = self.analysis and self.analysis.count == self.count
        return self.analysis.repetitions if self.analysis and agreed else []

    @property
    def muscles(self) -> list[dict[str, Any]]:
        return list(self.analysis.figures.get("muscles", [])) if self.analysis else []

    @property
    def reference_peaks_mv(self) -> dict[str, float]:
        """Each muscle's peak in the session's reference contraction."""
        contraction = self.session.contraction if self.muscles else None
        return {one["muscle"]: one["peak_mv"] for one in contraction.muscles} if contraction else {}

    @property
    def warnings(self) -> list[str]:
        return self.analysis.warnings if self.analysis else []

    @property
    def review_reasons(self) -> list[str]:
        if not self.needs_review:
            return []
        return [*self.doubts, *(self.analysis.review_reasons if self.analysis else [])]

    @property
    def local_start(self) -> datetime:
        return self.started_at.astimezone(fixed_zone(timedelta(minutes=self.utc_offset_min)))


class StoredFile(Row):
    """An uploaded file, byte for byte. Executions of one patient may share its stored bytes."""

    execution = models.ForeignKey(Execution, models.CASCADE, related_name="files")
    position = models.PositiveSmallIntegerField()
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveBigIntegerField()
    path = models.CharField(max_length=255)

    class Meta:
        ordering = ["position"]


class Analysis(Row):
    """What a method found. It is never changed: counting again adds a row."""

    execution = models.ForeignKey(Execution, models.CASCADE, related_name="analyses")
    method = models.CharField(max_length=32)
    method_version = models.CharField(max_length=32)
    reader_version = models.CharField(max_length=32)
    model_id = models.UUIDField(null=True)
    grader_id = models.UUIDField(null=True)  # of the model that gave the classes, if one did
    count = models.PositiveIntegerField(null=True)
    confidence = models.FloatField(null=True)
    review_reasons = models.JSONField(default=list)
    warnings = models.JSONField(default=list)
    repetitions = models.JSONField(default=list)
    figures = models.JSONField(default=dict)  # of the whole set
    curves = models.JSONField(default=dict)  # each repetition's shape, for the overlay
    duration_s = models.FloatField()
    sensors = models.JSONField(default=list)
    traces_path = models.CharField(max_length=255)


class Annotation(Row):
    """What a therapist says: marks, or only a count. A change adds a revision."""

    class Purpose(models.TextChoices):
        AUDIT = "audit"
        DOUBT = "doubt"
        CHOSEN = "chosen"
        IMPORTED = "imported"

    BLIND = (Purpose.AUDIT, Purpose.IMPORTED)  # made without seeing an analysis, so they may score

    execution = models.ForeignKey(Execution, models.CASCADE, related_name="annotations")
    revision = models.PositiveIntegerField()
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    purpose = models.CharField(max_length=16, choices=Purpose)
    started_from = models.ForeignKey(Analysis, models.SET_NULL, null=True, related_name="+")
    count = models.PositiveIntegerField(null=True)
    held_s = models.FloatField(null=True)
    repetitions = models.JSONField(null=True)  # null where only the count was given
    # What a labelled set said beside its marks: where its truth came from, and the set's class.
    source = models.CharField(max_length=40, blank=True)
    label = models.CharField(max_length=100, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["execution", "revision"], name="one_a_revision")
        ]


class Reference(Row):
    """A supervised set that shows how this patient should do an exercise."""

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="+", db_index=False)
    exercise = models.ForeignKey(Exercise, models.CASCADE, related_name="+")
    side = models.CharField(max_length=8, choices=Side, blank=True)
    execution = models.OneToOneField(Execution, models.CASCADE, related_name="+")
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["patient", "exercise", "side"], name="one_reference")
        ]
