"""`./run test`: everything on SQLite, then whatever uses the database again on Postgres."""

import os
import subprocess
import sys

from tests import servers

PYTEST = [sys.executable, "-m", "pytest", "-q", *sys.argv[1:]]
NOTHING_TO_RUN = 5


def main():
    print("Tests on SQLite", flush=True)
    failed = subprocess.run(PYTEST).returncode != 0
    if not servers.find_initdb():
        print("SKIPPED the portal's tests on Postgres: it is not installed.")
        return failed or "REPRISE_NO_SKIPS" in os.environ
    print("The portal's tests on Postgres", flush=True)
    with servers.postgres() as url:
        variables = os.environ | {"REPRISE_TEST_DATABASE_URL": url}
        again = subprocess.run([*PYTEST, "-m", "django_db"], env=variables)
    return failed or again.returncode not in (0, NOTHING_TO_RUN)


if __name__ == "__main__":
    sys.exit(int(main()))
