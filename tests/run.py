"""`./run test [--quick] [WORDS FOR PYTEST]`.

With no words it runs every test, on every core. The tests of the database are shared between
SQLite and Postgres; `tests/selection.py` says how. `--quick` leaves out the slow tests and needs no
server. With other words, the tests that they choose run on SQLite, and then those that use the
database run again on Postgres.
"""

import os
import subprocess
import sys
from tempfile import TemporaryFile

import pytest

from tests import servers

CORES = len(os.sched_getaffinity(0))
# Sets of words are then walked in the same order in every run.
VARIABLES = {"PYTHONHASHSEED": "0", **os.environ}


def start(words, database="sqlite", **options):
    command = [sys.executable, "-m", "pytest", "-q", *words]
    return subprocess.Popen(command, env=VARIABLES | {"REPRISE_TEST_DATABASE": database}, **options)


def passes(title, words):
    print(title, flush=True)
    return start(words).wait() == 0


def start_on_postgres(words):
    """Start them now, and return a call that waits, prints the report and says if they passed."""
    if not servers.find_initdb():
        print("SKIPPED the tests on Postgres: it is not installed.")
        return lambda: "REPRISE_NO_SKIPS" not in os.environ
    report = TemporaryFile("w+")  # noqa: SIM115
    # They give way to the browsers' tests, which make the longest chain.
    run = start(words, "postgres", stdout=report, stderr=report, preexec_fn=lambda: os.nice(5))

    def passed():
        print("Tests on Postgres, if any of them use the database", flush=True)
        status = run.wait()
        with report:
            report.seek(0)
            print(report.read(), end="")
        return status in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)

    return passed


def in_parallel(markers, processes=CORES):
    return ["-m", markers, f"-n{processes}", "--dist=loadgroup", "--no-loadscope-reorder"]


def main(words):
    if "--quick" in words:
        words.remove("--quick")
        return passes("Quick tests", [*in_parallel("not slow"), *words])
    if words == ["--version"]:  # a way to install all that the tests need, and run none
        return passes("The tests' tools are installed.", words)
    if words:
        return all([passes("Tests on SQLite", words), start_on_postgres(words)()])
    # Both at once, and more processes than cores, since many tests wait for a server or a browser.
    passed_on_postgres = start_on_postgres(in_parallel("both_databases or postgres"))
    on_sqlite = in_parallel("both_databases or not postgres", CORES + 1)
    return all([passes("Tests on SQLite", on_sqlite), passed_on_postgres()])


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1:]))
