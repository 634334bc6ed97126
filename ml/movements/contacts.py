"""Bend a pose as little as possible so that the body meets its supports and passes through none."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ml.core.recording import Array
from ml.movements.anatomy import LEAST, MOST
from ml.movements.body import (
    FLESH,
    JOINTS,
    POSE_SIZE,
    SKELETON,
    SLIDING,
    Segment,
    Vector,
    chain,
    locate,
    mask,
    segments,
    span,
)

BALLS = tuple(FLESH)
RADII_M = np.array([ball.radius_m for ball in FLESH.values()])
_MOVED_BY = np.array([mask(chain(ball.joint)) & (LEAST < MOST) for ball in FLESH.values()])
_PARENTS = [SKELETON[joint].parent for joint in JOINTS]

FIRMNESS = 1e6  # of a support, per m², against an angle's stiffness per radian²
LONGEST_STEP = 0.25  # radians; a longer one may jump to a limb that bends another way
SETTLED = 2e-3
MOST_STEPS = 60


class Surface(NamedTuple):
    """A plane: the points whose distance along `normal` is `level_m`. The normal points out."""

    normal: Vector
    level_m: float


class Contact(NamedTuple):
    """What one ball of flesh is against: a support, or another ball."""

    against: str
    spot_m: Vector | None = None  # where its centre stays, if it may not slide


Contacts = Mapping[str, Contact]  # by ball


class Room(NamedTuple):
    """The supports of one exercise."""

    surfaces: Mapping[str, Surface]
    solid: Sequence[str]  # those that go on without an edge, so that nothing may get behind them


def centres(poses: Array) -> Array:
    """Return where each ball is, as (pose, ball, axis)."""
    return _centres(segments(poses))


def fit(wanted: Array, stiffness: Array, contacts: Contacts, room: Room) -> Array:
    """Return the poses nearest to `wanted` that keep the contacts, by Gauss-Newton steps."""
    poses = np.clip(wanted, LEAST, MOST)
    for step_number in range(MOST_STEPS):
        placed = segments(poses)
        at_m = _centres(placed)
        errors_m, slopes = _errors(at_m, _slopes(poses, placed, at_m), contacts, room)
        downhill = stiffness * (wanted - poses) - FIRMNESS * (errors_m[:, None] @ slopes)[:, 0]
        blocked = ((poses <= LEAST) & (downhill < 0)) | ((poses >= MOST) & (downhill > 0))
        slopes *= ~blocked[:, None]
        curvature = FIRMNESS * slopes.transpose(0, 2, 1) @ slopes
        # Damping that grows ends any to and fro at a joint's limit or against a surface.
        curvature += np.diag(stiffness + 0.05 * 1.25**step_number)
        step = np.linalg.solve(curvature, (downhill * ~blocked)[..., None])[..., 0]
        longest = np.abs(step * ~SLIDING).max(1, keepdims=True)
        poses = np.clip(poses + step / np.maximum(1, longest / LONGEST_STEP), LEAST, MOST)
        if np.abs(step).max() < SETTLED:
            break
    return np.asarray(poses)


def gaps_m(poses: Array, contacts: Contacts, room: Room) -> dict[tuple[str, str], float]:
    """How far each ball gets from what it should be against, or sinks into a solid support."""
    at_m = centres(poses)
    gaps = {
        (ball, support): float(-depths.min())
        for support in room.solid
        for ball, depths in zip(BALLS, _clearances(at_m, room.surfaces[support]).T, strict=True)
    }
    still = np.zeros((*at_m.shape, 0))
    for ball, contact in contacts.items():
        errors_m, _ = _contact_errors(ball, contact, at_m, still, room)
        gaps[ball, contact.against] = float(np.linalg.norm(errors_m, axis=1).max())
    return gaps


def _centres(placed: dict[str, Segment]) -> Array:
    return np.stack([locate(ball, placed) for ball in FLESH.values()], axis=1)


def _clearances(at_m: Array, surface: Surface) -> Array:
    return np.asarray(at_m @ surface.normal - surface.level_m - RADII_M)


def _slopes(poses: Array, placed: dict[str, Segment], at_m: Array) -> Array:
    """How each ball moves with each value of a pose, as (pose, ball, axis, value)."""
    before = np.stack([placed[parent].rotation for parent in _PARENTS], axis=1)
    after = np.stack([placed[joint].rotation for joint in JOINTS], axis=1)
    about_y = (poses * ~SLIDING)[:, 1::3, None]
    turned_x = before[..., 0] * np.cos(about_y) - before[..., 2] * np.sin(about_y)
    axes = np.stack([turned_x, before[..., 1], after[..., 2]], axis=2).reshape(-1, 1, POSE_SIZE, 3)
    pivots_m = np.stack([placed[joint].origin_m for joint in JOINTS], axis=1).repeat(3, axis=1)
    swings = np.cross(axes, at_m[:, :, None] - pivots_m[:, None])
    moves = np.where(SLIDING[:, None], axes, swings) * _MOVED_BY[..., None]
    return np.asarray(moves.transpose(0, 1, 3, 2))


def _errors(at_m: Array, slopes: Array, contacts: Contacts, room: Room) -> tuple[Array, Array]:
    """Return every distance that should be 0, as (pose, distance), and its slopes."""
    found = [_contact_errors(*pair, at_m, slopes, room) for pair in contacts.items()]
    for support in room.solid:
        surface = room.surfaces[support]
        clearances_m = _clearances(at_m, surface)
        sunk = clearances_m < 0
        ever = sunk.any(0)
        outward = np.asarray(surface.normal) @ slopes[:, ever] * sunk[:, ever, None]
        found.append(((clearances_m * sunk)[:, ever], outward))
    errors_m, of_each = zip(*found, strict=True)
    return np.concatenate(errors_m, axis=1), np.concatenate(of_each, axis=1)


def _contact_errors(
    ball: str, contact: Contact, at_m: Array, slopes: Array, room: Room
) -> tuple[Array, Array]:
    one = BALLS.index(ball)
    if contact.spot_m:
        return at_m[:, one] - contact.spot_m, slopes[:, one]
    if contact.against in room.surfaces:
        surface = room.surfaces[contact.against]
        return _clearances(at_m, surface)[:, [one]], np.asarray(surface.normal) @ slopes[:, [one]]
    other = BALLS.index(contact.against)
    apart_m = at_m[:, one] - at_m[:, other]
    distance_m = np.linalg.norm(apart_m, axis=1, keepdims=True) + 1e-9
    parting = (apart_m / distance_m)[:, None] @ (slopes[:, one] - slopes[:, other])
    return distance_m - RADII_M[one] - RADII_M[other], parting


def stood_on(surface: Surface, pose: Array) -> Array:
    """Raise or lower the whole body until its lowest part is on a level surface."""
    moved = pose.copy()
    moved[span("shift")][2] -= _clearances(centres(pose[None]), surface).min()
    return moved
