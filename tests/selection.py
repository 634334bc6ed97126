"""The markers that follow from a test's folder and fixtures, and the order in which tests run."""

from pathlib import Path

import pytest
from django.db import connection

PORTAL_TESTS = Path(__file__).with_name("portal")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        for marker in _implied_markers(item):
            item.add_marker(marker)
    if connection.vendor == "postgresql":  # the rest have run in the same way beside SQLite
        config.hook.pytest_deselected(items=[item for item in items if not uses_database(item)])
        items[:] = filter(uses_database, items)
    yield
    if hasattr(config, "workerinput"):  # the longest first, so that the processes end together
        items.sort(key=_is_short)


def _is_short(item):
    """The demo's tests come first, then those in a browser, and then the files of slow tests."""
    is_in_slow_file = any(marker.name == "slow" for marker in item.parent.own_markers)
    return "demo" not in item.fixturenames, "browser" not in item.fixturenames, not is_in_slow_file


def uses_database(item):
    return "db" in item.fixturenames or bool(item.get_closest_marker("django_db"))


def _implied_markers(item):
    if "browser" in item.fixturenames:
        yield pytest.mark.browser
    if {"brief_training", "browser", "bucket", "demo"} & set(item.fixturenames):
        yield pytest.mark.slow
    if uses_database(item) and item.path.is_relative_to(PORTAL_TESTS):
        yield pytest.mark.postgres
    if any(marker.kwargs.get("transaction") for marker in item.iter_markers("django_db")):
        yield pytest.mark.both_databases  # it commits, so it meets real locks or migrations
    # One process runs all the tests that share a costly fixture: the demo, or one of their file.
    yield pytest.mark.xdist_group("demo" if "demo" in item.fixturenames else item.path.stem)
