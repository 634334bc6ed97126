"""Draw a recording with its marks."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ml.core.assessments import Assessment
from ml.core.errors import InputError
from ml.core.recording import UNITS, Recording
from ml.core.results import Count
from ml.emg.envelopes import side_by_side
from ml.signals.traces import thinned

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SUFFIXES = (".png", ".svg", ".pdf")
AXIS_COLOURS = ("#0072b2", "#d55e00", "#009e73")
MOST_ROWS = 6000


def check_plot_target(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"The plot's name must end in {', '.join(SUFFIXES)}.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent} for the plot.")


def draw_plot(recording: Recording, result: Count, path: Path) -> None:
    spans = [(found.start_s, found.duration_s) for found in result.repetitions]
    figure = _signals(recording, spans, [found.phase_s for found in result.repetitions])
    figure.axes[-1].set_xlabel(
        "Time, s. A band is a repetition, and its dotted line the phase mark."
    )
    title = f"Count {result.count}, confidence {result.confidence:.2f}"
    _save(figure, title, result.needs_review, path)


def draw_assessment(recording: Recording, result: Assessment, path: Path) -> None:
    spans = [(phase.start_s, phase.duration_s) for phase in result.phases]
    figure = _signals(recording, spans, result.steps_s, spare_panels=int(bool(result.angle)))
    top, bottom = figure.axes[0], figure.axes[-1]
    for phase in result.phases:
        at = ((phase.start_s + phase.end_s) / 2, 1.03)
        words = phase.name.replace("_", " ")
        top.text(*at, words, ha="center", size=8, transform=top.get_xaxis_transform())
    if result.angle:
        bottom.plot(*result.angle, color="#17202b", linewidth=1.2)
        is_absolute = result.joint and result.joint.is_absolute
        bottom.set_ylabel("joint\nangle, deg" if is_absolute else "arc\nmoved, deg")
    steps = ", and a dotted line a step" if result.steps_s else ""
    bottom.set_xlabel(f"Time, s. A band is a phase{steps}.")
    value = "no value" if result.value is None else f"{result.value:g} {result.unit}"
    _save(figure, f"{result.test}: {value}", result.needs_review, path)


def _signals(
    recording: Recording,
    spans: Sequence[tuple[float, float]],
    lines_s: Sequence[float],
    spare_panels: int = 0,
) -> "Figure":
    """Draw a panel for each sensor, with bands (a start and a length each) and dotted lines."""
    from matplotlib.figure import Figure  # slow to import, and seldom needed

    rows = len(recording.sensors) + spare_panels
    figure = Figure(figsize=(13, 0.8 + 1.6 * rows), layout="constrained")
    panels = figure.subplots(rows, sharex=True, squeeze=False)[:, 0]
    muscles = [sensor for sensor in recording.sensors if sensor.kind == "emg"]
    levels = side_by_side(recording)
    for panel, sensor in zip(panels, recording.sensors, strict=False):
        time_s, values = sensor.time_s, sensor.values
        if len(time_s) > MOST_ROWS:
            time_s, values = thinned(time_s, values, 2 * (len(time_s) // MOST_ROWS + 1))
        for axis, name, colour in zip(values.T, "xyz", AXIS_COLOURS, strict=False):
            panel.plot(time_s, axis, color=colour, linewidth=0.8, label=name)
        if levels and sensor in muscles:
            level = levels.values[:, muscles.index(sensor)]
            panel.plot(levels.time_s, level, color="#17202b", linewidth=1.2, label="envelope")
        tall = {"transform": panel.get_xaxis_transform(), "zorder": 0}
        panel.broken_barh(spans, (0, 1), facecolor="#e8edf3", edgecolor="#8794a6", **tall)
        panel.vlines(lines_s, 0, 1, colors="#465366", linestyles=":", linewidth=0.8, **tall)
        panel.set_ylabel(f"{sensor.place}\n{sensor.kind}, {UNITS[sensor.kind]}")
    panels[0].legend(loc="upper right", ncols=3)
    return figure


def _save(figure: "Figure", title: str, needs_review: bool, path: Path) -> None:
    figure.suptitle(f"{title}, needs review" if needs_review else title)
    try:
        figure.savefig(path, dpi=110)
    except OSError as error:
        raise InputError(f"The plot cannot be written: {error.strerror}.") from error
