"""An exercise's animation, at a prescribed tempo and hold."""

from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.arrows import floor_travel_m
from ml.drawing.layers import stroke
from ml.drawing.outlines import line, unit
from ml.drawing.scene import Scene
from ml.drawing.svg import Canvas, Drawing
from ml.movements.anatomy import PART_NAMES
from ml.movements.body import mirrored, other_side
from ml.movements.description import Description, Side
from ml.movements.paths import Path, path_of

FRAMES_A_STROKE = 18
MOST_FRAMES = 110  # of a repetition, so that one of many strokes stays light
LONG_HOLD_S, REST_S = 5, 1.5  # a long hold is followed by a rest, so that its start can be seen
FADE_S = 0.25
MARKS_APART_M = 0.35


class Timeline(NamedTuple):
    times_s: Array  # of each frame
    shares: Array  # of the movement that is done by then
    hold_from_s: float


def animation(
    exercise: Description, side: Side | None = None, hold_s: float = 0, tempo_s: float | None = None
) -> Drawing:
    """`tempo_s` is the time to go out and come back. With no side, the right goes first."""
    side, path = exercise.side_for(side), path_of(exercise.movement)
    in_turn = exercise.sides == "in_turn" and not side
    in_place = in_turn and _is_symmetric(exercise, path)
    scene = Scene(exercise, in_place)
    times_s, shares, hold_from_s = _timeline(path, hold_s, tempo_s or float(path.seconds.sum()))
    poses, repetition_s = path.poses_at(shares), float(times_s[-1])
    effort = np.ones(len(poses))
    if scene.only_tenses:
        turn = path.seconds[: path.turn].sum() / path.seconds.sum()
        effort = np.interp(np.abs(shares - turn), [0.2, 0.35], [1, 0])
    working = dict.fromkeys(scene.working, effort)
    once = Canvas(scene.window((1, 1.7)), times_s)
    if in_place:
        times_s = np.r_[times_s, times_s[1:] + repetition_s]
        poses = np.concatenate([poses, mirrored(poses[1:])])
        working = {
            piece: np.r_[effort * (piece in working), effort[1:] * (other_side(piece) in working)]
            for piece in scene.working | set(map(other_side, working))
        }
    canvas = Canvas(once.window, times_s)
    floor = _moving_floor(scene, canvas, poses) if exercise.movement.travels else ""
    content = scene.painted(canvas, scene.person(poses, working), floor)
    if in_turn and not in_place:
        content = _flipping(once, content)
    elif side != "left":
        content = canvas.mirrored(content)
    return canvas.drawing(content, _hold_sign(once, hold_from_s, hold_s) if hold_s else "")


def _is_symmetric(exercise: Description, path: Path) -> bool:
    """Whether the other side can take its turn from the same start, with the same things."""
    parts = [part for prop in exercise.movement.props for part in (prop.at, prop.to) if part]
    return (
        np.abs(path.start - mirrored(path.start)).max() < 0.06
        and not any(name.endswith("_side") for name in path.room.surfaces)
        and all(PART_NAMES[part][1] not in (("left_",), ("right_",)) for part in parts)
    )


def _timeline(path: Path, hold_s: float, moving_s: float) -> Timeline:
    ends = np.r_[0, path.seconds.cumsum()] / path.seconds.sum()
    each = min(FRAMES_A_STROKE, max(MOST_FRAMES // len(path.seconds), 6))
    shares = np.interp(np.arange(each * len(path.seconds) + 1) / each, np.arange(len(ends)), ends)
    times_s, turn = shares * moving_s, each * path.turn
    if hold_s:
        shares = np.insert(shares, turn, shares[turn])
        times_s = np.r_[times_s[: turn + 1], times_s[turn:] + hold_s]
    if hold_s >= LONG_HOLD_S:
        shares, times_s = np.r_[shares, 1], np.r_[times_s, times_s[-1] + REST_S]
    return Timeline(times_s, shares, float(times_s[turn]))


def _flipping(canvas: Canvas, content: str) -> str:
    """Fade to the mirror image after each repetition."""
    period_s, middle = canvas.times_s[-1], canvas.width / 2
    fade_s = min(FADE_S, period_s / 4)
    fading = canvas.animate("opacity", (0, 1, 1, 0), np.r_[0, fade_s, period_s - fade_s, period_s])
    return (
        f"<g transform='translate({middle})'><g transform='scale(-1 1)'>{fading}"
        f"<animateTransform attributeName='transform' type='scale' calcMode='discrete' "
        f"values='-1 1;1 1' dur='{2 * period_s:.5g}s' repeatCount='indefinite'/>"
        f"<g transform='translate({-middle})'>{content}</g></g></g>"
    )


def _hold_sign(canvas: Canvas, start_s: float, hold_s: float) -> str:
    """A ring round the hold's length, which fills while it lasts."""
    radius = canvas.height // 13 if canvas.width < 1.3 * canvas.height else canvas.width // 17
    round_it = round(2 * np.pi * radius)
    times_s = np.array([0, start_s, start_s + hold_s, canvas.times_s[-1]])
    filling = canvas.animate("stroke-dashoffset", (round_it, round_it, 0, 0), times_s)
    showing = canvas.animate("opacity", (0, 1, 0), times_s[:3], " calcMode='discrete'")
    ring = f"r='{radius}' stroke-width='{radius // 4}'"
    return (
        f"<g opacity='0' transform='translate({1.5 * radius} {1.5 * radius})'>{showing}"
        f"<circle {ring} fill='{palette.WHITE}' stroke='{palette.FLOOR}'/>"
        f"<circle {ring} fill='none' stroke='{palette.SIGN}' stroke-linecap='butt' "
        f"stroke-dasharray='{round_it}' transform='rotate(-90)'>{filling}</circle>"
        f"<text y='{radius // 5}' font-family='sans-serif' font-size='{radius * 0.6:.0f}' "
        f"font-weight='bold' text-anchor='middle' fill='{palette.SIGN}'>{hold_s:g} s</text></g>"
    )


def _moving_floor(scene: Scene, canvas: Canvas, poses: Array) -> str:
    """Lines across the floor, which pass under the feet and end where others began."""
    slid_m = floor_travel_m(poses)
    stride_m, way = float(np.linalg.norm(slid_m[-1])), unit(slid_m[-1])
    if stride_m < 0.05:
        return ""
    apart_m = stride_m / max(round(stride_m / MARKS_APART_M), 1)
    across_m, shapes = np.cross(way, [0, 0, 0.36]), []
    for start_m in np.arange(-np.ceil((stride_m + 0.8) / apart_m), 0.8 / apart_m) * apart_m:
        along_m = start_m + slid_m @ way
        middle_m = along_m[:, None] * way + scene.centres_m[0, 0] * [1, 1, 0]
        mark = line(scene.camera, middle_m - across_m, middle_m + across_m)
        opacity = np.interp(np.abs(along_m), [0.5, 0.8], [1, 0])
        shapes.append(stroke(mark, palette.FLOOR_MARK, 0.034, opacity))
    return canvas.shapes(shapes)
