"""What a patient's phone may send, and what it is told, without a browser."""

import ast
import gettext
import re
from datetime import timedelta
from pathlib import Path
from uuid import uuid4

import polib
import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from django.utils.html import strip_tags
from django.utils.translation.template import templatize

from portal.accounts.models import Clinic
from portal.care import phones
from portal.care.models import Correction, Patient
from portal.executions import results
from portal.executions.models import Annotation, Execution
from portal.followup.models import Alert
from tests import samples
from tests.clinics import (
    EXERCISE,
    counted,
    new_patient,
    on_phone,
    prescribed,
    self_reported,
    signed_in,
    stored,
)
from tests.html_forms import form_on

pytestmark = pytest.mark.django_db
ROOT, DAY_MS = Path(__file__).parents[2], 86_400_000
OUTBOX = {"Accept": "application/json"}


def code_for(clinic):
    return phones.issue_code(clinic.therapist.as_actor(), clinic.patient)[0]


def status_with(code):
    return Client().post("/me/sign-in/", {"code": code}).status_code


def test_a_code_works_once_and_only_while_it_is_the_newest_and_under_a_week_old(clinic, clock):
    replaced, code = code_for(clinic), code_for(clinic)
    typed = f" {code.lower().replace('-', ' ')}"
    assert [status_with(one) for one in (replaced, typed, code)] == [200, 302, 200]
    code = code_for(clinic)
    clock.move(days=7)
    assert status_with(code) == 200


def test_a_double_tap_on_sign_in_gets_the_same_key_twice_and_no_other_browser_does(clinic, clock):
    def key_from(browser):
        answer = browser.post("/me/sign-in/", {"code": code})
        return browser.cookies.pop("reprise_phone").value if answer.status_code == 302 else None

    phone, other, code = Client(), Client(), code_for(clinic)
    for browser in (phone, other):
        browser.get("/me/sign-in/")
    assert phones.phone_with(key := key_from(phone)) == clinic.patient.phones.get()
    assert (key_from(phone), key_from(other), clinic.patient.phones.count()) == (key, None, 1)
    clock.move(minutes=61)
    assert key_from(phone) is None
    code = code_for(clinic)
    assert key_from(phone)
    phones.revoke_all(clinic.therapist.as_actor(), clinic.patient)
    assert key_from(phone) is None


def test_guessing_is_stopped_for_a_while_even_with_the_right_code(clinic, clock):
    code = code_for(clinic)
    assert [status_with("AAA") for _ in range(11)] == [200] * 10 + [429]
    assert status_with(code) == 429
    clock.move(minutes=16)
    assert status_with(code) == 302


def test_staff_revoke_the_phones_and_the_code(clinic):
    phone, code = on_phone(clinic), code_for(clinic)
    signed_in(clinic.therapist).post(reverse("sign-out-phones", args=[clinic.patient.id]))
    assert (phone.get("/me/").url, status_with(code)) == ("/me/sign-in/", 200)


def send_set(phone, headers=OUTBOX, **fields):
    file = SimpleUploadedFile("phone.csv", samples.curls())
    data = {"client_id": "a", "exercise": EXERCISE, "file": file, **fields}
    return phone.post("/me/sets/", data, headers=headers)


@pytest.mark.parametrize(
    ("ahead_then", "ahead_now", "flagged"), [(0, 0, False), (400, 400, False), (-3, 0, True)]
)
def test_a_set_that_waited_arrives_once_on_its_day_or_is_flagged(
    clinic, clock, ahead_then, ahead_now, flagged
):
    now_ms, phone = timezone.now().timestamp() * 1000, on_phone(clinic)
    times = {"made_ms": now_ms + (ahead_then - 2) * DAY_MS, "sent_ms": now_ms + ahead_now * DAY_MS}
    answers = [send_set(phone, ahead_ms=ahead_then * DAY_MS, **times).json() for _ in range(2)]
    execution = Execution.objects.get()
    assert answers[0] == answers[1]
    assert execution.needs_review == flagged
    assert flagged or execution.local_date == clinic.patient.today - timedelta(days=2)


@pytest.mark.parametrize(
    ("code", "where"),
    [("L.BA.008", "left sock"), ("L.BS.001", "left trouser pocket"), (EXERCISE, "left wrist")],
)
def test_the_phone_goes_on_a_part_that_moves(clinic, code, where):
    item = prescribed(clinic, code=code, side="left")
    page = on_phone(clinic).get(reverse("me:exercise", args=[item.id]))
    assert re.search(rf"<h1[^>]*>\s*<span[^>]*>[^<]*your {where}</span>", page.text)


