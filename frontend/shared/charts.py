"""Plotly figures as plain JSON. No text that a user typed goes in: Plotly reads it as markup."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np
from django.urls import reverse

from portal.followup.tally import Total

Figure = dict[str, Any]
# Told apart by lightness and pattern as well as hue.
BARS: dict[str, tuple[str, dict[str, Any]]] = {
    "sure": ("Counted", {"color": "#2a8ba0"}),
    "reviewed": ("Reviewed", {"color": "#123f4b"}),
    "doubtful": ("Needs review", {"color": "#f0b254", "pattern": {"shape": "/", "size": 6}}),
    "timed": ("Timed by the phone", {"color": "#6b46b0", "pattern": {"shape": ".", "size": 5}}),
    "reported": ("Self-reported", {"color": "#fff", "line": {"color": "#6b46b0", "width": 1.5}}),
}
QUANTITIES = {
    "angle": "Sensor's turn from start (°)",
    "tilt": "Sensor's tilt from start (°)",
    "acceleration": "Acceleration (m/s²)",
    "muscle": "Main muscle (µV)",
}
FIRST_COLOUR, LAST_COLOUR = (130, 200, 215), (12, 48, 84)
UNLABELLED = "#c3cad3"
MOST_CURVES = 60


class Bar(NamedTuple):
    """One exercise on one day, in repetitions, seconds held or minutes."""

    date: date
    session_id: UUID
    total: Total
    amounts: Mapping[str, float]  # by standing
    prescribed: float | None


def progress(bars: Sequence[Bar], unit: str) -> Figure:
    """Draw one bar for each day. A bar links to that day's first session."""
    days = [bar.date for bar in bars]
    times = [(day.toordinal() - 719_163) * 86_400_000 for day in days]  # ms since 1970
    shared = {
        "x": times,
        "customdata": [reverse("session", args=[bar.session_id]) for bar in bars],
        "hovertext": [f"{day:%a %-d %b %Y}" for day in days],
        "hovertemplate": f"%{{hovertext}}<br>%{{y}} {unit.lower()}",
    }
    data = [
        {"type": "bar", "name": name, "marker": marker, "y": amounts, **shared}
        | {"width": 0.8 * 86_400_000}
        for standing, (name, marker) in BARS.items()
        if any(amounts := [bar.amounts[standing] or None for bar in bars])
    ]
    if any(asked := [bar.prescribed for bar in bars]):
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
    """Draw the repetitions over one another, coloured by label or else from pale to dark."""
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
        by_label = (colours[number - 1] or UNLABELLED) if any(colours) else None
        data.append(
            {
                "name": f"Repetition {number}",
                "mode": "lines",
                "dx": 100 / (len(curve) - 1),
                "y": curve,
                "line": {
                    "color": by_label or "rgb({},{},{})".format(*colour),
                    "width": 2.5 if outer else 1.2,
                },
                "showlegend": outer,
            }
        )
    quantity = curves.get("title") or QUANTITIES[curves["quantity"]]
    return {
        "data": data,
        "layout": {
            "showlegend": True,
            "xaxis": {"title": {"text": "Share of the repetition (%)"}, "fixedrange": True},
            "yaxis": {"title": {"text": quantity}, "fixedrange": True},
        },
    }


def _reference_band(curves: dict[str, Any], reference: dict[str, Any]) -> list[Figure]:
    """Draw the reference's spread, if the same sensor measured the same thing."""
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
