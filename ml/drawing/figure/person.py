"""A clothed person on the jointed body."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.figure.feet import bare_foot, shoe, sock
from ml.drawing.figure.hands import hand
from ml.drawing.figure.head import head
from ml.drawing.layers import Layer, Shape, balls_along
from ml.drawing.outlines import Camera, Ellipsoid, Tube, ellipsoid, joined, on, oval, tube
from ml.movements.anatomy import angle
from ml.movements.body import SIDES, Segment, segments

Footwear = Literal["shoes", "socks", "none"]
FAR_SHADE = 0.2  # of a limb that is behind the body
GRIP_DEG = 115  # the least that fingers bend round something


@dataclass
class Person:
    """The pieces that can be `working` are `neck`, `trunk`, `pelvis`, and on each side `upper_arm`,
    `forearm`, `thigh`, `shin` and `foot`. Each has how strongly it is highlighted in each frame."""

    camera: Camera
    poses: Array
    working: Mapping[str, Array] = field(default_factory=dict)
    gripping: Sequence[str] = ()  # the sides whose hands hold something
    footwear: Footwear = "shoes"
    is_close: bool = False

    @cached_property
    def placed(self) -> dict[str, Segment]:
        return segments(self.poses)

    def layers(self) -> dict[str, Layer]:
        neck = self._colour("neck", palette.shaded(palette.SKIN, 0.1), most=0.6)
        return {  # in the order in which they are painted where none is clearly in front
            "pelvis": self._pelvis(),
            **self._leg("right"),
            **self._leg("left"),
            "trunk": self._trunk(),
            "neck": head(self.camera, self.placed, neck),
            **self._arm("right"),
            **self._arm("left"),
        }

    def _colour(
        self, piece: str, colour: str, shade: float = 0, most: float = 1
    ) -> str | list[str]:
        plain = palette.shaded(colour, shade)
        if piece not in self.working:
            return plain
        lit = palette.shaded(palette.WORKING, shade * 0.8)
        if piece.endswith("arm") and "trunk" in self.working:  # or the two would run together
            lit = palette.mixed(lit, palette.WHITE, 0.25)
        shares = (most * self.working[piece]).round(1).tolist()
        colours = {share: palette.mixed(plain, lit, share) for share in set(shares)}
        return [colours[share] for share in shares]

    def _shade(self, side: str) -> float:
        if self.is_close and side == "left":
            return 0
        outward = self.placed["pelvis"].rotation[..., 1] * (1 if side == "left" else -1)
        return FAR_SHADE * float(np.clip(-2 * (outward @ self.camera.toward).mean(), 0, 1))

    def _clothed(self, colour: str | list[str], *solids: Ellipsoid) -> list[Shape]:
        skin = Tube(self.camera, *solids)
        return [Shape(skin.outline(), colour), Shape(skin.shade(), palette.INK, opacity=0.13)]

    def _hem(self) -> Ellipsoid:
        return ellipsoid(self.placed["pelvis"], (0, 0, 0.07), (0.104, 0.163, 0))

    def _pelvis(self) -> Layer:
        pelvis = self.placed["pelvis"]
        hips = ellipsoid(pelvis, (-0.01, 0, -0.005), (0.1, 0.165, 0.088))
        shape = Shape(
            tube(self.camera, hips, self._hem()), self._colour("pelvis", palette.TROUSERS)
        )
        balls_m = balls_along(on(pelvis, (0, 0.055, 0)), on(pelvis, (0, -0.055, 0)), 0.095, 0.095)
        works_alone = "pelvis" in self.working and "left_thigh" not in self.working
        return Layer([shape], balls_m, nearer_m=0.12 if works_alone else -0.04)

    def _trunk(self) -> Layer:
        pelvis, lower, upper = (
            self.placed[name] for name in ("pelvis", "lower_back", "upper_back")
        )
        hem = self._hem()
        chest = ellipsoid(upper, (0.012, 0, 0.115), (0.112, 0.165, 0.1))
        yoke = ellipsoid(upper, (-0.004, 0, 0.195), (0.084, 0.16, 0.062))
        shirt = self._colour("trunk", palette.SHIRT)
        left, right = (
            ellipsoid(self.placed[f"{side}_shoulder"], (0, 0, 0), 0.05) for side in SIDES
        )
        shoulders = tube(
            self.camera, left, ellipsoid(upper, (-0.008, 0, 0.226), (0.066, 0.07, 0.066)), right
        )
        shapes = [
            Shape(joined(shoulders, oval(self.camera, chest)), shirt),
            *self._clothed(
                shirt, hem, ellipsoid(lower, (0.006, 0, 0.1), (0.097, 0.146, 0.05)), chest, yoke
            ),
        ]
        sides_m = [
            balls_along(on(pelvis, (0, y, 0.15)), on(upper, (0, y, 0.17)), *[0.095] * 3)
            for y in (0.055, -0.055)
        ]
        return Layer(shapes, np.concatenate(sides_m, axis=1), nearer_m=-0.02)

    def _leg(self, side: str) -> dict[str, Layer]:
        hip, knee, ankle = (self.placed[f"{side}_{name}"] for name in ("hip", "knee", "ankle"))
        shade, kneecap = self._shade(side), ellipsoid(knee, (0, 0, 0), 0.055)
        thigh = self._clothed(
            self._colour(f"{side}_thigh", palette.TROUSERS, shade),
            ellipsoid(hip, (-0.006, 0, -0.025), (0.092, 0.077, 0.075)),
            ellipsoid(hip, (0.004, 0, -0.2), (0.08, 0.077, 0.06)),
            kneecap,
        )
        shin = self._clothed(
            self._colour(f"{side}_shin", palette.TROUSERS, shade),
            kneecap,
            ellipsoid(knee, (-0.007, 0, -0.14), (0.055, 0.051, 0.05)),
            ellipsoid(knee, (0, 0, -0.35), (0.036, 0.035, 0)),
        )
        bare = tube(
            self.camera, ellipsoid(knee, (0, 0, -0.33), 0.03), ellipsoid(ankle, (0, 0, -0.01), 0.03)
        )
        foot = [Shape(bare, palette.shaded(palette.SKIN, shade)), *self._foot(side, shade)]
        return {
            f"{side}_foot": Layer(
                foot,
                balls_along(
                    on(ankle, (-0.01, 0, -0.04)), on(ankle, (0.17, 0, -0.055)), 0.04, 0.04, 0.03
                ),
                nearer_m=-0.02,
            ),
            f"{side}_shin": Layer(
                shin, balls_along(knee.origin_m, on(knee, (0, 0, -0.35)), 0.055, 0.055, 0.045, 0.04)
            ),
            f"{side}_thigh": Layer(
                thigh, balls_along(on(hip, (0, 0, -0.06)), knee.origin_m, 0.08, 0.075, 0.065, 0.055)
            ),
        }

    def _foot(self, side: str, shade: float) -> list[Shape]:
        ankle, toes = self.placed[f"{side}_ankle"], self.placed[f"{side}_toes"]
        if self.footwear == "none":
            return bare_foot(self.camera, ankle, toes, -1 if side == "left" else 1, shade)
        if self.footwear == "socks":
            return sock(self.camera, ankle, toes, self._colour(f"{side}_foot", palette.SOCK, shade))
        colour = self._colour(f"{side}_foot", palette.SHOE, shade)
        return shoe(self.camera, ankle, toes, colour, shade)

    def _arm(self, side: str) -> dict[str, Layer]:
        shoulder, elbow, wrist = (
            self.placed[f"{side}_{name}"] for name in ("shoulder", "elbow", "wrist")
        )
        shade, joint = self._shade(side), ellipsoid(elbow, (0, 0, 0), 0.04)
        upper_arm = self._clothed(
            self._colour(f"{side}_upper_arm", palette.SLEEVE, shade),
            ellipsoid(shoulder, (0, 0, -0.004), 0.054),
            ellipsoid(shoulder, (0, 0, -0.13), 0.049),
            joint,
        )
        sleeve = self._clothed(
            self._colour(f"{side}_forearm", palette.SLEEVE, shade),
            joint,
            ellipsoid(elbow, (0, 0, -0.07), 0.04),
            ellipsoid(elbow, (0, 0, -0.185), (0.032, 0.032, 0)),
        )
        bare = tube(
            self.camera,
            ellipsoid(elbow, (0, 0, -0.16), (0.03, 0.028, 0.01)),
            ellipsoid(elbow, (0, 0, -0.25), (0.026, 0.021, 0.02)),
        )
        flexion_deg = angle(self.poses, f"{side}_fingers", "flexion")
        if side in self.gripping:
            flexion_deg = np.maximum(flexion_deg, GRIP_DEG)
        inward = -1 if side == "left" else 1
        fingers = hand(self.camera, wrist, inward, flexion_deg, shade * 0.7, self.is_close)
        fingers.insert(0, Shape(bare, palette.shaded(palette.SKIN, shade * 0.7)))
        cuff_m = on(elbow, (0, 0, -0.185))
        return {
            f"{side}_hand": Layer(
                fingers,
                balls_along(wrist.origin_m, on(wrist, (0, 0, -0.13)), 0.03, 0.04, 0.035),
                nearer_m=-0.01,
            ),
            f"{side}_forearm": Layer(
                sleeve, balls_along(elbow.origin_m, cuff_m, 0.04, 0.04, 0.035)
            ),
            f"{side}_upper_arm": Layer(
                upper_arm, balls_along(shoulder.origin_m, elbow.origin_m, 0.053, 0.05, 0.045, 0.04)
            ),
        }