def test_on_a_shared_phone_one_patients_set_never_goes_to_another(clinic):
    phone = on_phone(clinic, new_patient(clinic.admin, "P-2"))
    assert send_set(phone, OUTBOX | {"X-Patient": str(clinic.patient.id)}).status_code == 401
    old_tab = form_on(on_phone(clinic), "/me/settings/", "Sign out")
    assert old_tab.send(phone)["Location"] == "/me/sign-in/"
    assert phone.get("/me/").status_code == 200


def test_a_patients_word_flags_a_count_and_is_never_the_count_or_a_label(clinic):
    execution, phone = counted(clinic), on_phone(clinic)
    phone.post(reverse("me:dispute", args=[execution.id]), {"client_id": "a", "count": 12})
    execution.refresh_from_db()
    assert (execution.count, execution.needs_review, Annotation.objects.count()) == (7, True, 0)
    assert "it was 12" in execution.review_reasons[0]
    assert "About 7 times" in phone.get(reverse("me:set", args=[execution.id])).text
    results.annotate_count(clinic.therapist.as_actor(), execution, revision=0, count=7)
    phone.post(reverse("me:dispute", args=[execution.id]), {"client_id": "b", "count": 11})
    assert (Execution.objects.get().standing, Alert.objects.get().kind) == ("reviewed", "message")


def test_a_clock_that_makes_no_sense_loses_no_fall(clinic):
    sent = {"client_id": "a", "fall": "yes", "made_ms": 0, "sent_ms": 1e14}
    on_phone(clinic).post("/me/feeling/", sent)
    assert "filed under the time it arrived" in Alert.objects.get().reason


def test_a_set_done_without_a_sensor_is_marked_so_wherever_staff_see_it(clinic):
    url = reverse("me:without-sensor", args=[prescribed(clinic).id])
    for _ in range(2):
        on_phone(clinic).post(url, {"client_id": "a", "exercise": EXERCISE, "count": 9})
    one, staff = Execution.objects.get(), signed_in(clinic.therapist)
    rows = {"execution": [one.id], "session": [one.session_id], "caseload": []}
    for name, row in (rows | dict.fromkeys(("patient", "note"), (one.patient_id,))).items():
        assert 'class="badge reported"' in staff.get(reverse(name, args=row)).text, name


@pytest.mark.parametrize(
    ("answers", "kind"),
    [({"fall": "yes"}, "fall"), ({"pain": 7}, "high_pain"), ({"pain": 6, "fall": "no"}, None)],
)
def test_a_worrying_answer_shows_the_clinics_own_advice(clinic, answers, kind):
    Clinic.objects.update(emergency_advice="Phone the desk.")
    page = on_phone(clinic).post("/me/feeling/", {"client_id": "a", **answers}, follow=True).text
    assert ("Phone the desk." in page, "in real time" in page) == (bool(kind), bool(kind))
    assert [alert.kind for alert in Alert.objects.all()] == [kind] * bool(kind)


def test_skipping_for_pain_settles_the_day_and_tells_the_therapist(clinic):
    url, phone = reverse("me:skip", args=[prescribed(clinic).id]), on_phone(clinic)
    data = {"client_id": "a", "exercise": EXERCISE}
    assert list(phone.post(url, data, headers=OUTBOX).json()["fields"]) == ["because"]
    assert phone.post(url, data | {"because": "pain"}).url == "/me/help/?worrying"
    assert "It hurts" in Alert.objects.get().reason
    assert 'id="finished">' in phone.get("/me/").text


def words_of(page):
    """What is in its `main`, less tags and what is hidden until a script shows it."""
    main = page.text.split("<main>")[1]
    return " ".join(strip_tags(re.sub(r"<(\w+)[^>]* hidden>.*?</\1>", "", main)).split())


def test_done_partly_done_and_not_yet_known_are_shown_as_different_things(clinic):
    prescribed(clinic, sets=3)
    phone, short = on_phone(clinic), self_reported(clinic, count=4)
    self_reported(clinic, count=10)
    waiting = stored(clinic)
    besides = "◐ Partly done: 1 ? Not yet known: 1"
    assert f"Sets done: 1/3 Start → {besides}" in words_of(phone.get("/me/"))
    assert f"you did 1 of 3 sets. {besides}" in words_of(phone.get("/me/progress/"))
    assert "counts as partly done" in phone.get(reverse("me:set", args=[short.id])).text
    assert "Do set 3 of 3" in phone.get(reverse("me:set", args=[waiting.id])).text


def test_a_set_that_came_late_and_counts_for_nothing_is_not_dropped_in_silence(clinic, clock):
    prescribed(clinic, days_ago=3)
    late = counted(clinic, started_at=timezone.now() - timedelta(days=2))
    phone, url = on_phone(clinic), reverse("me:set", args=[late.id])
    assert url not in phone.get("/me/").text
    Execution.objects.update(count=0)
    today = phone.get("/me/")
    assert url in today.text and "0 times ✕ Not done" in words_of(today)
    assert "felt no repetitions" in phone.get(url).text
    clock.move(hours=13)
    assert url not in phone.get("/me/").text


