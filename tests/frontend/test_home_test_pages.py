"""Prescribing a test, and doing it at home."""

import time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils.html import strip_tags
from playwright.sync_api import expect

from ml.api.assessments import clinical_test
from ml.api.drawing import goniometer_pictures, joint_movement
from ml.api.exercises import Limit
from ml.api.simulation import simulate_test
from ml.io.writing import write_csv
from ml.movements.paths import path_of
from portal.assessments import instructions, prescribing
from portal.assessments.models import JOINTS, Assessment
from portal.care import clearances
from portal.care.models import Patient, PrescribedTest
from tests import phones, samples
from tests.browsing import faults_of, visit, visit_by_phone
from tests.clinics import on_phone, prescribed, said, signed_in, work_off
from tests.home_tests import attempted, cleared, prescribed_test
from tests.html_forms import browser_of, form_on

LISTEN = "() => { window.spoken = []; speechSynthesis.speak = ({ text }) => spoken.push(text); }"


def words_on(client, url):
    return " ".join(strip_tags(client.get(url).text).split())


def send(phone, content, **fields):
    told = {"test": "tug", "was_accompanied": "true", "finished": "true", "client_id": "a"}
    file = SimpleUploadedFile("phone.csv", content)
    return phone.post("/me/attempts/", {**told, **fields, "file": file}).json()["url"]


def test_each_test_that_the_phone_guides_has_steps_for_every_joint():
    needed = {
        (test.name, joint)
        for test in map(clinical_test, instructions.NAMES)
        for joint in (JOINTS if "joint" in test.takes else [""])
    }
    assert set(instructions.INSTRUCTIONS) == needed


@pytest.mark.parametrize("joint", JOINTS)
def test_the_goniometers_two_pictures_differ_and_its_pose_can_be_taken(joint):
    first, second = goniometer_pictures(joint, "left")
    assert first != second
    assert len(path_of(joint_movement(joint).movement).key_poses) == 2


@pytest.mark.django_db
def test_a_therapist_prescribes_clears_changes_and_stops_a_test(clinic, clock):
    desk, page = browser_of(clinic.therapist), f"/patients/{clinic.patient.id}/"
    form = form_on(desk, f"{page}tests/prescribe/?test=walk", "Prescribe")
    onward = form.send(desk, is_at_home="True", distance_m=4)["Location"]
    assert "Timed walk, 4 m Not cleared Every 2 weeks, at home." in words_on(desk, page)
    assert "until your therapist allows it" in words_on(desk, f"{page}plan/print/")

    unaware = form_on(desk, onward, "Clear them")
    said(clinic, fall=True)
    assert "They have reported 1 fall" in unaware.send(desk).text
    assert clearances.in_force(clinic.patient) == {}
    form_on(desk, onward, "Clear them").send(desk, note="Seen today")
    given = clearances.in_force(clinic.patient)["walk"]
    assert (given.author, given.needs_company) == (clinic.therapist.user, True)

    own = reverse("prescribed-test", args=[PrescribedTest.objects.get().id])
    clock.move(days=1)
    desk = browser_of(clinic.therapist)
    form_on(desk, own, "Save").send(desk, every_days=10)
    shown = "Overdue Every 10 days, at home with someone present. Was due on 17 Jun 2026."
    assert shown in words_on(desk, page)
    assert "4 metres · Every 10 days · due on 17 June 2026" in words_on(desk, f"{page}plan/print/")
    form_on(desk, own, "Stop this test").send(desk)
    history = words_on(desk, f"{page}history/")
    assert "Days between tests: from 14 to 10" in history
    assert "Stopped on: from none to 18 Jun 2026" in history
    assert "Timed walk, 4 m" in history


@pytest.mark.django_db
def test_the_phone_is_guided_only_while_the_test_is_prescribed_for_home_and_cleared(clinic, clock):
    tug, phone = prescribed_test(clinic), on_phone(clinic)
    url = reverse("me:test", args=[tug.id])

    def is_offered():
        is_guided = "data-start" in phone.get(url).text
        assert (url in phone.get("/me/").text) == is_guided
        return is_guided

    seen = [is_offered()]
    for step in (
        lambda: cleared(clinic),
        lambda: said(clinic, fall=True),
        lambda: cleared(clinic),
        lambda: prescribing.stop(clinic.therapist.as_actor(), tug),
    ):
        step()
        seen.append(is_offered())
    assert seen == [False, True, False, True, False]


