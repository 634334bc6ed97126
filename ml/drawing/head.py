"""The neck and head, with enough of a face to show which way it is turned."""

from collections.abc import Sequence

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.layers import Layer, Shape, balls_along, stroke
from ml.drawing.outlines import (
    Camera,
    Ellipsoid,
    cap,
    curve,
    ellipsoid,
    joined,
    line,
    on,
    oval,
    tube,
    unit,
)
from ml.movements.body import Segment, Vector

SKULL_M: Vector = (0.008, 0, 0.1)
HAIR_RADIUS_M = 0.097
# The hair is these caps of a ball: each one's pole, and how far it reaches from that in degrees.
LOCKS: tuple[tuple[Vector, float], ...] = (
    ((-0.9, 0, 0.42), 78),
    ((-0.05, 0.5, 0.86), 60),
    ((-0.2, -0.5, 0.84), 60),
)
_COLLAR_SLOPE = np.array([[0.92, 0, 0], [0, 1, 0], [-0.42, 0, 0]])


def head(camera: Camera, placed: dict[str, Segment], neck_colour: str | Sequence[str]) -> Layer:
    skull = placed["head"]

    def at(x: float, y: float, z: float) -> Array:
        return on(skull, (x, y, z))

    def facing(x: float, y: float) -> Array:
        """How plainly the side of the head that faces that way is seen, from 0 to 1."""
        return np.asarray(np.clip(skull.rotation @ unit(np.r_[x, y, 0]) @ camera.toward * 8, 0, 1))

    back = placed["upper_back"]
    collar = Ellipsoid(on(back, (0.008, 0, 0.252)), back.rotation @ _COLLAR_SLOPE * 0.054)
    neck = tube(
        camera,
        collar,
        ellipsoid(placed["neck"], (0.004, 0, 0.045), (0.044, 0.043, 0.01)),
        ellipsoid(skull, (0, 0, 0.03), 0.046),
    )
    face = tube(
        camera,
        ellipsoid(skull, (0.014, 0, 0.098), (0.088, 0.08, 0.088)),
        ellipsoid(skull, (0.032, 0, 0.035), (0.069, 0.066, 0.05)),
        ellipsoid(skull, (0.066, 0, -0.004), (0.028, 0.03, 0.022)),
    )
    nose = line(camera, at(0.094, 0, 0.083), at(0.113, 0, 0.05), at(0.094, 0, 0.044), closed=True)
    hair = [
        cap(camera, at(*SKULL_M), HAIR_RADIUS_M, skull.rotation @ unit(np.array(pole)), reach_deg)
        for pole, reach_deg in LOCKS
    ]
    nostril = line(camera, at(0.112, 0, 0.049), at(0.099, 0, 0.042))
    shapes = [
        Shape(neck, neck_colour),
        Shape(nose, palette.SKIN, 0.01),
        Shape(face, palette.SKIN),
        stroke(nostril, palette.shaded(palette.SKIN, 0.2), 0.008, facing(1, 0)),
        Shape(joined(*hair), palette.HAIR),
    ]
    for y in (1, -1):
        eye = line(camera, at(0.087, y * 0.033, 0.086), at(0.087, y * 0.033, 0.081))
        brow = line(camera, at(0.092, y * 0.022, 0.106), at(0.08, y * 0.046, 0.105))
        lip = (0.097, 0, 0.017), (0.096, y * 0.01, 0.017), (0.091, y * 0.018, 0.019)
        smile = curve(camera, *(at(*point) for point in lip), at(0.083, y * 0.024, 0.024))
        ear = oval(camera, ellipsoid(skull, (0.002, y * 0.08, 0.07), (0.015, 0.009, 0.022)))
        shapes += [
            stroke(eye, palette.INK, 0.011, facing(0.8, 0.6 * y)),
            stroke(brow, palette.HAIR, 0.005, facing(0.8, 0.6 * y)),
            stroke(smile, palette.LIPS, 0.005, facing(0.9, 0.4 * y)),
            Shape(ear, palette.shaded(palette.SKIN, 0.07), opacity=_ear_seen(camera, skull, y)),
        ]
    return Layer(shapes, balls_along(at(0, 0, -0.05), at(*SKULL_M), 0.05, 0.08, 0.1), nearer_m=0.04)


def _ear_seen(camera: Camera, skull: Segment, y: int) -> Array:
    """Ears stand out, so both are seen from straight in front."""
    return np.asarray(np.clip(y * skull.rotation[..., 1] @ camera.toward * 8 + 2.5, 0, 1))