def test_a_patient_corrects_or_takes_back_their_own_number_and_no_other(clinic):
    one, phone = self_reported(clinic, count=108), on_phone(clinic)
    url = reverse("me:correct", args=[one.id])
    assert url in phone.get(reverse("me:set", args=[one.id])).text
    for count, left in ((10, [10]), (10, [10]), (0, []), (0, [])):
        assert phone.post(url, {"client_id": "a", "count": count}).status_code == 302
        assert list(Execution.objects.sets().values_list("count", flat=True)) == left
    history = Correction.objects.order_by("created_at").values_list("action", "changes")
    assert list(history) == [("change", {"count": [108, 10]}), ("void", {})]
    assert phone.get(reverse("me:correct", args=[counted(clinic).id])).status_code == 404


def test_a_corrected_hold_keeps_its_seconds_and_a_reviewed_one_becomes_a_message(clinic):
    item, phone = prescribed(clinic, code="L.BA.017", repetitions=2, hold_s=30), on_phone(clinic)
    said = {"client_id": "a", "exercise": "L.BA.017", "count": 2, "hold_s": 300}
    phone.post(reverse("me:without-sensor", args=[item.id]), said)
    url = reverse("me:correct", args=[Execution.objects.get().id])
    assert 'value="300"' in phone.get(url).text
    phone.post(url, {"client_id": "b", "count": 2, "hold_s": 30})
    one = Execution.objects.get()
    assert (one.count, one.held_s) == (2, 60)
    results.annotate_count(clinic.therapist.as_actor(), one, revision=0, count=2, held_s=60)
    phone.post(url, {"client_id": "c", "count": 3, "hold_s": 30})
    assert (Execution.objects.get().count, Alert.objects.get().kind) == (2, "message")


def test_a_wrong_address_shows_a_patients_page_in_their_language(clinic):
    Patient.objects.update(language="it")
    phone = on_phone(clinic)
    phone.get("/me/")
    for path in ("/me/nothing/", f"/me/sets/{uuid4()}/"):
        page = phone.get(path)
        assert page.status_code == 404 and "Questa pagina non" in page.text
        assert 'href="/me/"' in page.text and "care team" not in page.text
    assert list(phone.post(f"/me/sets/{uuid4()}/wrong/", headers=OUTBOX).json()) == ["fields"]


def test_a_language_chosen_at_sign_in_is_kept_and_one_merely_used_is_not_passed_on(clinic):
    phone = Client()
    phone.get("/me/sign-in/?language=it")
    assert "Oggi" in phone.post("/me/sign-in/", {"code": code_for(clinic)}, follow=True).text
    assert "benvenuto" in phone.post("/me/sign-out/", follow=True).text
    code, _ = phones.issue_code(clinic.admin.as_actor(), new_patient(clinic.admin, "P-2"))
    phone.post("/me/sign-in/", {"code": code})
    assert dict(Patient.objects.values_list("code", "language")) == {"P-1": "it", "P-2": "en"}


def test_today_holds_the_coming_days_for_a_phone_that_stays_offline(clinic):
    prescribed(clinic)
    days = [clinic.patient.today + timedelta(days=n) for n in range(4)]
    clinic.patient.pauses.create(reason="holiday", starts_on=days[1], ends_on=days[2])
    page = on_phone(clinic).get("/me/").text
    assert f'data-due-on="{days[0]} {days[3]} ' in page
    assert f'data-paused-on="{days[1]} {days[2]}"' in page


def texts_to_translate():
    for path in (ROOT / "frontend/templates").rglob("*.html"):
        found = re.findall(
            r"gettext\((u'(?:[^'\\]|\\.)*'|u\"[^\"]*\")", templatize(path.read_text())
        )
        yield from map(ast.literal_eval, found)
    for path in [*(ROOT / "frontend").rglob("*.py"), *(ROOT / "platform/portal").rglob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in (
                "_",
                "gettext",
                "ngettext",
            ):
                yield node.args[0].value


def test_every_text_has_its_italian_and_the_compiled_files_are_current():
    (folder,), translated = settings.LOCALE_PATHS, set()
    compiled = gettext.translation("django", folder, ["it"])
    for entry in polib.pofile(folder / "it/LC_MESSAGES/django.po").translated_entries():
        key = f"{entry.msgctxt}\x04{entry.msgid}" if entry.msgctxt else entry.msgid
        found = compiled.ngettext(key, "", 1) if entry.msgid_plural else compiled.gettext(key)
        assert found == (entry.msgstr or entry.msgstr_plural[0])
        translated.add(entry.msgid)
    assert set(texts_to_translate()) == translated
