// Turns each frame's probabilities into cycles: ml/segmenters/streaming/cutting.py.
import { sum } from "./vectors.js";

/** @import { Constants } from "./counter.js" */

/** @typedef {{ startS: number, turnS: number, endS: number }} Span */

class Open {
  /** @param {number} openedS */
  constructor(openedS) {
    this.openedS = openedS;
    /** @type {number | null} */
    this.turnS = null;
    this.backS = this.outS = this.starts = 0;
  }

  get startS() {
    if (this.outS > 0.5 * this.backS) return this.openedS;
    return Math.min(this.starts / this.backS, this.openedS);
  }
}

export class Cutter {
  /** @param {Constants} constants */
  constructor(constants) {
    this.constants = constants;
    /** @type {number[]} */
    this.rests = [];
    /** @type {Open | null} */
    this.open = null;
    this.endedS = 0;
  }

  /**
   * Takes the next frame, and returns the cycle that it ends, if any.
   * @param {number} timeS
   * @param {{ out: number, back: number, ageS: number }} output The network's.
   */
  take(timeS, { out, back, ageS }) {
    const { FRAME_HZ, SMOOTHING_S, SURELY_BACK } = this.constants;
    this.rests = [...this.rests, 1 - out - back].slice(-Math.round(SMOOTHING_S * FRAME_HZ));
    const isResting = sum(this.rests) / this.rests.length > out + back;
    let edgeS = Math.max(timeS - 1 / FRAME_HZ, this.endedS);
    let ended = null;
    if (this.open && isResting) {
      ended = this.close(edgeS);
    } else if (this.open && this.open.turnS !== null && out > 2 * back) {
      edgeS = Math.max(edgeS, this.open.turnS);
      ended = this.close(edgeS);
    }
    if (!isResting) {
      const now = (this.open ??= new Open(edgeS));
      now.outS += out / FRAME_HZ;
      now.backS += back / FRAME_HZ;
      now.starts += (back / FRAME_HZ) * (timeS - ageS);
      if (back > SURELY_BACK) now.turnS ??= Math.max(timeS - 1 / FRAME_HZ, now.openedS);
    }
    return ended;
  }

  /** @param {number} timeS */
  end(timeS) {
    const now = this.open;
    if (!now || now.turnS === null) return null;
    const neededS = Math.min(this.constants.CUT_SHORT * (now.turnS - now.startS), 1);
    return timeS - now.turnS >= neededS ? this.close(timeS) : null;
  }

  /**
   * @param {number} endS
   * @returns {Span | null}
   */
  close(endS) {
    const { LEAST_BACK_S, LEAST_BACK_SHARE, SHORTEST_S } = this.constants;
    const now = this.open;
    this.open = null;
    if (!now || now.turnS === null) return null;
    const startS = Math.max(now.startS, this.endedS);
    const isAgain = now.outS < 0.1 && startS - now.startS > 0.5 * (now.turnS - now.startS);
    const enoughS = Math.min(Math.max(LEAST_BACK_S, LEAST_BACK_SHARE * (endS - startS)), 0.5);
    if ((isAgain && this.endedS) || now.backS < enoughS || endS - startS < SHORTEST_S) return null;
    this.endedS = endS;
    return { startS, turnS: Math.min(Math.max(now.turnS, startS), endS), endS };
  }
}
