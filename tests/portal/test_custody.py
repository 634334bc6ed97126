"""One patient's data: who saw it, a copy, consent and erasing. And outages, checks and logs."""

import errno
import io
import json
import logging
import zipfile
from datetime import timedelta
from pathlib import Path

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import IntegrityError
from django.test import Client
from django.utils import timezone

from portal.accounts import audit
from portal.accounts.models import AuditEntry
from portal.care import devices
from portal.care.models import Patient
from portal.custody import files
from portal.custody.backup import checking, tables
from portal.custody.privacy import consent, erasing
from portal.executions.models import Execution
from portal.followup import messages
from portal.jobs.models import Job
from portal.learning.evaluation import accuracy_cache
from portal.learning.labelled_sets import exporting, importing
from portal.learning.models import AccuracyCache, ModelVersion, Transfer
from portal.learning.reviews import queue
from reprise.logs import RedactingFormatter
from tests import samples
from tests.assessments import entered, marked
from tests.clinics import (
    as_posted,
    counted,
    imported,
    new_patient,
    on_phone,
    post_file,
    prescribed,
    said,
    signed_in,
    stored,
    with_key,
    with_own_key,
    work_off,
    worked,
    worn,
)
from tests.html_forms import Page

pytestmark = [pytest.mark.django_db, pytest.mark.both_databases]


@pytest.fixture
def known(clinic):
    """The patient, with rows of many kinds."""
    prescribed(clinic)
    said(clinic, fall=True, note="By the green door")
    messages.from_patient(clinic.admin.as_actor(), clinic.patient, "About my knee", "1")
    queue.save(clinic.therapist.as_actor(), counted(clinic), revision=0, count=7, is_audit=True)
    worn(clinic, [], 20)
    marked(clinic)
    entered(clinic)
    work_off()
    return clinic.patient


def everything():
    rows = {
        name: list(tables.rows_of(x._base_manager.all()))
        for name, x in tables.tables_in(apps).items()
    }
    return {name: json.dumps(own) for name, own in rows.items()}


def test_a_copy_holds_their_rows_and_files_and_nobody_elses_and_no_key(clinic, known):
    other = new_patient(clinic.admin, "P-2")
    counted(clinic, samples.curls(3), patient=other.id)
    on_phone(clinic)
    answer = signed_in(clinic.admin).get(f"/patients/{known.id}/everything.zip")
    with zipfile.ZipFile(io.BytesIO(answer.getvalue())) as copy:
        parts = [copy.read(name) for name in copy.namelist()]
    whole = b"".join(parts).decode()
    assert samples.curls() in parts and samples.curls(3) not in parts
    assert all(
        words in whole for words in ("green door", "About my knee", "patient.copy", "worn_s")
    )
    assert str(other.id) not in whole and known.phones.get().digest not in whole


@pytest.mark.slow
def test_erasing_hides_at_once_resumes_and_leaves_only_ids_in_the_audit_trail(
    clinic, known, monkeypatch
):
    other, phone = new_patient(clinic.admin, "P-2"), on_phone(clinic)
    kept, theirs = counted(clinic, patient=other.id), list(known.executions.all())
    exporting.start(clinic.admin.as_actor(), consenting=False)
    work_off()
    admin, url = signed_in(clinic.admin), f"/patients/{known.id}/privacy/"
    assert "not this patient" in admin.post(url, {"code": "P-2"}).text
    admin.post(url, {"code": "p-1"})
    assert (admin.get(url).status_code, phone.get("/me/").status_code) == (404, 302)
    assert (
        post_file(with_key(clinic.device_key), samples.curls(2), patient=known.id).status_code
        == 404
    )
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(files, "remove_folder", lambda _: 1 / 0)
        erasing.carry_out(known.id)
    work_off()
    ids = [str(one.id) for one in (known, *theirs)]
    holding = {name for name, rows in everything().items() if any(id_ in rows for id_ in ids)}
    assert holding == {"accounts.auditentry", "custody.erasure", "jobs.job"}
    assert not any(words in "".join(everything().values()) for words in (known.name, "green door"))
    assert (list(files.under(str(known.id))), Transfer.objects.get().path) == ([], "")
    assert (Execution.objects.get(), checking.check().faults) == (kept, [])


