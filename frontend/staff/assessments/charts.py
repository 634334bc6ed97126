"""A test's values over time, and a joint's angle during one attempt, as Plotly figures."""

from collections import defaultdict
from datetime import timedelta
from itertools import cycle

from django.urls import reverse

from frontend.shared.charts import Figure
from ml.api.joints import DOUBTS
from portal.assessments.models import DEGREES, Assessment
from portal.assessments.trends import Series

# Lines are told apart by their dashes and their points' shapes as well as by colour.
STYLES = (
    ("#0072b2", "solid", "circle"),
    ("#d55e00", "dash", "square"),
    ("#17202b", "dot", "triangle-up"),
    ("#a64d8c", "dashdot", "diamond"),
    ("#00805c", "longdash", "star"),
)
DOUBTED = {"color": "#7a4100", "size": 9, "symbol": "x-open"}
MOST_POINTS = 4000  # two for each pixel of a wide screen


def over_time(series: Series) -> dict[str, Figure]:
    """A figure for each quantity, by an id. A line joins only values with the same conditions."""
    by_axis = defaultdict(list)
    for one in series.attempts:
        if shown := one.headline:
            unit = "°" if shown.unit == DEGREES else shown.unit
            is_named_by_unit = shown.title.lower() == unit
            by_axis[shown.title if is_named_by_unit else f"{shown.title} ({unit})"].append(one)
    unable = [one for one in series.attempts if one.standing == "unable" and not one.headline]
    figures = enumerate(_figure(axis, own, unable) for axis, own in by_axis.items() if len(own) > 1)
    return {f"chart-{series.key}-{number}": figure for number, figure in figures}


def _figure(axis: str, attempts: list[Assessment], unable: list[Assessment]) -> Figure:
    lines = defaultdict(list)
    for one in attempts:
        if not one.needs_review:
            lines[one.conditions.capitalize()].append(one)
    data = [
        _points(own)
        | {"name": name, "mode": "lines+markers", "line": {"color": colour, "dash": dash}}
        | {"marker": {"size": 8, "symbol": symbol}}
        for (name, own), (colour, dash, symbol) in zip(lines.items(), cycle(STYLES))
    ]
    if doubted := [one for one in attempts if one.needs_review]:
        data.append(
            _points(doubted) | {"name": "Needs review", "mode": "markers", "marker": DOUBTED}
        )
    days = [one.local_date for one in (*attempts, *unable)]
    first, last = min(days), max(days)
    edges = [min(first, last - timedelta(days=6)) - timedelta(days=1), last + timedelta(days=2)]
    x_axis = {"type": "date", "tickformat": "%-d %b", "nticks": 5, "showgrid": False}
    return {
        "data": data,
        "layout": {
            "showlegend": True,
            "shapes": [_unable_at(one) for one in unable],
            "xaxis": x_axis | {"range": edges, "fixedrange": True},
            "yaxis": {"title": {"text": axis}, "rangemode": "tozero", "fixedrange": True},
        },
    }


def _unable_at(one: Assessment) -> Figure:
    """It has no number, and must not be hidden by a line that was getting better."""
    at, colour = one.local_start.replace(tzinfo=None), DOUBTED["color"]
    return {
        **{"type": "line", "x0": at, "x1": at, "yref": "paper", "y0": 0, "y1": 1},
        "line": {"color": colour, "dash": "dot"},
        "label": {"text": "Unable", "font": {"color": colour}},
    }


def _points(attempts: list[Assessment]) -> Figure:
    return {
        "x": [one.local_start.replace(tzinfo=None) for one in attempts],
        "y": [one.figures[0].value for one in attempts],
        "customdata": [reverse("assessment", args=[one.id]) for one in attempts],
        "hovertext": [one.standing_in_words for one in attempts],
        "cliponaxis": False,
    }


def angle_of(one: Assessment) -> dict[str, object] | None:
    """The title and the figure of its angle curve. Only a real reference makes it an angle."""
    if not (one.analysis and (curve := one.analysis.curves.get("angle"))):
        return None
    joint, step = one.analysis.figures.get("joint") or {}, len(curve["deg"]) // MOST_POINTS + 1
    what = "Joint angle" if joint.get("is_absolute") else "Arc moved"
    line = {"x": curve["time_s"][::step], "y": curve["deg"][::step], "mode": "lines"}
    return {
        "title": what,
        "is_absolute": joint.get("is_absolute"),
        "doubt": DOUBTS.get(joint.get("doubt") or ""),
        "is_estimate": joint.get("is_estimate"),
        "figure": {
            "data": [line | {"line": {"color": "#0072b2"}, "name": what}],
            "layout": {
                "showlegend": False,
                "xaxis": {"title": {"text": "Time (s)"}, "fixedrange": True},
                "yaxis": {"title": {"text": f"{what} (°)"}, "fixedrange": True},
            },
        },
    }
