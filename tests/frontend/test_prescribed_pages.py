"""What a patient is shown of a prescription, and how sets that no phone can feel are credited."""

import pytest
from django.urls import reverse

from ml.core.recording import Recording
from ml.io.writing import write_csv
from ml.simulation.muscles import muscle
from portal.care import plans
from portal.care.models import Exercise, Patient, PlanItem, Protocol
from portal.executions.models import Execution
from portal.followup import tally
from tests import samples
from tests.clinics import counted, on_phone, prescribed, self_reported, signed_in, with_own_key
from tests.frontend.test_patient_pages import words_of

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("clock")]
QUAD_SET = {"code": "quad-set", "sets": 1, "hold_s": 5, "side": "left"}
WALK = {"code": "walking", "sets": 1, "repetitions": None, "duration_s": 600}


def page_of(phone, item):
    return phone.get(reverse("me:exercise", args=[item.id]))


def send(phone, item, route="me:timed", client_id="a", **fields):
    about = {"client_id": client_id, "exercise": item.exercise.code, "side": item.side}
    url = reverse(route, args=[item.id])
    return phone.post(url, about | fields, headers={"Accept": "application/json"})


def today(clinic):
    return tally.today_of(clinic.patient).total


def test_an_exercises_page_follows_the_prescription_the_side_and_the_language(clinic):
    ranges = {"motion": "knee_flexion", "reach_deg": 70, "limit_deg": 90}
    item = prescribed(clinic, code="heel-slide", side="left", rest_s=30, note="<b>Ice", **ranges)
    phone = on_phone(clinic)
    page = page_of(phone, item)
    for words in (
        *("rest for 30 s between sets", "Lie on your back", "your left heel", "Lifting the heel"),
        *("aim for 70°", "do not go past 90°", "not watching this limit", "&lt;b&gt;Ice"),
        *("no clinician has checked", 'data-place="left_thigh"', 'class="animation"'),
    ):
        assert words in page.text
    assert "other leg" not in page.text
    Patient.objects.update(language="it")
    assert "tallone sinistro" in page_of(phone, item).text


def test_today_shows_the_phase_and_each_time_of_the_day(clinic, clock):
    protocol = Protocol.objects.create(clinic=clinic.patient.clinic, name="Knee")
    dose = {"sets": 1, "repetitions": 10, "times_a_day": 2, "side": "both"}
    item = PlanItem(exercise=protocol.clinic.exercises.get(code="heel-slide"), **dose)
    phase = protocol.phases.create(name="Early", weeks=0)
    plans.prescribe(
        clinic.admin.as_actor(), clinic.patient, clinic.patient.today, [item], None, phase
    )
    phone = on_phone(clinic)

    def after(side):
        one = self_reported(clinic, exercise="heel-slide", side=side)
        return words_of(phone.get(reverse("me:set", args=[one.id])))

    assert "Now the other side" in after("left")
    assert "Do it again after 13:00" in after("right")
    assert "counts as extra" in after("right")
    page = phone.get("/me/")
    assert "Knee · Phase 1: Early" in page.text and page.text.count('class="thumbnail"') == 2
    assert words_of(page).count("Sets done: 1/2 Next time: after 13:00") == 2
    assert "more to do later today" in words_of(page)
    clock.move(minutes=61)
    assert words_of(phone.get("/me/")).count("Sets done: 1/2 Start") == 2


def test_the_rest_before_the_next_set_counts_from_the_last(clinic, clock):
    prescribed(clinic, rest_s=45)
    one, phone = self_reported(clinic), on_phone(clinic)
    Execution.objects.update(received_at=clock.now())
    clock.move(seconds=5)
    page = phone.get(reverse("me:set", args=[one.id])).text
    assert 'data-rest-s="40"' in page and "Do set 2 of 2" in page


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (QUAD_SET, ["Begin", "Hold", "Relax"]),
        (WALK, ["Keep going"]),
        ({"code": "L.BA.017", "repetitions": 2, "hold_s": 20}, ["Begin", "Hold", "Rest"]),
        ({"code": "knee-to-chest", "repetitions": 2, "hold_s": 20, "side": "left"}, None),
        (
            {"code": "neck-rotation", "tempo_s": 4},
            ["Right side", "And back", "Left side", "And back"],
        ),
        ({"code": "heel-slide", "side": "left", "hold_s": 5}, None),
    ],
)
def test_what_one_phone_cannot_feel_is_timed(clinic, fields, words):
    page = page_of(on_phone(clinic), prescribed(clinic, **fields))
    pacing = page.context["pacing"]
    assert (pacing and [part["word"] for part in pacing["parts"]]) == words
    assert ("Count with this phone" in page.text) == (words is None)


