"""What My progress tells a patient of their ranges, goals and steadiness."""

from datetime import date, timedelta

import pytest
from django.utils.html import strip_tags

from portal.care.models import Patient
from portal.executions.models import Execution
from portal.followup import entries, progress, tally
from portal.followup.models import Goal
from portal.followup.trends import Origin, Trend
from tests.assessments import entered
from tests.clinics import on_phone, prescribed, said, self_reported
from tests.joints import PHONE, read, slid


def range_of(values, motion="knee_flexion", goal=None, every_days=2, is_estimate=False):
    about = Goal(of="angle", motion=motion)
    trend = Trend("", "", "", goal if goal is None else Goal(value=goal), about)
    days = [(date(2026, 5, 4) + timedelta(n * every_days), deg) for n, deg in enumerate(values)]
    return progress.Range(trend, Origin(is_estimate=is_estimate), False, days)


def words_on(phone):
    return " ".join(strip_tags(phone.get("/me/progress/").text.replace("<", " <")).split())


@pytest.mark.parametrize(
    ("values", "gain_deg"),
    [
        ([60, 63, 66, 69, 72, 75], 9),  # 72 - 63, where 1.96 steps of 3 are 5.9
        ([75, 72, 69, 66, 63, 60], -9),
        ([60, 75, 62, 76, 65, 78], 0),  # 14 is within 1.96 steps of 13.3
        ([60, 61, 62, 63, 64, 65], 0),  # 3 is within a sensor's error
        ([60, 60, 60, 60, 60, 95], 0),  # one odd day
        ([60, 70, 80, 90, 100], None),
    ],
)
def test_a_change_is_claimed_only_beyond_their_own_scatter(values, gain_deg):
    assert range_of(values).gain_deg == gain_deg


def test_a_change_needs_a_week_and_a_straighter_knee_is_a_gain():
    assert range_of([60, 63, 66, 69, 72, 75], every_days=1).gain_deg is None
    assert range_of([20, 17, 14, 11, 8, 5], "knee_extension").gain_deg == 9


def test_a_goal_is_reached_on_three_days_running_and_never_by_an_estimate():
    assert range_of([80, 90, 92, 91], goal=90).is_goal_reached
    assert not range_of([80, 85, 92, 91], goal=90).is_goal_reached
    assert not range_of([95, 95, 95], goal=90, is_estimate=True).is_goal_reached
    assert range_of([9, 0, 0, -1], "knee_extension", goal=0).is_goal_reached
    assert not range_of([9, 9, 9], "knee_extension", goal=0).is_goal_reached


@pytest.mark.django_db
def test_angles_arcs_and_estimates_stay_apart_and_doubtful_sets_are_left_out(clinic, clock):
    actor, patient, phone = clinic.therapist.as_actor(), clinic.patient, on_phone(clinic)
    measured, estimated = read(clinic, slid(clinic, size=0.8), 15), slid(clinic, PHONE)
    entered(clinic, 101, "goniometer", side="left", joint="knee_flexion")
    entries.add(actor, patient, Goal(of="angle", motion="knee_flexion", side="left", value=100))
    entries.add(actor, patient, Goal(of="pain", value=2))
    said(clinic, pain=4, effort=6)
    words = words_on(phone)
    for card in (
        "left side Measured at your clinic",
        "101° 17 June Your goal: 100°. ✓ You have reached it.",
        "Bending the knee, left side The angle reached in: Heel slide",
        f"{measured.most_deg:.0f}° 17 June Your goal: 100°. There are too few",
        "Heel slide, left side How far the joint moved, from start to end This is an estimate",
        "Pain 4 / 10 17 June Your goal: 2 / 10.",
    ):
        assert card in words
    assert words.count("How far the joint moved") == 2
    Execution.objects.filter(id=estimated.id).update(has_doubtful_figures=True)
    assert "This is an estimate" not in words_on(phone)
    Patient.objects.update(language="it")
    assert "lato sinistro Misurato al suo centro" in words_on(phone)


@pytest.mark.django_db
def test_steadiness_is_praised_and_a_missed_day_is_not_shown(clinic, clock):
    def steadiness():
        return progress.steadiness(tally.recent([clinic.patient], 84)[clinic.patient.id])

    prescribed(clinic, 40)
    phone = on_phone(clinic)
    assert "Today is a good day to start." in words_on(phone) and " 0 of " not in words_on(phone)
    for days_ago in (1, 5, 12, 27):  # Today is Wednesday. The week from 25 May has none.
        self_reported(clinic, days_ago)
    assert steadiness() == (4, 3)
    words = words_on(phone)
    assert "You exercised on 4 days in the last four weeks. Well done" in words
    assert "0/2" not in words
