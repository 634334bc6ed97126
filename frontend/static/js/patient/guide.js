// Guides a patient who is moving, with one step on each screen, a voice, and a screen that stays on.
import { find, findAll } from "../shared/dom.js";
import { guardTaps } from "./taps.js";

// Safari gives no error when it refuses to speak, so silence for this long counts as a refusal.
const SILENCE_MS = 4000;

/** @type {WakeLock | undefined} */
const wakeLock = navigator.wakeLock; // eslint-disable-line no-restricted-properties, compat/compat
let hasSpoken = false;

/** @param {"screen" | "voice"} what */
function showRefusal(what, isRefused = true) {
  for (const notice of findAll(document, `[data-refused="${what}"]`)) notice.hidden = !isRefused;
}

/**
 * @param {HTMLElement} page
 * @param {string} step
 */
export function showStep(page, step) {
  guardTaps();
  for (const section of findAll(page, "section[data-step]")) {
    section.hidden = section.dataset.step !== step;
  }
  find(page, "section:not([hidden]) :is(h1, [data-stop])").focus();
}

/**
 * Speaks in the page's language.
 * @param {string} text
 * @param {boolean} waits If it does not, it cuts short what was being said.
 */
export function say(text, waits = false) {
  if (!window.speechSynthesis) return showRefusal("voice");
  const utterance = new SpeechSynthesisUtterance(text);
  utterance.lang = document.documentElement.lang;
  utterance.onstart = () => {
    hasSpoken = true;
    showRefusal("voice", false);
  };
  utterance.onerror = ({ error }) => {
    if (error !== "canceled" && error !== "interrupted") showRefusal("voice");
  };
  if (!waits && (speechSynthesis.speaking || speechSynthesis.pending)) speechSynthesis.cancel();
  speechSynthesis.speak(utterance);
}

/** @param {VibratePattern} pattern */
export const vibrate = (pattern) => navigator.vibrate?.(pattern); // eslint-disable-line compat/compat

/**
 * Says the first words and keeps the screen on. Safari allows both only while it handles a tap,
 * so call this before any `await`.
 * @param {string} firstWords
 * @returns A function that lets the screen sleep again.
 */
export function startGuiding(firstWords) {
  const lock = wakeLock?.request("screen").catch(() => null);
  Promise.resolve(lock).then((granted) => showRefusal("screen", !granted));
  say(firstWords);
  setTimeout(() => hasSpoken || showRefusal("voice"), SILENCE_MS);
  return async () => (await lock)?.release();
}

// iOS before 16.4 cannot keep the screen on, and the patient must know that before they start.
showRefusal("screen", !wakeLock);
