"""What the worker for short sets keeps, and what it leaves to the one for long work."""

import gzip
from dataclasses import replace

import pytest

from ml.core.recording import Recording
from ml.io.writing import write_csv
from ml.simulation.device import SensorSetup
from ml.simulation.scenes import simulate
from ml.simulation.timeline import Bout
from portal.executions import signals
from portal.executions.models import Execution
from portal.jobs import services as jobs
from tests import samples
from tests.clinics import counted, stored
from workers import dispatch
from workers.tasks import take_job

pytestmark = pytest.mark.django_db


def taken(execution):
    take_job(str(execution.recording.job_id))
    return Execution.objects.get(id=execution.id)


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("QUICK_S", 20, samples.curls()),
        ("QUICK_SENSOR_S", 40, samples.curls()),
        ("QUICK_BYTES", len(samples.curls()) - 1, samples.curls()),
        ("QUICK_BYTES", len(samples.curls()) * 0.9, gzip.compress(samples.curls())),
        ("QUICK_BYTES", len(samples.curls()) * 0.9, samples.zipped({"a.csv": samples.curls()})),
    ],
    ids=["long", "many sensors", "large", "large unpacked", "large unzipped"],
)
def test_a_long_or_large_recording_is_handed_over_and_counted_there(
    clinic, monkeypatch, django_capture_on_commit_callbacks, limit, value, content
):
    dispatched, execution = [], stored(clinic, content)
    monkeypatch.setattr(signals, limit, value)
    monkeypatch.setattr(dispatch, "send_job", lambda _, queue: dispatched.append(queue))
    with django_capture_on_commit_callbacks(execute=True):
        execution = taken(execution)
    job = execution.recording.job
    assert (job.state, job.queue, dispatched, execution.count) == ("queued", "long", ["long"], None)
    assert job.last_attempt - job.attempt == jobs.ATTEMPTS
    assert taken(execution).count == 7


def test_a_short_set_whose_clock_jumps_is_counted_at_once(clinic):
    sensors = simulate("curl", Bout(7)).recording.sensors
    jumped = [replace(s, time_s=s.time_s + 23 * 3600 * (s.time_s > 1)) for s in sensors]
    execution = taken(stored(clinic, write_csv(Recording(tuple(jumped)))))
    assert (execution.recording.job.queue, execution.count, execution.needs_review) == (
        "analysis",
        7,
        True,
    )


def test_a_hold_on_each_leg_with_one_sensor_needs_review_unless_its_side_is_named(clinic):
    bout, wearing = Bout(3, 3, hold_s=10, pause_s=3, jitter=0), SensorSetup(("left_thigh",))
    scene = simulate("hip_flexion", bout, wearing=wearing, alternated=True)
    content = write_csv(scene.recording)
    both = counted(clinic, content, exercise="L.BA.017")
    assert both.needs_review
    assert both.analysis.flags == [{"code": "hold_of_one_side", "about": "count", "values": {}}]
    assert not counted(clinic, content + b"\n", exercise="L.BA.017", side="left").needs_review
