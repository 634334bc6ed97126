"""Draw many exercises on one sheet, to check them by eye.

    .venv/bin/python -m docs.contact_sheets sheet.png knee bridge my-exercise.yaml

A name is a code, a folder of the library or a file. Each exercise is shown at even steps from its
start to its turning point, or round its loop, and then as its thumbnail. It needs Chromium.
"""

import argparse
import html
import math
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image

from ml.drawing.stills import frames, thumbnail
from ml.movements.description import Description
from ml.movements.library import FOLDER, find, read_exercise

SHEET_PX, TITLE_PX, GAP_PX = 1500, 22, 8
TOOLBAR_PX = 90  # of its window, which Chromium leaves blank


def exercises_named(name: str) -> Iterator[Description]:
    if found := find(name):
        yield found
    elif paths := [Path(name)] if Path(name).is_file() else sorted(FOLDER.glob(f"{name}/*.yaml")):
        yield from (read_exercise(path.read_bytes()) for path in paths)
    else:
        raise SystemExit(f"No exercise, folder or file is called {name}.")


def write_sheet(strips: dict[str, list[str]], columns: int, out: Path) -> None:
    """`strips` are rows of pictures, as SVG, by title."""
    strip_px = SHEET_PX // columns - GAP_PX
    width_px = strip_px // max(map(len, strips.values()))
    height_px = width_px * 3 // 4
    page = (
        f"<meta charset=utf-8><style>body{{margin:0;font:bold 15px/{TITLE_PX}px sans-serif}}"
        f"div{{float:left;width:{strip_px}px;margin-right:{GAP_PX}px;white-space:nowrap}}"
        f"p{{margin:0;overflow:hidden}}svg{{float:left;width:{width_px}px;height:{height_px}px}}</style>"
    )
    page += "".join(
        f"<div><p>{html.escape(t)}</p>{''.join(row)}</div>" for t, row in strips.items()
    )
    sheet_px = math.ceil(len(strips) / columns) * (height_px + TITLE_PX)
    with TemporaryDirectory() as folder:
        source = Path(folder, "sheet.html")
        source.write_text(page)
        flags = "--headless", "--no-sandbox", "--disable-gpu", "--hide-scrollbars"
        shot = f"--window-size={SHEET_PX},{sheet_px + TOOLBAR_PX}", f"--screenshot={out.resolve()}"
        command = "chromium", *flags, f"--user-data-dir={folder}", *shot, source.as_uri()
        subprocess.run(command, check=True, capture_output=True)
    Image.open(out).crop((0, 0, SHEET_PX, sheet_px)).save(out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="the PNG file to write")
    parser.add_argument("names", nargs="+")
    parser.add_argument("--frames", type=int, default=3, help="pictures before the thumbnail")
    parser.add_argument("--columns", type=int, default=2, help="exercises side by side")
    parser.add_argument("--side", choices=("left", "right"), default="left")
    asked = parser.parse_args()
    strips = {
        f"{one.code}: {one.name}": [
            drawing.svg
            for drawing in (
                *frames(one, np.linspace(0, 1, asked.frames), asked.side),
                thumbnail(one, asked.side),
            )
        ]
        for name in asked.names
        for one in exercises_named(name)
    }
    write_sheet(strips, asked.columns, asked.out)


if __name__ == "__main__":
    main()