@pytest.mark.django_db
def test_a_joints_page_needs_no_clearance_and_keeps_to_the_range_not_to_pass(clinic, clock):
    prescribed(clinic, code="heel-slide", side="left", motion="knee_flexion", limit_deg=60)
    Patient.objects.update(language="it")
    angle = prescribed_test(clinic, "goniometer", joint="knee_flexion", side="left")
    page = on_phone(clinic).get(reverse("me:test", args=[angle.id]))
    assert "Piegare il ginocchio: non" in page.text
    drawn = [drawing for _, drawing in page.context["bones"]]
    assert drawn == goniometer_pictures("knee_flexion", "left", Limit("knee_flexion", 60))
    assert drawn != goniometer_pictures("knee_flexion", "left")


@pytest.mark.django_db
def test_a_recording_of_each_test_is_taken_in_as_the_phone_sends_it(clinic, clock):
    phone = on_phone(clinic)
    for test, joint in instructions.INSTRUCTIONS:
        send(phone, samples.curls(), test=test, joint=joint, side="left" if joint else "", go_s=3)
    stored = {(one.test, one.joint): one for one in Assessment.objects.all()}
    assert set(stored) == set(instructions.INSTRUCTIONS)
    knee = stored["range", "knee_flexion"]
    assert (stored["tug", ""].go_s, knee.go_s, knee.movement) == (3, None, "knee-extension-seated")


@pytest.mark.django_db
def test_every_recording_is_kept_and_one_that_was_given_up_has_no_value(clinic, clock):
    prescribed_test(clinic)
    phone, made = on_phone(clinic), [simulate_test("tug", seed=seed) for seed in range(3)]
    early, part, whole = (write_csv(one.recording) for one in made)
    send(phone, early, finished="false")
    clock.move(minutes=1)
    cleared(clinic)
    work_off()
    assert "data-test" in phone.get("/me/").text  # it is still due
    send(phone, part, finished="", interrupted="on")
    clock.move(minutes=1)
    url = send(phone, whole, walking_aid="stick")
    assert (send(phone, whole), "Measuring…" in phone.get(url).text) == (url, True)
    work_off()
    given_up, broken_off, done = Assessment.objects.order_by("started_at")
    assert (given_up.value, given_up.flag_codes) == (None, ["not_cleared", "unfinished"])
    assert broken_off.flag_codes == ["unconfirmed"]
    assert (done.was_accompanied, done.walking_aid, done.flag_codes) == (True, "stick", [])
    assert done.value == pytest.approx(made[2].value, abs=1)
    assert "✓ Done" in words_on(phone, "/me/")
    assert (
        "not cleared for that"
        in signed_in(clinic.admin).get(reverse("execution", args=[given_up.id]), follow=True).text
    )


KNEE = {"test": "goniometer", "side": "left", "unit": "deg", "is_absolute": True}


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"value": 12.46}, "12.5 seconds"),
        ({"value": 12.46, "needs_review": True}, "About 12.5 seconds"),
        ({"value": None}, "We could not time this"),
        ({"value": None, "source": "unable"}, "You did not finish this test"),
        ({"test": "walk", "value": None, "details": {"duration_s": 8}}, "8.0 seconds"),
        ({"test": "chair-30s", "unit": "stands", "value": 1}, "1 stand"),
        ({"test": "chair-30s", "unit": "stands", "value": 0}, "0 stands"),
        (
            {"test": "walk", "unit": "steps", "value": 18, "details": {"duration_s": 9.52}},
            "18 steps in 9.5 seconds",
        ),
        (KNEE | {"joint": "knee_flexion", "value": 95.2}, "95°"),
        (KNEE | {"joint": "knee_extension", "value": 15}, "15° short of straight"),
        (KNEE | {"joint": "knee_extension", "value": -4}, "4° past straight"),
        (
            KNEE
            | {"joint": "knee_flexion", "value": 80, "is_absolute": False, "is_estimate": True},
            "About 80° of movement",
        ),
    ],
)
def test_a_result_is_said_plainly_and_a_doubtful_one_never_as_certain(fields, words):
    assert instructions.result_of(Assessment(**{"test": "tug", "unit": "s"} | fields)) == words


