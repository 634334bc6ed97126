// The patient's own date and time, on a phone whose clock may be wrong.
import { load, save } from "./storage.js";

const { now, zone, kept } = document.body.dataset;
const { lang } = document.documentElement;

// British English puts the day before the month, as the server does.
export const LOCALE = lang === "en" ? "en-GB" : lang;

/** Whether the browser showed this page again from its history. */
export const isRestored = performance
  .getEntriesByType("navigation")
  .some((entry) => entry instanceof PerformanceNavigationTiming && entry.type === "back_forward");

// A cached or restored page holds the server's time from when it was made, which is too old.
if (kept === undefined && !isRestored) save("ahead", Date.now() - 1000 * Number(now));

/**
 * How far this phone's clock was ahead of the server's at the last fresh page, if that is known.
 * @returns {number | null}
 */
export const clockAheadMs = () => load("ahead");

/**
 * The true time of a time on this phone's clock.
 * @param {number} phoneMs
 */
export const corrected = (phoneMs) => new Date(phoneMs - (clockAheadMs() ?? 0));

/**
 * The patient's date, written as 2026-03-29.
 * @param {number} phoneMs A time on this phone's clock.
 */
export const dayOf = (phoneMs) => corrected(phoneMs).toLocaleDateString("sv", { timeZone: zone });

/**
 * The patient's time for people to read, with its date unless that is today.
 * @param {number} phoneMs A time on this phone's clock.
 */
export function timeOf(phoneMs) {
  return corrected(phoneMs).toLocaleString(LOCALE, {
    ...(dayOf(phoneMs) === dayOf(Date.now()) ? {} : { day: "numeric", month: "long" }),
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
    timeZone: zone,
  });
}

/**
 * The time that is left, such as 9:05.
 * @param {number} seconds
 */
export function asClock(seconds) {
  const whole = Math.ceil(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}
