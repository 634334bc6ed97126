// The network's input, a frame at a time: ml/segmenters/streaming/features.py, which explains it.
import { dot, minus, plus, scaled, size, sum, zeros } from "./vectors.js";

/** @import { Constants } from "./counter.js" */
/** @import { Frame } from "./frames.js" */
/** @import { Vector } from "./vectors.js" */

export class Features {
  /** @param {Constants} constants */
  constructor(constants) {
    this.constants = constants;
    /** @type {Record<string, Vector>} */
    this.kept = {};
    /** @type {Record<string, Vector[]>} */
    this.past = {};
  }

  /** @param {Frame} frame */
  push(frame) {
    const { FRAME_HZ, LAGS, ACC_FLOOR, GYR_FLOOR } = this.constants;
    const [acc, gyr] = [frame.acc.flat(), frame.gyr.flat()];
    const step = this.delayed("acc", acc, [1])[0].map((was, n) => (was ? acc[n] - was : 0));
    const pose = this.summed("pose", step, Infinity);
    const change = size(step) / 0.06 + size(minus(gyr, this.delayed("gyr", gyr, [1])[0])) / 2.5;
    const stillness = 1 / (1 + this.mean("change", [change], 0.25)[0] ** 4) + 1e-4;
    const spin = this.offMean("bias", gyr, 40, stillness + 0.003);
    const turn = this.summed("turn", scaled(spin, 1 / FRAME_HZ), 6);
    const [swing, turning] = [this.offMean("swing", pose, 2.5), this.offMean("mid", turn, 2.5)];
    const reach = this.peak("reach", size(swing), ACC_FLOOR);
    const sweep = this.peak("sweep", size(turning), GYR_FLOOR / 2);
    const pace = this.peak("pace", size(spin), GYR_FLOOR);
    const push = this.mean("push", scaled(step, FRAME_HZ), 0.15);
    const jerkPeak = this.peak("jerkPeak", size(push), 2 * ACC_FLOOR);
    const [tilt, axis] = [this.direction("tilt", swing), this.direction("axis", spin)];
    const homes = [1.5, 15].map((s) => this.offMean(`home ${s}`, pose, s, stillness));
    const rests = [1.5, 15].map((s) => this.offMean(`rest ${s}`, turn, s, stillness));
    const channels = [
      ...[swing, ...homes].map((away) => dot(away, tilt) / reach),
      ...[swing, ...homes].map((away) => size(away) / reach),
      ...homes.map((away) => dot(away, push) / (reach * jerkPeak)),
      dot(push, tilt) / jerkPeak,
      size(push) / jerkPeak,
      ...[turning, ...rests].map((away) => dot(away, axis) / sweep),
      ...[turning, ...rests].map((away) => size(away) / sweep),
      ...rests.map((away) => dot(away, spin) / (sweep * pace)),
      dot(spin, axis) / pace,
      size(spin) / pace,
      ...this.lifting(frame.acc),
      ...this.delayed("poses", pose, LAGS).map((then) => size(minus(pose, then)) / reach),
      ...this.delayed("spins", spin, LAGS).map((then) => dot(spin, then) / pace ** 2),
      ...[reach, sweep / 10, pace / 30, jerkPeak / 3].map((level) => Math.log(level) / 2),
      Math.log1p(size(push)) / 2,
      Math.log1p(size(spin) / 10) / 2,
      Math.log(frame.vibration + 0.15) / 2,
      stillness,
      Number(gyr.some(Boolean)),
      Number(acc.some(Boolean)),
      Math.exp(-this.summed("age", [1], Infinity)[0] / (3 * FRAME_HZ)),
      Math.log(this.mean("lately", [change], 1.5)[0] + 0.3) / 2,
    ];
    return channels.map((value) => 1.5 * Math.asinh(value));
  }

  /** @param {Vector[]} acc */
  lifting(acc) {
    const { FRAME_HZ, GRAVITY, LIFT_FLOOR } = this.constants;
    const beyond = acc.map(size).map((length) => length && length - GRAVITY);
    const excess = sum(this.offMean("weight", beyond, 5));
    const [speed] = this.summed("speed", [excess / FRAME_HZ], 1.5);
    const [height] = this.summed("height", [speed / FRAME_HZ], 1.5);
    const lift = this.peak("lift", Math.abs(excess), LIFT_FLOOR);
    const rise = this.peak("rise", Math.abs(speed), LIFT_FLOOR / 4);
    const levels = [lift, rise].map((level) => Math.log(level) / 2);
    return [excess / lift, speed / rise, (2 * height) / rise, ...levels];
  }

  /** @param {number} memoryS */
  keeping(memoryS) {
    return Math.exp(-1 / (memoryS * this.constants.FRAME_HZ));
  }

  /** @type {(name: string, values: Vector, memoryS: number) => Vector} */
  summed(name, values, memoryS) {
    const before = this.kept[name] ?? zeros(values.length);
    return (this.kept[name] = plus(values, before, this.keeping(memoryS)));
  }

  /** @type {(name: string, values: Vector, memoryS: number, weight?: number) => Vector} */
  mean(name, values, memoryS, weight = 1) {
    const [weights, ...totals] = this.summed(name, scaled([1, ...values], weight), memoryS);
    return totals.map((total) => total / weights);
  }

  /** @type {(name: string, values: Vector, memoryS: number, weight?: number) => Vector} */
  offMean(name, values, memoryS, weight) {
    return minus(values, this.mean(name, values, memoryS, weight));
  }

  /** @type {(name: string, level: number, floor: number) => number} */
  peak(name, level, floor) {
    const faded = (this.kept[name]?.[0] ?? 0) * this.keeping(this.constants.PEAK_MEMORY_S);
    return (this.kept[name] = [Math.max(level + floor, faded)])[0];
  }

  /** @type {(name: string, values: Vector, lags: number[]) => Vector[]} */
  delayed(name, values, lags) {
    const past = this.past[name] ?? Array(Math.max(...lags)).fill(values);
    this.past[name] = [values, ...past.slice(0, -1)];
    return lags.map((lag) => past[lag - 1]);
  }

  /** @type {(name: string, now: Vector) => Vector} */
  direction(name, now) {
    const unitOf = (/** @type {Vector} */ main) => scaled(main, 1 / (size(main) + 1e-12));
    const along = dot(now, unitOf(this.kept[name] ?? zeros(now.length))) + 0.05 * size(now);
    return unitOf(this.summed(name, scaled(now, along), this.constants.DIRECTION_MEMORY_S));
  }
}
