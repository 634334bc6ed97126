"""Every library exercise that a phone can feel, simulated, as itself and as other exercises."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from benchmarks.harness import on_all_cores, print_table, verdicts
from ml.core.results import Count
from ml.movements.description import Side
from ml.movements.library import library
from ml.pipelines.counting import analyse
from ml.pipelines.exercises import known_exercise
from ml.simulation.device import SensorSetup
from ml.simulation.exercises import simulate_exercise, usual_bout

OTHERS = 2  # exercises that each set is also sent as


class Style(NamedTuple):
    size: float = 1.0
    slowness: float = 1.0
    jitter: float = 0.05
    tremor_deg: float = 0.0
    gyroscope: bool = True


STYLES = {
    "As described": Style(),
    "A third of the range, slowly": Style(size=0.33, slowness=1.5),
    "Quick and uneven, with tremor": Style(slowness=0.7, jitter=0.15, tremor_deg=0.5),
    "No gyroscope": Style(gyroscope=False),
}


class Job(NamedTuple):
    code: str
    side: Side | None
    style: str
    others: tuple[str, ...]
    seed: int


class Counted(NamedTuple):
    job: Job
    true_count: int
    result: Count
    as_others: list[bool | None]


def counted(job: Job) -> Counted:
    exercise, style = known_exercise(job.code, job.side), STYLES[job.style]
    bout = usual_bout(exercise.description, job.side)
    bout = replace(
        bout,
        repetitions=min(bout.repetitions, 8),
        moving_s=bout.moving_s * style.slowness,
        size=style.size,
        jitter=style.jitter,
    )
    place = exercise.description.phone_place(job.side)
    wearing = SensorSetup((place,), gyroscope=style.gyroscope, tremor_deg=style.tremor_deg)
    done = simulate_exercise(
        exercise.description, bout, side=job.side, wearing=wearing, seed=job.seed
    )
    # A phone says nothing of its place, so each exercise's own is assumed.
    sensors = tuple(replace(sensor, place="phone") for sensor in done.recording.sensors)
    recording = replace(done.recording, sensors=sensors)
    result, *as_others = (
        analyse(recording, one.kind, changes_sides=one.changes_sides, expected=one).result
        for one in (exercise, *map(known_exercise, job.others))
    )
    return Counted(job, len(done.marks), result, [one.matches_exercise for one in as_others])


def jobs() -> list[Job]:
    felt, rng = [one for one in library() if one.phone_place()], np.random.default_rng(0)
    repeated, found = [one.code for one in felt if one.kind != "hold"], []
    for exercise in felt:
        sides = {"in_turn": (None, "left"), "one_side": ("left",)}.get(exercise.sides, (None,))
        for side, style in ((side, style) for side in sides for style in STYLES):
            others = rng.choice([code for code in repeated if code != exercise.code], OTHERS)
            is_plain = style == next(iter(STYLES)) and exercise.kind != "hold"
            found.append(Job(exercise.code, side, style, tuple(others) * is_plain, len(found)))
    return found


def row(style: str, sets: list[Counted]) -> list[object]:
    off = np.array([abs(one.result.count - one.true_count) for one in sets])
    is_sure = np.array([not one.result.needs_review for one in sets])
    shares = (off == 0, off <= 1, is_sure, off[is_sure] <= 1)
    matches = verdicts([one.result.matches_exercise for one in sets])
    return [style, len(sets), *(f"{100 * share.mean():.0f}" for share in shares), *matches]


if __name__ == "__main__":
    results = on_all_cores(counted, jobs())
    header = ["Done", "Sets", "Exact", "Within one", "Unflagged", "Of those, within one"]
    rows = [row(style, [one for one in results if one.job.style == style]) for style in STYLES]
    print_table("Sent as itself, %", [*header, "True", "Null", "False"], rows)
    wrong = [verdict for one in results for verdict in one.as_others]
    print_table(
        "Sent as another, %", ["Sets", "True", "Null", "False"], [[len(wrong), *verdicts(wrong)]]
    )
    for (code, side, style, _, _), true_count, result, _ in results:
        if abs(result.count - true_count) > 1 or result.matches_exercise is False:
            flags = ", ".join(flag.code for flag in result.flags) or "unflagged"
            print(f"{code}, {side or 'no side'}, {style}: {result.count} for {true_count}; {flags}")
