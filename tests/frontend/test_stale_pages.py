"""An edit or a button on a page that no longer shows how things stand."""

import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection

from frontend.shared.stale import STALE_ACTION, STALE_EDIT
from portal.accounts.models import Clinic, Membership
from portal.care import absences, deviations, devices, phones, plan_templates
from portal.care.clinics import open_clinic
from portal.care.models import Deviation, Exercise, Patient, Pause, PlanTemplate
from tests.clinics import EXERCISE, new_patient, picture_file, prescribed, with_everyone, with_key
from tests.html_forms import Page, browser_of, form_on

pytestmark = [pytest.mark.django_db, pytest.mark.both_databases]


@pytest.fixture
def admin(clinic):
    return browser_of(clinic.admin)


def test_a_stale_staff_form_gives_no_access_back_even_when_saved_again(clinic, admin):
    url = f"/staff/{clinic.therapist.id}/"
    old = form_on(admin, url, "Save")
    form_on(admin, url, "Save").send(admin, name="Theirs", is_active=None)
    refusal = old.send(admin, name="Mine", password="a new long phrase")
    for words in (
        STALE_EDIT,
        "Meanwhile it was unticked.",
        "was changed to “Theirs”",
        "Give this again",
    ):
        assert words in refusal.text
    assert str(Membership.objects.get(id=clinic.therapist.id)) == "Theirs"
    assert Page(refusal).form("Save").send(admin).status_code == 302
    member = Membership.objects.get(id=clinic.therapist.id)
    assert (str(member), member.is_active) == ("Mine", False)


def test_a_stale_patient_form_does_not_put_back_someone_taken_off_the_team(clinic, admin):
    url = f"/patients/{clinic.patient.id}/edit/"
    old = form_on(admin, url, "Save")
    form_on(admin, url, "Save").send(admin, care_team=[clinic.colleague.id])
    refusal = old.send(admin, born_on="1950-03-04")
    assert "was changed to “colleague”" in refusal.text
    Page(refusal).form("Save").send(admin)
    patient = Patient.objects.get()
    assert (str(patient.born_on), patient.team_names) == ("1950-03-04", ["colleague"])


@pytest.mark.slow
def test_every_form_that_edits_keeps_both_peoples_changes(clinic, admin):
    exercise = Exercise.objects.get(clinic=clinic.admin.clinic, code=EXERCISE)
    deviations.save(clinic.admin.as_actor(), one := Deviation(exercise=exercise, name="Leans"))
    care = f"/patients/{clinic.patient.id}/care/"
    for url, button, theirs, mine in (
        ("/clinic/", "Save", {"emergency_advice": "Phone\r\n112"}, {"audit_percent": "0"}),
        (f"/exercises/{exercise.id}/edit/", "Save", {"sensor_places": "trunk"}, {"name": "Lift"}),
        (care, "Save thresholds", {"high_pain": "5"}, {"missed_days": "9"}),
        ("/training/", "Save", {"at": "04:15"}, {"frequency": "daily"}),
        (
            f"/exercises/{exercise.id}/deviations/",
            "Save",
            {f"{one.id}-is_archived": "on"},
            {f"{one.id}-cue": "Sit tall"},
        ),
    ):
        old = form_on(admin, url, button)
        assert form_on(admin, url, button).send(admin, **theirs).status_code == 302
        refusal = old.send(admin, **mine)
        assert refusal.text.count("Meanwhile it was") == 1, url
        assert Page(refusal).form(button).send(admin).status_code == 302
        now = form_on(admin, url, button).fields
        assert {name: now[name][0] for name in theirs | mine} == theirs | mine


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_of_two_edits_at_once_one_is_saved_and_the_other_told():
    clinic, together = with_everyone(), threading.Barrier(2)

    def rename(member):
        client = browser_of(member)
        form = form_on(client, f"/patients/{clinic.patient.id}/edit/", "Save")
        together.wait()
        answer = form.send(client, name=str(member))
        connection.close()
        return STALE_EDIT in answer.text

    with ThreadPoolExecutor(2) as threads:
        assert sorted(threads.map(rename, (clinic.admin, clinic.therapist))) == [False, True]


