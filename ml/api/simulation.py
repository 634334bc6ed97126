"""Simulated recordings, for the demo and for trying a model."""

from ml.simulation.device import SensorSetup, Simulated
from ml.simulation.exercises import simulate_exercise, usual_bout
from ml.simulation.forearm import a_day, watch
from ml.simulation.joints import simulate_goniometer, simulate_joint
from ml.simulation.mobility import PEOPLE, Mobility
from ml.simulation.muscles import Burst, muscle
from ml.simulation.scenes import LOWER_BODY, UPPER_BODY, simulate
from ml.simulation.sessions import SessionSet, simulate_session
from ml.simulation.timed_tests import SimulatedTest, simulate_test
from ml.simulation.timeline import Bout

__all__ = [
    "LOWER_BODY",
    "PEOPLE",
    "UPPER_BODY",
    "Bout",
    "Burst",
    "Mobility",
    "SensorSetup",
    "SessionSet",
    "Simulated",
    "SimulatedTest",
    "a_day",
    "muscle",
    "simulate",
    "simulate_exercise",
    "simulate_goniometer",
    "simulate_joint",
    "simulate_session",
    "simulate_test",
    "usual_bout",
    "watch",
]
