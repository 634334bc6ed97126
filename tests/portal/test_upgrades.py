"""What an earlier release stored opens in this one."""

from uuid import uuid4

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from portal.executions.models import Execution

FIRST_RELEASE = [(app, "0001_initial") for app in ("accounts", "care", "jobs", "executions")]


def migrated(targets=None):
    executor = MigrationExecutor(connection)
    targets = targets or executor.loader.graph.leaf_nodes()
    executor.migrate(targets)
    return executor.loader.project_state([t for t in targets if t[1]]).apps


@pytest.mark.django_db(transaction=True)
def test_a_review_from_before_marks_could_be_edited_is_still_the_one_shown():
    def make(name, **fields):
        return apps.get_model(name).objects.create(**fields)

    apps, now, id_ = migrated([("learning", None), *FIRST_RELEASE]), timezone.now(), uuid4()
    try:
        patient = make("care.Patient", clinic=make("accounts.Clinic"), time_zone="UTC")
        day = {"patient": patient, "started_at": now, "local_date": now.date()}
        session = make("executions.Session", last_started_at=now, **day)
        shown = {"count": 9, "count_source": "annotation", "utc_offset_min": 0}
        execution = make("executions.Execution", id=id_, session=session, **shown, **day)
        for revision, count in ((2, 9), (1, 4)):
            make("executions.Annotation", execution=execution, revision=revision, count=count)
    finally:
        migrated()
    execution = Execution.objects.get(id=id_)
    assert (execution.annotation.count, execution.patient.clinic.audit_percent) == (9, 5)