@pytest.mark.parametrize("text", ["file opened", "File op", "file.read"])
def test_the_audit_trail_finds_an_action_by_its_words_and_by_its_code(clinic, text):
    for action in ("file.read", "patient.read"):
        audit.record(clinic.admin.as_actor(), action, clinic.patient.id)
    page = signed_in(clinic.admin).get("/audit/", {"q": text}).context["page"]
    assert [entry.action for entry in page] == ["file.read"]


def test_a_cancelled_patient_list_is_not_kept(clinic):
    admin, file = signed_in(clinic.admin), ContentFile(b"code,name\nN-1,Ada\n", "list.csv")
    preview = admin.post("/patients/import/", {"file": file})["Location"]
    assert "patient_list" in admin.session
    Page(admin.get(preview)).form("Cancel").send(admin)
    assert "patient_list" not in admin.session
    assert not Patient.objects.filter(code="N-1").exists()


def test_who_saw_this_patient(clinic, known):
    signed_in(clinic.therapist).get(f"/executions/{known.executions.get().id}/files/0/")
    with_own_key(clinic.therapist).get("/api/v1/patients/")
    signed_in(clinic.colleague).get("/")
    admin = signed_in(clinic.admin)
    rows = {
        str(row["who"]): row for row in admin.get(f"/patients/{known.id}/privacy/").context["rows"]
    }
    assert set(rows) == {"admin", "therapist"}
    assert [rows["therapist"][name] for name in ("copies", "lists", "by_key")] == [1, 1, 1]
    trail = admin.get(f"/audit/?patient={known.id}&by={clinic.therapist.user_id}").context["page"]
    assert (
        len(trail)
        == AuditEntry.objects.filter(patient_id=known.id, user_id=clinic.therapist.user_id).count()
    )


def test_a_check_names_each_kind_of_damage(clinic):
    first, second, third = (counted(clinic, samples.curls(n)) for n in (3, 4, 5))
    assert checking.check().faults == []
    Path(default_storage.path(first.recording.files.get().path)).write_bytes(b"other")
    default_storage.delete(second.recording.files.get().path)
    Path(default_storage.path(second.analysis.traces_path)).write_bytes(b"PK")
    Execution.objects.filter(id=third.id).update(count=9)
    ModelVersion.objects.create(clinic=clinic.admin.clinic, number=1, path="nowhere", exercises={})
    found = "\n".join(checking.check().faults)
    for words in (
        f"{first.id} does not match",
        f"{second.id} is missing",
        ".npz is damaged",
        "another count",
        "model.json cannot",
    ):
        assert words in found


