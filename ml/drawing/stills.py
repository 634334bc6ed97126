"""Still pictures of an exercise: its start and end for paper, and a thumbnail."""

import numpy as np

from ml.core.recording import Array
from ml.drawing.arrows import arrows
from ml.drawing.scene import Scene
from ml.drawing.svg import Canvas, Drawing
from ml.movements.contacts import centres
from ml.movements.description import Description, Side

DIFFERENT = 0.05  # of the picture's height: how far a pose must be from the others to be shown too


def stills(exercise: Description, side: Side | None = None) -> list[Drawing]:
    """The start and the turning point, and a third pose if the movement goes far from both.

    A movement that never stops, such as walking, has one picture.
    """
    scene = Scene(exercise)
    canvas = Canvas(scene.window((0.8, 1.7)))
    if scene.path.flowing:
        content = _posed(scene, canvas, 0) + _arrows(scene, canvas, 0, 1, 0)
        return [_sided(canvas, content, exercise.side_for(side))]
    shares = _telling_shares(scene, canvas)
    pictures = []
    for share, coming in zip(shares, [*shares[1:], None], strict=True):
        content = _posed(scene, canvas, share)
        if coming is not None:
            content += _arrows(scene, canvas, share, coming, share)
        pictures.append(_sided(canvas, content, exercise.side_for(side)))
    return pictures


def thumbnail(exercise: Description, side: Side | None = None) -> Drawing:
    """The turning point, with the way that leads to it."""
    scene = Scene(exercise)
    canvas = Canvas(scene.window((4 / 3, 4 / 3)), height=600)
    turn = _turn_share(scene)
    content = _posed(scene, canvas, turn) + _arrows(scene, canvas, 0, turn, turn)
    return _sided(canvas, content, exercise.side_for(side))


def frames(exercise: Description, shares: Array, side: Side | None = None) -> list[Drawing]:
    """The movement at those shares of the way to its turning point, or of the way round a loop."""
    scene = Scene(exercise)
    canvas = Canvas(scene.window((4 / 3, 4 / 3)))
    is_loop = exercise.movement.returns != "retracing"
    shares = shares * (1 - 1 / len(shares) if is_loop else _turn_share(scene))
    return [_sided(canvas, _posed(scene, canvas, s), exercise.side_for(side)) for s in shares]


def _turn_share(scene: Scene) -> float:
    return float(scene.path.seconds[: scene.path.turn].sum() / scene.path.seconds.sum())


def _telling_shares(scene: Scene, canvas: Canvas) -> list[float]:
    """When, as a share of the repetition, each picture is taken."""
    path, turn = scene.path, _turn_share(scene)
    stops = path.seconds.cumsum() / path.seconds.sum()
    if scene.exercise.movement.returns == "retracing":
        stops = stops[: path.turn]
    flat_m = scene.camera.flat(centres(path.poses_at(np.r_[0, turn, stops])))
    apart_m = np.linalg.norm(flat_m[2:, None] - flat_m[:2], axis=3).max(2).min(1)
    if apart_m.max() > DIFFERENT * canvas.window.size_m[1]:
        return sorted([0, turn, float(stops[apart_m.argmax()])])
    return [0, turn]


def _posed(scene: Scene, canvas: Canvas, share: float) -> str:
    pose = scene.path.poses_at(np.array([share]))
    effort = np.full(1, share > 0 or not scene.only_tenses, float)
    person = scene.person(pose, dict.fromkeys(scene.working, effort))
    return scene.painted(canvas, person)


def _arrows(scene: Scene, canvas: Canvas, start: float, end: float, shown: float) -> str:
    if scene.path.flowing:
        start, end = shown, shown + 1
    poses = scene.path.poses_at(np.r_[np.linspace(start, end, 25), shown] % (1 + 1e-9))
    return canvas.shapes(arrows(scene, canvas.window, poses[:-1], poses[-1]))


def _sided(canvas: Canvas, content: str, side: Side | None) -> Drawing:
    """With no side the right is shown, as the words have it first."""
    return canvas.drawing(content if side == "left" else canvas.mirrored(content))
