"""A hand, whose thumb and paler palm show which way up it is."""

import numpy as np

from ml.core.recording import Array
from ml.drawing import palette
from ml.drawing.layers import Shape, stroke
from ml.drawing.outlines import Camera, ellipsoid, joined, line, on, oval, tube
from ml.movements.body import Segment

# From the index finger to the little one: each knuckle's place across and along the hand, and the
# finger's length.
FINGERS_M = (
    (0.027, 0.088, 0.074),
    (0.009, 0.091, 0.081),
    (-0.009, 0.088, 0.075),
    (-0.026, 0.082, 0.06),
)
BONE_SHARES = np.array([0.46, 0.3, 0.24])
BEND_SHARES = np.array([0.5, 1.1, 1.45])  # of the fingers' flexion, by the end of each bone
FINGER_WIDTH_M = 0.0165
OPEN_THUMB_M = np.array([(0.018, 0.006, -0.022), (0.046, 0.01, -0.048), (0.066, 0.012, -0.082)])
SHUT_THUMB_M = np.array([(0.018, 0.006, -0.022), (0.04, 0.028, -0.054), (0.022, 0.05, -0.082)])


def hand(
    camera: Camera, wrist: Segment, inward: int, flexion_deg: Array, shade: float, close: bool
) -> list[Shape]:
    """`inward` is the way along y that the palm faces. A `close` hand has each finger outlined."""
    skin, crease = palette.shaded(palette.SKIN, shade), palette.shaded(palette.SKIN, shade + 0.25)
    bends = np.radians(flexion_deg)[:, None] * BEND_SHARES
    spread = np.interp(flexion_deg, [0, 45], [0.35, 0])[:, None]
    curl = (np.stack([np.sin(bends), -np.cos(bends)], axis=2) * BONE_SHARES[:, None]).cumsum(1)
    fingers = []
    for across_m, along_m, length_m in FINGERS_M:
        x = across_m * (1 + spread * BONE_SHARES.cumsum())
        joints_m = np.stack(
            [x, inward * length_m * curl[..., 0], length_m * curl[..., 1] - along_m], 2
        )
        points_m = [on(wrist, joint_m) for joint_m in joints_m.transpose(1, 0, 2)]
        fingers.append(line(camera, on(wrist, (across_m, 0, -along_m)), *points_m))
    shut = np.interp(flexion_deg, [10, 140], [0, 1])[:, None, None]
    thumb_m = (OPEN_THUMB_M + shut * (SHUT_THUMB_M - OPEN_THUMB_M)) * [1, inward, 1]
    thumb = line(camera, *(on(wrist, joint_m) for joint_m in thumb_m.transpose(1, 0, 2)))
    back = tube(
        camera,
        ellipsoid(wrist, (0, 0, 0), (0.026, 0.021, 0.02)),
        ellipsoid(wrist, (0.002, 0, -0.045), (0.038, 0.019, 0.02)),
        ellipsoid(wrist, (0, 0, -0.083), (0.037, 0.014, 0.014)),
    )
    palm = oval(camera, ellipsoid(wrist, (0, inward * 0.006, -0.053), (0.029, 0.004, 0.034)))
    palm_seen = np.clip(inward * wrist.rotation[..., 1] @ camera.toward * 5, 0, 1)
    body = [Shape(back, skin), Shape(palm, palette.shaded(palette.PALM, shade), opacity=palm_seen)]
    if not close:
        return [*body, stroke(joined(*fingers, thumb), skin, FINGER_WIDTH_M + 0.002)]

    def outlined(digit: int, opacity: float | Array = 1.0) -> list[Shape]:
        """The outline leaves out the first joint, so that the digit grows out of the hand."""
        whole, width_m = [*fingers, thumb][digit], FINGER_WIDTH_M + 0.003 * (digit == 4)
        free = whole._replace(points_m=whole.points_m.copy())
        free.points_m[:, 0] += 0.5 * (free.points_m[:, 1] - free.points_m[:, 0])
        return [
            stroke(free, crease, width_m + 0.003, opacity),
            stroke(whole, skin, width_m, opacity),
        ]

    is_thumb_near = (wrist.rotation[..., 0] @ camera.toward).mean() > 0
    digits = (3, 2, 1, 0, 4) if is_thumb_near else (4, 0, 1, 2, 3)
    behind = [shape for digit in digits for shape in outlined(digit)]
    in_front = [shape for digit in digits for shape in outlined(digit, palm_seen)]
    if palm_seen.min() == 1:
        return [*body, *behind]
    return [*behind, *body, *in_front]
