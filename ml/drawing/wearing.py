"""Pictures of where a phone goes and what holds it there, and of where sensors are worn."""

from collections.abc import Iterable, Iterator
from html import escape
from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.figure.person import Person
from ml.drawing.layers import Shape, painting_order, stroke
from ml.drawing.outlines import Camera, curve, ellipsoid, line, on, oval, tube, upright
from ml.drawing.svg import Canvas, Drawing, Window
from ml.movements.body import PLACES, Point, Vector, locate, mirrored, pose

PHONE_M = np.array([0.062, 0.125])
STANDING = pose(
    shift=(0, 0, 0.92),
    left_shoulder=(13, 0, 0),
    left_elbow=(0, -8, 0),
    left_hip=(3, 0, 6),
    left_fingers=(-20, 0, 0),
)
STANDING = np.where(STANDING != 0, STANDING, mirrored(STANDING))
# Where each name of a place is drawn on the left side, if not where the simulation has it.
SPOTS = {
    "chest": PLACES["trunk"],
    "left_shoulder": Point("left_shoulder", (0, 0, 0)),
    "left_upper_arm": Point("left_shoulder", (0, 0, -0.16)),
    "left_forearm": Point("left_elbow", (0, 0, -0.1)),
    "left_wrist": Point("left_elbow", (0, 0, -0.22)),
    "left_hand": Point("left_wrist", (0, 0, -0.09)),
    "left_knee": Point("left_knee", (0, 0, 0)),
    "left_shank": Point("left_knee", (0, 0, -0.18)),
    "left_shin": Point("left_knee", (0, 0, -0.18)),
    "left_foot": Point("left_toes", (0, 0, 0)),
}


class Fixing(NamedTuple):
    """A phone on the left side: its middle, and the ways of its width and length, on a segment."""

    joint: str
    middle_m: Vector
    across: Vector
    along: Vector
    around_deg: float
    bent: Array = pose()  # what the person does to hold it or to show it


FIXINGS = {
    "thigh": Fixing(
        "left_hip",
        (0.07, 0.035, -0.11),
        (-0.45, 0.89, 0),
        (0, 0, 1),
        25,
        pose(left_shoulder=(12, 0, 0)),
    ),
    "ankle": Fixing("left_knee", (0.018, 0.04, -0.28), (-0.9, 0.43, 0), (0, 0, 1), 60),
    "foot": Fixing("left_ankle", (0.095, 0, -0.012), (0, 1, 0), (-0.93, 0, 0.37), 35),
    "upper_arm": Fixing("left_shoulder", (0.03, 0.04, -0.16), (-0.75, 0.66, 0), (0, 0, 1), 45),
    "wrist": Fixing(
        "left_elbow",
        (0.015, 0.025, -0.17),
        (-0.75, 0.66, 0),
        (0, 0, 1),
        45,
        pose(left_shoulder=(14, 0, 0)),
    ),
    "hand": Fixing(
        "left_wrist",
        (0, -0.022, -0.085),
        (1, 0, 0),
        (0, 0, -1),
        15,
        pose(left_shoulder=(12, 0, 0), left_elbow=(0, -10, 85), left_fingers=(-60, 0, 0)),
    ),
    "waist": Fixing("pelvis", (0.105, 0, 0.085), (0, 1, 0), (0, 0, 1), 15),
    "trunk": Fixing(
        "upper_back",
        (0.125, 0, 0.11),
        (0, 1, 0),
        (0, 0, 1),
        15,
        pose(left_shoulder=(0, -18, -72), left_elbow=(0, -116, 0), left_wrist=(-20, 0, 0)),
    ),
}


