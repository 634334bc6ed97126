"""Django's `migrate`, but an empty database gets its tables in one step.

Replaying every migration takes ten times as long, and grows with each release. So a migration may
change rows that exist, but must not add rows or SQL of its own that a new database needs. The
exercise library is no migration's work either: each clinic's copy is brought up to date afterwards.
"""

from collections.abc import Iterable
from typing import Any

from django.core.management.commands import migrate
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState

from portal.care.exercises import library


class Command(migrate.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        only_some = any(options[name] for name in ("app_label", "plan", "check_unapplied", "fake"))
        if not (only_some or MigrationRecorder(connection).applied_migrations()):
            create_tables(MigrationLoader(None).graph.leaf_nodes())
        super().handle(*args, **options)
        if not only_some:
            library.update_every_clinic()


def create_tables(migrations: Iterable[tuple[str, str]]) -> ProjectState:
    """Give an empty database the tables that these migrations lead to, and record them as run."""
    loader, recorder, targets = MigrationLoader(None), MigrationRecorder(connection), [*migrations]
    state = loader.project_state(targets)
    applied = dict.fromkeys(one for last in targets for one in loader.graph.forwards_plan(last))
    recorder.ensure_schema()
    with connection.schema_editor() as editor:  # one transaction
        for model in state.apps.get_models():
            if model._meta.managed and not model._meta.proxy:
                editor.create_model(model)
        for app, name in applied:
            recorder.record_applied(app, name)
    return state
