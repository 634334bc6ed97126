// Adds the sets that wait in the outbox to the server's tally of one exercise, by tally.py's rules.
import { datasetOf } from "../shared/dom.js";
import { corrected } from "./clock.js";
import { isContinued } from "./outbox.js";

/** @import { Entry } from "./outbox.js" */

/**
 * From `Card.for_script` in days.py. Its times are by the server's clock.
 * @typedef {object} Rules
 * @property {number} sets For each time of the day.
 * @property {number} times
 * @property {number} gapMs Within any stretch of this length, only one time's sets count.
 * @property {boolean} isDuration
 * @property {number} leastCount A set with fewer repetitions is only partly done.
 * @property {number} leastS The same, for a set in seconds.
 * @property {number} asked On the day for which the page was made.
 * @property {[start: number, end: number][]} sent That day's sets that count, or may.
 */

const HOUR_MS = 3_600_000;

/**
 * When a set began, by the phone's clock.
 * @param {Entry} entry
 */
export const startOf = ({ fields }) => fields.made_ms - HOUR_MS * Number(fields.hours_ago ?? 0);

/**
 * The seconds of a set that has no recording, or 0 if it is in repetitions.
 * @param {Entry} entry
 */
function secondsOf({ fields: { seconds, minutes, count, hold_s } }) {
  return Number(seconds) || 60 * Number(minutes) || Number(count) * Number(hold_s) || 0;
}

/**
 * @param {HTMLElement} task
 * @param {Entry[]} unsent The day's entries about it, oldest first.
 * @param {boolean} isServedDay If it is not, the page's own figures are about another day.
 */
export function tally(task, unsent, isServedDay) {
  /** @type {Rules} */
  const rules = JSON.parse(datasetOf(task).rules);
  const { sets, times, gapMs } = rules;
  const served = isServedDay ? task.dataset : {};
  const asked = isServedDay ? rules.asked : sets * times;
  const sent = isServedDay ? rules.sent : [];
  let done = Number(served.done ?? 0);
  let partly = Number(served.partly ?? 0);

  for (const entry of unsent.filter((one) => one.effect === "done" && !isContinued(one))) {
    const seconds = secondsOf(entry);
    const isShort = seconds
      ? seconds < rules.leastS
      : Number(entry.fields.count) < rules.leastCount;
    const start = corrected(startOf(entry)).getTime();
    const near = sent.filter(([from, to]) => start < to + gapMs && from < start + gapMs);
    if (isShort && Number(entry.fields.count) > 0) partly += 1;
    if (isShort || (gapMs && near.length >= sets)) continue;
    sent.push([start, start + (rules.isDuration ? 1000 * seconds : 0)]);
    if (!entry.csv) done += 1; // A recording is not done until it is counted.
  }

  const last = sent.sort(([one], [other]) => one - other).slice(-sets);
  const isWholeTime = gapMs && last.length === sets && last[sets - 1][0] < last[0][1] + gapMs;
  const nextMs = isWholeTime ? last[sets - 1][1] + gapMs : 0;
  const nowMs = corrected(Date.now()).getTime();
  let state = "open";
  if (done >= asked) state = "done";
  else if (sent.length >= asked) state = "unknown";
  else if ("skipped" in served || unsent.some(({ effect }) => effect === "skipped"))
    state = "skipped";
  else if (nowMs < nextMs) state = "later";
  const timesDone = Math.floor((done + sets * times - asked) / sets);
  const lately = sent.filter(([, end]) => !gapMs || nowMs < end + gapMs).length;
  const left = state === "open" ? Math.min(Math.max(sets - lately, 1), asked - sent.length) : 0;
  return { state, done, partly, asked, timesDone, nextMs, sets, left };
}