def phone_picture(place: str, letters: tuple[str, str]) -> Drawing:
    """The whole person, and the phone magnified. `letters` stand for their left and right."""
    part = place.removeprefix("left_").removeprefix("right_")
    fixing = FIXINGS[part]
    camera = Camera(fixing.around_deg, 22 if part == "foot" else 8)
    person = Person(
        camera,
        (STANDING + fixing.bent)[None],
        footwear="none" if part == "foot" else "shoes",
        is_close=True,
    )
    segment = person.placed[fixing.joint]
    phone = list(_Phone(person, fixing).fixed(part))
    whole = Canvas(Window(np.array([-0.62, -1.83]), np.array([2.76, 2.07])))
    middle_m = camera.flat(on(segment, fixing.middle_m))[0]
    lens_m, radius_m, power = np.array([1.34, -0.8]), 0.7, 3.5
    close = Canvas(
        Window(middle_m - (lens_m - whole.window.corner_m) / power, whole.window.size_m / power)
    )

    def circle(centre_m: Array, radius_m: float, paint: str = "") -> str:
        x, y = whole.units(centre_m).round()
        return f"<circle cx='{x}' cy='{y}' r='{radius_m * whole.scale:.0f}' {paint}/>"

    ring = f"fill='none' stroke='{palette.WORKING}' stroke-width='9'"
    way = (lens_m - middle_m) / np.linalg.norm(lens_m - middle_m)
    (x1, y1), (x2, y2) = whole.units(np.array([middle_m + 0.15 * way, lens_m])).round()
    content = (
        f"{_painted(whole, person, phone)}{circle(middle_m, 0.15, ring)}"
        f"<path d='M{x1} {y1} {x2} {y2}' {ring}/>"
        f"{circle(lens_m, radius_m, f'fill={palette.WHITE!r}')}"
        f"<clipPath id='lens'>{circle(lens_m, radius_m)}</clipPath>"
        f"<g clip-path='url(#lens)'>{_painted(close, person, phone)}</g>"
        f"{circle(lens_m, radius_m, ring)}"
    )
    x = float(whole.units(np.zeros(2))[0])
    if place.startswith("right_"):
        content, x = whole.mirrored(content), whole.width - x
    return whole.drawing(content, _letters(whole, x, letters) if part != place else "")


def sensors_picture(places: Iterable[str], letters: tuple[str, str]) -> Drawing:
    """A place that the body does not have is left out."""
    camera = Camera(0, 8)
    person = Person(camera, STANDING[None])
    canvas = Canvas(Window(np.array([-0.6, -1.86]), np.array([1.2, 1.98])), height=600)
    marks = []
    for place in places:
        left = place.replace("right_", "left_")
        known = PLACES | SPOTS
        if point := known.get(left) or known.get(f"left_{left}"):
            at_m = locate(point, person.placed) * [1, 1 if place.startswith("left_") else -1, 1]
            for colour, radius_m in (
                (palette.WHITE, 0.075),
                (palette.WORKING, 0.058),
                (palette.INK, 0.02),
            ):
                marks.append(Shape(oval(camera, upright(at_m, radius_m)), colour))
    return canvas.drawing(
        _painted(canvas, person, marks), _letters(canvas, canvas.width / 2, letters)
    )


def _painted(canvas: Canvas, person: Person, on_top: list[Shape]) -> str:
    layers = list(person.layers().values())
    floor = Shape(oval(person.camera, upright((0.04, 0, 0), (0.4, 0.4, 0))), palette.FLOOR)
    order = painting_order(layers, person.camera, 1)
    return canvas.shapes(
        [floor, *(s for number, _ in order for s in layers[number].shapes), *on_top]
    )


def _letters(canvas: Canvas, middle: float, letters: tuple[str, str]) -> str:
    """The person faces the viewer, so their left is on the picture's right."""
    return "".join(
        f"<text x='{middle + way * 0.38 * canvas.scale:.0f}' y='{0.27 * canvas.scale:.0f}' "
        f"font-family='sans-serif' font-size='{0.16 * canvas.scale:.0f}' font-weight='bold' "
        f"text-anchor='middle' fill='{palette.SIGN}'>{escape(letter)}</text>"
        for way, letter in zip((1, -1), letters, strict=True)
    )


