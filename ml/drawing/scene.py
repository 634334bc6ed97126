"""Put the person, their furniture and their props together for one exercise."""

from collections.abc import Mapping

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.emphasis import ARM, LEG, close_up, only_tenses, working_pieces
from ml.drawing.figure.person import Footwear, Person
from ml.drawing.furniture import Furniture
from ml.drawing.layers import Layer, Shape, faded, hidden_by, painting_order
from ml.drawing.outlines import Camera, oval, upright
from ml.drawing.props import Props, gripping
from ml.drawing.shadows import body_shadow, foot_shadows
from ml.drawing.svg import Canvas, Window
from ml.movements.body import SIDES, Segment, mirrored, segments
from ml.movements.contacts import BALLS, RADII_M, centres
from ml.movements.description import Description
from ml.movements.paths import path_of

LEAST_ABOVE_DEG = 6  # from lower, the floor and a table's top would be lines
MOST_HIDDEN = 0.06  # of the body, beyond which one sees through a wall or a cupboard
HELPING_M = 0.16  # a hand that comes this near the other helps it


class Scene:
    """The exercise done with the left side, or with each side in turn."""

    def __init__(self, exercise: Description, in_turn: bool = False) -> None:
        self.exercise, self.path = exercise, path_of(exercise.movement)
        view = exercise.movement.view
        self.camera = Camera(view.around_deg, max(view.above_deg, LEAST_ABOVE_DEG))
        self.poses: Array = self.path.strokes[:, ::2].reshape(-1, self.path.strokes.shape[2])
        self.working = working_pieces(exercise, self.poses)
        if in_turn:
            self.poses = np.concatenate([self.poses, mirrored(self.poses)])
        self.placed, self.centres_m = segments(self.poses), centres(self.poses)
        self.close_up = [BALLS.index(ball) for ball in close_up(exercise, self.centres_m)]
        if self.close_up and exercise.joint in ("ankle", "toes"):  # it shows no whole leg
            sides = {piece.partition("_")[0] for piece in self.working} & set(SIDES)
            self.working |= {f"{side}_{piece}" for side in sides for piece in LEG}
        self.only_tenses = not self.close_up and only_tenses(exercise, self.centres_m)
        self.room = Furniture(self.camera, self.path, in_turn)
        self.furniture = {
            name: [self._see_through(layer) for layer in layers]
            for name, layers in self.room.layers().items()
        }

    def window(self, aspects: tuple[float, float]) -> Window:
        balls = self.close_up or self._framed_balls()
        flat_m, radii_m = self.camera.flat(self.centres_m[:, balls]), RADII_M[balls, None]
        points_m = [flat_m - radii_m, flat_m + radii_m]
        if not self.close_up:
            props = self._props(self.placed)
            points_m += [self.camera.flat(layer.balls_m[:, 0, :3]) for layer in props]
        if self.room.is_on_bed and not self.close_up:
            bed_edge_m = np.r_[0, 0.25 * (1 - self.camera.toward[2])]
            points_m.append(flat_m + bed_edge_m)
        if len(balls) == len(BALLS):
            whole = self.furniture.get("chair", []) + self.furniture.get("step", [])
            points_m += [shape.outline.points_m for layer in whole for shape in layer.shapes]
        every_m = np.concatenate([points.reshape(-1, 2) for points in points_m])
        return Window.around(every_m, 0.14 if self.close_up else 0.07, aspects)

    def person(self, poses: Array, working: Mapping[str, Array]) -> Person:
        footwear: Footwear = "socks" if self.room.is_on_bed or self.room.has_mat else "shoes"
        if self.exercise.joint == "toes" or (self.exercise.joint, footwear) == ("ankle", "socks"):
            footwear = "none"
        holding = gripping(self.exercise.movement.props)
        return Person(self.camera, poses, working, holding, footwear, bool(self.close_up))

    def painted(self, canvas: Canvas, person: Person, on_floor: str = "") -> str:
        """The whole picture. `on_floor` is painted over the floor and under all else."""
        furniture = {name: list(layers) for name, layers in self.furniture.items()}
        centres_m, floor = centres(person.poses), [self._floor()]
        ground = furniture[self.path.room.solid[0]]
        if ground and ground[0].box:
            shadow = body_shadow(self.camera, centres_m, ground[0].box)
            ground[0] = ground[0]._replace(shapes=[*ground[0].shapes, shadow])
        else:
            floor += foot_shadows(self.camera, centres_m)
        body = person.layers()
        if self.close_up and BALLS.index("head") not in self.close_up:
            body, furniture = self._focused(body, furniture)
        layers = [layer for layers in furniture.values() for layer in layers]
        layers += [*self._props(person.placed), *body.values()]
        order = painting_order(layers, self.camera, len(person.poses))
        painted = (canvas.layer(layers[number], shown) for number, shown in order)
        return canvas.shapes(floor[:1]) + on_floor + canvas.shapes(floor[1:]) + "".join(painted)

    def _framed_balls(self) -> list[int]:
        """Legs that only stand there are left out, so that the arms are drawn larger."""
        exercise, position = self.exercise, self.exercise.movement.position
        parts = ("shin", "ankle", "heel", "forefoot", "toes", *["knee"] * (position == "standing"))
        legs = [number for number, ball in enumerate(BALLS) if ball.endswith(parts)]
        is_upper = exercise.body_area == "upper" or exercise.joint in ("neck", "head")
        is_still = np.ptp(self.centres_m[:, legs], axis=0).max() < 0.02
        is_upright = position in ("standing", "sitting") or exercise.movement.view.above_deg > 35
        is_tied = any(prop.to and "hand" not in prop.to for prop in exercise.movement.props)
        is_cut = is_upper and is_still and is_upright and not is_tied
        return [number for number in range(len(BALLS)) if not (is_cut and number in legs)]

    def _focused(
        self, body: dict[str, Layer], furniture: dict[str, list[Layer]]
    ) -> tuple[dict[str, Layer], dict[str, list[Layer]]]:
        """Fade what surrounds a hand or a foot, and leave out the clutter below a hand."""
        shown = {BALLS[number] for number in self.close_up}
        if "left_hand" in shown:
            hands_m = self.centres_m[:, [BALLS.index(f"{side}_hand") for side in SIDES]]
            is_helped = np.linalg.norm(np.diff(hands_m, axis=1), axis=2).min() < HELPING_M
            sides = SIDES if is_helped or "right_hand" in shown else SIDES[:1]
            clear = {f"{side}_{piece}" for side in sides for piece in (*ARM, "hand")}
            furniture = {
                name: [one for one in layers if one.box]
                for name, layers in furniture.items()
                if name != "chair"
            }
        else:
            sides = SIDES if "right_heel" in shown else SIDES[:1]
            clear = {f"{side}_{piece}" for side in sides for piece in (*LEG, "foot")}
        for name in furniture.keys() & {"chair", "table", "counter"}:
            furniture[name] = [faded(one, 0.55) for one in furniture[name]]
        return {n: one if n in clear else faded(one, 0.64) for n, one in body.items()}, furniture

    def _props(self, placed: dict[str, Segment]) -> list[Layer]:
        return Props(self.exercise.movement.props, self.camera, placed, self.placed).layers()

    def _see_through(self, layer: Layer) -> Layer:
        shown_m = self.centres_m[:, self.close_up or slice(None)]
        if not layer.box or hidden_by(layer.box, shown_m, self.camera.toward).mean() < MOST_HIDDEN:
            return layer
        return layer._replace(opacity=0.4) if np.ptp(layer.box, axis=0)[2] > 0.5 else layer

    def _floor(self) -> Shape:
        corners_m = [
            corner
            for layers in self.furniture.values()
            for one in layers
            for corner in one.box or ()
        ]
        points_m = np.vstack([self.centres_m[self.centres_m[..., 2] < 0.7], *corners_m])
        low_m, high_m = points_m.min(0), points_m.max(0)
        least_m = 0.95 if self.exercise.movement.travels else 0.5
        x, y, _ = np.maximum((high_m - low_m) * 0.62 + 0.12, least_m)
        x, y = max(x, 0.8 * y), max(y, 0.5 * x)
        return Shape(
            oval(self.camera, upright((low_m + high_m) / 2 * [1, 1, 0], (x, y, 0))), palette.FLOOR
        )
