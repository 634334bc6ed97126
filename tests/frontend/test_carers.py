"""A carer acts for the patient whom they chose, is named on all they enter, and can be revoked."""

import csv
import io
import json
import re
import zipfile
from pathlib import Path
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone
from playwright.sync_api import expect

import frontend
from portal.accounts.models import AuditEntry
from portal.care import carers, phones
from portal.care.models import Carer, Patient, Report
from portal.corrections import reports
from portal.corrections.changes import Change
from portal.custody.privacy import erasing
from portal.followup import messages
from portal.followup.models import Message
from portal.live import closing
from portal.workflows import details
from tests import phones as browser_phones
from tests import samples, servers
from tests.browsing import faults_of, visit_by_phone
from tests.clinics import (
    EXERCISE,
    new_patient,
    on_carers_phone,
    on_phone,
    prescribed,
    self_reported,
    signed_in,
    with_key,
    with_own_key,
)
from tests.html_forms import browser_of, form_on

NAME, MARK = "Made-up Ada", "Entered by Made-up Ada, the carer"


@pytest.fixture
def ada(clinic):
    return carers.add(clinic.therapist.as_actor(), clinic.patient, NAME, "daughter")


@pytest.fixture
def phone(clinic, ada):
    return on_carers_phone(clinic, ada)


def also_for(clinic, carer, code="P-2", team=()):
    return carers.add(clinic.admin.as_actor(), new_patient(clinic.admin, code, team), "", "", carer)


def home(row):
    return f"/me/for/{row.id}/"


def send(phone, row, page, made_s_ago=0, shown_to=None, **fields):
    """As the outbox does."""
    now_ms = 1000 * timezone.now().timestamp()
    told = {"client_id": uuid4(), "made_ms": now_ms - 1000 * made_s_ago, "sent_ms": now_ms}
    headers = {"Accept": "application/json", "X-Patient": str((shown_to or row).id)}
    return phone.post(home(row) + page, told | fields, headers=headers)


def send_one_of_each(clinic, phone, carer, **when):
    item = prescribed(clinic)
    files = [SimpleUploadedFile("phone.csv", samples.curls(n)) for n in (3, 4)]
    entries = {
        "sets/": {"exercise": EXERCISE, "file": files[0]},
        f"do/{item.id}/without-sensor/": {"exercise": EXERCISE, "count": 8},
        f"do/{item.id}/timed/": {"exercise": EXERCISE, "count": 9},
        f"do/{item.id}/skip/": {"exercise": EXERCISE, "because": "time"},
        "attempts/": {"test": "tug", "finished": "true", "file": files[1]},
        "feeling/": {"fall": "yes"},
        "messages/": {"text": "She slept badly."},
    }
    return {send(phone, carer, page, **when, **one).status_code for page, one in entries.items()}


def test_all_that_a_carer_enters_is_marked_everywhere_even_once_they_are_revoked(
    clinic, ada, phone
):
    patient, own, staff = clinic.patient, on_phone(clinic), signed_in(clinic.admin)
    assert send_one_of_each(clinic, phone, ada) == {200}
    unmarked = self_reported(clinic)
    carers.revoke(clinic.admin.as_actor(), ada)
    theirs = patient.executions.exclude(id=unmarked.id)
    marks = {  # three sets, two reports, a test and a message
        f"/patients/{patient.id}/reports/": 2,
        f"/patients/{patient.id}/tests/": 1,
        f"/sessions/{unmarked.session_id}/": 3,
        f"/executions/{theirs.first().id}/": 1,
        f"/executions/{unmarked.id}/": 0,
    }
    assert {page: staff.get(page).text.count(MARK) for page in marks} == marks
    assert own.get("/me/progress/").text.count(MARK) == 6
    assert f"{NAME}, the carer" in own.get("/me/messages/").text
    assert NAME in staff.get(f"/patients/{patient.id}/messages/").text
    assert [MARK in alert.reason for alert in patient.alerts.all()] == [True, True]

    api, named = with_own_key(clinic.admin), {"id": str(ada.id), "name": NAME}
    for route, marked in (("executions", 3), ("reports", 2), ("assessments", 1)):
        listed = [one["carer"] for one in api.get(f"/api/v1/{route}/").json()["results"]]
        assert [one for one in listed if one] == [named] * marked
    assert NAME not in with_key(clinic.device_key).get("/api/v1/reports/").text

    table = staff.get(f"/patients/{patient.id}/export.csv").getvalue().decode("utf-8-sig")
    rows = csv.DictReader(io.StringIO(table))
    assert [row["value"] for row in rows if row["what"] == "entered by carer"] == [NAME] * 6
    bundle = json.loads(staff.get(f"/patients/{patient.id}/export.json").getvalue())
    performers = [x for one in bundle["entry"] for x in one["resource"].get("performer", [])]
    assert [one.get("display") for one in performers].count(NAME) == 6

    made = AuditEntry.objects.filter(carer_id=ada.id, action__endswith=".create")
    assert made.exclude(action__in=["key.create", "phone.create"]).count() == 7
    assert '<span class="badge">Carer</span>' in staff.get("/audit/", {"q": "Ada"}).text
    assert NAME in staff.get(f"/patients/{patient.id}/privacy/").text