@pytest.mark.django_db
def test_my_progress_lists_results_in_the_patients_language(clinic):
    Patient.objects.update(language="it")
    attempted(clinic, value=12.5)
    assert "12,5 secondi" in on_phone(clinic).get("/me/progress/").text


def prescribe_at_home(desk, path, title):
    desk.goto(f"{path}tests/prescribe/")
    desk.get_by_role("link", name=title).click()
    expect(desk.get_by_role("heading", name=title)).to_be_visible()
    desk.get_by_label("At home").check()
    desk.get_by_role("button", name="Prescribe").click()
    desk.get_by_role("button", name="Clear them").click()
    expect(desk.get_by_text("They are cleared")).to_be_visible()


def tap(phone, *buttons):
    for name in buttons:
        phone.get_by_role("button", name=name).click()


def test_tests_at_home_offline_and_until_a_fall(browser, demo):
    with visit(browser, demo) as desk, visit_by_phone(browser, demo, time.time()) as phone:
        path, code = phones.prescribe(desk, "Made-up Tested", "walking", 1)
        for title in ("30-second chair stand", "Timed up and go"):
            prescribe_at_home(desk, path, title)
        phone.set_viewport_size({"width": 320, "height": 640})
        phones.sign_in(phone, code)

        phones.go_offline(phone)
        phone.get_by_role("link", name="30-second chair stand").click()
        assert faults_of(phone) == []
        tap(phone, "I am alone")
        expect(phone.get_by_role("heading", name="Please wait until someone")).to_be_visible()
        tap(phone, "Someone has come", "Someone is with me", "Next")
        stands = simulate_test("chair-30s", rest_s=1)
        phones.hold(phone, stands.recording)
        phone.evaluate(LISTEN)
        tap(phone, "Start")
        expect(phone.locator("[data-end]")).to_be_visible()
        phone.clock.run_for(49_000)  # the countdown, the 30 s, and the 3 s after them
        assert phone.evaluate("spoken")[2:7] == ["3", "2", "1", "Go", "Stop. Sit down and rest."]
        tap(phone, "Yes, all of it")
        phone.get_by_role("link", name="Back to today").click()
        expect(phone.get_by_text("Waiting to be sent", exact=True).first).to_be_visible()

        phones.go_online(phone)
        expect(phone.locator("[data-that-day]", has_text="Done")).to_be_visible()
        phone.get_by_role("link", name="Timed up and go").click()
        tug_page = phone.url
        tap(phone, "Someone is with me", "Next", "A stick")
        up_and_go = simulate_test("tug", rest_s=13)
        phones.hold(phone, up_and_go.recording)
        tap(phone, "Start")
        expect(phone.locator("[data-end]")).to_be_visible()
        phone.clock.run_for(round(1000 * (16 + up_and_go.recording.duration_s)))
        tap(phone, "Yes, all of it")  # it ended by itself
        expect(phone.locator(".count")).to_contain_text("seconds")
        assert faults_of(phone) == []

        listed = demo.api(f"assessments/?patient={path.split('/')[-2]}").json()["results"]
        found = {one["test"]: one for one in listed}
        assert found["chair-30s"]["value"] == pytest.approx(stands.value, abs=1)
        assert found["tug"]["value"] == pytest.approx(up_and_go.value, abs=1)
        assert (found["tug"]["walking_aid"], found["tug"]["was_accompanied"]) == ("stick", True)

        phones.go_offline(phone)
        phone.goto("/me/feeling/")
        phone.get_by_label("Yes, I fell").check()
        expect(phone.get_by_text("not sent yet").locator("visible=true").first).to_be_visible()
        phone.goto(tug_page)
        expect(phone.get_by_role("heading", name="Please do not do this test now")).to_be_visible()
