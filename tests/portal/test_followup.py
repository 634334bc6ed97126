"""Done beside prescribed, and what raises an alert."""

from datetime import UTC, date, datetime, timedelta

import pytest
from django.utils import timezone

from portal.accounts.actors import Refused
from portal.care import absences, plans
from portal.care.models import Patient, PlanItem
from portal.executions.models import Execution
from portal.followup import alerts, messages, tally
from portal.followup.models import Alert, Thresholds
from portal.followup.monitoring import check_patients
from tests import samples
from tests.clinics import (
    EXERCISE,
    counted,
    new_patient,
    post_file,
    prescribed,
    said,
    self_reported,
    stored,
    with_key,
    with_own_key,
)

pytestmark = [pytest.mark.django_db, pytest.mark.both_databases, pytest.mark.usefixtures("clock")]


def kinds():
    return list(Alert.objects.order_by(alerts.URGENCY).values_list("kind", flat=True))


def pause(clinic, first_ago, last_ago=None):
    today = clinic.patient.today
    days = {"starts_on": today - timedelta(first_ago)}
    days["ends_on"] = None if last_ago is None else today - timedelta(last_ago)
    absences.pause(clinic.admin.as_actor(), clinic.patient, reason="hospital", **days)


def test_a_past_day_is_judged_by_its_own_plan_and_a_pause_asks_nothing(clinic):
    prescribed(clinic, 4, sets=1)
    prescribed(clinic, 1, sets=3)
    pause(clinic, 2, 2)
    for days_ago in (3, 3, 1):
        self_reported(clinic, days_ago)
    days = tally.recent([clinic.patient], 6)[clinic.patient.id]
    assert [(d.total.done, d.total.asked) for d in days] == [
        (0, 0),
        (0, 1),
        (1, 1),
        (0, 0),
        (1, 3),
        (0, 3),
    ]


def test_each_side_has_its_own_sets_and_a_set_with_nothing_in_it_is_not_done(clinic):
    exercise = prescribed(clinic).exercise
    items = [PlanItem(exercise=exercise, sets=2, repetitions=10, side=x) for x in ("left", "right")]
    plans.prescribe(clinic.admin.as_actor(), clinic.patient, clinic.patient.today, items)
    stored(clinic, side="left")
    self_reported(clinic, side="left")
    self_reported(clinic)
    self_reported(clinic, side="right", count=0)
    day = tally.today_of(clinic.patient)
    assert ([task.sets_done for task in day.tasks], day.total.reported) == ([2, 0], 2)
    assert [task.total.unknown for task in day.tasks] == [1, 0]


@pytest.mark.parametrize(
    ("utc", "day", "offset_min"),
    [
        (datetime(2026, 3, 28, 22, 59), date(2026, 3, 28), 60),
        (datetime(2026, 3, 28, 23, 0), date(2026, 3, 29), 60),
        (datetime(2026, 3, 29, 22, 0), date(2026, 3, 30), 120),  # the day of 23 hours has ended
        (datetime(2025, 10, 26, 22, 30), date(2025, 10, 26), 60),  # that of 25 has not
    ],
)
def test_midnight_and_daylight_saving_land_on_the_patients_day(clinic, utc, day, offset_min):
    execution = self_reported(clinic, started_at=utc.replace(tzinfo=UTC))
    body = {"pain": 1, "reported_at": f"{utc.isoformat()}Z"}
    report = with_key(clinic.device_key).post("/api/v1/reports/", body, "application/json").json()
    assert (execution.local_date, execution.utc_offset_min) == (day, offset_min)
    assert report["local_date"] == day.isoformat()


@pytest.mark.parametrize(
    ("pains", "raised"),
    [
        ([6], []),
        ([7], ["high_pain"]),
        ([2, 4], []),
        ([2, 5], ["rising_pain"]),
        ([1, 2, 3, 4, 5], ["rising_pain"]),
        ([6, 5, 3], []),
    ],
)
def test_pain_that_is_high_or_rising_raises_an_alert(clinic, pains, raised):
    for number, pain in enumerate(pains, 1):
        said(clinic, len(pains) - number, pain=pain)
    assert kinds() == raised


def test_a_patient_has_thresholds_of_their_own(clinic):
    Thresholds.objects.create(patient=clinic.patient, high_pain=4)
    said(clinic, pain=4)
    said(clinic, patient=new_patient(clinic.admin, "P-2"), pain=4)
    assert Alert.objects.get().patient == clinic.patient


def test_missed_days_raise_one_alert_until_they_exercise_again(clinic, clock):
    prescribed(clinic, 2)
    raised = []
    for day in range(7):
        check_patients()
        raised.append(Alert.objects.count())
        alerts.acknowledge(clinic.admin.as_actor(), list(Alert.objects.all()))
        if day == 2:
            self_reported(clinic)
        clock.move(days=1)
    assert raised == [0, 1, 1, 1, 1, 1, 2]
    assert Alert.objects.earliest("created_at").reason.startswith("No set on 3 prescribed days")


def test_a_long_silence_raises_one_alert_and_a_new_plan_after_it_another(clinic, clock):
    raised = []
    for days, prescribes in ((5, True), (70, False), (1, False), (5, True)):
        if prescribes:
            prescribed(clinic)
        clock.move(days=days)
        check_patients()
        raised.append(Alert.objects.count())
    assert raised == [1, 1, 1, 2]


def test_a_pause_stops_missed_days_but_not_a_fall(clinic):
    prescribed(clinic, 9)
    pause(clinic, 7)
    check_patients()
    said(clinic, fall=True)
    absences.resume(clinic.admin.as_actor(), clinic.patient.pauses.get())
    check_patients()
    assert kinds() == ["fall"]
    assert tally.today_of(clinic.patient).total.asked == 2


