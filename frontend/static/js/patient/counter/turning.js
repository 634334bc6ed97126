// Tells how far the sensors have turned, by summing their gyroscopes. It is not a joint's angle.
import { dot, scaled, size } from "./vectors.js";

/** @import { Vector } from "./vectors.js" */

const RADIANS = Math.PI / 180;
const UNTURNED = [1, 0, 0, 0];

/** @type {(quaternion: Vector, turnDeg: Vector) => Vector} */
function turned([w, x, y, z], turnDeg) {
  const half = (size(turnDeg) * RADIANS) / 2;
  const [a, b, c, d] = [Math.cos(half), ...scaled(turnDeg, Math.sin(half) / (size(turnDeg) || 1))];
  return [
    w * a - x * b - y * c - z * d,
    w * b + x * a + y * d - z * c,
    w * c - x * d + y * a + z * b,
    w * d + x * c - y * b + z * a,
  ];
}

export class Turning {
  /** @param {number} frameHz */
  constructor(frameHz) {
    this.frameHz = frameHz;
    /** @type {Vector[][]} Each place's orientation, for each frame. */
    this.frames = [];
    this.hasGyroscope = false;
  }

  /** @param {Vector[]} gyr The next frame's. */
  push(gyr) {
    const before = this.frames[this.frames.length - 1];
    this.hasGyroscope ||= gyr.flat().some(Boolean);
    this.frames.push(
      gyr.map((speed, n) => turned(before?.[n] ?? UNTURNED, scaled(speed, 1 / this.frameHz))),
    );
  }

  /**
   * The turn of the sensor that has turned most, at each frame from one time to another.
   * @param {number} startS
   * @param {number} endS
   */
  degrees(startS, endS) {
    if (!this.hasGyroscope) return null;
    const [first, last] = [startS, endS].map((atS) => Math.round(atS * this.frameHz));
    const during = this.frames.slice(Math.min(first, this.frames.length - 1), last + 1);
    return during.map((places) => {
      const cosines = places.map((now, n) => Math.abs(dot(now, during[0][n])));
      return (2 * Math.acos(Math.min(1, ...cosines))) / RADIANS;
    });
  }
}
