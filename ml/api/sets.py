"""Where sets lie in a recording. Nothing here loads PyTorch."""

from ml.core.sets import Stretch, sets_in

__all__ = ["Stretch", "sets_in"]
