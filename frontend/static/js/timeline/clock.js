// Times within a recording, as minutes and seconds. The server reads and writes them alike.

/** @import { TimeRange } from "../signals.js" */

const TICK_STEPS_S = [0.1, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 14400];
const PIXELS_FOR_TICK = 90;

/** @param {number} time */
export function clock(time) {
  const tenths = Math.round(10 * time);
  const seconds = ((tenths % 600) / 10).toFixed(1).padStart(4, "0");
  return `${Math.floor(tenths / 600)}:${seconds}`.replace(/\.0$/, "");
}

/**
 * NaN for what is no time.
 * @param {string} text
 */
export function secondsIn(text) {
  const parts = text.replace(",", ".").split(":");
  return parts.reduce((sum, part) => 60 * sum + (part.trim() ? Number(part) : NaN), 0);
}

/**
 * @param {TimeRange} range
 * @param {number} widthPx
 * @returns {Partial<Plotly.LayoutAxis>}
 */
export function timeAxis([from, to], widthPx) {
  const least = ((to - from) * PIXELS_FOR_TICK) / widthPx;
  const step = TICK_STEPS_S.find((one) => one >= least) ?? least;
  const first = Math.ceil(from / step);
  const length = Math.floor(to / step) - first + 1;
  const tickvals = Array.from({ length }, (_, index) => (first + index) * step);
  return { title: { text: "Time (min:s)" }, tickvals, ticktext: tickvals.map(clock) };
}
