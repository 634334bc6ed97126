"""How well whole sessions are split into sets, and how many sets are found in daily life."""

import argparse
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import reprise
from benchmarks.harness import print_table
from benchmarks.sessions import cases
from benchmarks.sessions.cases import SessionCase, TrueSet

LEAST_OVERLAP = 0.5  # intersection over union
HOME_PLAN = (
    "sit-to-stand",
    "L.BS.001",
    "heel-slide",
    "elbow-curl",
    "shoulder-abduction",
    "wall-sit",
)
SESSIONS = {"exermote": cases.exermote, "kneepad": cases.kneepad, "ulift": cases.ulift}
DAILY_LIFE = ("daily_waist", "daily_wrist", "steps")


def tally(sessions: Iterable[SessionCase]) -> Counter[str]:
    total = Counter[str]()
    for case in sessions:
        found = reprise.split(case.recording, plan=case.plan, examples=case.examples).sets
        total.update(true=len(case.truth), given=len(found), s=round(case.recording.duration_s))
        for true in case.truth:
            for one in (one for one in found if _overlap(true, one) > LEAST_OVERLAP):
                is_near, is_named = (
                    abs(one.count - true.repetitions) <= 1,
                    one.exercise == true.exercise,
                )
                total.update(found=1, near=is_near, named=is_named, sure=not one.needs_review)
                total.update(sure_and_right=is_near and is_named and not one.needs_review)
    return total


def _overlap(true: TrueSet, found: reprise.Set) -> float:
    starts_s, ends_s = (true.start_s, found.start_s), (true.end_s, found.end_s)
    return (min(ends_s) - max(starts_s)) / (max(ends_s) - min(starts_s))


def _row(name: str, people: str, total: Counter[str], *, named: bool = True) -> list[object]:
    def percent(part: int, whole: str) -> str:
        return f"{100 * part / max(total[whole], 1):.0f}"

    shares = [percent(total["found"], "true"), percent(total["given"] - total["found"], "given")]
    naming = ("named", "true"), ("sure", "found"), ("sure_and_right", "sure")
    names = [percent(total[part], whole) if named else "-" for part, whole in naming]
    return [name, people, total["true"], *shares, percent(total["near"], "true"), *names]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help=f"holds {', '.join([*SESSIONS, *DAILY_LIFE])}")
    parser.add_argument("--tuning", action="store_true", help="leave out the people set aside")
    options = parser.parse_args()
    groups = {"tuning": False} if options.tuning else {"tuning": False, "set aside": True}
    rows, false_rows = [], []
    for people, aside in groups.items():
        for name, make in SESSIONS.items():
            rows.append(_row(name, people, tally(make(options.data / name, aside=aside))))
        bare = cases.exermote(options.data / "exermote", aside=aside)
        total = tally(case._replace(examples={}) for case in bare)
        rows.append(_row("exermote, no examples", people, total, named=False))
        for name in DAILY_LIFE:
            if days := list(cases.daily_life(options.data / name, aside=aside)):
                totals = [
                    tally(day._replace(plan=plan) for day in days) for plan in ((), HOME_PLAN)
                ]
                hours = totals[0]["s"] / 3600
                rates = (f"{total['given'] / hours:.1f}" for total in totals)
                false_rows.append([name, people, f"{hours:.1f}", *rates])
    rows.append(_row("the library", "simulated", tally(cases.simulated(seed=7))))
    header = ["Sessions", "People", "Sets", "Found", "False", "Within one", "Named"]
    print_table("Sets, %", [*header, "Unflagged", "Right, of those"], rows)
    header = ["Daily life", "People", "Hours", "With no plan", "With a plan of six"]
    print_table("False sets an hour", header, false_rows)


if __name__ == "__main__":
    main()
