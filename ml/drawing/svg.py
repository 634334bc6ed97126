"""Write shapes as SVG. It moves by SMIL, which plays inside an `<img>` and needs no script."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.layers import Layer, Shape
from ml.drawing.outlines import Outline

MOST_ERROR = 0.003  # of the picture's height: how far a shape may stray where frames are left out
_POINTS = {"M": 1, "L": 1, "C": 3, "Z": 0}


class Drawing(NamedTuple):
    svg: str
    width: int
    height: int


class Window(NamedTuple):
    """The part of the camera's view that a picture shows."""

    corner_m: Array
    size_m: Array

    @classmethod
    def around(cls, points_m: Array, margin: float, aspects: tuple[float, float]) -> "Window":
        """Fit those points, with a width over height that is within `aspects`."""
        low_m, high_m = points_m.min(0), points_m.max(0)
        width_m, height_m = high_m - low_m + 2 * margin * (high_m - low_m).max()
        size_m = np.array(
            [max(width_m, height_m * aspects[0]), max(height_m, width_m / aspects[1])]
        )
        return cls((low_m + high_m - size_m) / 2, size_m)


class Canvas:
    """Turns metres into a picture's whole-numbered units, and frames into animation."""

    def __init__(self, window: Window, times_s: Array | None = None, height: int = 900) -> None:
        self.window, self.times_s = window, np.zeros(1) if times_s is None else times_s
        self.scale = height / float(window.size_m[1])
        self.width, self.height = round(window.size_m[0] * self.scale), height

    def drawing(self, *content: str) -> Drawing:
        size = f"width='{self.width}' height='{self.height}'"
        svg = (
            f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {self.width} {self.height}' "
            f"stroke-linecap='round' stroke-linejoin='round'>"
            f"<rect {size} fill='{palette.BACKDROP}'/>{''.join(content)}</svg>"
        )
        return Drawing(svg, self.width, self.height)

    def mirrored(self, content: str) -> str:
        return f"<g transform='matrix(-1 0 0 1 {self.width} 0)'>{content}</g>"

    def units(self, points_m: Array) -> Array:
        return np.asarray((points_m - self.window.corner_m) * self.scale)

    def layer(self, layer: Layer, shown: Array) -> str:
        content = self.shapes(layer.shapes, shown)
        if not shown.all():
            content += self.steps("display", np.where(shown, "inline", "none").tolist())
            content = f"<g display='{'inline' if shown[0] else 'none'}'>{content}</g>"
        return content if layer.opacity == 1 else f"<g opacity='{layer.opacity}'>{content}</g>"

    def shapes(self, shapes: Iterable[Shape], shown: Array | None = None) -> str:
        shown = np.ones(len(self.times_s), bool) if shown is None else shown
        return "".join(self._shape(shape, shown) for shape in shapes)

    def animate(self, name: str, values: Iterable[object], times_s: Array, how: str = "") -> str:
        """Change an attribute of the enclosing element, in each repetition."""
        period_s = self.times_s[-1]
        digits = 4 if period_s < 30 else 6
        shares = ";".join(
            f"{time_s / period_s:.{digits}f}".strip("0").rstrip(".") or "0" for time_s in times_s
        )
        return (
            f"<animate attributeName='{name}' dur='{period_s:.5g}s' repeatCount='indefinite'{how} "
            f"keyTimes='{shares}' values='{';'.join(map(str, values))}'/>"
        )

    def steps(self, name: str, values: Sequence[str]) -> str:
        changes = [i for i, value in enumerate(values) if i == 0 or value != values[i - 1]]
        if len(changes) == 1:
            return ""
        kept = [values[i] for i in changes]
        return self.animate(name, kept, self.times_s[changes], " calcMode='discrete'")

    def _shape(self, shape: Shape, shown: Array) -> str:
        points = self.units(shape.outline.points_m)
        opacities = np.atleast_1d(shape.opacity)
        reach = shape.width_m * self.scale
        # A box that is wider than the picture shows more at its sides.
        size, spare = np.array([self.width, self.height]), np.array([self.width / 2, 0]) + reach
        is_outside = (points.max((0, 1)) < -spare) | (points.min((0, 1)) > size + spare)
        if is_outside.any() or opacities.max() < 0.02:
            return ""
        frames = self._key_frames(points.reshape(len(points), -1), MOST_ERROR * self.height, shown)
        paths = _paths(Outline(shape.outline.commands, points[frames]))
        changes = self.animate("d", paths, self.times_s[frames]) if len(frames) > 1 else ""
        colours = [shape.colour] if isinstance(shape.colour, str) else shape.colour
        paint = "" if shape.filled else " fill='none'"
        for name in ["fill"] * shape.filled + ["stroke"] * (shape.width_m > 0):
            paint += f" {name}='{colours[0]}'"
            changes += self.steps(name, colours)
        if shape.width_m:
            paint += f" stroke-width='{reach:.3g}'"
        if opacities.min() < 0.99:
            paint += f" opacity='{opacities[0]:.2g}'"
            frames = self._key_frames(100 * opacities[:, None], 8, shown)
            if len(frames) > 1:
                changes += self.animate("opacity", opacities[frames].round(2), self.times_s[frames])
        return f"<path d='{paths[0]}'{paint}" + (f">{changes}</path>" if changes else "/>")

    def _key_frames(self, values: Array, most_error: float, shown: Array) -> list[int]:
        """The few frames between which a straight blend stays near all the others."""
        if (travel := np.ptp(values, axis=0).max()) < 1:
            return [0]
        most_error = np.clip(travel / 40, 0.6, most_error)  # a small movement keeps its easing
        matters = np.convolve(shown, [1, 1, 1])[1:-1] > 0
        kept, spans = [0, len(values) - 1], [(0, len(values) - 1)]
        while spans:
            first, last = spans.pop()
            times_s = self.times_s[first : last + 1] - self.times_s[first]
            blend = values[first] + (times_s / times_s[-1])[:, None] * (
                values[last] - values[first]
            )
            errors = np.abs(values[first : last + 1] - blend).max(1) * matters[first : last + 1]
            if errors.max() > most_error:
                kept.append(worst := first + int(errors.argmax()))
                spans += [(first, worst), (worst, last)]
        return sorted(kept)


@cache
def _template(commands: str) -> tuple[str, list[int]]:
    """A path's text with relative points, which are short, and each one's origin."""
    text, origins, pen, start = "", [], -1, -1
    for before, command in zip(" " + commands, commands, strict=False):
        origins += [pen] * _POINTS[command]
        text += " " if command == before else command.lower()
        text += " ".join(["%d %d"] * _POINTS[command])
        pen = start if command == "Z" else len(origins) - 1
        start = pen if command == "M" else start
    return text, origins


def _paths(outline: Outline) -> list[str]:
    text, origins = _template(outline.commands)
    points = np.rint(outline.points_m).astype(int)
    relative = points - np.concatenate([points, 0 * points[:, :1]], axis=1)[:, origins]
    return [
        (text % tuple(row)).replace(" -", "-") for row in relative.reshape(len(points), -1).tolist()
    ]
