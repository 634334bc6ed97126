"""Brief training, for tests of what surrounds the learning. `tests/ml` trains in full."""

import time
from pathlib import Path

FOLDER = Path(__file__).parent  # on a portal's PYTHONPATH, it makes that portal train briefly
HOLD_FILE = "hold-training"


def shorten_training(monkeypatch):
    """Two steps a network."""
    from ml.segmenters.phase.training import fine_tuning

    monkeypatch.setattr("ml.segmenters.streaming.fine_tuning.STEPS", (2, 2))
    monkeypatch.setattr("ml.training.quality.classifiers.LSTM_STEPS", 2)
    monkeypatch.setattr("ml.training.quality.classifiers.TREES", 10)
    monkeypatch.setattr("ml.training.armuse.rehabnet.MOST_STEPS", {"axes": 60, "magnitude": 5})
    for name in ("GROUP", "EXERCISE"):
        monkeypatch.setattr(fine_tuning, name, fine_tuning.Schedule(1e-4, 1, 2, 2))


def hold_training(monkeypatch, data_folder):
    """Keep a run at its first group while `HOLD_FILE` exists, so that no test races with it."""
    from ml.fitting.run import Run

    begin = Run.begin

    def begin_and_wait(run, stage):
        begin(run, stage)
        while not stage.fine_tuning and (data_folder / HOLD_FILE).exists():
            run.report(0)
            time.sleep(0.2)
        return stage

    monkeypatch.setattr(Run, "begin", begin_and_wait)