@pytest.mark.parametrize(
    ("latest", "place", "raised"),
    [((60, 62), "wrist", 1), ((60, 78), "wrist", 0), ((70, 70), "wrist", 0), ((60, 60), "hand", 0)],
)
def test_a_drop_in_range_takes_two_sets_at_the_same_sensor(clinic, latest, place, raised):
    sets = [*((80, "wrist"),) * 4, *((value, place) for value in latest)]
    for days_ago, (range_deg, at) in zip(range(6, 0, -1), sets, strict=True):
        one = self_reported(clinic, days_ago)
        Execution.objects.filter(id=one.id).update(range_deg=range_deg, range_place=at)
    check_patients()
    check_patients()
    assert kinds() == ["range_drop"] * raised


def test_an_answer_acknowledges_only_the_messages_that_were_read(clinic):
    actor = clinic.therapist.as_actor()
    said(clinic, note="First")
    messages.mark_read(actor, clinic.patient, [clinic.patient.messages.get().id])
    said(clinic, note="Second")
    messages.from_staff(actor, clinic.patient, "An answer", "1")
    assert [alert.reason for alert in alerts.open_alerts(actor)] == ["“Second”"]


def test_a_colleague_sees_a_caseload_and_its_alerts_only_while_covering(clinic, clock):
    said(clinic, fall=True)
    day, seen, colleague = timezone.localdate() + timedelta(days=1), [], clinic.colleague
    cover = {"absent": clinic.therapist, "colleague": colleague, "starts_on": day, "ends_on": day}
    with pytest.raises(Exception, match="Only an admin"):
        absences.arrange_cover(colleague.as_actor(), **cover)
    with pytest.raises(Refused, match="before the first"):
        absences.arrange_cover(clinic.admin.as_actor(), **cover | {"starts_on": day + timedelta(1)})
    absences.arrange_cover(clinic.therapist.as_actor(), **cover)
    for _ in range(3):
        patients = Patient.objects.visible_to(colleague.as_actor())
        seen.append((patients.count(), alerts.open_alerts(colleague.as_actor()).count()))
        clock.move(days=1)
    assert seen == [(0, 0), (1, 1), (0, 0)]


def test_a_device_reads_todays_plan_and_tells_its_battery(clinic):
    prescribed(clinic, side="left", load="2 kg")
    counted(clinic)
    url, device = f"/api/v1/patients/{clinic.patient.id}/today/", with_key(clinic.device_key)
    item = {"exercise": EXERCISE, "sets": 2, "repetitions": 10, "hold_s": None, "load": "2 kg"}
    rest = {"sets_partly_done": 0, "sets_not_yet_known": 0, "skipped": False}
    today = device.get(url, headers={"Reprise-Battery": "17"}).json()
    assert (today["date"], today["phase"]) == (clinic.patient.today.isoformat(), None)
    (sent,) = today["items"]
    assert sent.items() >= (item | {"side": "left", "sets_asked": 2, "sets_done": 1} | rest).items()
    assert device.get(url, headers={"Reprise-Battery": "full"}).status_code == 200
    clinic.device.refresh_from_db()
    assert clinic.device.battery_percent == 17


def test_each_fall_raises_its_own_alert_and_sending_one_again_does_not(clinic, clock):
    def report(**body):
        clock.move(minutes=1)
        body |= {"patient": str(clinic.patient.id)}
        return with_key(clinic.device_key).post("/api/v1/reports/", body, "application/json")

    sent = [{"fall": True}, {"fall": True, "client_id": "a"}, {"fall": True, "client_id": "a"}]
    assert [report(**body).status_code for body in [*sent, {"pain": 9}]] == [201, 201, 200, 201]
    listed = with_own_key(clinic.therapist).get("/api/v1/alerts/").json()["results"]
    assert [alert["kind"] for alert in listed] == ["high_pain", "fall", "fall"]
    again = [{"fall": False, "client_id": "a"}] * 2  # as from a counter that restarted
    assert [report(**body).status_code for body in again] == [201, 200]
    assert "clock" in report(pain=1, reported_at="1970-01-01T00:00Z").json()["doubts"][0]
    for bad in ({}, {"pain": 11}, {"pain": 2.5}, {"effort": "hard"}, {"note": "a\0"}):
        assert report(**bad).json()["error"]["code"] == "invalid"


def changed(change):
    header, *rows = samples.curls().decode().splitlines()
    table = change([[float(cell) for cell in row.split(",")] for row in rows])
    return "\n".join([header, *(",".join(map(str, row)) for row in table)]).encode()


@pytest.mark.parametrize(
    ("change", "fields", "words"),
    [
        (lambda rows: rows, {}, None),
        (lambda rows: [[r[0], *(v / 9.81 for v in r[1:4]), *r[4:]] for r in rows], {}, "m/s²"),
        (lambda rows: [[*r[:4], *(v / 57.3 for v in r[4:])] for r in rows], {}, "in deg/s"),
        (lambda rows: [[1000 * r[0], *r[1:]] for r in rows], {}, "in seconds"),
        (lambda rows: rows[:300] + rows[600:], {}, "is missing"),
        (lambda rows: rows, {"started_at": "1970-01-01T00:00:09Z"}, "clock"),
    ],
    ids=["sound", "g", "radians", "milliseconds", "gap", "reset clock"],
)
def test_a_dry_run_names_the_fault_and_stores_nothing(clinic, change, fields, words):
    route = "/api/v1/executions/dry-run/"
    response = post_file(with_key(clinic.device_key), changed(change), route=route, **fields)
    answer = response.json()
    faults = answer["faults"] if response.status_code == 200 else [answer["error"]["message"]]
    assert words in " ".join(faults) if words else (answer["ok"], faults) == (True, [])
    assert not Execution.objects.exists()
