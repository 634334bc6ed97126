"""A foot, in a shoe, in a sock or bare."""

from collections.abc import Sequence

import numpy as np

from ml.drawing import palette
from ml.drawing.layers import Shape, stroke
from ml.drawing.outlines import Camera, Outline, ellipsoid, joined, line, on, tube
from ml.movements.body import Segment

SOLE_M = 0.014
# From the big toe to the little one: each one's place toward the midline, its reach and its width.
TOES_M = (
    (0.027, 0.054, 0.024),
    (0.006, 0.055, 0.017),
    (-0.009, 0.049, 0.016),
    (-0.023, 0.04, 0.015),
    (-0.035, 0.028, 0.014),
)


def sock(camera: Camera, ankle: Segment, toes: Segment, colour: str | Sequence[str]) -> list[Shape]:
    return [Shape(joined(_instep(camera, ankle, toes, 0), _tip(camera, toes, 0)), colour)]


def shoe(
    camera: Camera, ankle: Segment, toes: Segment, colour: str | Sequence[str], shade: float
) -> list[Shape]:
    upper = joined(_instep(camera, ankle, toes, SOLE_M), _tip(camera, toes, SOLE_M))
    sole = sock(camera, ankle, toes, palette.shaded(palette.SOLE, shade * 0.8))
    return [*sole, Shape(upper, colour)]


def bare_foot(
    camera: Camera, ankle: Segment, toes: Segment, inward: int, shade: float
) -> list[Shape]:
    """`inward` is the way along y in which the big toe lies. The sole is paler."""
    skin, crease = palette.shaded(palette.SKIN, shade), palette.shaded(palette.SKIN, shade + 0.25)
    shapes = []
    for y, reach_m, width_m in TOES_M[:: 1 if inward * camera.toward[1] < 0 else -1]:
        bones_m = (0, -0.004), (0.6 * reach_m, -0.006), (reach_m, -0.014)
        toe = line(camera, *(on(toes, (x, inward * y, z)) for x, z in bones_m))
        shapes += [stroke(toe, crease, width_m + 0.003), stroke(toe, skin, width_m)]
    sole = tube(
        camera,
        ellipsoid(ankle, (-0.024, 0, -0.072), (0.024, 0.023, 0.003)),
        ellipsoid(ankle, (0.05, -inward * 0.01, -0.072), (0.02, 0.017, 0.003)),
        ellipsoid(ankle, (0.128, 0, -0.072), (0.024, 0.035, 0.003)),
    )
    sole_seen = np.clip(-ankle.rotation[..., 2] @ camera.toward * 4, 0, 1)
    return [
        *shapes,
        Shape(_instep(camera, ankle, toes, 0), skin),
        Shape(sole, palette.shaded(palette.PALM, shade), opacity=sole_seen),
    ]


def _instep(camera: Camera, ankle: Segment, toes: Segment, raised_m: float) -> Outline:
    """From the ankle and heel to the ball of the foot, with that much taken off its underside."""
    up = raised_m / 2
    length = tube(
        camera,
        ellipsoid(ankle, (-0.022, 0, -0.047 + up), (0.036, 0.034, 0.033 - up)),
        ellipsoid(ankle, (0.04, 0, -0.042 + up), (0.045, 0.039, 0.038 - up)),
        ellipsoid(toes, (0, 0, up), (0.026, 0.045, 0.025 - up)),
    )
    collar = tube(
        camera,
        ellipsoid(ankle, (-0.002, 0, -0.004), (0.033, 0.032, 0.012)),
        ellipsoid(ankle, (0.006, 0, -0.04), (0.058, 0.036, 0.02)),
    )
    return joined(length, collar)


def _tip(camera: Camera, toes: Segment, raised_m: float) -> Outline:
    up = raised_m / 2
    return tube(
        camera,
        ellipsoid(toes, (0, 0, up), (0.026, 0.045, 0.025 - up)),
        ellipsoid(toes, (0.042, 0, -0.006 + up), (0.027, 0.034, 0.019 - up)),
    )