def test_a_timed_quad_set_is_credited_once_and_never_shown_as_measured(clinic):
    item, phone = prescribed(clinic, **QUAD_SET), on_phone(clinic)
    links = {send(phone, item, count=10).json()["link"] for _ in range(2)}
    one, total = Execution.objects.get(), today(clinic)
    assert (total.done, total.timed, total.reported, len(links)) == (1, 1, 0, 1)
    assert "10 times Timed by the phone" in words_of(phone.get(links.pop()))
    staff = signed_in(clinic.therapist)
    rows = {"execution": [one.id], "session": [one.session_id], "caseload": []}
    for name, row in (rows | dict.fromkeys(("patient", "note"), (one.patient_id,))).items():
        page = staff.get(reverse(name, args=row)).text
        assert 'class="badge timed"' in page and 'class="badge sure"' not in page, name
    sent = with_own_key(clinic.admin).get(f"/api/v1/executions/{one.id}/").json()
    assert (sent["count_source"], sent["confidence"], sent["outcome"]) == ("timer", None, "done")


def test_a_quad_set_is_counted_and_credited_from_semg(clinic):
    prescribed(clinic, **QUAD_SET)
    signal = muscle("vastus_medialis", samples.bursts(10, 5, 3), 84)
    one = counted(clinic, write_csv(Recording([signal])), exercise="quad-set", side="left")
    assert (one.count, one.standing, today(clinic).done, today(clinic).timed) == (10, "sure", 1, 0)


def test_a_timer_earns_what_was_done_and_no_more_than_was_prescribed(clinic):
    item, phone = prescribed(clinic, **WALK), on_phone(clinic)
    send(phone, item, count=1, seconds=4 * 3600)
    send(phone, item, client_id="b", count=1, seconds=95)
    for wrong in ({"count": 1}, {"count": 0, "seconds": 5}, {"count": 1, "seconds": "nan"}):
        assert send(phone, item, client_id="c", **wrong).status_code == 400
    assert (today(clinic).done, today(clinic).partly) == (1, 1)
    assert today(clinic).duration_s == {"timed": 695}


def test_a_walk_is_reported_changed_and_reviewed_in_its_own_unit(clinic):
    item, phone = prescribed(clinic, **WALK), on_phone(clinic)
    assert (
        'name="minutes" value="10"' in phone.get(reverse("me:without-sensor", args=[item.id])).text
    )
    page = send(phone, item, count=1, seconds=600).json()["link"]
    phone.post(f"{page}change/", {"client_id": "b", "minutes": 25})
    assert "25 minutes As you told us" in words_of(phone.get(page))
    staff, url = (
        signed_in(clinic.therapist),
        reverse("execution", args=[Execution.objects.get().id]),
    )
    assert "Duration in seconds" in staff.get(url).text
    staff.post(url, {"revision": 0, "count": 1, "held_s": 1200})
    assert today(clinic).duration_s == {"reviewed": 1200}


def test_sets_that_are_reported_in_the_evening_count_at_their_own_hours(clinic):
    item, phone = prescribed(clinic, sets=1, times_a_day=3), on_phone(clinic)
    for hours in (4, 2, 0):
        send(phone, item, "me:without-sensor", str(hours), count=10, hours_ago=hours)
    assert today(clinic).done == 3


def test_a_report_that_waited_while_its_exercise_became_a_hold_still_arrives(clinic):
    item = prescribed(clinic)
    Exercise.objects.filter(id=item.exercise_id).update(kind="hold")
    assert send(on_phone(clinic), item, "me:without-sensor", count=9).status_code == 200
    assert today(clinic).repetitions == {"reported": 9}
