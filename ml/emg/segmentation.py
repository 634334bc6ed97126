"""When the muscles count instead of the motion sensors, and with which settings."""

import numpy as np
from safetensors import SafetensorError
from safetensors.numpy import load

from ml.emg.contractions import Contractions, Settings, contractions_in, muscles_in
from ml.errors import ModelError
from ml.models.card import EMG, Entry
from ml.models.folder import Model
from ml.signals.motion import RATE_HZ, Motion, blur, motion_of
from ml.signals.recording import GRAVITY, Recording, motion_sensors

STILL_DEG, STILL_DEG_S = (
    3.0,
    6.0,
)  # the most that a limb sways while its muscle works against a load
STILL_SHARE = 85  # per cent of the working time; a jolt as the effort sets in is no movement


def by_muscle(recording: Recording, settings: Settings) -> Contractions | None:
    """None where the motion sensors should count: where something moves as the muscle works."""
    if not motion_sensors(recording):
        return contractions_in(recording, settings)
    if muscles_in(recording).main is None:
        return None
    found = contractions_in(recording, settings)
    return found if found.spans and _is_isometric(motion_of(recording), found) else None


def settings_of(model: Model | None, entry: Entry | None) -> Settings:
    if not (model and entry and entry.method == EMG and entry.file):
        return Settings()
    try:
        return Settings(*map(float, load(model.weights(entry.file))["settings"]))
    except (SafetensorError, KeyError, TypeError) as error:
        raise ModelError("The model is damaged: its settings cannot be read.") from error


def _is_isometric(motion: Motion, found: Contractions) -> bool:
    """From the first contraction to the last, so that getting into position does not matter."""
    during = motion.part(
        int(found.spans[0].start_s * RATE_HZ), int(found.spans[-1].end_s * RATE_HZ) + 1
    )
    acc = blur(during.acc, 0.3)
    sway = np.degrees(np.linalg.norm(acc - blur(acc, 10), axis=2).max(1) / GRAVITY)
    turning = np.linalg.norm(blur(during.gyr - np.median(during.gyr, 0), 0.3), axis=2).max(1)
    return bool(
        np.percentile(sway, STILL_SHARE) < STILL_DEG
        and np.percentile(turning, STILL_SHARE) < STILL_DEG_S
    )
