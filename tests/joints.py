"""Simulated heel slides, in which the knee bends by about 100°."""

from functools import cache

from ml.api.exercises import find
from ml.api.files import write_csv
from ml.api.simulation import Bout, SensorSetup, SessionSet, simulate_exercise, simulate_session
from portal.corrections import readings
from portal.executions.models import Execution
from tests.clinics import counted, work_off

SLIDE = "heel-slide"
PAIR, PHONE = ("left_thigh", "left_ankle"), ("left_thigh",)


def bout(size=1.0):
    return Bout(4, 3, pause_s=0.5, size=size, jitter=0)


@cache
def slides(places=PAIR, size=1.0, seed=0):
    wearing = SensorSetup(places, 25)
    done = simulate_exercise(find(SLIDE), bout(size), side="left", wearing=wearing, seed=seed)
    return write_csv(done.recording)


@cache
def two_sets_of_slides(places=PAIR):
    """The second bends the knee by 60°."""
    sets = [SessionSet(find(SLIDE), "left", bout(size), rest_s=16) for size in (1, 0.6)]
    return write_csv(simulate_session(sets, wearing=SensorSetup(places, 25)).recording)


@cache
def squats(right_side):
    wearing = SensorSetup((*PAIR, "right_thigh", "right_ankle"), 25)
    done = simulate_exercise(find("mini-squat"), bout(), wearing=wearing, right_side=right_side)
    return write_csv(done.recording)


def slid(clinic, places=PAIR, size=1.0, seed=0, **fields):
    return counted(
        clinic, slides(places, size, seed), **{"exercise": SLIDE, "side": "left"} | fields
    )


def measured(execution):
    """The set as it is once every job is done."""
    work_off()
    return Execution.objects.get(id=execution.id)


def read(clinic, execution, deg, **more):
    reading = None if deg is None else readings.Reading(deg, **more)
    return measured(readings.give(clinic.therapist.as_actor(), execution, reading))
