"""Find stands by the height of a sensor on the trunk, which leans twice in each of them."""

from itertools import pairwise

import numpy as np
import scipy

from ml.core.flags import Flag
from ml.core.marks import Span
from ml.core.results import DOUBTED, SURE, Segmentation
from ml.recognition.tracks import Track
from ml.signals.motion import RATE_HZ

LEAST_RISE_M = 0.12  # a stand lifts the hips by 0.25 m or more; a lean lowers the chest less
WHOLE, DOUBTFUL = 0.6, 0.4  # shares of the usual rise. Between them it may be a failed attempt.
SEATED = 0.1  # of its rise, within which a stand begins and ends


def stands_in(track: Track) -> Segmentation:
    """A last stand counts even if the recording ends before the person sits down."""
    height_m = track.position_m[:, 2]
    ending_seated = np.r_[height_m, height_m[-1] - 1]
    tops, found = scipy.signal.find_peaks(ending_seated, prominence=LEAST_RISE_M)
    if not len(tops):
        return Segmentation([])
    edges = [0, *tops, len(height_m)]
    seats = np.array([a + height_m[a : b + 1].argmin() for a, b in pairwise(edges)])
    rises_m = np.minimum(height_m[tops] - height_m[seats[:-1]], found["prominences"])
    shares = rises_m / np.quantile(rises_m, 0.7)
    spans = []
    for top, before, after in np.c_[tops, seats[:-1], seats[1:]][shares >= WHOLE]:
        up, down = (
            int(np.argmax(stroke <= stroke[-1] + SEATED * (stroke[0] - stroke[-1])))
            for stroke in (height_m[before : top + 1][::-1], height_m[top : after + 1])
        )
        end = top + down
        spans.append(Span((top - up) / RATE_HZ, min(top, end - 1) / RATE_HZ, end / RATE_HZ))
    unclear = tops[(shares > DOUBTFUL) & (shares < 2 * WHOLE - DOUBTFUL - 0.1)]
    if len(unclear) < 2:
        return Segmentation(spans, SURE)
    return Segmentation(spans, DOUBTED, [Flag("undecided", {"at_s": float(unclear[0] / RATE_HZ)})])
