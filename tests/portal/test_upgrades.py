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
    return executor.migrate(targets or executor.loader.graph.leaf_nodes()).apps


def drop_every_table():
    """Migrating backwards would take several times as long."""
    with connection.schema_editor() as editor:
        for table in connection.introspection.table_names():
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})


@pytest.mark.django_db(transaction=True)
def test_a_set_from_the_first_release_keeps_its_review_and_joins_the_trends():
    def make(name, **fields):
        return apps.get_model(name).objects.create(**fields)

    drop_every_table()
    apps, now, id_ = migrated(FIRST_RELEASE), timezone.now(), uuid4()
    try:
        patient = make("care.Patient", clinic=make("accounts.Clinic"), time_zone="UTC")
        day = {"patient": patient, "started_at": now, "local_date": now.date()}
        session = make("executions.Session", last_started_at=now, **day)
        shown = {"count": 9, "count_source": "annotation", "utc_offset_min": 0}
        execution = make("executions.Execution", id=id_, session=session, **shown, **day)
        for revision, count in ((2, 9), (1, 4)):
            make("executions.Annotation", execution=execution, revision=revision, count=count)
        found = [
            {"start_s": n, "phase_s": n + 0.5, "end_s": n + 0.8, "range_deg": 50 + n}
            for n in range(9)
        ]
        figures = {"count": 9, "duration_s": 9, "repetitions": found, "curves": {"place": "wrist"}}
        execution.analysis = make("executions.Analysis", execution=execution, **figures)
        execution.save()
    finally:
        migrated()
    execution = Execution.objects.get(id=id_)
    assert (execution.annotation.count, execution.patient.clinic.audit_percent) == (9, 5)
    assert (execution.range_deg, execution.repetition_s, execution.range_place) == (
        54,
        0.8,
        "wrist",
    )
