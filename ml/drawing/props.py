"""What the person holds or wears: a band, a stick, a weight, a ball, a towel, a cup or a pulley."""

from collections.abc import Iterator

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.layers import Layer, Shape, balls_along, stroke
from ml.drawing.outlines import Camera, Ellipsoid, ellipsoid, line, on, oval, tube, unit, upright
from ml.movements.anatomy import PART_NAMES, balls_of
from ml.movements.body import FLESH, Segment, locate
from ml.movements.description import Prop

HAND = ("hand", "palm", "knuckles", "fingertips")
FOOT = ("foot", "heel", "forefoot", "toes")
ANCHORS_M = {
    "in_front": (0.6, 0, 0),
    "behind": (-0.6, 0, 0),
    "on_working_side": (0, 0.55, 0),
    "on_other_side": (0, -0.75, 0),
    "above": (0.3, 0, 0.45),
    "below": (0, 0, -9),
}


class Hold:
    """One place on the body where a prop is."""

    def __init__(self, placed: dict[str, Segment], prefix: str, part: str) -> None:
        self.side, self.is_hand, self.is_foot = prefix[:-1], part in HAND, part in FOOT
        ball = FLESH[prefix + balls_of(part)[-1].removeprefix("left_")]
        self.segment, self.radius_m = placed[ball.joint], ball.radius_m
        self.at_m = locate(ball, placed)
        if self.is_hand:
            self.segment = placed[f"{prefix}wrist"]
            self.at_m = on(self.segment, (0, -0.03 if self.side == "left" else 0.03, -0.085))


def _holds(placed: dict[str, Segment], written: str | None) -> list[Hold]:
    part, prefixes = PART_NAMES[written] if written else ("", ())
    return [Hold(placed, prefix, part) for prefix in prefixes]


def gripping(props: tuple[Prop, ...]) -> list[str]:
    """The sides whose hands close round a prop. A towel under one hand is wiped, not gripped."""
    held = [p for p in props if p.kind != "ball" and (p.kind != "towel" or p.to or p.anchor)]
    parts = [PART_NAMES[name] for prop in held for name in (prop.at, prop.to) if name]
    return [prefix[:-1] for part, prefixes in parts if part in HAND for prefix in prefixes]


