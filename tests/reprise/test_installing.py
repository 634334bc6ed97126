"""Reprise installed away from the checkout."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from contextlib import ExitStack
from pathlib import Path

import pytest
import requests
from playwright.sync_api import expect

from tests import samples, servers
from tests.browsing import traces, visit

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[2]
PIP = ["-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


@pytest.fixture(scope="module", autouse=True)
def without_the_checkout():
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONPATH", raising=False)
        yield


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A repository of what git would commit now, so that an ignored file cannot help."""
    if not (ROOT / ".git").exists():
        pytest.skip("This is not a git checkout")
    folder = tmp_path_factory.mktemp("repository")
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=ROOT, text=True).splitlines():
        if (ROOT / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "All", "--no-gpg-sign"]):
        git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
        subprocess.run([*git, *step], cwd=folder, check=True)
    return folder


@pytest.fixture(scope="module")
def from_wheel(repository, tmp_path_factory):
    return installed("wheel", repository, tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="module")
def from_git(repository, tmp_path_factory):
    return installed("git", repository, tmp_path_factory.mktemp("git"))


def installed(how, repository, folder):
    """The command in a new environment. It borrows our libraries, but not the checkout."""
    venv.create(folder, symlinks=True)
    libraries = Path(sysconfig.get_path("purelib", vars={"base": folder}))
    (libraries / "borrowed.pth").write_text(str(Path(pytest.__file__).parents[1]))
    python, source = folder / "bin" / "python", f"git+file://{repository}"
    options = {"cwd": folder, "env": servers.environment(), "check": True}
    if how == "wheel":
        build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, repository]
        subprocess.run(build, stdout=subprocess.DEVNULL, **options)
        (source,) = folder.glob("*.whl")
    subprocess.run([python, *PIP, "install", "--ignore-installed", *OFFLINE, source], **options)
    where = subprocess.run([python, "-c", "import ml; print(ml)"], capture_output=True, **options)
    assert str(folder) in where.stdout.decode()
    return [str(folder / "bin" / "reprise")]


def run(command, folder, **variables):
    environment = servers.environment(**variables)
    return subprocess.run(
        command, cwd=folder, env=environment, input="", capture_output=True, text=True
    )


def signed_in(url, username, password):
    session = requests.Session()
    session.get(f"{url}/login/")
    form = {"username": username, "password": password}
    page = session.post(
        f"{url}/login/", form | {"csrfmiddlewaretoken": session.cookies["csrftoken"]}
    )
    assert "Sign out" in page.text
    return session


def is_gone(pid):
    status = Path(f"/proc/{pid}/status")
    return not status.exists() or "zombie" in status.read_text()


@pytest.fixture
def crowded(tmp_path):
    """A folder whose own files must not hide our packages."""
    for ours in ("workers", "ml"):
        (tmp_path / f"{ours}.py").write_text("raise SystemExit('the wrong module')")
    return tmp_path


@pytest.mark.parametrize("source", ["from_wheel", "from_git"])
def test_count_works(source, crowded, request):
    (crowded / "set.csv").write_bytes(samples.curls(6))
    counted = run([*request.getfixturevalue(source), "count", "set.csv", "--json"], crowded)
    assert json.loads(counted.stdout)["count"] == 6


@pytest.mark.skipif(
    not (servers.find_initdb() and servers.find_redis()), reason="Postgres or Redis is missing"
)
def test_the_demo_on_postgres_and_redis_through_an_outage_and_a_restart(
    from_wheel, browser, crowded
):
    port = servers.free_port()
    with servers.postgres() as database, ExitStack() as broker:
        set_up = {"DATABASE_URL": database, "REDIS_URL": broker.enter_context(servers.redis(port))}
        with servers.demo(crowded, from_wheel, **set_up) as first, first.paused("training"):
            sent = first.upload(samples.curls(9)).json()
            with visit(browser, first) as page:
                page.goto(f"/executions/{sent['id']}/")
                expect(page.locator(".count")).to_contain_text("9 repetitions")
                assert len(set(traces(page)["Start"])) == 9
                markup = page.content() + page.request.get("/api/v1/docs/").text()
                files = set(re.findall(r'"(/static/[^"]+)"', markup))
                assert len(files) >= 8
                assert {page.request.get(file).status for file in files} == {200}
            broker.close()
            unheard = first.upload(samples.curls(4))
            assert (unheard.status_code, unheard.json()["status"]) == (202, "queued")
            broker.enter_context(servers.redis(port))
            assert first.finished(unheard.json()["id"])["count"] == 4
            children = first.children().values()
        assert first.process.returncode == 0  # after Ctrl-C
        assert len(children) == 6 and all(map(is_gone, children))
        assert not list(crowded.glob("*.sqlite3"))

        with servers.demo(crowded, from_wheel, **set_up) as second:
            assert second.entry | {"url": first.url} == first.entry
            assert second.upload(samples.curls(9)).json()["id"] == sent["id"]
            children = second.children().values()
            second.process.kill()
            servers.wait_for(lambda: all(map(is_gone, children)), "orphans to stop")


def test_init_makes_an_empty_real_clinic(tmp_path):
    """The tests in the browser start such a clinic with `serve`. Here one web process is enough."""
    command, port = servers.REPRISE, servers.free_port()
    assert "reprise init" in run([*command, "serve"], tmp_path).stderr
    assert "password" in run([*command, "init"], tmp_path, REPRISE_ADMIN_PASSWORD="abc").stderr
    made = run([*command, "init", "--clinic", "Hillside", "--admin", "boss"], tmp_path)
    assert "already" in run([*command, "init"], tmp_path).stderr
    demo = run([*command, "demo", "--data", "reprise-data", "--port", "0"], tmp_path)
    assert "real clinic" in demo.stderr
    web, url = [*command, "web", "--port", str(port)], f"http://127.0.0.1:{port}"
    with servers.running(web, cwd=tmp_path, env=servers.environment()):
        servers.wait_for(lambda: servers.listens(port), "the web server")
        page = signed_in(url, "boss", re.search(r"Password: (\S+)", made.stdout)[1]).get(url).text
        busy = run([*command, "demo", "--port", str(port)], tmp_path)
    assert "Hillside" in page and "No patients yet" in page and "made up" not in page
    assert (busy.returncode, "Try another --port" in busy.stderr) == (1, True)
