"""An arrow that shows, in a still picture, the way that the body is about to go."""

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.layers import Shape, stroke
from ml.drawing.outlines import Outline, unit
from ml.drawing.scene import Scene
from ml.movements.contacts import BALLS, RADII_M, centres

LEAST_TRAVEL = 0.012  # of the picture's height; a smaller movement gets no arrow
LEAST_LENGTH = 0.13


def arrow(scene: Scene, poses: Array, height_m: float) -> list[Shape]:
    """It runs beside the part that moves furthest, on the side that is away from the body."""
    flat_m = scene.camera.flat(centres(poses))
    if scene.exercise.movement.travels:
        return _along_the_floor(scene, height_m)
    travels_m = np.linalg.norm(flat_m - flat_m[0], axis=2).max(0)
    ball = int(travels_m.argmax())
    if travels_m[ball] < LEAST_TRAVEL * height_m:
        return []
    route_m = _evenly(flat_m[:, ball], 0.08, 0.92)
    middle_m = route_m.mean(0)
    length_m = np.linalg.norm(np.diff(route_m, axis=0), axis=1).sum()
    route_m = middle_m + (route_m - middle_m) * max(1, LEAST_LENGTH * height_m / length_m)
    aside = unit(np.gradient(route_m, axis=0))[:, ::-1] * [1, -1]
    body_m = flat_m[[0, len(flat_m) // 2, -1]].reshape(-1, 2)

    def clearance_m(points_m: Array) -> float:
        apart_m = np.linalg.norm(points_m[:, None] - body_m, axis=2) - np.tile(RADII_M, 3)
        return float(apart_m.min(1).mean())

    gap_m = RADII_M[ball] + 0.055 * height_m
    return _arrow(
        max((route_m + way * gap_m * aside for way in (1, -1)), key=clearance_m), height_m
    )


def floor_travel_m(poses: Array) -> Array:
    """How far the floor has slid by each pose, if the foot that stands on it does not slip."""
    feet = [number for number, ball in enumerate(BALLS) if ball.endswith(("heel", "forefoot"))]
    at_m = centres(poses)[:, feet]
    heights_m = at_m[..., 2] - RADII_M[feet]
    lowest = (heights_m[1:] + heights_m[:-1]).argmin(1)
    steps_m = np.diff(at_m, axis=0)[np.arange(len(lowest)), lowest] * [1, 1, 0]
    return np.vstack([np.zeros(3), steps_m.cumsum(0)])


def _along_the_floor(scene: Scene, height_m: float) -> list[Shape]:
    way = unit(scene.camera.flat(-floor_travel_m(scene.poses)[-1]))
    middle_m = scene.camera.flat(scene.centres_m[0, BALLS.index("seat")] * [1, 1, 0.25])
    return (
        _arrow(middle_m + np.linspace(0.4, 0.68, 9)[:, None] * way, height_m) if way.any() else []
    )


def _evenly(route_m: Array, start: float, end: float) -> Array:
    along_m = np.r_[0, np.linalg.norm(np.diff(route_m, axis=0), axis=1).cumsum()]
    wanted_m = np.linspace(start, end, 17) * along_m[-1]
    return np.stack([np.interp(wanted_m, along_m, axis) for axis in route_m.T], axis=1)


def _arrow(route_m: Array, height_m: float) -> list[Shape]:
    width_m = 0.014 * height_m
    way = unit(route_m[-1] - route_m[-3]) * width_m
    across = way[::-1] * [1, -1]
    tip_m = route_m[-1] + np.array([2.2 * way, 1.5 * across - 0.6 * way, -1.5 * across - 0.6 * way])
    shaft, tip = (
        Outline("M" + "L" * (len(route_m) - 1), route_m[None]),
        Outline("MLLZ", tip_m[None]),
    )
    return [
        stroke(shaft, palette.WHITE, 1.8 * width_m),
        Shape(tip, palette.WHITE, 1.3 * width_m),
        stroke(shaft, palette.ARROW, width_m),
        Shape(tip, palette.ARROW, 0.5 * width_m),
    ]
