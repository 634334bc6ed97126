"""Project solids to outlines on the picture.

Every array has the frame as its first axis, of length 1 for what stays still. An outline has as
many points in one frame as in another, so that a browser can blend them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.movements.body import Segment, Vector

_TANGENT_ANGLES = np.linspace(0.1, np.pi - 0.1, 21)
_AWAY_FROM_LIGHT = np.array([0.55, 0.83])


class Camera:
    """A view without perspective. The picture's x goes right and its y down, in metres."""

    def __init__(self, around_deg: float, above_deg: float) -> None:
        around, above = np.radians([around_deg, above_deg])
        level = np.array([np.cos(around), np.sin(around), 0])
        self.toward: Array = level * np.cos(above) + [0, 0, np.sin(above)]  # the viewer
        right = np.array([-level[1], level[0], 0])
        self.plane: Array = np.array([right, np.cross(right, self.toward)]).T

    def flat(self, points_m: Array) -> Array:
        return np.asarray(points_m @ self.plane)


class Outline(NamedTuple):
    """An SVG path, as its commands `M`, `L`, `C` and `Z`, and their points by frame."""

    commands: str
    points_m: Array


class Ellipsoid(NamedTuple):
    centre_m: Array  # (frame, 3)
    axes_m: Array  # (frame, 3, 3), whose columns are its radii


def on(segment: Segment, offset_m: Vector | Array) -> Array:
    """Where a point of a segment is. The offset may change from frame to frame."""
    moved = segment.rotation @ np.asarray(offset_m, float)[..., None]
    return np.asarray(segment.origin_m + moved[..., 0])


def ellipsoid(segment: Segment, offset_m: Vector, radii_m: Vector | float) -> Ellipsoid:
    """One that is fixed to a segment. With a radius of 0 it is a disc, such as a sleeve's end."""
    return Ellipsoid(on(segment, offset_m), segment.rotation * np.asarray(radii_m))


def upright(centre_m: Vector | Array, radii_m: Vector | float) -> Ellipsoid:
    """One whose axes are the room's."""
    centres_m = np.atleast_2d(np.asarray(centre_m, float))
    return Ellipsoid(centres_m, np.tile(np.eye(3) * radii_m, (len(centres_m), 1, 1)))


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-9))


def joined(*outlines: Outline) -> Outline:
    frames = max(len(outline.points_m) for outline in outlines)
    points = [np.broadcast_to(one.points_m, (frames, *one.points_m.shape[1:])) for one in outlines]
    return Outline("".join(outline.commands for outline in outlines), np.concatenate(points, 1))


def line(camera: Camera, *points_m: Array, closed: bool = False) -> Outline:
    flat_m = camera.flat(np.stack(np.broadcast_arrays(*map(np.atleast_2d, points_m)), axis=1))
    return Outline("M" + "L" * (len(points_m) - 1) + "Z" * closed, flat_m)


