"""The path of one repetition: a few named exercises, and endless random ones."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from ml.core.recording import Array
from ml.movements.body import (
    LIMBS,
    PLACES,
    POSE_SIZE,
    SKELETON,
    SLIDING,
    chain,
    mirrored,
    pose,
    span,
)

HARMONICS = 3


@dataclass(frozen=True, eq=False)
class Cycle:
    """Strokes from pose to pose that end where they began. Each array has a row a stroke."""

    targets: Array  # where each stroke ends, measured from the starting posture
    curves: Array  # how it bends away from the straight line, by harmonic
    shares: Array  # its part of the moving time
    easing: Array  # how gently it starts and stops: 1 is abrupt, 3 is as smooth as people get
    impacts: Array  # the jolt at its end, in m/s²
    turn: int = 1  # the number of strokes before the repetition's phase mark
    flowing: bool = False  # a loop with no stop at either end, like stirring
    alternated: bool = False

    @property
    def size(self) -> Array:
        return np.asarray(np.abs(self.targets).max(0))


def log_uniform(rng: Generator, low: float, high: float) -> float:
    return float(low * (high / low) ** rng.random())


def out_and_back(target: Array) -> Cycle:
    return Cycle(
        targets=np.stack([target, np.zeros(POSE_SIZE)]),
        curves=np.zeros((2, HARMONICS, POSE_SIZE)),
        shares=np.full(2, 0.5),
        easing=np.full((2, 2), 2.2),
        impacts=np.zeros(2),
    )


def alternating(movement: Cycle, other_side: float = 1.0) -> Cycle:
    """One side and then the other, as a single repetition."""
    return replace(
        movement,
        targets=np.concatenate([movement.targets, other_side * mirrored(movement.targets)]),
        curves=np.concatenate([movement.curves, other_side * mirrored(movement.curves)]),
        shares=np.tile(movement.shares / 2, 2),
        easing=np.tile(movement.easing, (2, 1)),
        impacts=np.tile(movement.impacts, 2),
        turn=len(movement.shares),
        alternated=True,
    )


def mirror_image(movement: Cycle) -> Cycle:
    return replace(movement, targets=mirrored(movement.targets), curves=mirrored(movement.curves))


def scaled(movement: Cycle, factor: Array | float) -> Cycle:
    """Resize the movement, as a whole or for each part of the pose."""
    return replace(movement, targets=movement.targets * factor, curves=movement.curves * factor)


def within_reach(movement: Cycle, moving_s: float) -> tuple[Cycle, float]:
    """Slow down or shrink a movement that no body could do in that time."""
    moving_s = max(moving_s, 0.26 * len(movement.shares))
    stroke_s = moving_s / len(movement.shares)
    travel = min(1, 2.8 * stroke_s**2 / (np.linalg.norm(movement.size[:3]) + 1e-9))
    turn = min(1, 5.5 * stroke_s / (movement.size[3:].max() + 1e-9))
    return scaled(movement, np.r_[np.full(3, travel), np.full(POSE_SIZE - 3, turn)]), moving_s


def standing_up(rng: Generator) -> tuple[Array, Cycle]:
    """Return one person's seated posture, and their way to stand up and sit down again."""
    arms = pose(left_shoulder=(0, -rng.uniform(0, 40), 0), left_elbow=(0, -rng.uniform(10, 135), 0))
    seated = SEATED + arms + mirrored(arms) + pose(pelvis=(0, -rng.uniform(-5, 22), 0))
    standing = arms + mirrored(arms) if rng.random() < 0.6 else STANDING
    rise = pose(shift=(rng.uniform(0.15, 0.4), 0, rng.uniform(0.25, 0.45)))
    stand = out_and_back(standing - seated + rise)
    lean_deg, swing_deg = log_uniform(rng, 8, 50), rng.uniform(0, 50) * (rng.random() < 0.3)
    lean = pose(
        pelvis=(0, 0.6 * lean_deg, 0),
        lower_back=(0, 0.4 * lean_deg, 0),
        **dict.fromkeys(("left_hip", "right_hip"), (0, -0.6 * lean_deg, 0)),
        **dict.fromkeys(("left_shoulder", "right_shoulder"), (0, -swing_deg, 0)),
    )
    for curve, early in zip(stand.curves, (1, -1), strict=True):  # one leans near the seat
        curve[0] = lean * rng.uniform(0.7, 1.2) + rise * np.r_[0.2, 0, -0.2, [0] * (POSE_SIZE - 3)]
        curve[1] = lean * early * rng.uniform(0, 0.35)
    up = rng.uniform(0.4, 0.55)
    return seated, replace(
        stand,
        shares=np.array([up, 1 - up]),
        easing=rng.uniform(1.4, 2.6, (2, 2)),
        impacts=np.array([0, log_uniform(rng, 0.3, 10)]),
    )


