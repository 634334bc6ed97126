"""`chair-30s`: how many times the patient stands up from a chair in 30 seconds."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np
import scipy

from ml.assessments.base import ClinicalTest, NoValueError, Options, Score
from ml.assessments.chair import Stands, phases_of, stands_in
from ml.assessments.tracks import apart_deg, sample, unit
from ml.assessments.transfers.found import Transfer
from ml.core.assessments import Assessment, Phase
from ml.core.flags import Flag
from ml.core.recording import Recording
from ml.signals.motion import runs

LASTS_S = 30
STOPPED_S = 8  # so long without the next stand, the patient has given up or the phone has slipped
SLACK_S = 2.5  # a recording that is stopped by hand may be this much short
LEAST_EFFORT_DEG, MOST_EFFORT_DEG = 4, 55  # how far trying to stand tilts a thigh or a trunk
MOST_TRIES = 10  # more movements than this are some exercise


class ChairStand(ClinicalTest):
    title = "30-second chair stand"
    protocol = (
        "Put a chair without arms against a wall. The patient sits in the middle of it, with their "
        "arms crossed on their chest. On “go” they stand up fully and sit down again, as often as "
        "they can in 30 seconds. A last stand counts if it is more than halfway up. If they need "
        "their arms to stand, the score is 0."
    )
    unit = "stands"
    possible = (0, 45)
    lower_is_better = False
    phases: ClassVar = {"stand_up": "Standing up"}
    phases_repeat = True
    takes = ("go_s",)
    needs_clearance = True
    phone = "thigh"
    lasts_s = LASTS_S

    def measure(self, recording: Recording, options: Options) -> Assessment:
        found = stands_in(recording, options.go_s)
        if unseen := _unseen_first_rise(found):
            found = found.with_first(unseen)
        stands = found.without_practice()
        if not stands.rises:
            _check_could_not_stand(stands)
            return replace(self.from_marks([], options), flags=(Flag("test_could_not_stand"),))
        first = stands.first_rise()
        start_s = first.start_s if options.go_s is None else options.go_s
        end_s = start_s + LASTS_S
        flags = stands.doubts(start_s, end_s)
        if any(len(one) > 2 and one[0].start_s > end_s for one in stands.series[1:]):
            raise NoValueError("test_twice")
        rises = [one for one in (first, *stands.rises[1:]) if one.halfway_s <= end_s]
        if not rises:  # they first stood when the time was up
            return replace(self.from_marks([], options), flags=(Flag("test_could_not_stand"),))
        if unseen:
            flags.append(Flag("test_began_standing"))
        if (missing_s := end_s - recording.duration_s) > 0:
            # With no "go", a recording of the right length may have started at it.
            is_whole = options.go_s is None and recording.duration_s > LASTS_S - SLACK_S
            if missing_s > (3 if is_whole else 1) * SLACK_S:
                raise NoValueError("test_ends_early")
            if missing_s > 0.5 and _next_due_s(rises) < end_s:
                flags.append(Flag("test_a_little_short", {"seconds": missing_s}))
        if len(rises) == 1 and not any(first.end_s < one.end_s < end_s for one in found.found.all):
            raise NoValueError("test_never_sat")
        if end_s - _next_due_s(rises) > STOPPED_S:
            flags.append(Flag("test_stopped_early", {"at_s": rises[-1].end_s}))
        if stands.series != found.series:
            flags.append(Flag("test_practice", {"at_s": start_s}))
        if options.go_s is None and first != stands.rises[0]:
            flags.append(Flag("test_failed_tries"))
        return replace(self.from_marks(phases_of(rises), options), flags=tuple(flags))

    def score(self, phases: Sequence[Phase], options: Options, steps_s: Sequence[float]) -> Score:
        return Score(len(phases), {})


def _unseen_first_rise(stands: Stands) -> Transfer | None:
    """A recording of the test's length that was started a moment late opens in the first stand."""
    is_whole = stands.go_s is None and abs(stands.track.duration_s - LASTS_S) < SLACK_S
    if not is_whole or len(stands.rises) < 3 or (first := stands.found.all[0]).rises:
        return None
    cycle_s = np.median(np.diff([one.halfway_s for one in stands.rises]))
    return Transfer(True, 0, 0, first.start_s, True) if first.halfway_s < cycle_s / 2 else None


def _next_due_s(rises: list[Transfer]) -> float:
    """When another stand would have been halfway up, at their pace."""
    times_s = [one.halfway_s for one in rises]
    return times_s[-1] + float(np.median(np.diff(times_s))) if len(rises) > 1 else times_s[0]


def _check_could_not_stand(stands: Stands) -> None:
    """Raise unless the sensor shows somebody who stayed seated throughout, and tried to rise."""
    track, go_s = stands.track, stands.go_s or 0
    stands.check_no_walking(go_s, track.duration_s)
    if track.duration_s - go_s < LASTS_S - SLACK_S:
        raise NoValueError("test_no_stand")
    up = track.up[sample(go_s) :]
    tilt_deg = apart_deg(up, unit(np.median(up, axis=0)))
    first, last = max(runs(tilt_deg < MOST_EFFORT_DEG), key=np.ptp, default=(0, 0))
    tries = scipy.signal.find_peaks(tilt_deg[first:last], prominence=LEAST_EFFORT_DEG)[0]
    is_seated = last - first > sample(LASTS_S - SLACK_S) and len(tries) <= MOST_TRIES
    if not is_seated or stands.found.all or track.part == "arm":
        raise NoValueError("test_no_stand")
    # Putting a phone down and picking it up are no tries.
    if not any(sample(3) < at < last - first - sample(3) for at in tries):
        raise NoValueError("test_no_movement")
    track.check_unbroken(go_s, go_s + LASTS_S)
