"""Simulated muscles, days of arm use and a whole session, each for one made-up patient."""

from datetime import datetime, time, timedelta

from django.core.files.base import ContentFile
from numpy.random import Generator

from ml.api.files import Recording, Sensor, write_csv
from ml.api.results import NOT_WORN, Movement
from ml.api.simulation import (
    Bout,
    Burst,
    SensorSetup,
    SessionSet,
    a_day,
    muscle,
    simulate_exercise,
    simulate_session,
    watch,
)
from portal.accounts.actors import Actor
from portal.armuse import days
from portal.care.models import Patient
from portal.executions.models import Purpose
from portal.executions.uploads import OF_AN_EXERCISE, Upload, receive, receive_whole_session
from portal.jobs.models import Queue
from reprise.demo import history
from reprise.demo.cast import CURL, SIDE_RAISE, STAND, TURN

WEEKS, WORN_S, RATE_HZ = 4, 5400, 12.5


def add_muscles(actor: Actor, patient: Patient) -> None:
    """A strongest effort, and then a set whose last repetition is helped by the other hand."""
    curls = simulate_exercise(CURL.description, Bout(8, pause_s=1), side=CURL.side)
    own = [Burst(one.start_s, one.end_s, 0.1 + 0.01 * n) for n, one in enumerate(curls.marks[:-1])]
    sensors = [*curls.recording.sensors, *_muscles(own, curls.recording.duration_s)]
    strongest = _muscles([Burst(2, 6, 0.45)], 8)
    receive(actor, _upload(patient, strongest, 1, time(20), Purpose.CONTRACTION))
    receive(actor, _upload(patient, sensors, 1, time(20, 3), Purpose.EXERCISE))


def add_arm_days(actor: Actor, patient: Patient, rng: Generator) -> None:
    """A morning in each week. The affected arm is used more as the weeks go by."""
    off = Movement(2400, 3300, NOT_WORN)
    for week in range(WEEKS):
        sensors = []
        for side in ("left", "right"):
            rest_s = 60 - 12 * week if side == patient.affected_side else 8
            doings = [*a_day(WORN_S, rest_s, rng), off]
            sensors.append(watch(f"{side}_wrist", doings, WORN_S, rng, rate_hz=RATE_HZ))
        days_ago = 1 + 7 * (WEEKS - 1 - week)
        days.receive(actor, _upload(patient, sensors, days_ago, time(9), Purpose.ARM_USE))


def add_whole_session(actor: Actor, patient: Patient) -> None:
    """Three sets from the plan, and one that is not in it and so waits for a name."""
    sets = [
        SessionSet(one.description, one.side, Bout(repetitions), rest_s=18)
        for one, repetitions in ((SIDE_RAISE, 9), (SIDE_RAISE, 7), (STAND, 5), (TURN, 12))
    ]
    wearing = SensorSetup(("right_wrist", "right_thigh"), history.RATE_HZ)
    sensors = list(simulate_session(sets, wearing=wearing).recording.sensors)
    upload = _upload(patient, sensors, 3, time(18), Purpose.WHOLE_SESSION)
    receive_whole_session(actor, upload, Queue.LONG)  # so that a live upload never waits for it


def _muscles(bursts: list[Burst], duration_s: float) -> list[Sensor]:
    weaker = [one._replace(level_mv=0.4 * one.level_mv) for one in bursts]
    return [
        muscle("biceps", bursts, duration_s, tiring=0.6),
        muscle("brachioradialis", weaker, duration_s, seed=1),
    ]


def _upload(
    patient: Patient, sensors: list[Sensor], days_ago: int, at: time, purpose: str
) -> Upload:
    return Upload(
        files=[ContentFile(write_csv(Recording(tuple(sensors))), "simulated.csv")],
        patient=patient.id,
        purpose=purpose,
        exercise=CURL.code if purpose in OF_AN_EXERCISE else "",
        started_at=datetime.combine(patient.today - timedelta(days_ago), at, patient.zone),
        is_simulated=True,
    )
