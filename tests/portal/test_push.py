"""Reminders by web push, through a push service on loopback that checks and decrypts them."""

import io
import json
import os
import threading
import zipfile
from base64 import urlsafe_b64decode, urlsafe_b64encode
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import http_ece
import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec
from django.apps import apps
from py_vapid import Vapid

from portal.care import absences, carers, phones
from portal.care.models import Patient, Pause, PlanItem
from portal.custody.backup import tables
from portal.custody.privacy import erasing, patient_copy
from portal.followup.monitoring import check_patients
from portal.push import keys, sending, services, subscriptions
from portal.push.models import PhoneSubscription, ServerKey
from tests.clinics import (
    new_patient,
    on_carers_phone,
    on_phone,
    prescribed,
    self_reported,
    work_off,
)
from workers import tasks

pytestmark = pytest.mark.django_db
URL = "/me/settings/notifications/"


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.received.append(
            (self.headers, self.rfile.read(int(self.headers["Content-Length"])))
        )
        self.server.may_answer.wait()
        self.send_response(self.server.status)
        self.send_header("Location", f"{self.server.origin}/elsewhere")
        self.end_headers()

    def log_message(self, *_):
        pass


class Service(ThreadingHTTPServer):
    """It stands for the browser too, so it holds the browser's keys."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.received, self.status, self.may_answer = [], 201, threading.Event()
        self.key, self.secret = ec.generate_private_key(ec.SECP256R1()), os.urandom(16)
        self.may_answer.set()

    def subscribe(self, phone, url=URL, **fields):
        form = serialization.Encoding.X962, serialization.PublicFormat.UncompressedPoint
        own = {"key": self.key.public_key().public_bytes(*form), "secret": self.secret}
        own = {name: urlsafe_b64encode(raw).decode().rstrip("=") for name, raw in own.items()}
        fields = {"address": f"{self.origin}/token", "hour": 12, **own, **fields}
        return phone.post(url, fields, headers={"Accept": "application/json"})

    def read(self, body):
        return json.loads(http_ece.decrypt(body, private_key=self.key, auth_secret=self.secret))

    def checked(self):
        """How many requests one round of the checks makes."""
        before = len(self.received)
        check_patients()
        return len(self.received) - before


@pytest.fixture
def service():
    with Service() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.may_answer.set()
        server.shutdown()


@pytest.fixture
def phone(clinic, clock, service, settings):
    """It is noon in Rome, which is the hour of their first reminder."""
    settings.PUSH_SERVICES = [service.origin]
    prescribed(clinic, sets=1)
    client = on_phone(clinic)
    assert service.subscribe(client).status_code == 200
    return client


def hours_reminded(clinic, clock, service, exercises_at=()):
    """From noon until midnight in Rome."""
    reminded = []
    for hour in range(12, 24):
        if hour in exercises_at:
            self_reported(clinic)
        reminded += [hour] * service.checked()
        clock.move(hours=1)
    return reminded


def test_it_is_signed_encrypted_in_their_language_and_says_nothing_of_them(phone, service):
    Patient.objects.update(language="it")
    assert [service.checked(), service.checked()] == [1, 0]
    ((headers, body),) = service.received
    assert service.read(body) == {
        "title": "Un promemoria da Reprise",
        "body": "Oggi c'è qualcosa per lei in Reprise.",
        "path": "/me/",
    }
    token, key = headers["Authorization"].removeprefix("vapid t=").split(",k=")
    assert Vapid.verify(headers["Authorization"])
    assert f'data-key="{key}"' in phone.get("/me/settings/").text
    assert json.loads(urlsafe_b64decode(f"{token.split('.')[1]}=="))["aud"] == service.origin
    assert (headers["TTL"], headers["Content-Encoding"]) == ("3600", "aes128gcm")


@pytest.mark.parametrize(
    ("times", "zone", "exercises_at", "expected"),
    [
        (3, "Europe/Rome", (), [12, 15, 18]),  # the nine hours until 21:00, in three parts
        (3, "Europe/Rome", (12, 14), [18]),  # each was done before its reminder
        (3, "Europe/Rome", (15,), [12, 18]),  # the missed first is not asked for again at 15:00
        (3, "Europe/London", (), [13, 16, 19]),
        (12, "Europe/Rome", (), [12, 13, 14, 15, 16, 17, 18, 19, 20, 21]),  # and none at night
    ],
)
def test_one_comes_at_each_time_of_their_day_that_is_not_done(
    clinic, clock, phone, service, times, zone, exercises_at, expected
):
    Patient.objects.update(time_zone=zone)
    PlanItem.objects.update(times_a_day=times)
    assert hours_reminded(clinic, clock, service, exercises_at) == expected


@pytest.mark.parametrize(
    ("status", "requests", "is_kept"),
    [(404, [1, 0], False), (410, [1, 0], False), (503, [1, 1], True), (307, [1, 0], True)],
)
def test_a_gone_one_ends_a_busy_service_is_asked_again_and_no_redirect_is_followed(
    phone, service, status, requests, is_kept
):
    service.status = status
    assert [service.checked(), service.checked()] == requests
    assert PhoneSubscription.objects.exists() == is_kept


def test_a_service_that_does_not_answer_is_given_up_on_until_the_next_round(
    phone, service, monkeypatch
):
    service.may_answer.clear()
    with monkeypatch.context() as patch:
        patch.setattr(sending, "TIMEOUT_S", 0.05)
        check_patients()
    assert not Patient.objects.get().reminders.exists()
    service.may_answer.set()
    check_patients()
    assert Patient.objects.get().reminders.count() == 1


def test_the_checks_do_not_hold_up_the_live_worker_or_run_twice_at_once(monkeypatch):
    may_end, rounds = threading.Event(), []
    monkeypatch.setattr(tasks, "periodic_checks", lambda: (rounds.append(1), may_end.wait()))
    tasks.start_periodic_checks()
    tasks.start_periodic_checks()
    may_end.set()
    with tasks._checking:
        assert rounds == [1]


@pytest.mark.parametrize("ending", ["off", "revoked", "erased", "another signs in", "away"])
def test_none_comes_once_it_has_ended_or_they_are_away(clinic, phone, service, ending):
    actor, patient = clinic.admin.as_actor(), clinic.patient
    match ending:
        case "off":
            phone.post(URL, {"off": "on"})
        case "revoked":
            phones.revoke_all(actor, patient)
        case "erased":
            erasing.begin(actor, patient)
            assert service.checked() == 0
            work_off()
        case "another signs in":
            code, _ = phones.issue_code(actor, new_patient(clinic.admin, "P-2"))
            phone.post("/me/sign-in/", {"code": code})
        case "away":
            span = {"starts_on": patient.today, "ends_on": None}
            absences.pause(actor, patient, reason=Pause.Reason.values[0], **span)
    assert service.checked() == 0
    subscriptions.forget_revoked()
    assert PhoneSubscription.objects.exists() == (ending == "away")


def test_by_default_only_the_browsers_own_services_are_allowed(clinic, service):
    assert service.subscribe(on_phone(clinic)).json()["fields"].keys() == {"address"}
    assert services.service_of("https://web.push.apple.com/a") == "https://web.push.apple.com"
    others = ["http://web.push.apple.com/a", "https://web.push.apple.com:8/a"]
    others += [f"https://x.invalid{sign}.push.apple.com/a" for sign in "/\\@#?"]
    assert [one for one in others if services.service_of(one)] == []


def test_a_service_that_is_no_longer_allowed_is_not_called(phone, service, settings):
    settings.PUSH_SERVICES = []
    assert service.checked() == 0
    assert "Reminders on this phone" not in phone.get("/me/settings/").text


def test_bad_keys_and_carers_are_refused(clinic, phone, service):
    for fault in ({"key": "AAAA"}, {"secret": "é"}, {"secret": "AAAA"}, {"hour": 3}):
        assert service.subscribe(phone, **fault).status_code == 400
    carer = carers.add(clinic.admin.as_actor(), clinic.patient, "Made-up son")
    theirs, home = on_carers_phone(clinic, carer), f"/me/for/{carer.id}/"
    assert service.subscribe(theirs, URL.replace("/me/", home)).status_code == 404
    assert "Reminders on this phone" not in theirs.get(f"{home}settings/").text
    assert service.checked() == 1


def test_a_backup_keeps_the_key_and_their_copy_holds_no_secret(clinic, phone, service):
    key, kept = keys.public_key(), (ServerKey, PhoneSubscription)
    assert set(kept) <= set(tables.tables_in(apps).values())
    for table in kept:
        lines = [json.dumps(row) for row in tables.rows_of(table.objects.all())]
        table.objects.all().delete()
        tables.load(table, lines)
    assert (keys.public_key(), service.checked()) == (key, 1)
    with zipfile.ZipFile(io.BytesIO(b"".join(patient_copy.copy_of(clinic.patient)))) as copy:
        row = json.loads(copy.read("rows/push.phonesubscription.jsonl"))
    assert row.keys() == {"id", "created_at", "phone_id", "reminder_hour", "browser_key"}
