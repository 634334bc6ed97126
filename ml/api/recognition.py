"""Say what a set is expected to be, and keep sets as examples. Nothing here loads PyTorch."""

from ml.core.flags import ABOUT_THE_EXERCISE
from ml.core.signatures import SIGNATURE_VERSION, Signature
from ml.recognition.exercise import KnownExercise
from ml.recognition.fits import MOST_EXAMPLES, fit_of

__all__ = [
    "ABOUT_THE_EXERCISE",
    "MOST_EXAMPLES",
    "SIGNATURE_VERSION",
    "KnownExercise",
    "Signature",
    "fit_of",
]
