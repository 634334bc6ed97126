"""Pictures of the home goniometer: a joint held still, and the phone laid along each bone."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.layers import Shape, stroke
from ml.drawing.outlines import Camera, line, on, oval, upright
from ml.drawing.scene import Scene
from ml.drawing.svg import Canvas, Drawing, Window
from ml.movements.body import Segment, Vector
from ml.movements.description import Description, Dose, Movement, Pose, Side, Text, View
from ml.movements.ranges import Limit, within

HALF_PHONE_M = 0.045, 0.09  # a little larger than life, so that it shows on a small screen
NEAR_M = 0.4  # how much is shown around each phone


class Spot(NamedTuple):
    """Where the phone lies on a segment of the left side. Its top points along the segment."""

    joint: str
    middle_m: Vector
    piece: str = ""  # of the drawn person, which is highlighted


THIGH = Spot("left_hip", (0.095, 0, -0.23), "left_thigh")
SHIN = Spot("left_knee", (0.07, 0, -0.19), "left_shin")
BACK_OF_ARM = Spot("left_shoulder", (-0.07, 0, -0.17), "left_upper_arm")
BACK_OF_FOREARM = Spot("left_elbow", (-0.06, 0, -0.13), "left_forearm")
BED = Spot("pelvis", (-0.08, 0.34, 0.2))
FROM_THE_SIDE = View(around_deg=82, above_deg=22)


def _lying(**angles: dict[str, float]) -> Movement:
    pose = Pose(angles=angles, lifts=("heel",) if "hip" in angles else (), seconds=2.5)
    return Movement(position="lying_on_back", poses=(pose,), view=FROM_THE_SIDE)


def _sitting(around_deg: float, elbow_deg: float = 5, **angles: dict[str, float]) -> Movement:
    hanging: dict[str, dict[str, float]] = {
        "shoulder": {"flexion": 0, "abduction": 10, "external_rotation": 0},
        "elbow": {"flexion": elbow_deg, "supination": 60},
        "wrist": {"flexion": 0},
    }
    return Movement(
        position="sitting",
        start=Pose(angles=hanging),
        poses=(Pose(angles=angles, seconds=2.5),),
        view=View(around_deg=around_deg),
    )


SETUPS: dict[str, tuple[Movement, Spot, Spot]] = {
    "knee_flexion": (
        Movement(
            position="sitting_legs_out",
            poses=(Pose(angles={"hip": {"flexion": 108}, "knee": {"flexion": 95}}),),
            view=FROM_THE_SIDE,
        ),
        THIGH,
        SHIN,
    ),
    "knee_extension": (
        Movement(
            position="sitting_legs_out",
            start=Pose(
                angles={"hip": {"flexion": 80}, "knee": {"flexion": 25}},
                lifts=("heel",),
                slides={"ankle": "roll"},
            ),
            poses=(Pose(angles={"hip": {"flexion": 70}, "knee": {"flexion": 5}}),),
            sizes_m={"roll": 0.14},
            view=FROM_THE_SIDE,
        ),
        THIGH,
        SHIN,
    ),
    "hip_flexion": (_lying(hip={"flexion": 85}, knee={"flexion": 95}), BED, THIGH),
    "shoulder_flexion": (
        _lying(shoulder={"flexion": 100, "abduction": 4}),
        BED,
        Spot("left_shoulder", (0.07, 0, -0.17), "left_upper_arm"),
    ),
    "shoulder_abduction": (
        _sitting(15, shoulder={"abduction": 80}),
        Spot("upper_back", (0, 0.17, -0.01), "trunk"),
        Spot("left_shoulder", (0, 0.07, -0.18), "left_upper_arm"),
    ),
    "elbow_flexion": (
        _sitting(80, shoulder={"flexion": 40}, elbow={"flexion": 115}),
        BACK_OF_ARM,
        BACK_OF_FOREARM,
    ),
    "elbow_extension": (
        _sitting(80, 80, shoulder={"flexion": 55}, elbow={"flexion": 10}),
        BACK_OF_ARM,
        BACK_OF_FOREARM,
    ),
}


@cache
def joint_movement(motion: str) -> Description:
    """The movement to the end of a joint's range, in the position in which it is measured."""
    joint = motion.partition("_")[0]
    no_words = Text(
        name=motion, starting_position="", steps=(), change_sides=" ", mistakes=(), precautions=()
    )
    return Description(
        code=motion,
        body_area="lower" if joint in ("knee", "hip") else "upper",
        regions=(),
        category="mobility",
        sides="one_side",
        joint=joint,
        plane="several",
        phone="cannot_feel_it",
        dose=Dose(repetitions=1),
        movement=SETUPS[motion][0],
        text={"en": no_words},
    )


@lru_cache(maxsize=64)
def goniometer_pictures(motion: str, side: Side, limit: Limit | None = None) -> list[Drawing]:
    """One picture for each place of the phone, in order. An arrow points to the phone's top."""
    whole = joint_movement(motion)
    scene = Scene((limit and within(whole, limit)) or whole)
    pose = scene.path.key_poses[-1].pose[None]
    spots, placed = SETUPS[motion][1:], scene.person(pose, {}).placed
    middles_m = np.vstack([scene.camera.flat(on(placed[s.joint], s.middle_m)) for s in spots])
    points_m = np.vstack([middles_m - NEAR_M, middles_m + NEAR_M])
    canvas, pictures = Canvas(Window.around(points_m, 0, (1.2, 1.6))), []
    for spot in spots:
        person = scene.person(pose, {spot.piece: np.ones(1)})
        phone = _phone(scene.camera, placed[spot.joint], spot)
        content = scene.painted(canvas, person) + canvas.shapes(phone)
        pictures.append(canvas.drawing(content if side == "left" else canvas.mirrored(content)))
    return pictures


def _phone(camera: Camera, segment: Segment, spot: Spot) -> list[Shape]:
    """It is turned a little toward the viewer, who would else see only its edge."""
    middle_m, along = on(segment, spot.middle_m)[0], -segment.rotation[0, :, 2]
    across = np.cross(along, camera.toward)
    across *= 0.45 / np.linalg.norm(across)
    half_m, end_m = HALF_PHONE_M

    def at(across_m: float, along_m: float) -> Array:
        return np.asarray(middle_m + across_m * across + along_m * along)

    def face(inset_m: float, colour: str, round_m: float) -> Shape:
        x, y = half_m - inset_m, end_m - inset_m
        corners = at(-x, -y), at(x, -y), at(x, y), at(-x, y)
        return Shape(line(camera, *corners, closed=True), colour, round_m)

    shaft = line(camera, at(0, -0.05), at(0, 0.055))
    head = line(camera, at(-0.025, 0.03), at(0, 0.058), at(0.025, 0.03))
    return [
        stroke(oval(camera, upright(middle_m, 0.14)), palette.ARROW, 0.012),
        face(0, palette.WHITE, 0.03),
        face(0, palette.INK, 0.018),
        face(0.006, palette.SCREEN, 0.006),
        *(stroke(part, palette.INK, 0.009) for part in (shaft, head)),
    ]