class Props:
    """`whole` is the body through the whole movement, by which an anchor is put out of its way."""

    def __init__(
        self,
        props: tuple[Prop, ...],
        camera: Camera,
        placed: dict[str, Segment],
        whole: dict[str, Segment],
    ) -> None:
        self.props, self.camera, self.placed, self.whole = props, camera, placed, whole

    def layers(self) -> list[Layer]:
        return [layer for prop in self.props for layer in self._layers(prop)]

    def _layers(self, prop: Prop) -> Iterator[Layer]:
        at, to = _holds(self.placed, prop.at), _holds(self.placed, prop.to)
        if prop.kind == "weight":
            yield from (layer for hold in at + to for layer in self._weight(hold))
        elif prop.kind == "cup":
            yield from map(self._cup, at + to)
        elif prop.kind == "ball":
            yield self._ball(at + to)
        elif prop.kind == "pulley":
            yield from self._pulley(prop, at + to)
        elif prop.kind == "stick":
            yield from self._stick(prop, at + to)
        elif prop.kind == "towel" and not (to or prop.anchor):
            yield from map(self._cloth, at)
        else:
            yield from self._strap(prop, at, to)

    def _cord(self, start_m: Array, end_m: Array, colour: str, width_m: float) -> Layer:
        shape = stroke(line(self.camera, start_m, end_m), colour, width_m)
        return Layer([shape], balls_along(start_m, end_m, *[width_m] * 7), nearer_m=-0.01)

    def _anchor_m(self, way: str) -> Array:
        sharing = [one for one in self.props if one.anchor == way]
        holds = [hold for one in sharing for hold in _holds(self.whole, one.at)]
        route_m = np.mean([hold.at_m for hold in holds], axis=0)
        offset_m = np.array(ANCHORS_M[way])
        anchor_m = np.where(offset_m > 0, route_m.max(0), route_m[0])
        anchor_m = np.where(offset_m < 0, route_m.min(0), anchor_m) + offset_m
        return np.asarray(np.maximum(anchor_m, [-9, -9, 0.01]))

    def _strap(self, prop: Prop, at: list[Hold], to: list[Hold]) -> Iterator[Layer]:
        colour, width_m = (palette.BAND, 0.018) if prop.kind == "band" else (palette.TOWEL, 0.03)
        if prop.anchor:
            anchor_m = self._anchor_m(prop.anchor)
            if prop.anchor != "below":
                top_m = np.r_[anchor_m[:2], anchor_m[2] + 0.25]
                foot_m = anchor_m * [1, 1, 0]
                yield self._cord(top_m, foot_m, palette.METAL, 0.04)._replace(nearer_m=-0.05)
            yield self._cord(anchor_m - [0, 0, 0.008], anchor_m + np.r_[0, 0, 0.008], colour, 0.05)
            for hold in at + to:
                yield self._cord(hold.at_m, anchor_m, colour, width_m)
        else:
            pairs = (
                list(zip(at, to, strict=True))
                if len(at) == len(to)
                else [(a, b) for a in at for b in to]
            )
            for one, other in pairs or [(at[0], at[-1])]:
                yield self._cord(one.at_m, other.at_m, colour, width_m)
        for hold in at + to:
            if not hold.is_hand:
                yield self._cuff(hold, colour, 0.016, 0.006)

    def _cuff(self, hold: Hold, colour: str, half_m: float, thickness_m: float) -> Layer:
        """A ring round a limb. Only its near half is drawn, as the limb hides the rest."""
        radius_m = (0.038 if hold.is_foot else hold.radius_m) + thickness_m
        axis = hold.segment.rotation[..., 0 if hold.is_foot else 2]
        across = unit(np.cross(axis, self.camera.toward))
        near = np.cross(across, axis)
        turns = np.linspace(0, np.pi, 7)
        ring_m = [hold.at_m + radius_m * (np.cos(t) * across + np.sin(t) * near) for t in turns]
        edges_m = [p + half_m * axis for p in ring_m] + [p - half_m * axis for p in ring_m[::-1]]
        shape = Shape(line(self.camera, *edges_m, closed=True), colour, 0.006)
        return Layer([shape], balls_along(hold.at_m, hold.at_m, radius_m), nearer_m=0.07)

    def _stick(self, prop: Prop, holds: list[Hold]) -> Iterator[Layer]:
        start_m, end_m = holds[0].at_m, holds[-1].at_m
        if prop.anchor:
            end_m = self._anchor_m(prop.anchor)
        elif len(holds) == 1:
            start_m, end_m = (
                start_m + way * holds[0].segment.rotation[..., 0] for way in (0.3, -0.3)
            )
        beyond_m = unit(end_m - start_m) * (0.02 if prop.anchor else 0.14)
        colour = palette.shaded(palette.WOOD, 0.35)
        yield self._cord(start_m - beyond_m, end_m + beyond_m, colour, 0.026)

    def _pulley(self, prop: Prop, holds: list[Hold]) -> Iterator[Layer]:
        top_m = max(hold.at_m[:, 2].max() for hold in _holds(self.whole, "both_hands"))
        wheel_m = on(self.whole["pelvis"], (0.12, 0, 0))[0] * [1, 1, 0] + np.r_[0, 0, top_m + 0.22]
        for hold in holds:
            rim_m = wheel_m + np.r_[0, 0.04 if hold.side == "left" else -0.04, 0]
            yield self._cord(hold.at_m, rim_m, palette.INK, 0.008)
            grip_m = 0.06 * hold.segment.rotation[..., 0]
            yield self._cord(hold.at_m - grip_m, hold.at_m + grip_m, palette.BALL, 0.026)
        shapes = [
            stroke(line(self.camera, wheel_m, wheel_m + np.r_[0, 0, 0.14]), palette.METAL, 0.02),
            Shape(oval(self.camera, upright(wheel_m, 0.05)), palette.METAL),
            Shape(oval(self.camera, upright(wheel_m, 0.016)), palette.WHITE),
        ]
        yield Layer(shapes, balls_along(wheel_m, wheel_m, 0.05), nearer_m=0.2)

    def _weight(self, hold: Hold) -> Iterator[Layer]:
        if not hold.is_hand:
            yield self._cuff(hold, palette.WEIGHT, 0.04, 0.014)
            return
        axis, disc_m = hold.segment.rotation[..., 0], hold.segment.rotation * [0.012, 0.03, 0.03]
        bar = self._cord(hold.at_m - 0.06 * axis, hold.at_m + 0.06 * axis, palette.METAL, 0.02)
        yield bar._replace(nearer_m=-0.03)
        for way in (1, -1):
            ends_m = [hold.at_m + way * along_m * axis for along_m in (0.06, 0.088)]
            end = tube(self.camera, *(Ellipsoid(end_m, disc_m) for end_m in ends_m))
            yield Layer([Shape(end, palette.WEIGHT)], balls_along(ends_m[0], ends_m[1], 0.03, 0.03))

    def _cup(self, hold: Hold) -> Layer:
        y = -0.045 if hold.side == "left" else 0.045
        base = ellipsoid(hold.segment, (-0.034, y, -0.085), (0, 0.032, 0.032))
        rim = ellipsoid(hold.segment, (0.105, y, -0.085), (0, 0.044, 0.044))
        is_open = np.clip(hold.segment.rotation[..., 0] @ self.camera.toward * 9, 0, 1)
        shapes = [
            Shape(tube(self.camera, base, rim), palette.CUP),
            Shape(oval(self.camera, rim), palette.shaded(palette.CUP, 0.35), opacity=is_open),
        ]
        return Layer(shapes, balls_along(hold.at_m, rim.centre_m, 0.03, 0.035))

    def _ball(self, holds: list[Hold]) -> Layer:
        centre_m, radius_m = (holds[0].at_m + holds[-1].at_m) / 2, np.full(1, 0.034)
        if len(holds) > 1:
            apart_m = np.linalg.norm(holds[0].at_m - holds[-1].at_m, axis=1)
            radius_m = np.maximum(apart_m / 2 - holds[0].radius_m + 0.02, 0.075)
        elif not holds[0].is_hand:
            radius_m = np.full(1, 0.06)
            centre_m = centre_m - [0, 0, holds[0].radius_m + 0.05]
        ball = upright(centre_m, float(radius_m.max()))
        gleam_m = self.camera.plane @ [-0.35, -0.4] * radius_m.max()
        shapes = [
            Shape(oval(self.camera, ball), palette.BALL),
            Shape(
                oval(self.camera, upright(centre_m + gleam_m, radius_m.max() / 4)),
                palette.WHITE,
                opacity=0.35,
            ),
        ]
        return Layer(
            shapes,
            balls_along(centre_m, centre_m, radius_m.max()),
            nearer_m=0.04 * (not holds[0].is_hand),
        )

    def _cloth(self, hold: Hold) -> Layer:
        """It lies flat under a hand or a foot, and is rolled up anywhere else."""
        if not (hold.is_hand or hold.is_foot):
            inward_m = np.array([0, -0.05 if hold.side == "left" else 0.05, 0.05])
            start_m = hold.at_m + inward_m
            return self._cord(
                start_m - [0.06, 0, 0], start_m + np.r_[0.06, 0, 0], palette.TOWEL, 0.075
            )
        y = -0.022 if hold.side == "left" else 0.022
        if hold.is_hand:
            corners_m = [
                on(hold.segment, (x, y, z))
                for x, z in ((0.09, 0), (0.09, -0.21), (-0.09, -0.21), (-0.09, 0))
            ]
        else:
            under_m = hold.at_m * [1, 1, 0]
            corners_m = [
                under_m + np.r_[x, y, 0]
                for x, y in ((-0.22, 0.1), (0.16, 0.1), (0.16, -0.1), (-0.22, -0.1))
            ]
        shape = Shape(line(self.camera, *corners_m, closed=True), palette.TOWEL, 0.014)
        over_m = on(hold.segment, (0, 0, -0.08)) if hold.is_hand else hold.at_m
        return Layer([shape], balls_along(over_m, over_m, 0.02), nearer_m=-0.3)