def test_a_stream_that_broke_off_is_the_carers_and_takes_a_late_file(clinic, ada, phone, clock):
    about = {"exercise": EXERCISE, "client_id": "set"}
    chunks = send(phone, ada, "streams/", **about).json()["url"]
    for number, chunk in enumerate(samples.chunks(samples.curls(3))):
        phone.post(chunks, {"number": number, "samples": json.dumps(chunk)})
    clock.move(minutes=3)
    closing.sweep()
    assert clinic.patient.executions.get().carer == (ada.id, NAME)
    carers.revoke(clinic.admin.as_actor(), ada)
    send(phone, ada, "sets/", 180, file=SimpleUploadedFile("phone.csv", samples.curls(5)), **about)
    assert clinic.patient.executions.get().flag_codes == ["carer_revoked"]


def test_each_sign_in_on_one_phone_reaches_only_its_own_patient(clinic, ada):
    """Ada is a patient herself, and cares for two others."""
    herself, father = new_patient(clinic.admin, "P-3"), also_for(clinic, ada)
    phone = on_carers_phone(clinic, father, on_carers_phone(clinic, ada, on_phone(clinic, herself)))
    choices = re.findall(r'class="button person" href="(.+?)"', phone.get("/me/").text)
    assert choices == [home(ada), home(father), home(herself)]
    for pain, row in enumerate((ada, father, herself)):
        page = phone.get(home(row)).text
        assert f"For <b>Made-up P-{pain + 1}</b>" in page
        others = set(re.findall(r'(?:href|action)="(/me/[^"]*)"', page)) - {"/me/"}
        assert others and all(link.startswith(home(row)) for link in others)
        assert send(phone, row, "feeling/", pain=pain).json()["url"] == home(row)
    assert send(phone, father, "feeling/", shown_to=ada, pain=9).status_code == 401
    # An address with no prefix is that of her own sign-in, as before she was a carer.
    phone.post("/me/feeling/", {"client_id": "a", "pain": 9, "shown_to": ada.id})
    phone.post("/me/feeling/", {"client_id": "b", "pain": 3, "shown_to": herself.id})
    said = Report.objects.order_by("pain").values_list("patient__code", "pain", "carer_name")
    assert list(said) == [("P-1", 0, NAME), ("P-2", 1, NAME), ("P-3", 2, ""), ("P-3", 3, "")]
    lost = phone.get(f"{home(father)}do/{prescribed(clinic).id}/")
    assert lost.status_code == 404 and f'href="{home(father)}"' in lost.text
    phone.post(f"{home(ada)}sign-out/")
    assert [phone.get(home(one)).status_code for one in (ada, father, herself)] == [302, 200, 200]


def test_a_code_opens_one_patient_and_a_carers_key_is_not_the_patients(clinic, ada, phone):
    assert phone.get(home(also_for(clinic, ada))).status_code == 302
    assert phone.get(home(clinic.patient)).status_code == 302
    assert phone.get("/me/settings/").url == "/me/"
    thief = Client()
    thief.cookies["reprise_phone"] = phone.cookies[f"reprise_carer_{ada.id}"].value
    assert thief.get("/me/settings/").url == "/me/sign-in/"


def test_no_script_names_an_address_that_would_leave_its_patient():
    scripts = (Path(frontend.__file__).parent / "static/js/patient").rglob("*.js")
    named = {x for path in scripts for x in re.findall(r"""["`](/me/.*?)["`]""", path.read_text())}
    assert named == {"/me/", "/me/worker.js"}