def is_refused(client, form):
    return STALE_ACTION in form.send(client, follow=True).text


def test_a_stale_take_back_leaves_the_newer_loan(clinic, admin):
    url, therapist = f"/devices/{clinic.device.id}/", browser_of(clinic.therapist)
    old, therapists = (form_on(client, url, "Take back") for client in (admin, therapist))
    form_on(admin, url, "Take back").send(admin)
    form_on(admin, url, "Lend").send(admin, patient=new_patient(clinic.admin, "P-2").id)
    assert is_refused(admin, old)
    assert "Nothing was done" in therapists.send(therapist).text
    assert clinic.device.loans.get(ended_at=None).patient.code == "P-2"


@pytest.mark.parametrize("button", ["Make a new key", "Revoke"])
def test_a_stale_page_leaves_a_newer_key_working(clinic, admin, button):
    old = form_on(admin, f"/devices/{clinic.device.id}/", button)
    key = devices.replace_key(clinic.therapist.as_actor(), clinic.device)
    assert is_refused(admin, old)
    assert with_key(key).get("/api/v1/patients/").status_code == 200


def test_stale_buttons_leave_a_newer_code_pause_and_template(clinic, admin):
    actor, patient, item = clinic.therapist.as_actor(), clinic.patient, prescribed(clinic)
    phones.issue_code(actor, patient)
    plan_templates.save(actor, "Ours", [item])
    absences.pause(actor, patient, reason="holiday", starts_on=patient.today, ends_on=None)
    care, plan = (Page(admin.get(f"/patients/{patient.id}/{tab}/")) for tab in ("care", "plan"))
    _, code = phones.issue_code(actor, patient)
    item.sets = 5
    plan_templates.save(actor, "Ours", [item])
    Pause.objects.update(ends_on=patient.today + timedelta(3))
    for button in ("Make a sign-in code", "Revoke code and phones", "Resume today"):
        assert is_refused(admin, care.form(button))
    for button in ("Print with a new sign-in code", "Remove"):
        assert is_refused(admin, plan.form(button))
    assert (patient.codes.get(), patient.pauses.count(), PlanTemplate.objects.count()) == (
        code,
        1,
        1,
    )


def test_a_form_acts_in_the_clinic_of_its_page_after_a_switch_in_another_tab(clinic, admin):
    third = open_clinic(Clinic(name="Third clinic"), clinic.admin.user).clinic
    form = form_on(admin, "/patients/new/", "Save")
    form_on(admin, "/account/", "Switch to Third clinic").send(admin)
    assert "Saved New." in form.send(admin, follow=True, name="New", code="P-2").text
    assert (clinic.admin.clinic.patients.count(), third.patients.count()) == (2, 0)
    forged = form.send(admin, name="New", code="P-3", in_clinic=clinic.outsider.clinic_id)
    assert forged.status_code == 403


def test_a_stale_page_does_not_remove_a_newer_picture(clinic, admin):
    exercise = prescribed(clinic).exercise
    url = f"/exercises/{exercise.id}/edit/"
    form_on(admin, url, "Save").send(admin, picture=picture_file())
    old, shown = form_on(admin, url, "Save"), Exercise.objects.get(id=exercise.id).media_path
    assert f'value="{shown}"' in admin.get(url).text
    Exercise.objects.filter(id=exercise.id).update(media_path="newer")
    refusal = old.send(admin, without_picture=shown)
    assert "replaced meanwhile" in refusal.text
    Page(refusal).form("Save").send(admin)
    assert Exercise.objects.get(id=exercise.id).media_path == ""


def test_other_words_from_one_page_are_another_message(clinic, admin):
    form = form_on(admin, f"/patients/{clinic.patient.id}/messages/", "Send")
    for text in ("Rest today", "Rest today", "Rest all week"):
        form.send(admin, text=text)
    assert sorted(one.text for one in clinic.patient.messages.all()) == [
        "Rest all week",
        "Rest today",
    ]
