"""The pictures that are drawn from a movement."""

import random
import re
from xml.etree import ElementTree

import msgspec
import numpy as np
import pytest

from ml.drawing import palette
from ml.drawing.animation import animation
from ml.drawing.arrows import floor_travel_m
from ml.drawing.furniture import SINKING_M, filled_out
from ml.drawing.layers import Layer, balls_along, painting_order
from ml.drawing.outlines import Camera, tube, upright
from ml.drawing.props import ANCHORS_M
from ml.drawing.scene import Scene
from ml.drawing.stills import stills, thumbnail
from ml.drawing.wearing import FIXINGS, phone_picture, sensors_picture
from ml.movements.anatomy import PART_NAMES
from ml.movements.description import Prop, View
from ml.movements.library import find, library

FROM_THE_FRONT = Camera(0, 0)
MIRROR = "matrix(-1"


def elements(drawing, name):
    return list(ElementTree.fromstring(drawing.svg).iterfind(f".//{{*}}{name}"))


def changes(drawing, attribute):
    """The times in seconds and the values of each animation of that attribute."""
    return [
        (
            [float(one.get("dur")[:-1]) * float(t) for t in one.get("keyTimes").split(";")],
            one.get("values").split(";"),
        )
        for one in elements(drawing, "animate")
        if one.get("attributeName") == attribute
    ]


def test_a_tube_over_two_balls_reaches_as_far_as_they_do():
    outline = tube(FROM_THE_FRONT, upright((0, 0, 0), 0.1), upright((0, 1, 0), 0.1))
    on_the_curve = outline.points_m[0, ::3]
    assert on_the_curve.min(0) == pytest.approx([-0.1, -0.1], abs=0.002)
    assert on_the_curve.max(0) == pytest.approx([1.1, 0.1], abs=0.002)


def test_a_ball_that_goes_round_another_changes_places_while_they_are_apart():
    route_m = np.array([(1, 0, 0), (0.7, 0.7, 0), (0, 1, 0), (-0.7, 0.7, 0), (-1, 0, 0)])
    layers = [Layer([], balls_along(at_m, at_m, 0.1)) for at_m in (np.zeros(3), route_m)]
    order = painting_order(layers, FROM_THE_FRONT, 5)
    in_front = [[number for number, shown in order if shown[frame]][-1] for frame in range(5)]
    assert in_front == [1, 1, 1, 0, 0]


@pytest.mark.slow
def test_every_exercise_is_drawn_whole_and_clear_of_its_furniture():
    for exercise in library():
        drawing = thumbnail(exercise)
        assert len(elements(drawing, "path")) > 15 and "nan" not in drawing.svg, exercise.code
        scene = Scene(exercise)
        centres_m, radii_m = filled_out(scene.centres_m)
        for name in scene.furniture.keys() & {"chair", "step", "table", "counter"}:
            for box in filter(None, (layer.box for layer in scene.furniture[name])):
                apart_m = np.linalg.norm(centres_m - centres_m.clip(*box), axis=2)
                assert (radii_m - apart_m).max() < SINKING_M + 0.01, (exercise.code, name)


def test_the_right_side_is_the_mirror_image_of_the_left():
    left, right = (stills(find("heel-slide"), side) for side in ("left", "right"))
    assert len(left) == len(right) == 2
    for one, other in zip(left, right, strict=True):
        assert MIRROR not in one.svg and MIRROR in other.svg
        assert [p.attrib for p in elements(one, "path")] == [
            p.attrib for p in elements(other, "path")
        ]


def test_an_exercise_for_one_side_only_is_drawn_for_that_side():
    assert MIRROR not in thumbnail(find("U.ML.001"), "right").svg
    assert MIRROR in thumbnail(find("U.MR.001"), "left").svg


def test_the_body_stays_still_through_the_hold_while_a_ring_fills():
    drawing = animation(find("heel-slide"), "left", hold_s=3, tempo_s=8)
    assert changes(drawing, "stroke-dashoffset")[0][0] == pytest.approx([0, 4, 7, 11], abs=0.01)
    assert elements(drawing, "text")[0].text == "3 s"
    for times_s, paths in changes(drawing, "d"):
        assert times_s[-1] == 11 and paths[0] == paths[-1]
        assert not any(4.01 < time_s < 6.99 for time_s in times_s)
        # A browser blends paths only if they have the same commands.
        assert len({re.sub(r"[ -]*\d+", "n", path) for path in paths}) == 1


def test_sides_take_turns_unless_one_is_prescribed():
    exercise = find("U.BA.005")  # each arm in turn
    in_turn, one_side = (animation(exercise, side, tempo_s=3) for side in (None, "left"))
    assert {times_s[-1] for times_s, _ in changes(in_turn, "d")} == {6}
    assert {times_s[-1] for times_s, _ in changes(one_side, "d")} == {3}
    assert any(colours[0] == palette.WORKING for _, colours in changes(in_turn, "fill"))
    assert not changes(one_side, "fill")


def test_the_floor_slides_backward_under_a_walker_by_about_a_stride():
    x, y, _ = floor_travel_m(Scene(find("walking")).poses)[-1]
    assert -1.6 < x < -0.8 and abs(y) < 0.1


def test_only_a_hand_a_foot_or_the_head_gets_a_close_up():
    codes = "wrist-flexion", "ankle-pumps", "chin-tuck", "external-rotation-band", "L.BS.002"
    assert [bool(Scene(find(code)).close_up) for code in codes] == [True, True, True, False, False]


def test_each_place_has_its_own_picture_of_the_phone():
    assert len({phone_picture(f"left_{part}", ("L", "R")).svg for part in FIXINGS}) == 8


def test_a_sensor_on_the_left_is_drawn_under_the_letter_for_left():
    drawing = sensors_picture(["left_wrist", "nowhere"], ("<", "R"))
    (mark,) = [path for path in elements(drawing, "path") if path.get("fill") == palette.WORKING]
    left, _ = elements(drawing, "text")
    assert left.text == "<" and float(left.get("x")) > drawing.width / 2
    assert int(re.match(r"m(\d+)", mark.get("d"))[1]) > drawing.width / 2


def test_whatever_a_clinics_file_may_ask_for_is_drawn():
    """Each kind of prop on any part, from any angle, with any highlight."""
    draws, parts = random.Random(0), sorted(PART_NAMES)
    for kind in ("band", "stick", "weight", "ball", "towel", "cup", "pulley") * 2:
        exercise = find(draws.choice(["heel-slide", "elbow-curl", "wrist-flexion", "chin-tuck"]))
        to, anchor = draws.choice([None, *draws.sample(parts, 1)]), draws.choice([None, *ANCHORS_M])
        movement = msgspec.structs.replace(
            exercise.movement,
            props=(Prop(kind=kind, at=draws.choice(parts), to=to, anchor=anchor),),
            view=View(around_deg=draws.choice([-180, 0, 90]), above_deg=draws.choice([0, 90])),
            highlights=tuple(draws.sample(parts, 2)),
            travels=draws.random() < 0.3,
        )
        drawing = thumbnail(msgspec.structs.replace(exercise, movement=movement))
        assert len(elements(drawing, "path")) > 5, movement
