"""Arrows that show, in a still picture, the way that the body goes."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.emphasis import PIECES
from ml.drawing.furniture import filled_out
from ml.drawing.layers import Shape, stroke
from ml.drawing.outlines import Outline, unit
from ml.drawing.scene import Scene
from ml.drawing.svg import Window
from ml.movements.body import FLESH, SIDES, Point, locate, other_side, segments
from ml.movements.contacts import BALLS, RADII_M, centres

# These are shares of the picture's size.
LEAST_TRAVEL = 0.012  # a smaller movement gets no arrow
LEAST_LENGTH, WIDTH, GAP = 0.13, 0.016, 0.03
# What an arrow may follow on each highlighted piece, and how much it is preferred.
_LIMB_MARKS: dict[str, dict[str, float]] = {
    "upper_arm": {"shoulder": 1.3, "elbow": 0.8},
    "forearm": {"fingertips": 1, "knuckles": 1.1, "thumb": 0.9},
    "thigh": {"hip": 1.1, "knee": 1, "heel": 0.9},
    "shin": {"heel": 1},
    "foot": {"heel": 1, "toes": 1},
}
_MIDLINE_MARKS: dict[str, dict[str, float]] = {
    "trunk": {"breastbone": 1.4, "spine": 1.7, "belly": 1.5, "seat": 1},
    "pelvis": {"seat": 1.3},
    "neck": {"head": 1, "nose": 1},
}
MARKS = _MIDLINE_MARKS | {
    f"{side}_{piece}": {f"{side}_{name}": weight for name, weight in marks.items()}
    for side in SIDES
    for piece, marks in _LIMB_MARKS.items()
}
POINTS = FLESH | {
    "breastbone": Point("upper_back", (0.13, 0, 0.17)),
    "spine": Point("upper_back", (-0.06, 0, 0)),
    "nose": Point("head", (0.11, 0, 0.04)),
    **{f"{side}_thumb": Point(f"{side}_wrist", (0.065, 0, -0.08)) for side in SIDES},
}


def arrows(scene: Scene, window: Window, poses: Array, shown: Array) -> list[Shape]:
    """One for each limb that works through `poses`, clear of the body in the pose that is shown."""
    size_m = float((window.size_m * [0.7, 1]).max())
    if scene.exercise.movement.travels:
        return _along_the_floor(scene, size_m)
    shapes: list[Shape] = []
    taken_m: list[Array] = []
    for route_m in _routes_m(scene, poses, size_m):
        if not any(_is_like(route_m, other_m, size_m) for other_m in taken_m):
            taken_m.append(route_m)
            neat_m = _neatened(route_m, size_m)
            shapes += _arrow(_set_aside(neat_m, scene, window, shown, size_m), size_m)
    return shapes


def floor_travel_m(poses: Array) -> Array:
    """How far the floor has slid by each pose, if the foot that stands on it does not slip."""
    feet = [number for number, ball in enumerate(BALLS) if ball.endswith(("heel", "forefoot"))]
    at_m = centres(poses)[:, feet]
    heights_m = at_m[..., 2] - RADII_M[feet]
    lowest = (heights_m[1:] + heights_m[:-1]).argmin(1)
    steps_m = np.diff(at_m, axis=0)[np.arange(len(lowest)), lowest] * [1, 1, 0]
    return np.vstack([np.zeros(3), steps_m.cumsum(0)])


def _routes_m(scene: Scene, poses: Array, size_m: float) -> Iterator[Array]:
    """Where the points go that move furthest. Those that are highlighted come first."""
    placed = segments(poses)
    routes_m = {name: scene.camera.flat(locate(point, placed)) for name, point in POINTS.items()}
    travels_m = {name: np.linalg.norm(r - r[0], axis=1).max() for name, r in routes_m.items()}
    # A part that slides along its support is what the words speak of.
    slides = set.intersection(*(set(key.contacts) for key in scene.path.key_poses))
    scores_m = {name: travel_m * (1 + (name in slides) / 2) for name, travel_m in travels_m.items()}
    by_limb: dict[str, dict[str, float]] = {}
    for piece in sorted(scene.working):
        limb = piece.partition("_")[0] + ("_arm" if piece.endswith("arm") else "")
        by_limb.setdefault(limb, {}).update({n: w * scores_m[n] for n, w in MARKS[piece].items()})
    best = [max((score_m, name) for name, score_m in one.items()) for one in by_limb.values()]
    furthest = max((travel_m, name) for name, travel_m in travels_m.items() if name in BALLS)
    is_slight = scene.only_tenses and "trunk" not in scene.working
    share = 0.12 if is_slight or PIECES[scene.exercise.joint] == ("trunk",) else 0.4
    # What works may stay still, as a leg does that bears the weight while the other moves.
    if max(best)[0] < max(share * furthest[0], LEAST_TRAVEL * size_m):
        best = [furthest]
    first_m, first = max(best)
    for score_m, name in sorted(best, reverse=True):
        is_twin = scene.exercise.sides != "together" or name in (first, other_side(first))
        if is_twin and score_m > max(LEAST_TRAVEL * size_m, 0.33 * first_m):
            yield routes_m[name]


def _is_like(route_m: Array, other_m: Array, size_m: float) -> bool:
    is_near = np.linalg.norm(route_m - other_m, axis=1).mean() < 0.22 * size_m
    return bool(is_near and (route_m[-1] - route_m[0]) @ (other_m[-1] - other_m[0]) >= 0)


def _neatened(route_m: Array, size_m: float) -> Array:
    """A smooth curve near the route, a little short of its ends, and long enough to see."""
    along_m = np.r_[0, np.linalg.norm(np.diff(route_m, axis=0), axis=1).cumsum()]
    shares = np.linspace(0, 1, 21)
    even_m = np.stack([np.interp(shares * along_m[-1], along_m, x) for x in route_m.T], axis=1)
    chord_m = np.linalg.norm(even_m[-1] - even_m[0])
    is_short = along_m[-1] < 0.06 * size_m
    degree = 5 if chord_m < 0.72 * along_m[-1] else 1 if is_short else 2
    fitted = np.polynomial.polynomial.polyfit(shares, even_m, degree)
    smooth_m = np.polynomial.polynomial.polyval(np.linspace(0.08, 0.88, 21), fitted).T
    middle_m = smooth_m.mean(0)
    grown = max(1, LEAST_LENGTH * size_m / np.linalg.norm(np.ptp(smooth_m, axis=0)))
    return np.asarray(middle_m + (smooth_m - middle_m) * grown)


def _set_aside(route_m: Array, scene: Scene, window: Window, pose: Array, size_m: float) -> Array:
    """Move an arrow as little as puts it clear of the body and inside the picture."""
    centres_m, radii_m = filled_out(centres(pose[None]))
    aside = unit(route_m[-1] - route_m[0])[::-1] * [1, -1]
    ways = [aside, -aside, np.array([0, -1.0]), np.array([1.0, 0]), np.array([-1.0, 0])]
    moves_m = np.array([d * size_m * way for d, way in product(np.linspace(0, 0.24, 13), ways)])
    tried_m = route_m[::2] + moves_m[:, None]
    apart_m = np.linalg.norm(tried_m[:, :, None] - scene.camera.flat(centres_m[0]), axis=3)
    covered_m = np.clip(
        1.6 * GAP * size_m - (apart_m - radii_m - 0.015).min(2), 0, 3 * GAP * size_m
    )
    inside_m = np.minimum(tried_m - window.corner_m, window.corner_m + window.size_m - tried_m)
    outside_m = np.maximum(1.4 * GAP * size_m - inside_m, 0).max((1, 2))
    costs_m = (
        4 * covered_m.mean(1)
        + 1.5 * covered_m.max(1)
        + 20 * outside_m
        + np.linalg.norm(moves_m, axis=1)
    )
    costs_m += 0.5 * np.abs(moves_m @ unit(route_m[-1] - route_m[0]))
    return np.asarray(route_m + moves_m[costs_m.argmin()])


def _along_the_floor(scene: Scene, size_m: float) -> list[Shape]:
    way = unit(scene.camera.flat(-floor_travel_m(scene.poses)[-1]))
    middle_m = scene.camera.flat(scene.centres_m[0, BALLS.index("seat")] * [1, 1, 0.45])
    return _arrow(middle_m + np.linspace(0.42, 0.7, 9)[:, None] * way, size_m) if way.any() else []


def _arrow(route_m: Array, size_m: float) -> list[Shape]:
    width_m = WIDTH * size_m
    way = unit(route_m[-1] - route_m[-2]) * width_m
    across = way[::-1] * [1, -1]
    tip_m = route_m[-1] + np.array([2.2 * way, 1.5 * across - 0.6 * way, -1.5 * across - 0.6 * way])
    knots_m, handles_m = route_m[::4], np.gradient(route_m, axis=0)[::4] * 4 / 3
    points_m = np.stack([knots_m - handles_m, knots_m, knots_m + handles_m], 1).reshape(1, -1, 2)
    shaft = Outline("M" + "C" * (len(knots_m) - 1), points_m[:, 1:-1])
    tip = Outline("MLLZ", tip_m[None])
    return [
        stroke(shaft, palette.WHITE, 1.8 * width_m),
        Shape(tip, palette.WHITE, 1.3 * width_m),
        stroke(shaft, palette.ARROW, width_m),
        Shape(tip, palette.ARROW, 0.5 * width_m),
    ]