def test_a_full_disk_refuses_an_upload_whole_and_only_delays_a_count(clinic, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    waiting, device = stored(clinic), with_key(clinic.device_key)
    device.raise_request_exception = False
    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        refused = post_file(device, samples.curls(3))
        assert (refused.status_code, refused.json()["error"]["code"]) == (503, "unavailable")
        assert Client().get("/ready").json() == {"database": True, "files": False}
        assert [worked(waiting).status for _ in range(5)] == ["queued"] * 5
    assert (
        worked(waiting).count,
        Job.objects.count(),
        len(list(files.under(str(clinic.patient.id)))),
    ) == (7, 1, 2)


def test_a_kept_accuracy_page_is_the_same_and_follows_new_audits(clinic, monkeypatch):
    monkeypatch.setattr(accuracy_cache, "LEAST_SETS", 1)
    for number in (1, 2):
        one = counted(clinic, samples.curls(4 + number))
        queue.save(clinic.admin.as_actor(), one, revision=0, count=5, is_audit=True)
        work_off()
        kept = accuracy_cache.lines(clinic.admin.clinic_id, None, None, "strict", "count")
        assert (AccuracyCache.objects.count(), kept[0].within_one.n) == (1, number)
    AccuracyCache.objects.all().delete()
    assert accuracy_cache.lines(clinic.admin.clinic_id, None, None, "strict", "count") == kept


def test_a_log_line_quotes_no_row_and_no_key(clinic):
    error = IntegrityError(f"Key (name)=({clinic.patient.name}) already exists.")
    words = f"GET /password/MQ/abc-123/ {clinic.device_key} redis://:hush@redis/0 %s"
    record = logging.LogRecord("x", 40, "", 1, words, (error,), (IntegrityError, error, None))
    assert RedactingFormatter().format(record) == (
        "GET /password/[hidden]/ [hidden] redis://[hidden]@redis/0 django.db.utils.IntegrityError\n"
        "Traceback:\ndjango.db.utils.IntegrityError"
    )
    of_celery = logging.LogRecord("x", 40, "", 1, "Failed: %(exc)s", ({"exc": repr(error)},), None)
    assert RedactingFormatter().format(of_celery) == "Failed: IntegrityError"


def test_an_erased_patients_late_upload_does_not_go_to_the_devices_next_holder(clinic):
    admin, then = clinic.admin.as_actor(), timezone.now().isoformat()
    erasing.begin(admin, clinic.patient)
    devices.lend(admin, clinic.device, new_patient(clinic.admin, "P-2"))
    work_off()
    late = post_file(with_key(clinic.device_key), samples.curls(2), started_at=then)
    assert (late.status_code, Execution.objects.count()) == (404, 0)
    assert signed_in(clinic.admin).get(f"/devices/{clinic.device.id}/").status_code == 200


def test_erasing_an_imported_person_removes_the_zip_of_an_import_that_failed(clinic):
    imported(clinic, samples.labelled_set("a", 1))
    file = ContentFile(samples.zipped(samples.labelled_set("ab", 1)), "set.zip")
    importing.start(clinic.admin.as_actor(), file, code_prefix="", consenting=True)
    Job.objects.filter(state="queued").update(state="failed")
    erasing.begin(clinic.admin.as_actor(), Patient.objects.get(is_imported=True))
    work_off()
    assert list(files.under(f"imports/{clinic.admin.clinic_id}")) == []
    assert checking.check().faults == []


def test_a_withdrawal_outlasts_an_open_form_and_an_older_backup(clinic):
    Patient.objects.update(consents_to_training=True)
    admin, url = signed_in(clinic.admin), f"/patients/{clinic.patient.id}/edit/"
    shown, before = as_posted(admin.get(url).context["form"]), timezone.now()
    on_phone(clinic).post("/me/settings/withdraw/")
    assert admin.post(url, shown).status_code == 302
    assert not Patient.objects.get().consents_to_training
    admin.post(url, shown | {"consented": False})  # they agree again
    later = timezone.now() + timedelta(seconds=1)
    assert [consent.withdraw_again(made_at) for made_at in (later, before)] == [0, 1]
    assert not Patient.objects.get().consents_to_training
    assert not [name for name in checking.check().strays if name.startswith("erased/")]


def test_a_copy_unpacks_whatever_its_files_were_called(clinic, tmp_path):
    for seed, name in enumerate(("a" * 251 + ".csv", "膝" * 200 + ".csv", 'knee: "left"?.csv')):
        stored(clinic, samples.curls(3, seed=seed), name)
    answer = signed_in(clinic.admin).get(f"/patients/{clinic.patient.id}/everything.zip")
    zipfile.ZipFile(io.BytesIO(answer.getvalue())).extractall(tmp_path)
    assert {path.name for path in tmp_path.glob("recordings/*/*")} == {
        f"0-{'a' * 80}~{'a' * 12}.csv",
        f"0-{'膝' * 26}~{'膝' * 4}.csv",
        "0-knee_ _left__.csv",
    }
    assert (tmp_path / "figures.csv").read_bytes().startswith(b"\xef\xbb\xbfpatient,")
