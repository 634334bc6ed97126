// Describes any stretch of the stream by its shape: ml/segmenters/streaming/shapes.py.
import { dot, plus, scaled, size, zeros } from "./vectors.js";

/** @import { Constants } from "./counter.js" */
/** @import { Frame } from "./frames.js" */
/** @import { Vector } from "./vectors.js" */

/** @typedef {{ values: Vector, size: number }} Shape */

/** @type {(values: Vector) => Shape} */
export const shapeOf = (values) => ({ values, size: size(values) + 1e-9 });

/** @type {(a: Shape, b: Shape) => number} */
export const likeness = (a, b) => dot(a.values, b.values) / (a.size * b.size);

export class History {
  /**
   * @param {Constants} constants
   * @param {number} places
   */
  constructor(constants, places) {
    this.constants = constants;
    this.frames = 0;
    this.turn = zeros(3 * places);
    /** @type {Vector[]} */
    this.sums = Array(constants.KEPT_FRAMES).fill(zeros(6 * places));
  }

  /** @param {Frame} frame */
  push({ acc, gyr }) {
    const { FRAME_HZ, GRAVITY, KEPT_FRAMES, TURN_WEIGHT } = this.constants;
    this.turn = plus(this.turn, gyr.flat(), 1 / FRAME_HZ);
    const tilt = scaled(acc.flat(), 180 / Math.PI / GRAVITY);
    const degrees = [...tilt, ...scaled(this.turn, TURN_WEIGHT)];
    const before = this.sums[this.frames % KEPT_FRAMES];
    this.sums[++this.frames % KEPT_FRAMES] = plus(before, degrees);
  }

  /**
   * It runs thousands of times in a search of the past, so it makes no arrays but its result.
   * @param {number} start In frames.
   * @param {number} end
   */
  shape(start, end) {
    const { KEPT_FRAMES, POINTS } = this.constants;
    const first = Math.max(start, this.frames - KEPT_FRAMES + 1, 0);
    const step = (end - first) / POINTS;
    /** @type {(at: number, axis: number) => number} */
    const sumAt = (at, axis) => {
      const whole = Math.floor(at);
      const before = this.sums[whole % KEPT_FRAMES][axis];
      return before + (at - whole) * (this.sums[(whole + 1) % KEPT_FRAMES][axis] - before);
    };
    /** @type {(point: number, axis: number) => number} */
    const meanAt = (point, axis) =>
      (sumAt(first + (point + 1) * step, axis) - sumAt(first + point * step, axis)) / step;
    const values = [];
    const last = POINTS - 1;
    for (let axis = 0; axis < this.sums[0].length; axis++) {
      const mean = (sumAt(end, axis) - sumAt(first, axis)) / (end - first);
      const drift = axis < this.turn.length ? 0 : meanAt(last, axis) - meanAt(0, axis);
      for (let point = 0; point <= last; point++) {
        values.push(meanAt(point, axis) - mean - drift * (point / last - 0.5));
      }
    }
    return shapeOf(values);
  }
}
