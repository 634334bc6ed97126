"""Work out every pose of a movement from the few that its file describes."""

from dataclasses import dataclass, replace
from functools import cache, lru_cache
from importlib.resources import files
from itertools import pairwise
from typing import NamedTuple

import msgspec
import numpy as np
import scipy

from ml.core.recording import Array
from ml.movements.anatomy import JOINT_NAMES, PART_NAMES, balls_of, slot
from ml.movements.body import FLESH, JOINTS, POSE_SIZE, SLIDING, mirrored, other_side, span
from ml.movements.contacts import BALLS, Contact, Contacts, Room, Surface, centres, fit, stood_on
from ml.movements.description import Movement, Pose

FRAMES = 13  # poses in a stroke, with both ends
UP = (0.0, 0.0, 1.0)
HEIGHTS_M = {"floor": 0, "bed": 0.55, "chair": 0.43, "step": 0.17, "table": 0.72, "counter": 0.92}
THICKNESSES_M = {"roll": 0.12, "pillow": 0.1}  # of what lies on the bed, or on the floor
WALL_NORMALS = {
    "wall_in_front": (-1.0, 0.0, 0.0),
    "wall_behind": (1.0, 0.0, 0.0),
    "wall_on_working_side": (0.0, -1.0, 0.0),
    "wall_on_other_side": (0.0, 1.0, 0.0),
}
WALL_DISTANCE_M = 0.6

# How firmly a joint keeps its flexion when a support needs something to give. People give at the
# toes and ankles first, and at the back last. Other motions are stiffer, and a named angle more so.
_STIFFNESS = {"shift": 0.01, "pelvis": 3, "lower_back": 8, "upper_back": 12, "shoulder_blade": 2000}
_STIFFNESS |= {"knee": 2, "ankle": 0.3, "toes": 0.02, "wrist": 0.3, "fingers": 0.05}
STIFFNESS = np.array(
    [_STIFFNESS.get(joint.removeprefix("left_").removeprefix("right_"), 1) for joint in JOINTS]
).repeat(3) * np.where(SLIDING, 1, np.tile([2, 1, 3], len(JOINTS)))
NAMED_STIFFNESS = np.where(SLIDING, 1e5, 300)


class KeyPose(NamedTuple):
    """One of the file's poses, fitted to its supports."""

    pose: Array
    contacts: Contacts
    named: dict[tuple[str, str], float]  # what the file asked of each joint and motion


class Stretch(NamedTuple):
    """Some poses in a row, and the contacts that hold through them."""

    poses: Array
    contacts: Contacts


@dataclass(frozen=True, eq=False)
class Path:
    """One repetition with the left side, as strokes from one stop to the next."""

    strokes: Array  # (stroke, frame, pose): evenly spaced along each stroke, before any easing
    seconds: Array  # of each stroke, at the usual tempo
    turn: int  # the number of strokes before the turning point, where any hold is
    flowing: bool  # it keeps its speed, and stops nowhere
    room: Room
    key_poses: tuple[KeyPose, ...]
    stretches: tuple[Stretch, ...]

    @property
    def start(self) -> Array:
        return np.asarray(self.strokes[0, 0])

    @property
    def far(self) -> Array:
        """The pose at the turning point."""
        return np.asarray(self.strokes[self.turn - 1, -1])

    def poses_at(self, shares: Array) -> Array:
        """The poses at those shares of the moving time. Each stroke starts and stops gently."""
        ends = np.r_[0, self.seconds.cumsum()] / self.seconds.sum()
        along = np.interp(shares, ends, np.arange(len(ends)))
        stroke = np.minimum(along.astype(int), len(self.seconds) - 1)
        part = along - stroke
        frame = (part if self.flowing else part * part * (3 - 2 * part)) * (FRAMES - 1)
        before = np.minimum(frame.astype(int), FRAMES - 2)
        first, second = self.strokes[stroke, before], self.strokes[stroke, before + 1]
        return np.asarray(first + (frame - before)[:, None] * (second - first))

    def with_side(self, side: str | None) -> "Path":
        """Mirror the strokes for the right side. The room and the key poses stay the left's."""
        return replace(self, strokes=mirrored(self.strokes)) if side == "right" else self


def path_of(movement: Movement) -> Path:
    return _path_of(msgspec.json.encode(movement))


@lru_cache(maxsize=512)
def _path_of(encoded: bytes) -> Path:
    movement = msgspec.json.decode(encoded, type=Movement)
    room = room_of(movement)
    keys = _key_poses(movement, room)
    steps = list(movement.poses)
    if movement.returns != "retracing":
        keys, steps = [*keys, keys[0]], [*steps, movement.start]
    flowing = movement.returns == "flowing"
    times_s = np.cumsum([0, *(step.seconds for step in steps)])
    turn = next((i for i, step in enumerate(steps, 1) if step.turning_point), len(steps))
    rests = [i for i, step in enumerate(steps, 1) if step.stops and not flowing]
    stops = sorted({0, *rests, turn, len(steps)})
    strokes = [_stroke(keys, times_s, ends, flowing, room) for ends in pairwise(stops)]
    poses = np.array([np.concatenate([part.poses for part in parts]) for parts in strokes])
    seconds = np.diff(times_s[stops])
    if movement.returns == "retracing":
        poses, seconds = np.concatenate([poses, poses[::-1, ::-1]]), np.r_[seconds, seconds[::-1]]
    stretches = tuple(part for parts in strokes for part in parts)
    return Path(poses, seconds, stops.index(turn), flowing, room, tuple(keys), stretches)


