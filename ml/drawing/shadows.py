"""The shadows that the body casts straight down, which show what is lifted and what is not."""

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.layers import Box, Shape
from ml.drawing.outlines import Camera, Ellipsoid, joined, tube, upright
from ml.movements.body import SIDES
from ml.movements.contacts import BALLS, RADII_M

_BONES = (("hip", "knee"), ("knee", "heel"), ("shoulder", "elbow"), ("elbow", "knuckles"))


def foot_shadows(camera: Camera, centres_m: Array) -> list[Shape]:
    shapes = []
    for side in SIDES:
        ends_m = centres_m[:, [BALLS.index(f"{side}_heel"), BALLS.index(f"{side}_toes")]]
        discs = (upright(end_m * [1, 1, 0], (0.07, 0.07, 0.008)) for end_m in ends_m.swapaxes(0, 1))
        opacity = np.interp(ends_m[..., 2].min(1), [0.04, 0.5], [0.16, 0.03])
        shapes.append(Shape(tube(camera, *discs), palette.INK, opacity=opacity))
    return shapes


def body_shadow(camera: Camera, centres_m: Array, ground: Box) -> Shape:
    """On the bed or mat, and within its edges."""
    on_ground_m = np.clip(centres_m, ground.low_m + 0.08, ground.high_m - 0.08)
    on_ground_m[..., 2] = ground.high_m[2]

    def disc(ball: str, radius_m: float = 0) -> Ellipsoid:
        radius_m = radius_m or RADII_M[BALLS.index(ball)] + 0.02
        return upright(on_ground_m[:, BALLS.index(ball)], (radius_m, radius_m, 0))

    bones = [
        tube(camera, disc(f"{side}_{one}"), disc(f"{side}_{other}"))
        for side in SIDES
        for one, other in _BONES
    ]
    trunk = tube(camera, disc("seat", 0.18), disc("chest", 0.19), disc("head"))
    return Shape(joined(trunk, *bones), palette.INK, opacity=0.1)
