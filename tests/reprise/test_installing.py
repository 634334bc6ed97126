"""Reprise installed away from the checkout."""

import json
import re
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
import requests

from tests import samples, servers

ROOT = Path(__file__).parents[2]
PIP = ["-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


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


@pytest.fixture(scope="module", params=["wheel", "git"])
def installed(request, repository, tmp_path_factory):
    """The command in a new environment. It borrows our libraries, but not the checkout."""
    folder = tmp_path_factory.mktemp(request.param)
    venv.create(folder, symlinks=True)
    libraries = Path(sysconfig.get_path("purelib", vars={"base": folder}))
    (libraries / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    python, source = folder / "bin" / "python", f"git+file://{repository}"
    options = {"cwd": folder, "env": servers.environment(), "check": True}
    if request.param == "wheel":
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


def test_count_works_and_from_a_wheel_so_does_the_demo(installed, tmp_path, request):
    (tmp_path / "set.csv").write_bytes(samples.curls(6))
    for ours in ("workers", "ml"):  # a user's own files must not hide our packages
        (tmp_path / f"{ours}.py").write_text("raise SystemExit('the wrong module')")
    assert (
        json.loads(run([*installed, "count", "set.csv", "--json"], tmp_path).stdout)["count"] == 6
    )
    if request.node.callspec.id == "git":  # pip makes the same wheel of it
        return
    with servers.demo(tmp_path, installed) as demo, demo.paused("training"):
        execution = demo.finished(demo.upload(samples.curls(6)).json()["id"])
        session = signed_in(demo.url, **demo.entry["therapist"])
        page = session.get(f"{demo.url}/executions/{execution['id']}/").text
        assert "6 repetitions" in page
        page += session.get(f"{demo.url}/api/v1/docs/").text
        files = set(re.findall(r'"(/static/[^"]+)"', page))
        assert len(files) >= 8
        assert {session.get(demo.url + file).status_code for file in files} == {200}


def test_init_and_serve_start_an_empty_real_clinic(tmp_path):
    command, port = servers.REPRISE, servers.free_port()
    assert "reprise init" in run([*command, "serve"], tmp_path).stderr
    assert "password" in run([*command, "init"], tmp_path, REPRISE_ADMIN_PASSWORD="abc").stderr
    made = run([*command, "init", "--clinic", "Hillside", "--admin", "boss"], tmp_path)
    assert "already" in run([*command, "init"], tmp_path).stderr
    demo = run([*command, "demo", "--data", "reprise-data", "--port", "0"], tmp_path)
    assert "real clinic" in demo.stderr
    options = {"cwd": tmp_path, "env": servers.environment(), "stdout": subprocess.PIPE}
    with servers.running([*command, "serve", "--port", str(port)], text=True, **options) as server:
        url = server.stdout.readline().split()[-1]
        page = signed_in(url, "boss", re.search(r"Password: (\S+)", made.stdout)[1]).get(url).text
        busy = run([*command, "demo", "--port", str(port)], tmp_path)
    assert "Hillside" in page and "No patients yet" in page and "made up" not in page
    assert (busy.returncode, "Try another --port" in busy.stderr) == (1, True)