@cache
def _positions() -> dict[str, Pose]:
    content = files(__package__).joinpath("positions.yaml").read_bytes()
    return msgspec.yaml.decode(content, type=dict[str, Pose])


def room_of(movement: Movement) -> Room:
    """The floor, and whatever else the body rests or slides on."""
    used: set[str] = set()
    contacts: dict[str, Contact] = {}
    for number, step in enumerate(
        (_positions()[movement.position], movement.start, *movement.poses)
    ):
        contacts = _contacts_after(step, contacts)
        used |= {contact.against for contact in contacts.values() if number}
    sizes_m = {str(support): size_m for support, size_m in movement.sizes_m.items()}
    ground = "bed" if "bed" in used and "floor" not in used else "floor"
    heights_m = {name: sizes_m.get(name, height_m) for name, height_m in HEIGHTS_M.items()}
    for name, thickness_m in THICKNESSES_M.items():
        heights_m[name] = heights_m[ground] + sizes_m.get(name, thickness_m)
    surfaces = {name: Surface(UP, height_m) for name, height_m in heights_m.items()}
    for name, normal in WALL_NORMALS.items():
        surfaces[name] = Surface(normal, -sizes_m.get(name, WALL_DISTANCE_M))
    present = {name: surface for name, surface in surfaces.items() if name in used | {"floor"}}
    return Room(present, [ground, *(name for name in present if name in WALL_NORMALS)])


def _contacts_after(step: Pose, before: Contacts) -> dict[str, Contact]:
    lifted = {ball for part in step.lifts for ball in balls_of(part)}
    contacts = {ball: contact for ball, contact in before.items() if ball not in lifted}
    for part, support in (step.slides | step.rests).items():
        contacts |= dict.fromkeys(balls_of(part), Contact(support))
    for part, other in step.touches.items():
        targets = balls_of(other)
        for ball in balls_of(part):  # of two hands on two knees, each takes its own side's
            across = len(PART_NAMES[other][1]) > 1 and ball[:4] != targets[0][:4]
            contacts[ball] = Contact(other_side(targets[0]) if across else targets[0])
    return contacts


def _key_poses(movement: Movement, room: Room) -> list[KeyPose]:
    position = _positions()[movement.position]
    pose, _ = _with_angles(np.zeros(POSE_SIZE), position)
    contacts, keys = _contacts_after(position, {}), list[KeyPose]()
    staying = {ball for part in position.rests for ball in balls_of(part)}
    for step in (movement.start, *movement.poses):
        wanted, named = _with_angles(pose, step)
        if not keys:
            wanted = stood_on(room.surfaces[room.solid[0]], wanted)
        stiffness = STIFFNESS.copy()
        firm = [slot(*motion).at for motion in named]
        stiffness[firm] = NAMED_STIFFNESS[firm]
        contacts = _contacts_after(step, contacts)
        pose = fit(wanted[None], stiffness, contacts, room)[0]
        staying -= {ball for part in (*step.slides, *step.touches) for ball in balls_of(part)}
        staying |= {ball for part in step.rests for ball in balls_of(part)}
        at_m = centres(pose[None])[0]
        contacts = {
            ball: Contact(against, spot_m or tuple(at_m[BALLS.index(ball)].tolist()))
            if ball in staying
            else Contact(against)
            for ball, (against, spot_m) in contacts.items()
        }
        keys.append(KeyPose(pose, contacts, named))
    return keys


def _with_angles(pose: Array, step: Pose) -> tuple[Array, dict[tuple[str, str], float]]:
    named = {
        (prefix + JOINT_NAMES[written][0], motion): value
        for written, values in step.angles.items()
        for prefix in JOINT_NAMES[written][1]
        for motion, value in values.items()
    }
    pose = pose.copy()
    for motion, value in named.items():
        at, scale = slot(*motion)
        pose[at] = value * scale
    return pose, named


def _stroke(
    keys: list[KeyPose], times_s: Array, ends: tuple[int, int], flowing: bool, room: Room
) -> list[Stretch]:
    """Pass smoothly through the key poses from one stop to the next, keeping to the supports."""
    first, last = ends
    poses = np.array([key.pose for key in keys])
    if flowing:
        curve = scipy.interpolate.CubicSpline(times_s, poses, bc_type="periodic")
    else:
        within = slice(first, last + 1)
        curve = scipy.interpolate.PchipInterpolator(times_s[within], poses[within])
    frames_s = np.linspace(times_s[first], times_s[last], FRAMES)
    before = np.clip(np.searchsorted(times_s, frames_s) - 1, first, last - 1)
    stretches = []
    for index in np.unique(before):
        one, other = keys[index], keys[index + 1]
        contacts = _kept(one.contacts, other.contacts)
        # The joints that move most in the stroke are those that give.
        stiffness = 1 / (np.abs(other.pose - one.pose) + np.where(SLIDING, 0.002, 0.02))
        stiffness[span("shift")] = 1
        wanted = curve(frames_s[before == index])
        stretches.append(Stretch(fit(wanted, stiffness, contacts, room), contacts))
    return stretches


def _kept(one: Contacts, other: Contacts) -> Contacts:
    """The contacts that hold all the way between two poses. One that changes its spot slides."""
    return {
        ball: one[ball] if one[ball] == other[ball] else Contact(one[ball].against)
        for ball in FLESH
        if ball in one and ball in other and one[ball].against == other[ball].against
    }
