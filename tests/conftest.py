import os
import random
import shutil
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
from django.db import connection
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from tests import servers
from tests.brief import shorten_training
from tests.settings import BROKER_DIR, MEDIA_ROOT
from workers import memory

NOON = datetime(2026, 6, 17, 10, tzinfo=UTC)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")
# It would also draw the constants of whichever modules earlier tests have happened to import.
pytest.MonkeyPatch().setattr(providers, "_get_local_constants", providers.Constants)
memory.collect_seldom()

pytest_plugins = [
    "tests.browsing",
    "tests.clinics",
    "tests.html_forms",
    "tests.mail",
    "tests.selection",
]


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    """Start Postgres when the first test asks for the database, and not before."""
    if connection.vendor == "sqlite":
        yield
        return
    # A vacuum would change the queries' plans, and the order of their rows, at any moment.
    server = servers.Postgres(flags=["--fsync=off", "--jit=off", "--autovacuum=off"])
    with server:
        connection.settings_dict["PORT"] = server.port
        yield


@pytest.fixture(autouse=True)
def no_stored_files():
    """Stored files are not rolled back with the database, and tests run in no fixed order."""
    yield
    for folder in (MEDIA_ROOT, BROKER_DIR):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()


@pytest.fixture(autouse=True)
def seeded_draws(request, monkeypatch):
    """Seed ids and folds by the test's name, since they decide who is audited and held out."""
    draws = random.Random(request.node.nodeid)
    monkeypatch.setattr("uuid.os", SimpleNamespace(urandom=draws.randbytes))
    monkeypatch.setattr(
        "portal.care.models.patients.secrets", SimpleNamespace(randbelow=draws.randrange)
    )


@pytest.fixture
def brief_training(monkeypatch):
    shorten_training(monkeypatch)


@pytest.fixture(autouse=True)
def fixed_time(monkeypatch):
    """The portal's time begins at noon in Rome on a Wednesday, and gains 1 ms at each reading.

    So no test sees the real date or hour, or how fast the machine is.
    """

    class Clock(datetime):
        moment, tick = NOON, timedelta(milliseconds=1)

        @classmethod
        def now(cls, tz=None):
            moment = cls.moment
            cls.moment += cls.tick
            return moment

        @classmethod
        def move(cls, **by):
            cls.moment += timedelta(**by)

    monkeypatch.setattr("django.utils.timezone.datetime", Clock)
    return Clock


@pytest.fixture
def clock(fixed_time):
    """The portal's time, standing at that noon until it is moved."""
    fixed_time.moment, fixed_time.tick = NOON, timedelta(0)
    return fixed_time


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and "REPRISE_NO_SKIPS" in os.environ:
        report.outcome, report.longrepr = "failed", f"No test may be skipped: {report.longrepr}"
    return report