def test_a_carer_changes_nothing_that_is_the_patients_own(clinic, ada, phone, settings):
    settings.EMAIL_HOST, patient = "mail.example", Patient.objects.filter(id=clinic.patient.id)
    patient.update(consents_to_training=True, email="patient@example.org")
    own, staff = on_phone(clinic), clinic.therapist.as_actor()
    assert "patient@example.org" not in phone.get(f"{home(ada)}settings/").text
    phone.post(f"{home(ada)}settings/", {"language": "it", "email": "ada@example.org"})
    phone.post(f"{home(ada)}settings/withdraw/")
    kept = patient.values_list("language", "email", "consents_to_training").get()
    assert kept == ("en", "patient@example.org", True)
    assert '<html lang="it"' in phone.get(home(ada)).text
    assert NAME in own.get("/me/settings/").text

    theirs = self_reported(clinic, count=10)
    send(phone, ada, f"sets/{theirs.id}/change/", count=4)
    assert (clinic.patient.executions.get().count, Message.objects.get().carer_name) == (10, NAME)

    messages.from_staff(staff, clinic.patient, "Well done.", "1")
    send(phone, ada, "messages/read/", shown=Message.objects.get(client_id="1").id)
    assert ["data-unread" in x.text for x in (phone.get(home(ada)), own.get("/me/"))] == [
        False,
        True,
    ]
    phones.revoke_all(staff, clinic.patient)
    assert (phone.get(home(ada)).status_code, own.get("/me/").status_code) == (200, 302)


def test_a_revoked_carer_sees_nothing_and_what_they_made_before_waits_for_staff(
    clinic, ada, phone, clock
):
    patient, staff = clinic.patient, browser_of(clinic.therapist)
    send(phone, ada, "feeling/", client_id="early", pain=8)
    form_on(staff, f"/carers/{ada.id}/", "Revoke for this patient").send(staff)
    clock.move(minutes=10)
    assert phone.get(f"{home(ada)}messages/").url == "/me/?ended"
    assert patient.name not in phone.get("/me/?ended").text
    assert send_one_of_each(clinic, phone, ada, made_s_ago=300) == {404}
    assert send_one_of_each(clinic, phone, ada, made_s_ago=900) == {200}
    send(phone, ada, "feeling/", 900, client_id="early", amends="yes", pain=0)
    tables = patient.executions, patient.assessments, patient.reports
    assert [rows.filter(is_owner_doubted=True).count() for rows in tables] == [3, 1, 4]
    assert [rows.in_record().count() for rows in tables] == [0, 0, 1]
    assert patient.reports.in_record().get().pain == 8
    assert patient.alerts.filter(kind="fall").exists() and not Message.objects.exists()
    for _ in range(8):
        form_on(staff, "/unassigned/", "Keep it for Made-up P-1 (P-1)").send(staff)
    assert [rows.in_record().count() for rows in tables] == [3, 1, 5]
    assert Message.objects.values_list("text", "carer_name").get() == ("She slept badly.", NAME)
    clock.move(weeks=4)
    assert send(phone, ada, "feeling/", 30 * 86_400, pain=1).status_code == 401


def test_a_lost_phone_can_hand_in_nothing(clinic, ada, phone):
    staff = browser_of(clinic.therapist)
    for button in ("Revoke for this patient", "Revoke code and phones"):
        form_on(staff, f"/carers/{ada.id}/", button).send(staff)
    assert send(phone, ada, "feeling/", 900, pain=1).status_code == 401


def test_staff_add_and_revoke_a_carer_only_for_patients_whom_they_see(clinic, ada):
    hidden, staff = also_for(clinic, ada), browser_of(clinic.therapist)
    page = f"/patients/{new_patient(clinic.admin, 'P-3', [clinic.therapist]).id}/carers/new/"
    assert "P-2" not in staff.get(page).text + staff.get(f"/carers/{ada.id}/").text
    for wrong in ({}, {"same_as": hidden.id}, {"same_as": ada.id, "name": "Another"}):
        form_on(staff, page, "Add the carer").send(staff, is_agreed="on", **wrong)
    assert Carer.objects.count() == 2
    third = form_on(staff, page, "Add the carer").send(staff, same_as=ada.id, is_agreed="on").url
    shown = form_on(staff, third, "Make a sign-in code").send(staff).text
    answer = form_on(staff, third, "Revoke for all their patients").send(staff, follow=True)
    assert list(Carer.objects.in_force()) == [hidden] and "An admin can revoke" in answer.text
    code = re.search(r'id="code">(.+?)<', shown)[1]
    assert Client().post("/me/sign-in/", {"code": code}).status_code == 200
    theirs = f"/patients/{new_patient(clinic.outsider, 'P-9').id}/carers/new/"
    assert NAME not in signed_in(clinic.outsider).get(theirs).text


