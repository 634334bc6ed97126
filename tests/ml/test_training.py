from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
import torch

from ml.model_store.card import ANY_EXERCISE
from ml.model_store.folder import model_in
from ml.movements.library import find
from ml.pipelines.counting import analyse
from ml.pipelines.replay import replayed
from ml.segmenters.phase import gait, model
from ml.segmenters.phase.confidence import SIGNS, Sign, calibrate, chance_within_one, flags_of
from ml.segmenters.phase.training import pretraining
from ml.segmenters.phase.training.learner import _circle_error
from ml.segmenters.streaming import network
from ml.simulation.device import SensorSetup
from ml.simulation.scenes import simulate
from ml.simulation.timeline import Bout
from ml.training.pretraining import SHIPPED_LIVE_STEPS, SHIPPED_STEPS
from reprise.cli import main
from tests import samples


@pytest.mark.parametrize(
    ("folder", "steps"), [(model.SHIPPED, SHIPPED_STEPS), (network.SHIPPED, SHIPPED_LIVE_STEPS)]
)
def test_the_shipped_models_are_small_and_made_by_the_default_command(folder, steps):
    assert sum(path.stat().st_size for path in folder.iterdir()) < 3e6
    card = model_in(folder).card
    entry = (card.live or card.exercises)[ANY_EXERCISE]
    assert (card.seed, entry.why) == (0, f"{steps} steps on simulated recordings")


@pytest.mark.parametrize("kind", ["repetitions", "hold"])
def test_a_pretrained_model_counts_any_exercise_of_any_kind(kind):
    recording = samples.quick_curls(7, 100).recording
    assert analyse(recording, kind, model_in(model.SHIPPED), "any") == analyse(recording, kind)
    live = replayed(recording, kind, model_in(network.SHIPPED), "any")[0]
    assert replace(live, method="untrained") == replayed(recording, kind)[0]


@pytest.mark.slow
def test_one_seed_pretrains_one_model_which_then_counts(tmp_path, monkeypatch):
    for name in ("FRESH_A_ROUND", "ROUNDS_AHEAD", "MOST_SIMULATORS", "BATCH_S"):
        monkeypatch.setattr(pretraining, name, 1)
    monkeypatch.setattr("ml.training.pretraining.library", lambda: [find("heel-slide")])
    assert main(["pretrain", "--out", str(tmp_path / "a"), "--steps", "30"]) == 0
    # The second time, threads stand in for the processes, which take seconds to start.
    monkeypatch.setattr(pretraining, "ProcessPoolExecutor", lambda *_: ThreadPoolExecutor(1))
    assert main(["pretrain", "--out", str(tmp_path / "b"), "--steps", "30"]) == 0
    assert len({(tmp_path / name / gait.FILE).read_bytes() for name in "ab"}) == 1
    first, second = (model_in(tmp_path / name) for name in "ab")
    counted = analyse(samples.quick_curls(7, 100).recording, model=first)
    assert counted.model_id == first.id == second.id != model.shipped().id


def test_the_circles_error_is_that_of_all_pairs():
    generator = torch.Generator().manual_seed(0)
    found, wanted = (torch.randn(1, size, 9, generator=generator) for size in (5, 2))
    pairs = (found[0].T @ found[0] - wanted[0].T @ wanted[0]).square().mean().item()
    assert _circle_error(found, wanted, torch.ones(1, 9)).item() == pytest.approx(pairs, rel=1e-4)


def test_calibration_finds_the_sign_that_matters_and_gives_it_as_the_reason():
    calm = dict.fromkeys(SIGNS, Sign(0))
    troubled = calm | {"undecided": Sign(4, at_s=31)}
    weights = calibrate([calm] * 100 + [troubled] * 100, [i != 0 and i < 140 for i in range(200)])
    assert chance_within_one(calm, weights) == pytest.approx(0.99, abs=0.01)
    assert chance_within_one(troubled, weights) == pytest.approx(0.4, abs=0.02)
    assert flags_of(calm, weights) == []
    (flag,) = flags_of(troubled, weights)
    assert flag.sentence == "Some movement near 31 s may or may not be the exercise."


def test_simulated_sensors_obey_physics():
    quiet = SensorSetup(noise=0, sway_deg=0, unsteady_deg=0, jostle=0)
    simulated = simulate("arm_abduction", Bout(1, 4, jitter=0), wearing=quiet)
    acc, gyr = simulated.recording.sensors
    assert np.linalg.norm(acc.values[:40], axis=1) == pytest.approx(9.81, abs=0.3)
    turned_deg = np.linalg.norm(gyr.values - gyr.values[0], axis=1).sum() / gyr.rate_hz
    assert turned_deg == pytest.approx(2 * 85, abs=2)
    assert simulated.range_deg["left_wrist"] == pytest.approx([85], abs=1)
