"""Find segmenters by name. No other code decides anything from a method's name.

Each module in `methods` defines one segmenter, and is imported only when that one is asked for.
"""

from collections import OrderedDict

from ml.core.discovery import names_in, subclass_in
from ml.core.errors import InputError, ModelError
from ml.model_store.card import REHABNET, Card, SegmenterEntry
from ml.model_store.folder import Model
from ml.segmenters import methods
from ml.segmenters.base import Segmenter, Signal, TrainableSegmenter

UNTRAINED = "untrained"
DEFAULTS: dict[Signal, str] = {"motion": UNTRAINED, "muscle": "emg"}
AUTO = "auto"  # no segmenter itself: it trains those below, and keeps the best for each exercise
# In the order of `fit_best`'s roles: for muscles, for streams, the main one and its fallback.
TRAINED_BY_AUTO = ("emg", "lstm", "compact", "thesis-groups")
# The methods that a clinic may schedule, with their titles. The command line offers them all.
OFFERED_TO_CLINICS = {
    AUTO: "Automatic: the best for each exercise",
    "compact": "Compact network (compact)",
    "lstm": "Live counting network (lstm)",
    "thesis-groups": "Thesis, by group: slow, and needs each repetition marked",
    "thesis-baseline": "Thesis, by exercise: slow, and needs each repetition marked",
}

MOST_CACHED, MOST_CACHED_WEIGHTS = 200, 40_000_000  # not counting the segmenter in use
_cache: OrderedDict[tuple[Model, str], Segmenter] = OrderedDict()


def segmenter_names() -> list[str]:
    return names_in(methods)


def method_names() -> list[str]:
    """Return all that `--method` accepts."""
    return [AUTO, *segmenter_names(), REHABNET]


def get(name: str) -> type[Segmenter]:
    if classifies_arm_use(name):
        raise InputError(f"{name} counts no repetitions. Use `reprise classify`.")
    if name not in (names := segmenter_names()):
        raise InputError(f"There is no segmenter {name!r}. Choose from: {', '.join(names)}.")
    return subclass_in(methods, name, Segmenter)


def default(signal: Signal, kind: str) -> Segmenter:
    """Return the segmenter that counts this signal when no model does."""
    return get(DEFAULTS[signal]).without_model(kind)


def without_model(method: str, kind: str) -> Segmenter:
    """Return the named segmenter, or raise `InputError` if it cannot count untrained."""
    if method == AUTO:
        raise InputError(f"{AUTO} needs --model, a folder that `reprise train` wrote.")
    return get(method).without_model(kind)


def load(model: Model, entry: SegmenterEntry) -> Segmenter:
    """Return a model's segmenter. Recent ones are cached, since networks are slow to read."""
    if entry.method not in segmenter_names():
        raise ModelError(f"The model needs the method {entry.method!r}, which this Reprise lacks.")
    key = model, repr(entry)
    segmenter = _cache.pop(key, None)
    while len(_cache) > MOST_CACHED or sum(map(_size, _cache.values())) > MOST_CACHED_WEIGHTS:
        _cache.popitem(last=False)
    _cache[key] = segmenter or get(entry.method).load(model, entry)
    return _cache[key]


def trained_by(method: str) -> list[type[TrainableSegmenter]]:
    """Return the segmenters that training by this method fits."""
    named = map(get, TRAINED_BY_AUTO if method == AUTO else [method])
    return [one for one in named if issubclass(one, TrainableSegmenter)]


def learns(method: str) -> bool:
    return method == AUTO or classifies_arm_use(method) or bool(trained_by(method))


def reads_muscles(method: str) -> bool:
    return method != AUTO and get(method).signal == "muscle"


def classifies_arm_use(method: str) -> bool:
    return method == REHABNET


def is_untrained(method: str) -> bool:
    """Whether this is the standard model's name. Unlike `learns`, it imports no segmenter."""
    return method == UNTRAINED


def offers(card: Card, method: str, *, live: bool) -> bool:
    """Whether a model was trained by this method, or uses it for any exercise."""
    if not learns(method):  # a trained model names it only where training gained nothing
        return method == card.method
    entries = [*card.exercises.values(), *(card.live.values() if live else ())]
    return method in (AUTO, card.method, *(entry.method for entry in entries))


def _size(segmenter: Segmenter) -> int:
    return sum(array.size for array in segmenter.weights.values())
