"""Score the timed tests on simulated people, most of whom are slow. No public set has any."""

import numpy as np

import reprise
from benchmarks.assessments.recordings import only
from benchmarks.harness import print_table
from ml.simulation.device import SensorSetup
from ml.simulation.mobility import PEOPLE, Mobility
from ml.simulation.timed_tests import handled, simulate_test

TESTS = ("tug", "chair-30s", "chair-5x", "walk")
PLACES = {"thigh": "right_thigh", "chest": "trunk", "waist": "waist"}
RATES_HZ = (20, 50, 100, 200)
SEEDS = range(200, 212)  # none of which was used while the methods were made


def cells(test: str, person: Mobility) -> list[str]:
    """Each place's mean error, its largest, and how many attempts got no value."""
    errors: dict[str, list[float]] = {place: [] for place in PLACES.values()}
    true = []
    for seed in SEEDS:
        wearing = SensorSetup(tuple(errors), rate_hz=RATES_HZ[seed % len(RATES_HZ)])
        simulated = simulate_test(test, person, wearing=wearing, seed=seed)
        true.append(simulated.value)
        for place, own in errors.items():
            phone = only(simulated.recording, place)
            result = reprise.assess(handled(phone, seed) if seed % 3 == 0 else phone, test)
            if result.value is not None:
                own.append(result.value - simulated.value)
    return [f"{np.mean(true):.0f}"] + [
        f"{np.mean(own):+.1f} ({np.abs(own).max():.1f})"
        + (f", {len(SEEDS) - len(own)} none" if len(own) < len(SEEDS) else "")
        for own in errors.values()
    ]


def main() -> None:
    rows = [[test, name, *cells(test, person)] for test in TESTS for name, person in PEOPLE.items()]
    title = "Simulated: the mean error, with the largest in brackets"
    print_table(title, ["Test", "Person", "True", *PLACES], rows)


if __name__ == "__main__":
    main()
