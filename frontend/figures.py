"""Plotly figures as plain JSON. No text that a user typed goes in: Plotly reads it as markup."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django.urls import reverse

from frontend.formats import own_clock
from portal.executions.progress import SessionTotal

Figure = dict[str, Any]
# Told apart by lightness and pattern as well as hue.
BARS: dict[str, tuple[str, dict[str, Any]]] = {
    "sure": ("Counted", {"color": "#2a8ba0"}),
    "reviewed": ("Reviewed", {"color": "#123f4b"}),
    "doubtful": ("Needs review", {"color": "#f0b254", "pattern": {"shape": "/", "size": 6}}),
    "reported": ("Self-reported", {"color": "#fff", "line": {"color": "#6b46b0", "width": 1.5}}),
}
QUANTITIES = {
    "angle": "Angle from start (°)",
    "tilt": "Tilt from start (°)",
    "acceleration": "Acceleration (m/s²)",
    "muscle": "Main muscle (µV)",
}
FIRST_COLOUR, LAST_COLOUR = (130, 200, 215), (12, 48, 84)
UNCLASSED = "#c3cad3"
MOST_CURVES = 60


def progress(totals: Sequence[SessionTotal], unit: str) -> Figure:
    """A bar a session. Sessions of one day stand side by side within it."""
    days = [total.local_date for total in totals]
    widths = [0.8 / days.count(day) for day in days]
    times = []
    for index, day in enumerate(days):
        offset = -0.4 + (days[:index].count(day) + 0.5) * widths[index]
        times.append((day.toordinal() - 719_163 + offset) * 86_400_000)  # ms since 1970
    shared = {
        "x": times,
        "customdata": [reverse("session", args=[total.session_id]) for total in totals],
        "hovertext": [own_clock(total.local_start) for total in totals],
        "hovertemplate": f"%{{hovertext}}<br>%{{y}} {unit.lower()}",
    }
    data = [
        {"type": "bar", "name": name, "marker": marker, "y": amounts, **shared}
        | {"width": [width * 86_400_000 for width in widths]}
        for field, (name, marker) in BARS.items()
        if any(amounts := [round(getattr(total, field), 1) or None for total in totals])
    ]
    if any(asked := [total.prescribed for total in totals]):
        line = {"color": "#17202b", "width": 1.5, "dash": "dot", "shape": "hvh"}
        mode = "lines" if all(asked) and len(asked) > 1 else "lines+markers"
        data.append({"name": "Prescribed", "mode": mode, "line": line, "y": asked, **shared})
    days_shown = max((days[-1] - days[0]).days + 2, 14)
    end = times[-1] + 86_400_000
    x_axis = {"type": "date", "tickformat": "%-d %b", "showgrid": False, "fixedrange": True}
    return {
        "data": data,
        "layout": {
            "barmode": "stack",
            "showlegend": True,
            "xaxis": x_axis | {"range": [end - days_shown * 86_400_000, end], "nticks": 6},
            "yaxis": {"title": {"text": unit}, "rangemode": "tozero", "fixedrange": True},
        },
    }


def overlay(
    curves: dict[str, Any], colours: Sequence[str | None], reference: dict[str, Any]
) -> Figure | None:
    """Every repetition from start to end: by class, or else from pale for the first to dark."""
    numbered = [(n, curve) for n, curve in enumerate(curves.get("values", []), 1) if curve]
    if not numbered:
        return None
    numbered = [*numbered[: -1 : len(numbered) // MOST_CURVES + 1], numbered[-1]]
    data = _reference_band(curves, reference)
    for index, (number, curve) in enumerate(numbered):
        share = index / (len(numbered) - 1) if len(numbered) > 1 else 1
        colour = [
            round(a + (b - a) * share) for a, b in zip(FIRST_COLOUR, LAST_COLOUR, strict=True)
        ]
        outer = index in (0, len(numbered) - 1) and not any(colours)
        by_class = (colours[number - 1] or UNCLASSED) if any(colours) else None
        data.append(
            {
                "name": f"Repetition {number}",
                "mode": "lines",
                "dx": 100 / (len(curve) - 1),
                "y": curve,
                "line": {
                    "color": by_class or "rgb({},{},{})".format(*colour),
                    "width": 2.5 if outer else 1.2,
                },
                "showlegend": outer,
            }
        )
    return {
        "data": data,
        "layout": {
            "showlegend": True,
            "xaxis": {"title": {"text": "Share of the repetition (%)"}, "fixedrange": True},
            "yaxis": {"title": {"text": QUANTITIES[curves["quantity"]]}, "fixedrange": True},
        },
    }


def _reference_band(curves: dict[str, Any], reference: dict[str, Any]) -> list[Figure]:
    """Where the reference's repetitions lie, if the same sensor measured the same thing."""
    own = [curve for curve in reference.get("values", []) if curve]
    alike = all(curves[key] == reference.get(key) for key in ("quantity", "place"))
    if not (own and alike) or curves["quantity"] in ("acceleration", "muscle"):
        return []
    low, middle, high = np.percentile(own, [10, 50, 90], axis=0).round(1).tolist()
    shared = {"mode": "lines", "dx": 100 / (len(middle) - 1), "name": "Reference"}
    edge = shared | {"line": {"width": 0}, "showlegend": False, "hoverinfo": "skip"}
    return [
        edge | {"y": low},
        edge | {"y": high, "fill": "tonexty", "fillcolor": "rgba(23,32,43,0.13)"},
        shared | {"y": middle, "line": {"color": "#17202b", "width": 2.5, "dash": "dash"}},
    ]
