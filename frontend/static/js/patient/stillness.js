// Tells from the motion sensors whether the phone is still, and how much it has moved.

/** @import { Sample } from "./sensors.js" */

/** @typedef {{ smoothMs: number, change_m_s2: number, turn_deg_s: number }} Limits */

/**
 * Breathing, and swaying while one stands, stay within these. A slow step does not.
 * @type {Limits}
 */
export const AT_REST = { smoothMs: 100, change_m_s2: 0.6, turn_deg_s: 15 };
/**
 * As still as the server needs a phone to be, to read an angle from it.
 * @type {Limits}
 */
export const LAID_DOWN = { smoothMs: 200, change_m_s2: 0.25, turn_deg_s: 6 };

export const LEAST_MOVE_S = 0.8; // Less is a twitch.

const GAP_MS = 300; // A shorter rest is part of a movement.

/**
 * Give each sample to the result's `push`, which keeps it up to date. Its times are the samples' own.
 * @param {Limits} limits
 */
export function watchStillness({ smoothMs, change_m_s2, turn_deg_s }) {
  const state = { stillS: 0, stillSinceMs: NaN, movedS: 0, push };
  /** @type {number[]} */
  let smooth = [];
  /** @type {number[]} */
  let restingAcc = [];
  let lastMs = NaN;
  let movedAtMs = -Infinity;
  /** @param {Sample} sample */
  function push({ ms, acc, gyr }) {
    const values = [...acc, ...(gyr ?? [0, 0, 0])];
    if (!smooth.length) [smooth, restingAcc, lastMs, state.stillSinceMs] = [values, acc, ms, ms];
    const share = Math.min((ms - lastMs) / smoothMs, 1);
    smooth = smooth.map((was, axis) => was + share * (values[axis] - was));
    const change = Math.hypot(...restingAcc.map((was, axis) => smooth[axis] - was));
    if (change > change_m_s2 || Math.hypot(...smooth.slice(3)) > turn_deg_s) {
      restingAcc = smooth.slice(0, 3);
      state.stillSinceMs = movedAtMs = ms;
    }
    if (ms - movedAtMs < GAP_MS) state.movedS += (ms - lastMs) / 1000;
    state.stillS = (ms - state.stillSinceMs) / 1000;
    lastMs = ms;
  }
  return state;
}
