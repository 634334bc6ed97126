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

# The head is drawn a little larger and lower than the skeleton's, as an illustrator would.
SCALE, LOWERED_M = 1.07, 0.022
SKULL_M: Vector = (0.004, 0, 0.102)
HAIR_RADIUS_M = 0.099 * SCALE
# The hair is these caps of a ball: each one's pole, and how far it reaches from that in degrees.
LOCKS: tuple[tuple[Vector, float], ...] = (
    ((-0.95, 0, 0.3), 83),
    ((0.02, 0.5, 0.86), 63),
    ((-0.12, -0.55, 0.83), 62),
)
_COLLAR_SLOPE = np.array([[0.92, 0, 0], [0, 1, 0], [-0.42, 0, 0]])


def head(camera: Camera, placed: dict[str, Segment], neck_colour: str | Sequence[str]) -> Layer:
    turned = placed["head"].rotation
    skull = Segment(turned * SCALE, on(placed["head"], (0, 0, -LOWERED_M)))

    def at(x: float, y: float, z: float) -> Array:
        return on(skull, (x, y, z))

    def facing(x: float, y: float) -> Array:
        """How plainly the side of the head that faces that way is seen, from 0 to 1."""
        return np.asarray(np.clip(skull.rotation @ unit(np.r_[x, y, 0]) @ camera.toward * 8, 0, 1))

    back = placed["upper_back"]
    collar = Ellipsoid(on(back, (0.008, 0, 0.266)), back.rotation @ _COLLAR_SLOPE * 0.056)
    neck = tube(
        camera,
        collar,
        ellipsoid(placed["neck"], (0.004, 0, 0.05), (0.047, 0.046, 0.02)),
        ellipsoid(skull, (-0.004, 0, 0.05), 0.05),
    )
    face = tube(
        camera,
        ellipsoid(skull, (0.014, 0, 0.098), (0.088, 0.08, 0.088)),
        ellipsoid(skull, (0.03, 0, 0.04), (0.071, 0.07, 0.052)),
        ellipsoid(skull, (0.062, 0, 0), (0.032, 0.036, 0.024)),
    )
    nose = line(camera, at(0.094, 0, 0.083), at(0.113, 0, 0.05), at(0.094, 0, 0.044), closed=True)
    hair = [
        cap(camera, at(*SKULL_M), HAIR_RADIUS_M, turned @ unit(np.array(pole)), reach_deg)
        for pole, reach_deg in LOCKS
    ]
    nostril = line(camera, at(0.112, 0, 0.049), at(0.099, 0, 0.042))
    shapes = [
        Shape(
            oval(camera, ellipsoid(skull, (-0.006, 0, 0.114), (0.09, 0.098, 0.08))), palette.HAIR
        ),
        Shape(neck, neck_colour),
        Shape(nose, palette.SKIN, 0.01),
        Shape(face, palette.SKIN),
        stroke(nostril, palette.shaded(palette.SKIN, 0.2), 0.008, facing(1, 0) * 0.7),
        Shape(joined(*hair), palette.HAIR),
    ]
    for y in (1, -1):
        eye = line(camera, at(0.087, y * 0.033, 0.086), at(0.087, y * 0.033, 0.081))
        brow = line(camera, at(0.092, y * 0.022, 0.106), at(0.08, y * 0.046, 0.105))
        lip = (0.097, 0, 0.017), (0.096, y * 0.01, 0.017), (0.092, y * 0.018, 0.02)
        smile = curve(camera, *(at(*point) for point in lip), at(0.087, y * 0.024, 0.027))
        ear = oval(camera, ellipsoid(skull, (0.004, y * 0.08, 0.07), (0.014, 0.009, 0.02)))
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
