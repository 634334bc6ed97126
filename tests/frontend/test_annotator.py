"""Editing marks in Chromium."""

import json
import time

import pytest
from playwright.sync_api import expect

from ml.io.writing import write_csv
from ml.simulation.device import SensorSetup
from ml.simulation.scenes import simulate
from ml.simulation.timeline import Bout
from tests import phones, samples
from tests.browsing import drag, faults_of, press, save, sign_in, traces, visit, visit_by_phone


def marks(page):
    return json.loads(page.locator("[name=marks]").input_value())


def opened(page, demo, seed):
    execution = demo.finished(demo.upload(samples.curls(6, seed)).json()["id"])
    page.goto(f"/executions/{execution['id']}/review/")
    expect(page.locator(".mark")).to_have_count(6)
    return execution["id"]


def test_every_edit_by_keyboard_and_mouse_can_be_undone(browser, demo):
    with visit(browser, demo) as page:
        execution = opened(page, demo, 31)
        found = marks(page)
        press(page, "ArrowRight", "s")
        assert [mark[::2] for mark in marks(page)[1:3]] == [found[1][:2], found[1][1:]]
        press(page, "m")
        assert marks(page) == found
        press(page, "End", "d", "a")
        assert marks(page)[5] == pytest.approx(found[5], abs=0.5)
        press(page, "Home", "ArrowDown", "Shift+ArrowLeft")
        assert marks(page)[0][0] < found[0][0] and marks(page)[0][1:] == found[0][1:]
        drag(page, found[2][1], found[2][1] + 0.5)
        assert marks(page)[2] == pytest.approx(
            [found[2][0], found[2][1] + 0.5, found[2][2]], abs=0.05
        )
        drag(page, found[3][2] - 0.05, 999)  # it pushes the next start along, and no further
        assert marks(page)[3][2] == marks(page)[4][0] < found[4][1]
        drag(page, 0.2, 1.2)
        expect(page.get_by_label("Repetitions done")).to_have_value("7")
        edited = marks(page)
        press(page, *["z"] * 8)
        assert marks(page) == found
        press(page, *["y"] * 8)
        page.reload()
        expect(page.locator(".mark")).to_have_count(7)
        save(page)
    stored = demo.api(f"executions/{execution}/").json()["repetitions"]
    assert [one["phase_s"] for one in stored] == pytest.approx(
        [mark[1] for mark in edited], abs=0.001
    )


def test_a_stale_edit_keeps_what_was_typed(browser, demo):
    with visit(browser, demo) as page:
        execution = opened(page, demo, 32)
        other = page.context.new_page()
        other.goto(page.url)
        save(other, "1", "2")
        expect(other.locator(".count")).to_contain_text("12 repetitions")
        page.bring_to_front()
        save(page, "d", "d")
        expect(page.get_by_role("alert").first).to_contain_text("Someone else reviewed")
        expect(page.locator(".mark")).to_have_count(4)
        save(page)
    assert len(demo.api(f"executions/{execution}/").json()["repetitions"]) == 4


def test_a_holds_seconds_follow_its_marks_and_the_draft_is_its_authors_alone(browser, demo):
    bout, wearing = Bout(2, hold_s=12, pause_s=4, jitter=0), SensorSetup(("left_thigh",))
    content = write_csv(simulate("hip_flexion", bout, wearing=wearing).recording)
    execution = demo.finished(demo.upload(content, exercise="L.BA.017").json()["id"])
    with visit(browser, demo) as page:
        page.goto(url := f"/executions/{execution['id']}/review/")
        held = page.get_by_label("Seconds held in all")
        found = held.input_value()
        press(page, "d")
        assert float(held.input_value()) == pytest.approx(12, abs=1)
        press(page, "z")
        assert float(held.input_value()) == float(found)
        press(page, "d")
        page.get_by_role("button", name="Sign out").click()
        page.wait_for_url("**/login/**")
        sign_in(page, **demo.entry["admin"])
        page.goto(url)
        expect(page.locator(".mark")).to_have_count(2)
        save(page, "d")
    assert demo.api(f"executions/{execution['id']}/").json()["held_s"] == pytest.approx(12, abs=1)


def test_repetitions_are_labelled_by_button_and_keyboard(browser, demo):
    with visit(browser, demo) as page:
        execution = opened(page, demo, 33)
        page.get_by_role("button", name="Thigh lifted").click()
        press(page, "l", "Shift+L")
        save(page)
        expect(page.locator("#quality")).to_contain_text("Correct 5")
    stored = demo.api(f"executions/{execution}/").json()["repetitions"]
    assert [one["label"] for one in stored] == ["thigh_lifted"] + ["correct"] * 5


def test_an_arms_movements_are_offered_by_rule_and_relabelled(browser, demo):
    day = write_csv(
        samples.wearing(
            [x._replace(start_s=x.start_s + 200, end_s=x.end_s + 200) for x in samples.in_turn(1)],
            230,
        )
    )
    fields = {"patient": demo.entry["patient"], "started_at": "2025-03-01T09:00", "simulated": True}
    id_ = demo.api("arm-use/", "POST", files={"file": day}, data=fields).json()["id"]
    with visit(browser, demo) as page:
        page.goto(f"/arm-use/{id_}/")
        page.get_by_role("button", name="Label movements").click()
        expect(page.locator(".mark")).to_have_count(3)
        assert traces(page)["x"][0] == pytest.approx(0, abs=0.2)
        page.get_by_label("Another kind").fill("Open door")
        with page.expect_navigation():
            page.get_by_role("button", name="Add", exact=True).click()
        page.get_by_role("button", name="Open door").click()
        save(page, "End", "d")
    (arm,) = demo.api(f"arm-use/{id_}/").json()["arms"]
    assert arm["movements"] == {"open_door": 1, "lift": 1, "reach": 0, "rotate": 0}


def test_the_phone_gives_a_calibrations_cues_and_tells_when_they_began(browser, demo):
    with visit(browser, demo, "admin") as page, visit_by_phone(browser, demo, time.time()) as phone:
        path, code = phones.admit(demo, "Made-up CAL", "U.BS.003")
        page.goto(f"{path}arm-use/")
        with page.expect_navigation():
            page.get_by_role("button", name="Calibrate the right arm").click()
        phones.sign_in(phone, code)
        phone.get_by_role("link", name="Teach your wrist sensor").click()
        expect(phone.get_by_text("your right wrist")).to_be_visible()
        phones.wait_for_scripts(phone)
        assert faults_of(phone) == []
        phone.get_by_role("button", name="Start").click()
        phone.clock.fast_forward(9000)
        expect(phone.locator(".cue.now")).to_be_visible()
        phone.get_by_role("button", name="Stop").click()
        phone.get_by_role("button", name="Try again").click()
        with phone.expect_response("**/calibrations/*/"):
            phone.clock.fast_forward(400_000)
        expect(phone.get_by_role("heading", name="Thank you")).to_be_visible()
        page.reload()
        expect(page.locator("#model")).to_contain_text("The patient did the calibration")