def lunge(rng: Generator) -> Cycle:
    """Step out with the left leg, sink, and come back. The arms may swing against the legs."""
    arm_deg, sink_m = rng.normal(0, 14), rng.uniform(0.15, 0.4)
    down = pose(
        shift=(rng.normal(0.1, 0.25), rng.normal(0, 0.07), -sink_m),
        pelvis=(rng.normal(0, 4), rng.uniform(0, 15), rng.normal(0, 8)),
        left_hip=(0, -75, 0),
        left_knee=(0, 80, 0),
        right_hip=(0, 15, 0),
        right_knee=(0, 70, 0),
        left_shoulder=(0, arm_deg, 0),
        right_shoulder=(0, -arm_deg, 0),
    )
    down += rng.normal(size=POSE_SIZE) * np.radians(log_uniform(rng, 1, 10)) * LIMBS * ~SLIDING
    movement = out_and_back(down)
    movement.curves[:, 0, :3] = down[:3] * (0.25, 0.5, -rng.uniform(0, 0.4))
    movement.curves[:, 1:, :3] = rng.normal(size=(2, 2, 3)) * [[0.02], [0.008]]
    return replace(movement, easing=rng.uniform(1.3, 2.6, (2, 2)), impacts=rng.uniform(0, 6, 2))


def jumping_jack(rng: Generator) -> Cycle:
    """Hop while the arms swing up and down. Only their wide swing tells it from jogging."""
    arm = pose(
        left_shoulder=(rng.uniform(90, 185), rng.normal(-10, 20), rng.normal(0, 30)),
        left_elbow=(rng.uniform(0, 50), -rng.uniform(0, 50), rng.normal(0, 30)),
        left_hip=(rng.uniform(5, 25), 0, 0),
    )
    movement = out_and_back(arm + mirrored(arm))
    movement.curves[:] = rng.normal(size=movement.curves.shape) * movement.size * 0.05
    movement.curves[:, :2, 2] = rng.uniform(0.01, 0.12), rng.normal(0, 0.02)
    return replace(movement, easing=rng.uniform(1.4, 2.4, (2, 2)), impacts=rng.uniform(2, 40, 2))


def random_direction(rng: Generator, place: str) -> Array:
    """The far pose of a made-up exercise that the sensor at `place` can feel."""
    joints = [joint for joint in chain(PLACES[place].joint) if not SKELETON[joint].slides]
    target = np.zeros(POSE_SIZE)

    def turn(joint: str, low_deg: float, high_deg: float) -> None:
        axis = rng.normal(size=3) * (1, 1, 0.6)
        angle = np.radians(log_uniform(rng, low_deg, high_deg))
        target[span(joint)] += angle * axis / np.linalg.norm(axis)

    family = rng.choice(["joint", "carry", "whole", "faint"], p=[0.33, 0.3, 0.2, 0.17])
    if family == "joint":  # a curl, a raise
        turn(rng.choice(joints[-2:]) if rng.random() < 0.8 else joints[-1], 18, 160)
        turn(joints[rng.integers(len(joints))], 2, 25)
    elif family == "carry":  # a press, a row: the limb travels and hardly turns
        lift = rng.choice([-1, 1]) * rng.uniform(0.15, 0.65)
        target[span("shift")] = (*rng.normal(0, 0.08, 2), lift)
        turn(joints[-1], 2, 40)
    elif family == "whole":  # a squat, a lunge
        target[span("shift")] = rng.normal(size=3) * (0.2, 0.1, 0.3)
        for joint in joints:
            turn(joint, 5, 70)
    else:  # the wrist in a push-up
        turn(joints[-1], 5, 30)
    coupling = log_uniform(rng, 0.01, 0.15) * np.abs(target[3:]).max()
    return np.asarray(target + coupling * rng.normal(size=POSE_SIZE) * 0.5 * ~SLIDING)


def _bulge(rng: Generator, place: str, main: Array) -> Array:
    """A tilt midway through each stroke, as of the forearm in a press: twice a repetition."""
    bulge, joint = np.zeros(POSE_SIZE), span(PLACES[place].joint)
    axis = rng.normal(size=3)
    size = np.linalg.norm(main[joint]) * rng.uniform(0.3, 1)
    if abs(main[2]) > 0.15:  # the lift still tells the two strokes apart
        size = np.radians(log_uniform(rng, 4, 28))
    bulge[joint] = min(size, 0.5) * axis / np.linalg.norm(axis)
    return bulge


