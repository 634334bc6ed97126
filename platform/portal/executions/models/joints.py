"""Goniometer readings, and a set's joint angles when they are measured again."""

from django.db import models

from portal.accounts.models import Row, User
from portal.care.models import Side
from portal.care.models.voidable import Voidable
from portal.executions.models.recordings import Analysis, Recording


class GoniometerReading(Voidable):
    """A joint's real angle at a still moment of a recording. A change voids it and adds another.

    It belongs to the recording and names its joint, so it holds for no other wearing, joint or
    side, whatever staff then make of the recording's sets.
    """

    recording = models.ForeignKey(Recording, models.CASCADE, related_name="readings")
    fingerprint = models.CharField(max_length=64)  # of the files that it was given for
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    deg = models.FloatField()
    at_s = models.FloatField()  # from the recording's first sample
    is_starting_pose = models.BooleanField()  # of the set that begins at `at_s`
    sensors_stayed_on = models.BooleanField(default=False)  # until the recording ended
    # A key in `JOINT_MOTIONS`. Sent with an upload, it is empty until its set has been counted.
    motion = models.CharField(max_length=32, blank=True)
    side = models.CharField(max_length=8, choices=Side, blank=True)


class JointAngles(Row):
    """A set's joint, measured with a goniometer reading or on a reviewer's marks.

    An analysis has only the arcs of its own marks, so no reading can linger in one.
    """

    execution = models.ForeignKey("Execution", models.CASCADE, related_name="+")
    analysis = models.ForeignKey(Analysis, models.CASCADE, null=True, related_name="+")
    reading = models.ForeignKey(GoniometerReading, models.CASCADE, null=True, related_name="+")
    joint = models.JSONField(null=True)  # as `Joint.stored`, or null if none could be measured
    # The key in `MOTIONS` of the way that each repetition goes out, such as `knee_extension`.
    motion = models.CharField(max_length=32, blank=True)
    repetitions = models.JSONField(default=list)  # the marks, each with its angles
    curves = models.JSONField(default=list)  # each repetition's angle, for the overlay chart
    error = models.TextField(blank=True)  # why the recording could not be read
