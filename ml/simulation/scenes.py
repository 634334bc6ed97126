"""Simulate a described recording, for the demo and the tests."""

import numpy as np

from ml.movements.body import RIGHT_LIMBS
from ml.simulation.daily_life import DailyLife
from ml.simulation.device import SensorSetup, Simulated, record
from ml.simulation.movements import NAMED, alternating, out_and_back
from ml.simulation.timeline import Bout, Timeline

UPPER_BODY = ("left_wrist", "right_wrist", "trunk")
LOWER_BODY = ("left_ankle", "right_ankle", "trunk")


def simulate(
    name: str = "curl",
    *bouts: Bout,
    wearing: SensorSetup = SensorSetup(),  # noqa: B008 - frozen
    alternated: bool = False,
    right_side: float = 1.0,
    untidy: bool = False,
    seed: int = 0,
) -> Simulated:
    """A named movement, in bouts with breaks between them.

    `right_side` scales the right limbs' range. `untidy` adds setting up and walking off.
    """
    rng = np.random.default_rng(seed)
    posture, target = NAMED[name]
    if alternated:
        movement = alternating(out_and_back(target), right_side)
    else:
        movement = out_and_back(target * np.where(RIGHT_LIMBS, right_side, 1))
    timeline = Timeline(rng, posture)
    if untidy:
        timeline.stray(rng.uniform(3, 6), 0.7)
        timeline.move_to(posture, 1.5)
    timeline.rest(rng.uniform(1.5, 2.5))
    for number, bout in enumerate(bouts or (Bout(),)):
        timeline.rest(rng.uniform(6, 12) if number else 0)
        timeline.repeat(movement, bout)
    timeline.rest(rng.uniform(1.5, 2.5))
    if untidy:
        timeline.stray(2, 0.8)
        DailyLife(timeline).walk(rng.uniform(3, 6), "walking")
    return record(timeline, wearing, rng)