def curve(camera: Camera, *points_m: Array) -> Outline:
    """Cubic Bézier curves: a start, and then two handles and an end for each."""
    return Outline("M" + "C" * (len(points_m) // 3), line(camera, *points_m).points_m)


def oval(camera: Camera, solid: Ellipsoid) -> Outline:
    start = np.zeros(len(solid.centre_m))
    points_m = _arc(camera.flat(solid.centre_m), _radii(camera, solid), start, start + 2 * np.pi, 4)
    return Outline("MCCCCZ", points_m)


class Tube:
    """A smooth skin over a row of ellipsoids, as a limb has over its joints and muscles."""

    def __init__(self, camera: Camera, *solids: Ellipsoid) -> None:
        self._centres = np.stack([camera.flat(solid.centre_m) for solid in solids], axis=1)
        self._radii = np.stack([_radii(camera, solid) for solid in solids], axis=1)
        self._normals = _side_normals(self._centres, self._radii)  # (side, frame, solid), as angles
        self._turns = _turn_facing(self._radii, self._normals)
        self._edges = self._centres + _times(self._radii, _direction(self._turns))

    def outline(self) -> Outline:
        centres, radii, (one, other) = self._centres, self._radii, self._turns
        far_end = _arc(centres[:, -1], radii[:, -1], one[:, -1], other[:, -1], 2)
        near_end = _arc(centres[:, 0], radii[:, 0], other[:, 0], one[:, 0] + 2 * np.pi, 2)
        out, back = self._side(0, self._edges[0]), self._side(1, self._edges[1])[:, ::-1]
        points_m = np.concatenate([out, far_end[:, 1:], back[:, 1:], near_end[:, 1:]], axis=1)
        return Outline("M" + "C" * (points_m.shape[1] // 3) + "Z", points_m)

    def shade(self, depth: float = 0.55) -> Outline:
        """A sliver along the side that is away from the light, which tapers to both ends."""
        away = _direction(self._normals.mean(2)) @ _AWAY_FROM_LIGHT
        slivers = []
        for side in (0, 1):
            if side == away.mean(1).argmin() and away[side].max() < 0.4:
                continue
            edge = self._edges[side]
            width = depth * np.clip(away[side] * 1.5, 0, 1)[:, None, None]
            inner = edge.copy()
            inner[:, 1:-1] += width * (self._centres - edge)[:, 1:-1]
            back = self._side(side, inner)[:, -2::-1]
            points_m = np.concatenate([self._side(side, edge), back], axis=1)
            slivers.append(Outline("M" + "C" * (points_m.shape[1] // 3) + "Z", points_m))
        return joined(*slivers)

    def _side(self, side: int, edge: Array) -> Array:
        along = _direction(self._normals[side] + (np.pi / 2, -np.pi / 2)[side])
        chords = np.diff(edge, axis=1)

        def handle(tangents: Array) -> Array:
            return np.asarray(tangents * np.maximum((chords * tangents).sum(2)[..., None], 0) / 3)

        leaving, reaching = edge[:, :-1] + handle(along[:, :-1]), edge[:, 1:] - handle(along[:, 1:])
        spans = np.stack([leaving, reaching, edge[:, 1:]], axis=2).reshape(len(edge), -1, 2)
        return np.concatenate([edge[:, :1], spans], axis=1)


def tube(camera: Camera, *solids: Ellipsoid) -> Outline:
    return Tube(camera, *solids).outline()


def cap(camera: Camera, centre_m: Array, radius_m: float, pole: Array, reach_deg: float) -> Outline:
    """What is seen of the part of a ball that lies within an angle of a pole."""
    cosine, sine = np.cos(np.radians(reach_deg)), np.sin(np.radians(reach_deg))
    facing, outward = pole @ camera.toward, camera.flat(pole)
    aside = np.linalg.norm(outward, axis=1) + 1e-9
    outward = unit(outward + np.r_[1e-9, 0])
    axes = radius_m * np.stack([outward, outward[:, ::-1] * [-1, 1]], axis=2)
    # Half of the angle that is seen of the cap's rim, and of the ball's edge within the cap.
    rim = np.arccos(np.clip(-cosine * facing / (sine * aside), -1, 1))
    edge = np.arccos(np.clip(cosine / aside, -1, 1))
    centre = camera.flat(centre_m)
    rim_centre = centre + radius_m * cosine * aside[:, None] * outward
    rim_axes = axes * sine * np.stack([-facing, np.ones_like(facing)], axis=1)[:, None]
    along_rim = _arc(rim_centre, rim_axes, -rim, rim, 3)
    along_edge = _arc(centre, axes, edge, -edge, 2)
    along_edge = np.where(edge[:, None, None] > 0, along_edge, along_rim[:, -1:])
    return Outline("MCCCCCZ", np.concatenate([along_rim, along_edge[:, 1:]], axis=1))


def _direction(angles: Array) -> Array:
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def _times(matrices: Array, vectors: Array) -> Array:
    return np.asarray(matrices[..., 0] * vectors[..., :1] + matrices[..., 1] * vectors[..., 1:])


def _radii(camera: Camera, solid: Ellipsoid) -> Array:
    """The symmetric matrix that stretches a unit circle into an ellipsoid's outline."""
    flat = camera.plane.T @ solid.axes_m
    square = flat @ flat.transpose(0, 2, 1) + 1e-6 * np.eye(2)
    (a, b), (_, c) = square.transpose(1, 2, 0)
    area = np.sqrt(a * c - b * b)[:, None, None]
    return np.asarray((square + area * np.eye(2)) / np.sqrt((a + c)[:, None, None] + 2 * area))


def _turn_facing(radii: Array, normals: Array) -> Array:
    """The angle round an ellipse at which its edge faces that way."""
    x, y = np.moveaxis(_times(radii, _direction(normals)), -1, 0)
    return np.asarray(normals + (np.arctan2(y, x) - normals + np.pi) % (2 * np.pi) - np.pi)


def _side_normals(centres: Array, radii: Array) -> Array:
    """The way that a tube's two sides face at each ellipse, from each pair's common tangents."""
    steps = np.diff(centres, axis=1)
    headings = np.unwrap(np.arctan2(steps[..., 1], steps[..., 0]), axis=1)
    signs = np.array([-1, 1])[:, None, None]
    tried = _direction(headings + signs * _TANGENT_ANGLES[:, None, None, None])

    def reach(of: Array) -> Array:
        return np.asarray(np.hypot(*np.moveaxis(_times(of, tried), -1, 0)))

    lead = (tried * steps).sum(-1) + reach(radii[:, 1:]) - reach(radii[:, :-1])
    before, after = lead[:-1], lead[1:]
    ahead = np.clip(np.maximum(before, after) / (np.abs(before - after) + 1e-12), 0, 1).mean(0)
    spans = headings + signs * (_TANGENT_ANGLES[0] + ahead * np.ptp(_TANGENT_ANGLES))
    if spans.shape[2] == 1:
        return np.asarray(spans.repeat(2, axis=2))
    inner = (spans[..., 1:] + spans[..., :-1]) / 2
    ends = spans[..., [0, -1]] + np.clip(spans[..., [0, -1]] - inner[..., [0, -1]], -0.1, 0.1)
    return np.concatenate([ends[..., :1], inner, ends[..., 1:]], axis=2)


def _arc(centre: Array, axes: Array, start: Array, end: Array, pieces: int) -> Array:
    """An ellipse's arc as Bézier curves: a start, and then two handles and an end for each."""
    step = ((end - start) / pieces)[:, None]
    at = _direction(start[:, None] + step * np.arange(pieces + 1))
    handles = at[..., ::-1] * [-1, 1] * (4 / 3 * np.tan(step / 4))[..., None]
    points = np.stack([at - handles, at, at + handles], axis=2).reshape(len(at), -1, 2)[:, 1:-1]
    return np.asarray(centre[:, None] + _times(axes[:, None], points))


def between(start_m: Array, end_m: Array, shares: Sequence[float]) -> Array:
    """Points along a line, as (frame, point, axis)."""
    start_m, end_m = np.atleast_2d(start_m), np.atleast_2d(end_m)
    return np.asarray(start_m[:, None] + np.array(shares)[:, None] * (end_m - start_m)[:, None])
