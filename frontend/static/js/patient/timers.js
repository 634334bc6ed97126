// The timer of a set that the phone does not measure. It is kept in localStorage and runs by the
// phone's clock, so that it outlasts a locked screen and a reload.
import { load, patientKey, save } from "./storage.js";

/** @import { Entry } from "./outbox.js" */

/**
 * How a set goes, from pacing.py.
 * @typedef {object} Pacing
 * @property {{ kind: "work" | "hold" | "rest", word: string, seconds: number }[]} parts
 * @property {number} repetitions
 * @property {"repetitions" | "held" | "duration"} counts
 * @property {string[]} sides For holds in turn, the words that open them.
 */

/**
 * @typedef {object} Timer
 * @property {string} path The page of its exercise.
 * @property {Entry} entry The set's outbox entry, with no amount yet.
 * @property {Pacing} pacing
 * @property {number} elapsedS How far it had got at `atMs`. It is negative during the countdown.
 * @property {number} atMs
 * @property {boolean} isRunning
 */

/** @typedef {Pick<Timer, "pacing" | "elapsedS">} Progress */

const SHORTEST_S = 3; // Less than this is a start by mistake.
export const ABANDONED_MS = 30 * 60_000;
// A duration that is confirmed later than this was forgotten, so it is the patient's word alone.
const FORGOTTEN_S = 15 * 60;

/** @param {Pacing["parts"]} parts */
export const lengthOf = (parts) => parts.reduce((sum, { seconds }) => sum + seconds, 0);

/**
 * How far into a repetition it counts, which is before any rest at its end.
 * @param {Pacing} pacing
 */
const workOf = ({ parts }) =>
  lengthOf(parts[parts.length - 1].kind === "rest" ? parts.slice(0, -1) : parts);

/**
 * How long the whole set takes. The last repetition needs no rest after it.
 * @param {Pacing} pacing
 */
export const totalS = (pacing) =>
  (pacing.repetitions - 1) * lengthOf(pacing.parts) + workOf(pacing);

/**
 * The part that a timer is in once its countdown is over. The repetition is numbered from 1.
 * @param {Progress} timer
 */
export function positionOf({ pacing: { parts }, elapsedS }) {
  const intoS = elapsedS % lengthOf(parts);
  const index = parts.findIndex((_, n) => intoS < lengthOf(parts.slice(0, n + 1)));
  const repetition = Math.floor(elapsedS / lengthOf(parts)) + 1;
  return { repetition, index, leftS: lengthOf(parts.slice(0, index + 1)) - intoS };
}

/**
 * What to show and say once the countdown is over. It is said whenever its `id` changes.
 * @param {Progress} timer
 * @param {string} go What begins a duration.
 * @param {string} halfway
 */
export function cueAt(timer, go, halfway) {
  const { repetition, index, leftS } = positionOf(timer);
  const { parts, sides, repetitions, counts } = timer.pacing;
  const { kind, word } = parts[index];
  if (counts === "duration") {
    const spoken = leftS > timer.elapsedS ? go : halfway;
    return { id: spoken, text: word, spoken, leftS, isWorking: true };
  }
  const text = index === 0 && sides.length ? sides[(repetition - 1) % sides.length] : word;
  const isNumbered = index === 0 && repetitions > 1;
  const spoken = isNumbered
    ? [repetition, parts.length > 1 && text].filter(Boolean).join(". ")
    : text;
  return { id: `${repetition} ${index}`, text, spoken, leftS, isWorking: kind !== "rest" };
}

/** @param {Progress} timer */
export const isForgotten = ({ pacing, elapsedS }) => elapsedS > totalS(pacing) + FORGOTTEN_S;

/**
 * What has been done so far, or null if that is nothing. A hold that was cut short counts for its
 * seconds, and a repetition that was cut short does not count.
 * @param {Timer} timer
 * @returns {{ count: number, seconds?: number } | null}
 */
export function amountOf({ pacing, elapsedS }) {
  const { parts, counts } = pacing;
  const doneS = Math.min(elapsedS, totalS(pacing));
  if (doneS < Math.min(SHORTEST_S, totalS(pacing))) return null;
  if (counts === "duration") return { count: 1, seconds: Math.floor(doneS) };
  const cycleS = lengthOf(parts);
  // The small term keeps a rounding error from dropping the last repetition.
  const whole = Math.floor((doneS + cycleS - workOf(pacing)) / cycleS + 1e-9);
  if (counts === "repetitions") return whole ? { count: whole } : null;
  const [begin, hold] = parts;
  const partS = Math.max(Math.floor(doneS - whole * cycleS - begin.seconds), 0);
  const seconds = whole * hold.seconds + partS;
  return seconds ? { count: whole + Math.sign(partS), seconds } : null;
}

/**
 * The set's entry with what has been done so far, or null.
 * @param {Timer} timer
 * @returns {Entry | null}
 */
export function entryOf(timer) {
  const amount = amountOf(timer);
  return amount && { ...timer.entry, fields: { ...timer.entry.fields, ...amount } };
}

/**
 * Whether it was left so long ago that it is sent as it stands. A duration that is still running
 * never is, because only the patient knows whether they went on.
 * @param {Timer} timer
 */
export const isAbandoned = ({ pacing, isRunning, atMs }) =>
  !(isRunning && pacing.counts === "duration") && Math.abs(Date.now() - atMs) > ABANDONED_MS;

/** @returns {Timer[]} */
export const allTimers = () => load(patientKey("timers")) ?? [];

/** @param {Timer} timer */
const othersThan = ({ path }) => allTimers().filter((one) => one.path !== path);

/** @param {Timer} timer */
export const saveTimer = (timer) => save(patientKey("timers"), [...othersThan(timer), timer]);

/** @param {Timer} timer */
export const discardTimer = (timer) => save(patientKey("timers"), othersThan(timer));
