"""The whole loop in Chromium, with real workers and the real scheduler, on simulated sets."""

import os
import signal
import sqlite3
from contextlib import closing, contextmanager
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from ml.io.writing import write_csv
from tests import brief, samples, servers
from tests.browsing import drag, save, traces, visit

ZONE = "Asia/Kolkata"  # not a whole number of hours from the server's clock
# The training worker yields to all other work, so on a busy machine its jobs take minutes.
TRAINING_MS = 600_000


@pytest.fixture(scope="module")
def portal(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clinic")
    with servers.new_clinic(folder, ZONE, **servers.training_briefly()) as running:
        yield running


@contextmanager
def training_held(portal):
    (flag := portal.folder / brief.HOLD_FILE).touch()
    try:
        yield
    finally:
        flag.unlink()


def add(page, path, **fields):
    page.goto(path)
    for name, value in fields.items():
        field = page.locator(f"[name={name}]")
        if value is True:
            field.check()
        elif field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(value)
        else:
            field.fill(value)
    with page.expect_navigation():
        page.get_by_role("button", name="Save").click()


def sent(portal, patient, exercise, curls, seed):
    content = write_csv(samples.quick_curls(curls, seed).recording)
    data, files = {"patient": patient, "exercise": exercise}, {"file": ("set.csv", content)}
    return portal.api("executions/", "POST", data=data, files=files).json()["id"]


def backdate_schedule(portal):
    """Makes the schedule two hours old, so that a time of day that has just passed is due."""
    with closing(sqlite3.connect(portal.folder / "reprise.sqlite3", timeout=60)) as database:
        database.executescript("""
            BEGIN IMMEDIATE;
            UPDATE django_celery_beat_periodictask SET last_run_at = datetime('now', '-2 hours')
                WHERE task = 'reprise.retrain';
            UPDATE django_celery_beat_periodictasks SET last_update = datetime('now', '+1 second');
            COMMIT;
        """)


def test_reviews_teach_a_scheduled_run_whose_model_takes_over_and_is_scored(browser, portal):
    with visit(browser, portal, "admin") as page:
        add(page, "/clinic/", audit_percent="100")
        add(page, "/exercises/new/", name="Two curls", code="TWO", body_area="upper", pattern="MO")
        patients = []
        for code in "ABC":
            add(
                page, "/patients/new/", name=f"Made-up {code}", code=code, consents_to_training=True
            )
            patients.append(page.url.split("/")[-2])
        curls = {
            sent(portal, patients[n % 3], "TWO", 4 + n % 2 * 2, n): 4 + n % 2 * 2 for n in range(18)
        }
        corrected = sent(portal, patients[0], "TWO", 6, 50)
        assert portal.finished(corrected)["count"] == 6

        page.goto(f"/executions/{corrected}/review/")
        save(page, "m", "ArrowRight", "m", "ArrowRight", "m")
        expect(page.locator(".count")).to_contain_text("3 repetitions")
        assert len(set(traces(page)["Turning point"])) == 3

        portal.settled()
        page.goto("/review/")
        page.get_by_role("link", name="Start").click()
        marked = set()
        for _ in curls:
            expect(page.get_by_role("heading", name="Blind audit")).to_be_visible()
            execution = portal.api(f"executions/{page.url.split('/')[-3]}/").json()
            if execution["patient"] in marked:
                save(page, str(curls[execution["id"]] // 2))
            else:  # one of each patient's is marked, so that whoever is set aside gives a TPR
                marked.add(execution["patient"])
                found = execution["repetitions"]
                for first, second in zip(found[::2], found[1::2], strict=True):
                    drag(page, first["start_s"], second["end_s"])
                save(page)
        expect(page.get_by_text("Nothing to review")).to_be_visible()

        with training_held(portal):
            add(page, "/training/", frequency="daily", at=f"{datetime.now(ZoneInfo(ZONE)):%H:%M}")
            backdate_schedule(portal)
            page.get_by_role("row").filter(has_text="Scheduled").get_by_role("link").click()
            expect(page.get_by_text("Training group 1")).to_be_visible(timeout=TRAINING_MS)
            assert portal.finished(sent(portal, patients[1], "TWO", 8, 51))["count"] == 8
        expect(page.get_by_role("row").filter(has_text="TWO · counts")).to_contain_text(
            "Now in use", timeout=TRAINING_MS
        )
        expect(page.locator(".chart .main-svg").first).to_be_attached()

        page.goto(f"/executions/{sent(portal, patients[2], 'TWO', 10, 52)}/")
        expect(page.locator(".count")).to_contain_text("5 repetitions")

        page.get_by_role("link", name="Accuracy").click()
        chart = page.locator("[data-figure=tpr]")
        expect(chart.locator(".point")).to_have_count(2, timeout=TRAINING_MS)
        bars = dict(chart.evaluate("chart => chart.data.map(trace => [trace.name, trace.x[0]])"))
        assert (len(bars), bars["Model 1, patients"]) == (2, 100)
        chart.locator(".point").last.click(force=True)
        expect(page.get_by_role("row").filter(has_text="Within one")).to_have_count(6)


def test_a_worse_model_is_turned_down_by_a_run_that_outlives_its_worker(browser, portal):
    with visit(browser, portal, "admin") as page:
        add(page, "/patients/new/", name="Made-up D", code="D")
        patient = page.url.split("/")[-2]
        wrong = samples.labelled_set("xyz", 2, "ONE", in_pairs=True, seed=60)
        for files, teaches in (
            (wrong, True),
            (samples.labelled_set("j", 6, "ONE", seed=70), False),
        ):
            page.goto("/sets/")
            archive = {"name": "set.zip", "mimeType": "application/zip"}
            page.get_by_label("as a zip").set_input_files(
                archive | {"buffer": samples.zipped(files)}
            )
            page.get_by_label("These people agreed").set_checked(teaches)
            with page.expect_navigation():
                page.get_by_role("button", name="Import").click()
            expect(page.get_by_role("row").nth(1)).to_contain_text("Done", timeout=TRAINING_MS)
        page.goto("/training/")
        with training_held(portal):
            page.get_by_role("button", name="Retrain now").click()
            expect(page.get_by_text("Training group 1")).to_be_visible(timeout=TRAINING_MS)
            os.kill(portal.children()["training"], signal.SIGKILL)
            assert portal.finished(sent(portal, patient, "ONE", 6, 80))["count"] == 6
            expect(page.get_by_text("this is attempt 2")).to_be_visible(timeout=TRAINING_MS)
        verdict = page.get_by_role("row").filter(has_text="ONE · counts")
        expect(verdict.first).to_contain_text("Turned down", timeout=TRAINING_MS)
        expect(verdict.first).to_contain_text("within one on 0 and the standard model on 6")
        assert portal.finished(sent(portal, patient, "ONE", 8, 81))["count"] == 8
