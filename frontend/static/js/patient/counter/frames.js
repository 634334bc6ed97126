// Resamples and filters samples into frames on an even clock: ml/segmenters/streaming/frames.py.
import { dot, minus, plus, scaled, zeros } from "./vectors.js";

/** @import { Constants } from "./counter.js" */
/** @import { Vector } from "./vectors.js" */

/**
 * `acc` and `gyr` have three axes for each place, which are 0 where it has no such sensor.
 * @typedef {{ acc: Vector[], gyr: Vector[], vibration: number }} Frame
 */

/**
 * A Butterworth low-pass filter of the second order, for three axes.
 * @param {number} cutoff As a share of the rate.
 * @returns {(values: Vector) => Vector}
 */
function lowPass(cutoff) {
  const k = Math.tan(Math.PI * cutoff);
  const a0 = 1 + Math.SQRT2 * k + k * k;
  const [b, a1, a2] = scaled([k * k, 2 * (k * k - 1), 1 - Math.SQRT2 * k + k * k], 1 / a0);
  let [next, later] = [zeros(3), zeros(3)];
  return (values) => {
    const smooth = plus(next, values, b);
    next = plus(plus(later, values, 2 * b), smooth, -a1);
    later = plus(scaled(values, b), smooth, -a2);
    return smooth;
  };
}

/** One place's accelerometer and gyroscope. */
class Sensor {
  /** @param {Constants} constants */
  constructor({ CUTOFF_HZ, FRAME_HZ, FINE, STALE_S }) {
    this.filters = [0, 1].map(() => lowPass(CUTOFF_HZ / (FRAME_HZ * FINE)));
    this.staleS = STALE_S;
    /** @type {Vector | null} The filter starts settled on this, not with a leap to gravity. */
    this.first = null;
    this.latest = { acc: zeros(3), gyr: zeros(3), gyrAtS: -Infinity };
    this.acc = this.gyr = zeros(3);
    this.removed = 0; // by the filter, squared and summed since the last frame
  }

  /** @param {number} timeS */
  step(timeS) {
    const { acc, gyr, gyrAtS } = this.latest;
    const first = this.first ?? zeros(3);
    this.acc = plus(this.filters[0](minus(acc, first)), first);
    this.gyr = this.filters[1](timeS - gyrAtS < this.staleS ? gyr : zeros(3));
    const removed = minus(acc, this.acc);
    this.removed += dot(removed, removed);
  }
}

export class Framer {
  /**
   * @param {Constants} constants
   * @param {number} places
   */
  constructor(constants, places) {
    this.constants = constants;
    this.sensors = zeros(places).map(() => new Sensor(constants));
    this.steps = 1 - constants.FINE;
  }

  /**
   * @param {number} place
   * @param {number} timeS
   * @param {{ acc: Vector, gyr: Vector | null }} sample
   */
  keep(place, timeS, { acc, gyr }) {
    const sensor = this.sensors[place];
    sensor.first ??= acc;
    Object.assign(sensor.latest, { acc }, gyr && { gyr, gyrAtS: timeS });
  }

  /**
   * Yields the new frames before this time. Every earlier sample must have been kept.
   * @param {number} untilS
   * @returns {Generator<Frame>}
   */
  *before(untilS) {
    const { FINE, FRAME_HZ } = this.constants;
    const { sensors } = this;
    for (let timeS; (timeS = this.steps / (FRAME_HZ * FINE) + 1e-8) < untilS; this.steps++) {
      for (const sensor of sensors) sensor.step(timeS);
      if (this.steps % FINE) continue;
      const vibration = Math.sqrt(Math.max(...sensors.map(({ removed }) => removed)) / FINE);
      for (const sensor of sensors) sensor.removed = 0;
      yield { acc: sensors.map(({ acc }) => acc), gyr: sensors.map(({ gyr }) => gyr), vibration };
    }
  }
}
