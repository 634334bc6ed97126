"""Correcting a recording's sets in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, faults_of, visit
from tests.whole_sessions import CURL, content, true_edges

TWO_SETS = ((CURL, 4), (CURL, 5))


def drag(page, from_s, to_s):
    """Between two times that the chart shows."""
    box = page.locator(".set-layer").bounding_box()
    first_s, last_s = page.locator("#signals .chart").evaluate("chart => chart.layout.xaxis.range")
    start, end = (
        box["x"] + box["width"] * (x - first_s) / (last_s - first_s) for x in (from_s, to_s)
    )
    page.mouse.move(start, y := box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(end, y, steps=3)
    page.mouse.up()


def test_sets_are_split_moved_added_and_undone_by_mouse_and_keyboard(browser, demo):
    sent = demo.upload(content(TWO_SETS), exercise=CURL, started_at="2024-05-06T10:00").json()
    demo.finished(sent["id"])
    (_, end_s), (later_s, last_s) = true_edges(TWO_SETS)

    def sets():
        rows = demo.api(f"executions/?recording={sent['id']}").json()["results"]
        return [(one["start_s"], one["end_s"]) for one in sorted(rows, key=lambda x: x["start_s"])]

    def shows(words, blocks):
        expect(page.get_by_role("status").first).to_contain_text(words)
        expect(page.locator(".set-layer[style] .set-block")).to_have_count(blocks)

    with visit(browser, demo) as page:
        page.goto(f"/recordings/{sent['id']}/")
        page.get_by_role("slider", name="Where to split the set").press("Enter")
        shows("split in two", 2)
        cut_s = sets()[0][1]
        assert end_s < cut_s == sets()[1][0] < later_s
        drag(page, cut_s, last_s)  # the next set is in its way
        drag(page, cut_s, end_s + 3)
        page.get_by_role("slider", name="The set's end").press("ArrowLeft")
        page.keyboard.press("Enter")
        shows("start and end are saved", 2)
        assert sets()[0][1] == pytest.approx(end_s + 2, abs=0.3)
        drag(page, end_s + 5, last_s)
        page.get_by_label("Exercise", exact=True).and_(
            page.locator("[data-id=new] *")
        ).select_option(CURL)
        assert faults_of(page) == []
        page.get_by_role("button", name="Add the set").click()
        shows("is added", 3)
        assert sets()[1] == (pytest.approx(end_s + 5, abs=0.3), cut_s)
        page.set_viewport_size(PHONE)
        page.get_by_role("button", name="Undo adding a set").click()
        shows("is undone", 2)
        page.locator(".set-block button").last.click()
        expect(page.locator("#editor-title")).to_contain_text("2")
        assert faults_of(page) == [] and len(sets()) == 2
