// Counts an exercise in which a repetition is several cycles, because of its stages or its sides.
// Each of them comes once a repetition, so the most marked one is counted. The server has the
// exercise's movement and does better, in ml/pipelines/live_sides.py.
import { dot, sum } from "./vectors.js";

/** @import { Span } from "./cutting.js" */
/** @import { Shape } from "./shapes.js" */

/** @typedef {Span & { shape: Shape }} Stage */

const TRIED = 12; // of the latest cycles, as the one to count
const ALIKE = 0.4;

/**
 * A correlation that falls as their sizes differ.
 * @type {(a: Shape, b: Shape) => number}
 */
const agreement = (a, b) => (2 * dot(a.values, b.values)) / (a.size ** 2 + b.size ** 2);

export class Stages {
  /** @param {number} leastApartS */
  constructor(leastApartS) {
    this.leastApartS = leastApartS;
    this.seen = /** @type {Stage[]} */ ([]);
    this.told = 0;
  }

  /**
   * Takes a cycle, and returns those that raise the count. One may stand for a repetition whose
   * other stages are still to come.
   * @param {Stage} cycle
   */
  push(cycle) {
    this.seen = [...this.seen, cycle].sort((a, b) => a.endS - b.endS);
    const weight = (/** @type {Stage[]} */ stages) => sum(stages.map(({ shape }) => shape.size));
    const tried = this.seen.slice(-TRIED).map((stage) => this.returnsOf(stage));
    const found = tried.reduce((a, b) => (weight(b) > weight(a) ? b : a)).slice(this.told);
    this.told += found.length;
    return found;
  }

  /** @param {Stage} stage */
  returnsOf(stage) {
    const returns = [];
    let dueS = -Infinity;
    for (const one of this.seen) {
      if (one.endS <= dueS || agreement(one.shape, stage.shape) <= ALIKE) continue;
      returns.push(one);
      dueS = one.endS + this.leastApartS;
    }
    return returns;
  }
}