def retraced(rng: Generator, place: str) -> Cycle:
    """Several stages, and the same ones backward, as in a burpee. Each half looks like a whole."""
    main, stages = random_direction(rng, place), int(rng.integers(2, 5))
    ways = [random_direction(rng, place) * rng.uniform(0.3, 1) for _ in range(stages - 1)]
    out = [main * (number + 1) / stages + way for number, way in enumerate(ways)]
    back = [target * rng.uniform(0.7, 1.2) for target in reversed(out)]
    targets = np.array([*out, main, *back, np.zeros(POSE_SIZE)])
    bends = rng.normal(size=(len(targets), HARMONICS, POSE_SIZE)) * [[0.15], [0.05], [0.02]]
    shares = rng.uniform(0.6, 1.4, len(targets))
    return Cycle(
        targets=targets,
        curves=bends * np.abs(targets).max(0),
        shares=shares / shares.sum(),
        easing=rng.uniform(1.2, 2.6, (len(targets), 2)),
        impacts=log_uniform(rng, 0.5, 40) * rng.random(len(targets)) ** 3,
        turn=stages,
    )


def random_movement(rng: Generator, place: str) -> Cycle:
    """A made-up exercise: out and back, a flowing loop, or several stages like drinking."""
    main = random_direction(rng, place)
    if rng.random() < 0.3:
        main += mirrored(main) * LIMBS  # both arms or both legs
    scale = np.repeat(np.linalg.norm(main.reshape(-1, 3), axis=1), 3) / np.sqrt(3)
    form = rng.choice(["plain", "flowing", "staged"], p=[0.62, 0.16, 0.22])
    strokes = int(rng.integers(3, 7)) if form == "staged" else 2
    turn = int(rng.integers(1, strokes))
    reach = np.interp(np.arange(1, strokes + 1), [0, turn, strokes], [0, 1, 0])
    targets = reach[:, None] * main
    if form == "staged":
        targets[:-1] += rng.normal(size=(strokes - 1, POSE_SIZE)) * scale * rng.uniform(0.2, 0.7)
    falloff = np.arange(1, HARMONICS + 1)[:, None] ** -rng.uniform(1.5, 3)
    curves = rng.normal(size=(strokes, HARMONICS, POSE_SIZE)) * scale * falloff
    curves *= log_uniform(rng, 0.03, 0.4)
    if form == "flowing":
        curves[1, 0] = -curves[0, 0]
    elif form == "plain" and rng.random() < 0.6:  # back along nearly the same path
        curves[1] = 0.8 * curves[0] * [[1], [-1], [1]] + 0.3 * curves[1]
    if form == "plain" and rng.random() < (0.6 if abs(main[2]) > 0.15 else 0.1):
        curves[:, 0] += _bulge(rng, place, main)
    if rng.random() < 0.1:  # a hop or a step with each stroke, as in a jumping jack
        curves[:, 0, 2] += rng.uniform(0.03, 0.18)
    shares = rng.uniform(0.6, 1.4, strokes)
    jolts = log_uniform(rng, 0.5, 25) * rng.random(strokes) * (rng.random() < 0.35)
    return Cycle(
        targets=targets,
        curves=curves,
        shares=shares / shares.sum(),
        easing=np.full((2, 2), 2.0) if form == "flowing" else rng.uniform(1.3, 3, (strokes, 2)),
        impacts=jolts,
        turn=turn,
        flowing=form == "flowing",
    )


SEATED = pose(
    left_hip=(0, -90, 0), right_hip=(0, -90, 0), left_knee=(0, 90, 0), right_knee=(0, 90, 0)
)
STANDING = pose()

# Each is a starting posture and the far pose, done with the left side where there is only one.
NAMED: dict[str, tuple[Array, Array]] = {
    "curl": (STANDING, pose(left_elbow=(0, -120, 0), left_shoulder=(0, -8, 0))),
    "arm_raise": (
        SEATED,
        pose(left_shoulder=(0, -130, 0), right_shoulder=(0, -130, 0), lower_back=(0, -5, 0)),
    ),
    "arm_reach": (SEATED, pose(left_shoulder=(0, -85, 0), lower_back=(0, 3, -6))),
    "arm_abduction": (SEATED, pose(left_shoulder=(85, 0, 0), right_shoulder=(-85, 0, 0))),
    "shoulder_rotation": (
        pose(left_elbow=(0, -90, 0), right_elbow=(0, -90, 0)),
        pose(left_shoulder=(6, 0, 55), right_shoulder=(-6, 0, -55)),
    ),
    "knee_extension": (SEATED, pose(left_knee=(0, -75, 0), left_hip=(0, -3, 0))),
    "hip_flexion": (
        STANDING,
        pose(left_hip=(0, -70, 0), left_knee=(0, 45, 0), lower_back=(3, 0, 0)),
    ),
    "squat": (
        STANDING,
        pose(
            shift=(-0.12, 0, -0.25),
            lower_back=(0, 30, 0),
            left_hip=(0, -65, 0),
            right_hip=(0, -65, 0),
            left_knee=(0, 92, 0),
            right_knee=(0, 92, 0),
        ),
    ),
}
