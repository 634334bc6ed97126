"""Editing marks in Chromium."""

import json

import pytest
from playwright.sync_api import expect

from tests import samples
from tests.browsing import drag, press, save, visit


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
