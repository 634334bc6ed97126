"""What the library's drawings weigh, and how long they take: `python -m benchmarks.drawings`.

Each exercise is drawn with its usual hold and no side, which is its heaviest animation. The
baseline for time is working out its poses, which any use of the movement needs.
"""

import gzip
import time

import numpy as np

from ml.drawing.animation import animation
from ml.drawing.stills import stills, thumbnail
from ml.movements.library import library
from ml.movements.paths import path_of

DRAWINGS = {
    "Animation": lambda one: [animation(one, hold_s=one.dose.hold_s or 0)],
    "Stills": stills,
    "Thumbnail": lambda one: [thumbnail(one)],
}


def main() -> None:
    began_s = time.process_time()
    for exercise in library():
        path_of(exercise.movement)
    baseline_s = time.process_time() - began_s
    print(
        "| Drawing | Median kB, gzipped | Most kB, gzipped | Median kB | Mean ms "
        "| Against the poses |"
    )
    print("|---|---|---|---|---|---|")
    for name, draw in DRAWINGS.items():
        began_s = time.process_time()
        drawn = ["".join(one.svg for one in draw(exercise)).encode() for exercise in library()]
        taken_s = time.process_time() - began_s
        packed_kb = [len(gzip.compress(svg)) / 1000 for svg in drawn]
        plain_kb = np.median([len(svg) / 1000 for svg in drawn])
        print(
            f"| {name} | {np.median(packed_kb):.0f} | {max(packed_kb):.0f} | {plain_kb:.0f} "
            f"| {1000 * taken_s / len(drawn):.0f} | {taken_s / baseline_s:.1f} |"
        )


if __name__ == "__main__":
    main()
