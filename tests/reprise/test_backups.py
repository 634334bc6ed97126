"""What each release stored opens whole: its database, files, models and backup."""

import fcntl
import gzip
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests import servers

STORES = sorted(path.parent for path in Path(__file__).parents[1].glob("stores/*/backup.zip"))
NEWEST = STORES[-1] / "backup.zip"
# In a process of its own, as the portal would after an upgrade.
USE = """
import json, sys, django
django.setup()
from django.core.management import call_command
from django.test import Client
call_command("migrate", verbosity=0)
from portal.armuse.classifying import classify
from portal.custody import checking
from portal.executions.models import Execution
from portal.learning.folders import opened
from portal.learning.models import ModelVersion
from ml.quality.grading import graded
from ml.counting import analyse
from tests import samples
from workers.tasks import run_job

run_job(str(Execution.objects.get(client_id="waiting").job_id))
day = Execution.objects.of_arm_use().get()
classify(day.id)()
key = {"Authorization": "Bearer " + sys.argv[1], "Host": "localhost"}
lists = (Client(headers=key).get(f"/api/v1/{name}/") for name in ("executions", "arm-use"))
sets, days = (one.json()["results"] for one in lists)
mixed = samples.mixed_curls(("correct", "too_small"), 40).recording
classed = graded(mixed, analyse(mixed).result, opened(ModelVersion.objects.get()), "mixed")
print(json.dumps({
    "faults": checking.check().faults,
    "counts": [[one["count"], one["count_source"]] for one in sets],
    "movements": [days[0]["arms"][0][name] for name in ("by", "movements")],
    "classes": [one.label for one in classed.repetitions],
    "note": day.patient.reports.get().note,
}))
"""
HELD = {
    "faults": [],
    "counts": [[4, "analysis"], [2, "analysis"], [5, "annotation"]],
    "movements": ["model", {"reach": 5, "lift": 5, "rotate": 5}],
    "classes": ["correct", "too_small"],
    "note": "È tutto a posto",
}


def reprise(*words, **variables):
    command = [*servers.REPRISE, *map(str, words)]
    done = subprocess.run(
        command, env=servers.environment(**variables), capture_output=True, text=True
    )
    return done.returncode, done.stdout + done.stderr


def used(store, home, **variables):
    key = json.loads((store / "about.json").read_text())["device_key"]
    own = {"REPRISE_DATA": str(home), "DJANGO_SETTINGS_MODULE": "reprise.settings", **variables}
    done = subprocess.run(
        [sys.executable, "-c", USE, key],
        env=servers.environment(**own),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def unpacked(store, home):
    with zipfile.ZipFile(store / "backup.zip") as backup:
        backup.extractall(
            home, [x for x in backup.namelist() if x.startswith(("files/", "secret"))]
        )
    (home / "reprise.sqlite3").write_bytes(
        gzip.decompress((store / "reprise.sqlite3.gz").read_bytes())
    )
    return home


@pytest.mark.parametrize("store", STORES, ids=lambda path: path.name)
def test_a_data_folder_opens(store, tmp_path):
    assert used(store, unpacked(store, tmp_path)) == HELD


@pytest.mark.skipif(not servers.find_initdb(), reason="Postgres is not installed")
@pytest.mark.parametrize("store", STORES, ids=lambda path: path.name)
def test_an_embedded_backup_restores_on_postgres(store, tmp_path):
    with servers.postgres() as url:
        assert reprise("init", "--data", tmp_path, DATABASE_URL=url)[0] == 0
        told = reprise(
            "restore", store / "backup.zip", "--data", tmp_path, "--replace", DATABASE_URL=url
        )
        assert "equal to the backup" in told[1]
        assert used(store, tmp_path, DATABASE_URL=url) == HELD


def changed(path, name, change):
    with zipfile.ZipFile(NEWEST) as old, zipfile.ZipFile(path, "w") as new:
        for one in old.namelist():
            new.writestr(one, change(old.read(one)) if name in one else old.read(one))
    return path


def test_a_restore_never_overwrites_unasked_nor_with_a_damaged_backup(tmp_path):
    home = unpacked(STORES[-1], tmp_path / "home")
    database, other = (home / "reprise.sqlite3").read_bytes(), tmp_path / "other.zip"
    assert "a clinic here already: First clinic" in reprise("restore", NEWEST, "--data", home)[1]
    for name, change, words in (
        ("care.report", lambda old: old.replace(b'"pain":3', b'"pain":4'), "care.report differ"),
        ("backup.json", lambda old: old.replace(b"0001_", b"9001_"), "newer Reprise"),
    ):
        status, told = reprise("restore", changed(other, name, change), "--data", home, "--replace")
        assert (status, words in told) == (1, True)
    assert (home / "reprise.sqlite3").read_bytes() == database


def test_a_restore_mends_a_file_and_keeps_out_whoever_was_erased_since(tmp_path):
    home = unpacked(STORES[-1], tmp_path / "home")
    damaged, *_, theirs = sorted(home.glob("files/*/recordings/*"))
    whole, erased = damaged.read_bytes(), theirs.parents[1]
    damaged.write_bytes(b"")
    (home / "reprise.sqlite3").write_bytes(b"no database" * 500)
    assert "If it is damaged, `reprise restore" in reprise("check", "--data", home)[1]
    (export := home / "files/exports/later.zip").parent.mkdir(exist_ok=True)
    export.touch()
    (home / "files/erased").mkdir()
    (home / "files/erased" / erased.name).touch()
    status, told = reprise("restore", NEWEST, "--data", home, "--replace")
    assert (status, "Erased again" in told, damaged.read_bytes(), erased.exists()) == (
        0,
        True,
        whole,
        False,
    )
    assert not export.exists()
    assert "Password: " in reprise("reset-login", "Admin", "--data", home)[1]


def test_a_damaged_recording_is_named_by_a_backup_and_never_restored_over_a_good_one(tmp_path):
    home, backup = unpacked(STORES[-1], tmp_path / "home"), tmp_path / "backup.zip"
    recording = min(home.glob("files/*/recordings/*"))
    whole = recording.read_bytes()
    recording.write_bytes(whole[:-1])
    reprise("migrate", "--data", home)
    status, told = reprise("backup", backup, "--data", home)
    assert (status, "damaged" in told, recording.name in told) == (1, True, True)
    recording.write_bytes(whole)
    with (home / "in-use").open() as held:
        fcntl.flock(held, fcntl.LOCK_SH)  # as a lone worker does
        assert "Stop all of it" in reprise("restore", backup, "--data", home, "--replace")[1]
    assert "Restored" in reprise("restore", backup, "--data", home, "--replace")[1]
    assert recording.read_bytes() == whole


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("S3_URL", "key:hush@host/bucket"),
        ("S3_URL", "https://key:hush@host"),
        ("EMAIL_URL", "smtp://user:hush@host:port"),
        ("REPRISE_KEY_RATE", "many"),
    ],
)
def test_a_wrong_setting_is_named_and_not_quoted(tmp_path, name, value):
    status, told = reprise("migrate", "--data", tmp_path, **{name: value})
    assert (status, f"{name} must look like" in told, "hush" in told) == (1, True, False)