class _Phone:
    def __init__(self, person: Person, fixing: Fixing) -> None:
        self.person, self.fixing = person, fixing
        self.camera, self.segment = person.camera, person.placed[fixing.joint]

    def at(self, across_m: float, along_m: float) -> Array:
        _, middle_m, across, along, _, _ = self.fixing
        return on(self.segment, np.r_[1, across_m, along_m] @ np.array([middle_m, across, along]))

    def patch(
        self, half_m: float, low_m: float, high_m: float, colour: str, round_m: float
    ) -> Shape:
        corners = (-half_m, low_m), (half_m, low_m), (half_m, high_m), (-half_m, high_m)
        return Shape(
            line(self.camera, *(self.at(*c) for c in corners), closed=True), colour, round_m
        )

    def sleeve(self, colour: str, *rings: tuple[Vector, Vector]) -> Shape:
        return Shape(tube(self.camera, *(ellipsoid(self.segment, *ring) for ring in rings)), colour)

    def fixed(self, part: str) -> Iterator[Shape]:
        """The phone, and then what holds it."""
        half_m, end_m = PHONE_M / 2
        yield self.patch(half_m - 0.004, 0.004 - end_m, end_m - 0.004, palette.WHITE, 0.02)
        yield self.patch(half_m - 0.004, 0.004 - end_m, end_m - 0.004, palette.INK, 0.014)
        yield self.patch(half_m - 0.005, 0.008 - end_m, end_m - 0.008, palette.SCREEN, 0.006)
        if part == "thigh":
            yield self.patch(
                0.038, -0.075, 0.005, palette.mixed(palette.TROUSERS, palette.WHITE, 0.22), 0.016
            )
            yield self.patch(
                0.044, 0.008, 0.012, palette.mixed(palette.TROUSERS, palette.WHITE, 0.5), 0.006
            )
        elif part == "ankle":
            top = (0, 0.005, -0.285), (0.05, 0.052, 0)
            yield self.sleeve(
                palette.TOWEL,
                top,
                ((0, 0.004, -0.35), (0.044, 0.046, 0)),
                ((0, 0, -0.405), (0.035, 0.034, 0)),
            )
            yield self.sleeve(
                palette.shaded(palette.TOWEL, 0.15), top, ((0, 0.005, -0.3), (0.05, 0.052, 0))
            )
        elif part == "foot":
            toes = (0.175, 0, -0.06), (0.032, 0.04, 0.024)
            opening = (0.07, 0, -0.035), (0, 0.048, 0.048)
            yield self.sleeve(palette.TOWEL, opening, ((0.13, 0, -0.05), (0.01, 0.05, 0.036)), toes)
        elif part in ("upper_arm", "wrist"):
            radius_m = 0.054 if part == "upper_arm" else 0.04
            for z in self.fixing.middle_m[2] + np.array([0.035, -0.035]):
                yield self.sleeve(
                    palette.TOWEL,
                    *(((0, 0, z + up), (radius_m, radius_m, 0)) for up in (0.01, -0.01)),
                )
        elif part == "waist":
            belt = (
                on(self.segment, (x, y, 0.068))
                for x, y in ((0.04, -0.15), (0.13, -0.08), (0.13, 0.08), (-0.02, 0.153))
            )
            yield stroke(curve(self.camera, *belt), palette.TOWEL, 0.032)
        elif part == "trunk":
            yield from self.person.layers()["left_hand"].shapes[1:]
        elif part == "hand":
            edge = palette.shaded(palette.SKIN, 0.25)
            digits = [((-0.043, y - 0.006), (-0.02, y)) for y in (-0.012, 0.008, 0.028)]
            for start, end in (*digits, ((0.04, -0.05), (0.03, -0.005))):
                digit = line(self.camera, self.at(*start), self.at(*end))
                yield from (stroke(digit, edge, 0.02), stroke(digit, palette.SKIN, 0.017))
