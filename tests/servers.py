"""Real servers on free loopback ports: Postgres, Redis, the demo and an empty clinic."""

import json
import os
import re
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import psycopg
import requests

from tests import brief

REPRISE = [sys.executable, "-P", "-m", "reprise"]


def free_port():
    """A closed connection lingers on it, so for a minute the kernel gives it to nobody else."""
    with (
        socket.create_server(("127.0.0.1", 0)) as probe,
        socket.create_connection(address := probe.getsockname()),
    ):
        probe.accept()[0].close()
    return address[1]


def wait_for(condition, what, seconds=240, every_s=0.1):
    """The condition's first true value. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(every_s)
    return value


def environment(**extra):
    """This process's environment, without anything that would point Reprise elsewhere."""
    ours = ("REPRISE_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "S3_URL")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return kept | extra


def training_briefly():
    """The variable with which a portal's training worker takes only two steps a network."""
    paths = [str(brief.FOLDER), os.environ.get("PYTHONPATH")]
    return {"PYTHONPATH": os.pathsep.join(filter(None, paths))}


def zone_at_midday():
    """A time zone in which it is now between 12:00 and 13:00, so that no test meets midnight."""
    return f"Etc/GMT{time.gmtime().tm_hour - 12:+}"  # these names have the offset's sign reversed


def find_chromium(with_sensors=False):
    """The headless shell takes half the processor time, but emulates no motion sensor."""
    names = ["chromium-headless-shell"] * (not with_sensors) + ["chromium", "chromium-browser"]
    return next(filter(None, map(shutil.which, names)), None)


def find_redis():
    return shutil.which("redis-server")


def find_initdb():
    packaged = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    return shutil.which("initdb") or (packaged[-1] if packaged else None)


@contextmanager
def running(command, stop=signal.SIGINT, **options):
    process = subprocess.Popen(command, stdin=subprocess.DEVNULL, **options)
    try:
        yield process
    finally:
        process.send_signal(stop)
        try:
            process.wait(30)
        finally:
            process.kill()


class Postgres:
    """As a context, it gives its URL. It can be stopped and started again meanwhile."""

    def __init__(self, port=None, flags=(), user="reprise", password="for-tests"):
        self.port, self.flags, self.login = port or free_port(), flags, (user, password)
        self.url = f"postgres://{user}:{password}@127.0.0.1:{self.port}/{user}"
        self.initdb = Path(find_initdb()).resolve()
        self.stack, self.server = ExitStack(), ExitStack()

    def __enter__(self):
        folder = self.stack.enter_context(tempfile.TemporaryDirectory())
        self.options = {"cwd": folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        if os.getuid() == 0:  # Postgres refuses to run as root
            shutil.chown(folder, "nobody")
            self.options["user"] = "nobody"
        user, password = self.login
        Path(folder, "password").write_text(password)
        make = [self.initdb, "-D", "db", "-U", user, "-A", "password", "--pwfile=password"]
        subprocess.run(
            [*make, "-E", "UTF8", "--no-sync", "--locale=C.UTF-8"], check=True, **self.options
        )
        self.stack.enter_context(self.server)
        self.start()
        with psycopg.connect(self.url, dbname="postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {user}")
        return self.url

    def __exit__(self, *_):
        self.stack.close()

    def start(self):
        serve = [self.initdb.with_name("postgres"), "-D", "db", "-h", "127.0.0.1", "-k", ""]
        self.server.enter_context(
            running([*serve, "-p", str(self.port), *self.flags], **self.options)
        )
        wait_for(lambda: _answers(self.url), "Postgres")

    def stop(self):
        self.server.close()


postgres = Postgres


def _answers(url):
    try:
        psycopg.connect(url, dbname="postgres").close()
    except psycopg.OperationalError:
        return False
    return True


@contextmanager
def redis(port=None, flags=()):
    """Yields its URL."""
    port = port or free_port()
    command = [find_redis(), "--bind", "127.0.0.1", "--port", str(port), "--save", "", *flags]
    with (
        tempfile.TemporaryDirectory() as folder,
        running(command, cwd=folder, stdout=subprocess.DEVNULL),
    ):
        wait_for(lambda: listens(port), "Redis")
        yield f"redis://127.0.0.1:{port}/0"


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Demo:
    """A running demo, used as a device or a program would use it."""

    def __init__(self, folder, process, entry=None):
        self.folder, self.process = folder, process
        self.entry = entry or json.loads((folder / "demo.json").read_text())
        self.url = self.entry["url"]

    def admin_session(self):
        posted(session := requests.Session(), f"{self.url}/login/", **self.entry["admin"])
        return session

    def api(self, route, method="GET", key="staff_key", **options):
        headers = {"Authorization": f"Bearer {self.entry[key]}", **options.pop("headers", {})}
        url = f"{self.url}/api/v1/{route}"
        return requests.request(method, url, headers=headers, timeout=60, **options)

    def upload(self, content, **fields):
        data = {"patient": self.entry["patient"], "exercise": self.entry["exercise"], **fields}
        files = {"file": ("set.csv", content)}
        return self.api("executions/", "POST", "device_key", data=data, files=files)

    def finished(self, execution_id, every_s=0.1):
        def ended():
            execution = self.api(f"executions/{execution_id}/").json()
            return execution["status"] in ("done", "failed") and execution

        return wait_for(ended, "the count", every_s=every_s)

    def settled(self):
        """All executions, once none is waiting."""

        def ended():
            executions = self.api("executions/?limit=500").json()["results"]
            return all(e["status"] in ("done", "failed") for e in executions) and executions

        return wait_for(ended, "the demo's history", seconds=600, every_s=2)

    def wait_until_idle(self):
        """Until no job is left in an embedded portal."""
        query = "SELECT 1 FROM jobs_job WHERE state IN ('queued', 'running')"
        with closing(sqlite3.connect(self.folder / "reprise.sqlite3", timeout=60)) as database:
            wait_for(lambda: not database.execute(query).fetchall(), "the jobs", 900, every_s=0.5)

    @contextmanager
    def paused(self, role):
        pid = self.children()[role]
        with ExitStack() as stack:
            # Every worker writes now and then, and must not be stopped while it holds the lock.
            for path in self.folder.glob("reprise.sqlite3"):
                database = stack.enter_context(closing(sqlite3.connect(path, timeout=60)))
                database.execute("BEGIN IMMEDIATE")
            os.kill(pid, signal.SIGSTOP)
            wait_for(lambda: "T (stopped)" in Path(f"/proc/{pid}/status").read_text(), "the pause")
        try:
            yield
        finally:
            os.kill(pid, signal.SIGCONT)

    def children(self):
        """The id of each supervised process, by its role."""
        pid = self.process.pid
        ids = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        words = {int(id_): Path(f"/proc/{id_}/cmdline").read_text().split("\0") for id_ in ids}
        return {w[5] if w[4] == "worker" else w[4]: id_ for id_, w in words.items() if len(w) > 5}


@contextmanager
def demo(folder, command=REPRISE, options=(), **variables):
    folder.mkdir(exist_ok=True)
    (folder / "demo.json").unlink(missing_ok=True)
    arguments = [*command, "demo", "--port", "0", "--data", str(folder), *options]
    log_path = folder / "log"
    with (
        log_path.open("w") as log,
        running(arguments, cwd=folder, env=environment(**variables), stdout=log, stderr=log) as run,
    ):
        wait_for(lambda: (folder / "demo.json").exists() or run.poll() is not None, "the demo", 600)
        assert run.poll() is None, log_path.read_text()
        yield Demo(folder, run)


@contextmanager
def new_clinic(folder, time_zone, **more):
    """`reprise init` and `serve`, with a staff key for its admin."""
    login = {"username": "admin", "password": "a long phrase for tests"}
    variables = environment(REPRISE_DATA=str(folder), REPRISE_ADMIN_PASSWORD=login["password"])
    subprocess.run([*REPRISE, "init", "--time-zone", time_zone], env=variables, check=True)
    serve = [*REPRISE, "serve", "--port", "0"]
    with running(serve, env=variables | more, stdout=subprocess.PIPE, text=True) as process:
        url = process.stdout.readline().removeprefix("Reprise is at ").strip()
        key = staff_key_from(requests.Session(), url, login)
        yield Demo(folder, process, {"url": url, "admin": login, "staff_key": key})


def posted(session, url, **form):
    """As a browser would send the page's form."""
    session.get(url, timeout=120)
    token = {"csrfmiddlewaretoken": session.cookies["csrftoken"]}
    return session.post(url, form | token, headers={"Referer": url}, timeout=120)


def staff_key_from(session, url, login):
    posted(session, f"{url}/login/", **login)
    return re.search(r'id="secret">(.+?)<', posted(session, f"{url}/keys/", name="Test").text)[1]
