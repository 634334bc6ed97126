"""The chair, bed, table or wall, each fitted round where the body touches it."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.layers import Box, Layer, Shape, balls_along, stroke
from ml.drawing.outlines import Camera, joined, line, tube, upright
from ml.movements.body import Vector
from ml.movements.contacts import BALLS, RADII_M, centres
from ml.movements.paths import WALL_NORMALS, Path

ROUNDING_M = 0.02
SINKING_M = 0.025  # how far flesh may press into furniture
WALL_HEIGHT_M = 1.9
_FEET = ("heel", "forefoot", "toes")
_BONES = [(BALLS.index("chest"), BALLS.index("head"))] + [
    (BALLS.index(f"{side}_{one}"), BALLS.index(f"{side}_{other}"))
    for side in ("left", "right")
    for one, other in (
        ("shin", "ankle"),
        ("hip", "thigh"),
        ("thigh", "knee"),
        ("shoulder", "elbow"),
        ("elbow", "wrist"),
    )
]


class Furniture:
    """With `on_both_sides`, it also fits the movement's mirror image."""

    def __init__(self, camera: Camera, path: Path, on_both_sides: bool) -> None:
        self.camera, self.room = camera, path.room
        self.touches: dict[str, dict[str, Array]] = defaultdict(dict)  # by support and ball
        moments = [*((key.pose[None], key.contacts) for key in path.key_poses), *path.stretches]
        at_m = centres(np.concatenate([poses for poses, _ in moments]))
        held = [contacts for poses, contacts in moments for _ in poses]
        for ball, support in dict.fromkeys((b, c.against) for one in held for b, c in one.items()):
            frames = [ball in one and one[ball].against == support for one in held]
            self.touches[support][ball] = at_m[frames, BALLS.index(ball)]
        at_m, radii_m = filled_out(at_m)
        self.start_m, self.body_m = at_m[0], at_m.reshape(-1, 3)
        self.radii_m = np.tile(radii_m, len(at_m))
        if on_both_sides:
            self.body_m, self.radii_m = _with_mirror(self.body_m), np.tile(self.radii_m, 2)
            for touches in self.touches.values():
                touches |= {ball: _with_mirror(points_m) for ball, points_m in touches.items()}
        self.has_mat = any(not ball.endswith(_FEET) for ball in self.touches["floor"])
        self.is_on_bed = self.room.solid[0] == "bed"

    def layers(self) -> dict[str, list[Layer]]:
        builders = {
            "floor": self._mat,
            "bed": self._bed,
            "chair": self._chair,
            "step": self._step,
            "table": self._table,
            "counter": self._counter,
            "roll": self._roll,
            "pillow": self._pillow,
            **dict.fromkeys(WALL_NORMALS, self._wall),
        }
        return {name: list(builders[name](name)) for name in self.room.surfaces}

    def _level_m(self, support: str) -> float:
        return self.room.surfaces[support].level_m

    def _touched_m(self, support: str) -> Array:
        return np.concatenate([*self.touches[support].values()] or [self.start_m[:1]])

    def _fitted(self, points_m: Array, heights_m: tuple[float, float], margins_m: Array) -> Box:
        """Grow a box from those points by margins (low or high, x or y), short of the body."""
        corners_m = np.array([points_m.min(0), points_m.max(0)])
        corners_m[:, 2] = heights_m
        clear_m = self.radii_m - SINKING_M
        for end, axis in sorted(product((0, 1), (0, 1)), key=lambda side: -margins_m[side]):
            gaps_m = np.maximum(corners_m[0] - self.body_m, self.body_m - corners_m[1])
            is_level = (gaps_m[:, 2] < clear_m) & (gaps_m[:, 1 - axis] < self.radii_m)
            way = 2 * end - 1
            ahead_m = way * (self.body_m[:, axis] - corners_m[end, axis])
            room_m = (ahead_m - self.radii_m)[is_level & (ahead_m > 0)].min(initial=9)
            corners_m[end, axis] += way * np.clip(room_m - 0.005, 0.02, margins_m[end, axis])
        return Box(*corners_m)

    def _beside(self, support: str, thickness_m: float, depth_m: float, half_m: float) -> Box:
        """A top that reaches away from the person, and along in front of them or beside them."""
        touched_m, level_m = self._touched_m(support), self._level_m(support)
        away_m = touched_m.mean(0) - self.start_m[BALLS.index("seat")]
        axis = int(abs(away_m[1]) > 1.2 * abs(away_m[0]))
        margins_m = np.full((2, 2), max(half_m - np.ptp(touched_m[:, 1 - axis]) / 2, 0.12))
        margins_m[:, axis] = (0.1, depth_m) if away_m[axis] > 0 else (depth_m, 0.1)
        return self._fitted(touched_m, (level_m - thickness_m, level_m), margins_m)

    def _block(self, box: Box, colour: str, top: str = "", rounding_m: float = ROUNDING_M) -> Layer:
        inset_m = np.minimum(rounding_m, box.high_m - box.low_m) / 2
        corners_m = np.array([box.low_m + inset_m, box.high_m - inset_m])
        shapes: list[Shape] = []
        for axis in np.argsort(np.abs(self.camera.toward) * [1, 1, 0] + np.r_[0, 0, 1]):
            ends = np.insert(
                [(0, 0), (0, 1), (1, 1), (1, 0)], axis, self.camera.toward[axis] >= 0, 1
            )
            face = line(self.camera, *corners_m[ends, np.arange(3)], closed=True)
            paint = palette.shaded(colour, 0.2 - 0.11 * len(shapes)) if axis < 2 else top or colour
            shapes.append(Shape(face, paint, rounding_m))
        return Layer(shapes, balls_along(*corners_m, 0, 0, 0), box)

    def _legs(self, box: Box, colour: str, width_m: float = 0.034) -> Iterator[Layer]:
        for x, y in product(*np.array([box.low_m + 0.035, box.high_m - 0.035]).T[:2]):
            top_m, foot_m = np.array([x, y, box.low_m[2] - 0.005]), np.array([x, y, width_m / 3])
            is_far = (top_m - (box.low_m + box.high_m) / 2)[:2] @ self.camera.toward[:2] < 0
            paint = palette.shaded(colour, 0.26 if is_far else 0.14)
            shape = stroke(line(self.camera, top_m, foot_m), paint, width_m)
            yield Layer([shape], balls_along(top_m - [0, 0, 0.01], foot_m, *[width_m / 2] * 5))

    def _under_body(self, heights_m: tuple[float, float], half_width_m: float) -> Box:
        low_m, high_m = self.body_m.min(0) - 0.17, self.body_m.max(0) + 0.17
        middle_m, axis = (low_m + high_m) / 2, int(np.argmin((high_m - low_m)[:2]))
        low_m[axis] = min(low_m[axis] + 0.05, middle_m[axis] - half_width_m)
        high_m[axis] = max(high_m[axis] - 0.05, middle_m[axis] + half_width_m)
        low_m[2], high_m[2] = heights_m
        return Box(low_m, high_m)

    def _mat(self, _: str) -> Iterator[Layer]:
        if self.has_mat:
            yield self._block(self._under_body((-0.02, 0), 0.36), palette.MAT)

    def _bed(self, name: str) -> Iterator[Layer]:
        heights_m = self._level_m(name) - 0.15, self._level_m(name)
        if self.is_on_bed:
            box = self._under_body(heights_m, 0.4)
        else:
            box = self._fitted(self._touched_m(name), heights_m, np.array([[0.5, 0.6], [0.5, 0.6]]))
        yield self._block(box, palette.PILLOW, palette.MATTRESS, 0.05)
        frame = Box(
            box.low_m + np.r_[0.01, 0.01, -0.06], np.r_[box.high_m[:2] - 0.01, box.low_m[2]]
        )
        yield self._block(frame, palette.WOOD)
        yield from self._legs(frame, palette.WOOD, 0.055)
        if (head_m := self.touches[name].get("head")) is not None and self._lies_face_up():
            low_m = np.r_[max(box.low_m[0], head_m[0, 0] - 0.22), head_m[0, 1] - 0.26, heights_m[1]]
            high_m = np.r_[head_m[0, 0] + 0.13, head_m[0, 1] + 0.26, heights_m[1] + 0.045]
            yield self._block(Box(low_m, high_m), palette.PILLOW, rounding_m=0.045)

    def _lies_face_up(self) -> bool:
        return bool(
            self.start_m[BALLS.index("head"), 0] < self.start_m[BALLS.index("seat"), 0] - 0.4
        )

    def _chair(self, name: str) -> Iterator[Layer]:
        """A part that rests far from the seat has a stool of its own."""
        heights_m = self._level_m(name) - 0.045, self._level_m(name)
        touched_m = self._touched_m(name)
        if "seat" in self.touches[name]:
            seat_m = self.touches[name]["seat"]
            is_near = np.linalg.norm(touched_m - seat_m[0], axis=1) < 0.42
            reach_m = np.vstack(
                [seat_m + np.r_[-0.1, -0.17, 0], seat_m + np.r_[0.04, 0.17, 0], touched_m[is_near]]
            )
            reach_m[:, 0] = np.minimum(reach_m[:, 0], seat_m[:, 0].max() + 0.06)
            box = self._fitted(reach_m, heights_m, np.array([[0.07, 0.055], [0.24, 0.055]]))
            yield from (self._block(box, palette.WOOD), *self._legs(box, palette.WOOD))
            yield from self._chair_back(box)
            touched_m = touched_m[~is_near]
        if len(touched_m):
            box = self._fitted(touched_m, heights_m, np.full((2, 2), 0.17))
            yield from (self._block(box, palette.WOOD), *self._legs(box, palette.WOOD))

    def _chair_back(self, seat: Box) -> Iterator[Layer]:
        x, top_m = seat.low_m[0] + 0.02, seat.high_m[2]
        for y in (seat.low_m[1] + 0.035, seat.high_m[1] - 0.035):
            ends_m = np.array([[x + 0.01, y, top_m], [x - 0.01, y, top_m + 0.25]])
            shape = stroke(line(self.camera, *ends_m), palette.shaded(palette.WOOD, 0.14), 0.032)
            yield Layer([shape], balls_along(*ends_m, 0.016, 0.016, 0.016))
        rail = Box(
            np.r_[x - 0.03, seat.low_m[1], top_m + 0.23],
            np.r_[x + 0.01, seat.high_m[1], top_m + 0.42],
        )
        yield self._block(rail, palette.WOOD, rounding_m=0.035)

    def _step(self, name: str) -> Iterator[Layer]:
        margins_m = np.array([[0.12, 0.26], [0.2, 0.26]])
        box = self._fitted(self._touched_m(name), (0, self._level_m(name)), margins_m)
        yield self._block(box, palette.STEP, palette.mixed(palette.STEP, palette.WHITE, 0.35))

    def _table(self, name: str) -> Iterator[Layer]:
        box = self._beside(name, 0.035, 0.3, 0.42)
        yield from (self._block(box, palette.WOOD), *self._legs(box, palette.WOOD, 0.038))

    def _counter(self, name: str) -> Iterator[Layer]:
        """It has a cupboard under it, unless the legs need that room."""
        top = self._beside(name, 0.04, 0.4, 0.42)
        middle_m, half_m = (top.low_m + top.high_m) / 2, (top.high_m - top.low_m)[:2] / 2
        cupboard = self._fitted(middle_m[None], (0, top.low_m[2]), np.tile(half_m - 0.025, (2, 1)))
        yield self._block(top, palette.WOOD)
        if (np.ptp(cupboard, axis=0)[:2] > 1.2 * half_m).all():
            yield self._block(cupboard, palette.CUPBOARD)
        else:
            yield from self._legs(top, palette.WOOD, 0.04)

    def _roll(self, name: str) -> Iterator[Layer]:
        touched_m = self._touched_m(name)
        radius_m = (self._level_m(name) - self._level_m(self.room.solid[0])) / 2
        x, z = touched_m[:, 0].mean(), self._level_m(name) - radius_m
        ends_m = np.array(
            [[x, touched_m[:, 1].min() - 0.1, z], [x, touched_m[:, 1].max() + 0.14, z]]
        )
        yield towel_roll(self.camera, ends_m[:1], ends_m[1:], radius_m)

    def _pillow(self, name: str) -> Iterator[Layer]:
        touched_m, low_m = self._touched_m(name), self._level_m(self.room.solid[0])
        half_m: Vector = (0.15, 0.22, 0)
        box = Box(touched_m.min(0) - half_m, touched_m.max(0) + half_m)
        box.low_m[2], box.high_m[2] = low_m, self._level_m(name)
        thickness_m = self._level_m(name) - low_m
        yield self._block(box, palette.PILLOW, rounding_m=min(0.8 * thickness_m, 0.1))

    def _wall(self, name: str) -> Iterator[Layer]:
        normal, level_m = self.room.surfaces[name]
        axis = int(normal[1] != 0)
        low_m, high_m = self.body_m.min(0) - 0.22, self.body_m.max(0) + 0.22
        low_m[axis], high_m[axis] = sorted(normal[axis] * np.array([level_m, level_m - 0.07]))
        low_m[2], high_m[2] = 0, max(high_m[2] - 0.08, min(WALL_HEIGHT_M, high_m[2] + 0.3))
        yield self._block(Box(low_m, high_m), palette.WALL, rounding_m=0.01)


