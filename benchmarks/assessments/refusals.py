"""Send real recordings as tests that they are not, and count how many still get a value."""

from collections.abc import Callable

import reprise
from benchmarks.assessments.recordings import Labelled, arguments, labelled, only
from benchmarks.harness import print_table
from ml.core.recording import Recording
from ml.core.sets import Stretch

TESTS = ("tug", "chair-30s", "chair-5x", "walk")
CHAIRS = ("chair-30s", "chair-5x")


def cut(case: Labelled, start: str | None, end: str | None) -> Recording:
    from_s = case.number(start) if start else 0
    until_s = case.number(end) if end else case.recording.duration_s
    return Stretch(from_s, until_s).of(only(case.recording, "pocket"))


def cell(recordings: list[Recording], test: str) -> str:
    results = [reprise.assess(recording, test) for recording in recordings]
    valued = [one for one in results if one.value is not None]
    return f"{len(valued)} ({sum(not one.needs_review for one in valued)})" if valued else "0"


def main() -> None:
    options = arguments(__doc__)
    tugs, curls = labelled(options, "tug"), labelled(options, "curls")
    legs = labelled(options, "kneepad")

    def whole(name: str, label: str | None = None) -> list[Recording]:
        return [one.recording for one in labelled(options, name, label)]

    def of_legs(exercise: str, place: str) -> list[Recording]:
        return [only(one.recording, place) for one in legs if one.row["exercise"] == exercise]

    # Each kind of recording, with the tests that it may fairly pass for.
    kinds: dict[str, tuple[Callable[[], list[Recording]], tuple[str, ...]]] = {
        "`tug`": (lambda: [only(one.recording, "pocket") for one in tugs], ("tug",)),
        "`tug`, from when upright": (
            lambda: [cut(x, "stand_end_s", None) for x in tugs],
            ("walk",),
        ),
        "`tug`, until sitting starts": (
            lambda: [cut(one, None, "sit_start_s") for one in tugs],
            ("walk",),
        ),
        "`chair_phone`": (lambda: whole("chair_phone"), CHAIRS),
        "`steps`": (lambda: whole("steps"), ("walk",)),
        "`curls`, place not named": (lambda: [only(one.recording, "wrist") for one in curls], ()),
        "`kneepad` knee extensions, on the shank, place not named": (
            lambda: of_legs("seated_knee_extension", "shank"),
            (),
        ),
        "`kneepad` squats, on the thigh": (lambda: of_legs("squat", "thigh"), ()),
        "`daily_waist`": (lambda: whole("daily_waist"), ("walk",)),
        "`daily_wrist`, sitting": (lambda: whole("daily_wrist", "sitting"), ()),
        "`daily_wrist`, standing": (lambda: whole("daily_wrist", "standing"), ()),
    }
    rows = []
    for kind, (load, fair) in kinds.items():
        recordings = load()
        cells = ("-" if test in fair else cell(recordings, test) for test in TESTS)
        rows.append([kind, len(recordings), *cells])
    print_table("Given a value (and of those, not flagged)", ["", "Recordings", *TESTS], rows)


if __name__ == "__main__":
    main()
