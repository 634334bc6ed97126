"""What a picture is made of, and which of it is in front."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.drawing.outlines import Camera, Outline, between
from ml.drawing.palette import BACKDROP, mixed

_CLEARLY_M = 0.012  # of overlap, below which it does not matter which of two layers is in front


class Shape(NamedTuple):
    """A filled outline, or with a `width_m` a line with round ends."""

    outline: Outline
    colour: str | Sequence[str]  # a sequence has one for each frame
    width_m: float = 0
    filled: bool = True
    opacity: float | Array = 1.0


def stroke(
    outline: Outline, colour: str | Sequence[str], width_m: float, opacity: float | Array = 1.0
) -> Shape:
    return Shape(outline, colour, width_m, False, opacity)


class Box(NamedTuple):
    """A block whose sides face along the room's axes."""

    low_m: Array
    high_m: Array


class Layer(NamedTuple):
    """Shapes that are painted together, such as a forearm or a table's top."""

    shapes: Sequence[Shape]
    balls_m: Array  # (frame, ball, 4): the centres and radii of balls that roughly fill it
    box: Box | None = None  # which stands for it in place of the balls, if it is furniture
    nearer_m: float = 0  # settles which of two joined layers is in front when they are level
    opacity: float = 1.0


def faded(layer: Layer, share: float) -> Layer:
    """The same in pale colours, for what only surrounds a close-up."""

    def pale(colour: str | Sequence[str]) -> str:
        return mixed(colour if isinstance(colour, str) else colour[0], BACKDROP, share)

    return layer._replace(shapes=[one._replace(colour=pale(one.colour)) for one in layer.shapes])


def balls_along(start_m: Array, end_m: Array, *radii_m: float) -> Array:
    centres_m = between(start_m, end_m, np.linspace(0, 1, len(radii_m)).tolist())
    return np.concatenate([centres_m, np.ones_like(centres_m[..., :1]) * np.c_[[*radii_m]]], axis=2)


def hidden_by(box: Box, points_m: Array, toward: Array) -> Array:
    """Whether the box lies that way from each point."""
    ends = (np.stack([*box])[:, None, None] - points_m) / (toward + 1e-9)
    enters, leaves = ends.min(0).max(-1), ends.max(0).min(-1)
    return np.asarray((enters < leaves) & (enters > 0))


def painting_order(layers: Sequence[Layer], camera: Camera, frames: int) -> list[tuple[int, Array]]:
    """Each layer's number from back to front, with the frames in which it is painted there.

    A layer that passes in front of another is listed twice. It changes places midway between the
    frames in which the two overlap, so that the change is not seen.
    """
    lead_m = _leads_m(layers, camera, frames)
    clear = np.abs(lead_m) > _CLEARLY_M
    numbers = np.arange(frames)[:, None, None]
    last = np.maximum.accumulate(np.where(clear, numbers, -9 * frames))
    coming = np.minimum.accumulate(np.where(clear, numbers, 9 * frames)[::-1])[::-1]
    nearest = np.where(numbers - last <= coming - numbers, last, coming).clip(0, frames - 1)
    ahead = np.take_along_axis(lead_m, nearest, axis=0) > _CLEARLY_M
    changes = np.flatnonzero(np.r_[True, (ahead[1:] != ahead[:-1]).any((1, 2))])
    places: list[tuple[int, Array]] = []
    for first, end in zip(changes, [*changes[1:], frames], strict=True):
        weights = ahead[first] * (np.maximum(lead_m[first:end], 0).max(0) + _CLEARLY_M)
        places = _merged(places, _back_to_front(weights), frames, slice(first, end))
    return places


def _leads_m(layers: Sequence[Layer], camera: Camera, frames: int) -> Array:
    """How much of each layer covers each other, as (frame, layer, other). Negative if behind it."""
    each = [np.broadcast_to(one.balls_m, (frames, *one.balls_m.shape[1:])) for one in layers]
    counts = [balls.shape[1] for balls in each]
    starts, balls_m = np.cumsum([0, *counts[:-1]]), np.concatenate(each, axis=1).astype(np.float32)
    centres_m, radii_m = balls_m[..., :3], balls_m[0, :, 3]
    x, y = np.moveaxis(camera.flat(centres_m).astype(np.float32), -1, 0)
    near_m = centres_m @ camera.toward + np.repeat([one.nearer_m for one in layers], counts)
    near_m, both_m = near_m.astype(np.float32), radii_m[:, None] + radii_m + 1e-6
    apart_m = np.sqrt((x[..., None] - x[:, None]) ** 2 + (y[..., None] - y[:, None]) ** 2)
    overlap_m = np.clip(both_m - apart_m, 0, 2 * np.minimum(radii_m[:, None], radii_m))
    leads_m = overlap_m * np.clip((near_m[..., None] - near_m[:, None]) / both_m, -1, 1)
    leads_m = np.add.reduceat(np.add.reduceat(leads_m, starts, axis=1), starts, axis=2)
    boxes = {number: layer.box for number, layer in enumerate(layers) if layer.box}
    leads_m[:, list(boxes)] = leads_m[:, :, list(boxes)] = 0
    # A box may cover much of a ball and miss its centre, so points near its edge are tried too.
    across = np.vstack([np.zeros(3), camera.plane.T, -camera.plane.T])[:, None, None]
    points_m = (centres_m + 0.8 * radii_m[:, None] * across).reshape(-1, *centres_m.shape[1:])
    for number, box in boxes.items():
        sides = 1.0 * hidden_by(box, points_m, camera.toward) - hidden_by(
            box, points_m, -camera.toward
        )
        covers = 2 * sides.reshape(len(across), frames, -1).mean(0)
        # What lies on a box is in front of it, even where its middle is seen above the box.
        above = (centres_m[..., :2] > box.low_m[:2]) & (centres_m[..., :2] < box.high_m[:2])
        covers -= 0.5 * (above.all(2) & (centres_m[..., 2] > box.high_m[2]))
        lead_m = np.add.reduceat(covers * (radii_m + 0.02), starts, axis=1)
        leads_m[:, number] += lead_m
        leads_m[:, :, number] -= lead_m
    return np.asarray(leads_m)


def _back_to_front(covers: Array) -> list[int]:
    """Paint next the layer that covers least of those that are left."""
    order, covering = [], covers.sum(1, dtype=float)
    for _ in covers:
        order.append(int(covering.round(5).argmin()))
        covering -= covers[:, order[-1]]
        covering[order[-1]] = np.inf
    return order


def _merged(
    places: list[tuple[int, Array]], order: list[int], frames: int, during: slice
) -> list[tuple[int, Array]]:
    matcher = SequenceMatcher(None, [number for number, _ in places], order, autojunk=False)
    merged = []
    for change, start, end, new_start, new_end in matcher.get_opcodes():
        used = kept = places[start:end]
        if change != "equal":
            used = [(number, np.zeros(frames, bool)) for number in order[new_start:new_end]]
            kept = kept + used
        for _, shown in used:
            shown[during] = True
        merged += kept
    return merged