def filled_out(centres_m: Array) -> tuple[Array, Array]:
    """The centres and radii of the balls of flesh, with more where long bones lie between them."""
    one, other = np.array(_BONES).T
    middles_m = (centres_m[:, one] + centres_m[:, other]) / 2
    radii_m = np.r_[RADII_M, (RADII_M[one] + RADII_M[other]) / 2]
    return np.concatenate([centres_m, middles_m], axis=1), radii_m


def towel_roll(camera: Camera, start_m: Array, end_m: Array, radius_m: float) -> Layer:
    """A rolled towel that lies across the body, along y."""
    radii_m = radius_m * np.array([1, 0, 1])
    near_m = end_m if camera.toward[1] > 0 else start_m
    body = tube(camera, upright(start_m, tuple(radii_m)), upright(end_m, tuple(radii_m)))
    turns = np.linspace(0, 4.5 * np.pi, 28)
    spiral_m = np.c_[np.cos(turns), 0 * turns, np.sin(turns)] * (turns / turns[-1])[:, None]
    spiral = joined(line(camera, *(near_m + 0.8 * radius_m * point for point in spiral_m)))
    shapes = [
        Shape(body, palette.TOWEL),
        stroke(spiral, palette.shaded(palette.TOWEL, 0.25), 0.005),
    ]
    return Layer(shapes, balls_along(start_m, end_m, *[radius_m] * 3), nearer_m=-0.1)


def _with_mirror(points_m: Array) -> Array:
    return np.concatenate([points_m, points_m * [1, -1, 1]])