def test_archiving_a_patient_revokes_their_carers_for_them_alone(clinic, ada):
    father = also_for(clinic, ada)
    father.patient.is_archived = True
    details.save_patient(clinic.admin.as_actor(), father.patient, None)
    assert list(Carer.objects.in_force()) == [ada]


def test_a_patients_copy_and_erasure_cover_their_carers_and_no_one_elses(clinic, ada, phone):
    admin, father = clinic.admin.as_actor(), also_for(clinic, ada)
    copy = signed_in(clinic.admin).get(f"/patients/{clinic.patient.id}/everything.zip").getvalue()
    (row,) = zipfile.ZipFile(io.BytesIO(copy)).read("rows/care.carer.jsonl").splitlines()
    assert json.loads(row)["name"] == NAME
    send(phone, ada, "feeling/", pain=2, note="It was his knee.")
    reports.correct(admin, Report.objects.get(), Change(patient=father.patient_id))
    erasing.begin(admin, clinic.patient)
    assert send(phone, ada, "feeling/", 900, pain=1).status_code == 401
    erasing.carry_out(clinic.patient.id)
    assert list(Carer.objects.in_force()) == list(Carer.objects.all()) == [father]
    assert Report.objects.get().carer_name == Message.objects.get().carer_name == NAME


def admitted_with_carer(demo, admin, name):
    """The address of the carer's page for staff, the patient's, and the carer's code."""
    path, _ = browser_phones.admit(demo, name, "sit-to-stand")
    page = servers.posted(admin, f"{path}carers/new/", name=NAME, is_agreed="on").url
    return page, path, re.search(r'id="code">(.+?)<', posted_to(admin, f"{page}code/").text)[1]


def posted_to(admin, url):
    return admin.post(url, {"csrfmiddlewaretoken": admin.cookies["csrftoken"]})


def test_what_waits_offline_or_in_another_tab_goes_to_the_patient_it_was_made_for(browser, demo):
    admin, names = demo.admin_session(), ("Made-up Mum", "Made-up Dad")
    parents = {name: admitted_with_carer(demo, admin, name) for name in names}
    ready = "body[data-ready-for-offline]"

    def choose(tab, name):
        tab.get_by_role("link", name=name).click()
        expect(tab.locator("#whose")).to_have_text(f"For {name}")

    def write(tab, text):
        tab.get_by_role("link", name="Messages").click()
        browser_phones.wait_for_scripts(tab)
        tab.locator("textarea").fill(text)
        with tab.expect_navigation():  # the page loads again, with or without a connection
            tab.get_by_role("button", name="Send").click()

    with visit_by_phone(browser, demo) as phone:
        for _, _, code in parents.values():
            phone.goto(f"/me/sign-in/#{code}")
            browser_phones.wait_for_scripts(phone)
            phone.get_by_role("button", name="Sign in").click()
            expect(phone.locator(ready)).to_be_attached()
        assert faults_of(phone) == []
        other_tab = phone.context.new_page()
        other_tab.goto("/me/")
        for tab, name in zip((other_tab, phone), parents, strict=True):
            choose(tab, name)
            expect(tab.locator(ready)).to_be_attached()
        assert faults_of(phone) == []
        write(other_tab, "Mum, from her tab")
        expect(other_tab.locator("#below")).to_contain_text("Mum, from her tab")
        other_tab.close()

        browser_phones.go_offline(phone)
        for name in parents:
            phone.get_by_role("link", name="Change person").click()
            choose(phone, name)
            write(phone, f"{name}, offline")
            expect(phone.locator("#unsent .typed")).to_have_text([f"{name}, offline"])
        browser_phones.go_online(phone)  # on Dad's page, which sends Mum's too
        phone.get_by_role("link", name="Change person").click()

        def thread(name):
            page = admin.get(f"{parents[name][1]}messages/").text
            return re.findall(r'class="typed">(.+?)<', page)

        servers.wait_for(lambda: sum(len(thread(name)) for name in parents) == 3, "the messages")
        assert thread("Made-up Mum") == ["Made-up Mum, offline", "Mum, from her tab"]
        assert thread("Made-up Dad") == ["Made-up Dad, offline"]

        mums = phone.get_by_role("link", name="Made-up Mum").get_attribute("href")
        posted_to(admin, parents["Made-up Mum"][0] + "revoke/")
        phone.get_by_role("link", name="Made-up Mum").click()
        expect(phone.get_by_text("no longer works")).to_be_visible()
        expect(phone.locator(ready)).to_be_attached()
        assert phone.evaluate(
            "async (path) => !(await caches.match(path, {ignoreVary: true}))", mums
        )
