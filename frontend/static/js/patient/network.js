// Requests with a time limit, and the cache of pages that the service worker shows offline.
import { datasetOf } from "../shared/dom.js";
import { HOME, homeOf, START } from "./homes.js";

const PAGE_TIMEOUT_MS = 10_000;

/**
 * @param {number} ms
 * @returns {Promise<void>}
 */
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Fetches a response and its text. iOS 15 and Chrome 102 lack AbortSignal.timeout.
 * @param {string} url
 * @param {RequestInit} [options]
 */
export async function request(url, options, timeoutMs = PAGE_TIMEOUT_MS) {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), timeoutMs);
  try {
    const response = await fetch(url, { ...options, signal: controller.signal });
    return { response, text: await response.clone().text() };
  } finally {
    clearTimeout(timer);
  }
}

/** @param {string} html */
export const parseHtml = (html) => new DOMParser().parseFromString(html, "text/html");

/**
 * Fetches a page and caches it for offline use. Resolves with its text, or null on failure.
 * @param {string} path
 * @param {number} [timeoutMs]
 * @param {string} [patient] Whose page it is, if it is not the same sign-in's as this one.
 */
export async function cachePage(path, timeoutMs, patient = datasetOf(document.body).patient) {
  try {
    const headers = { "X-Keeping": "1", "X-Patient": patient };
    const { response, text } = await request(path, { headers }, timeoutMs);
    const isWayIn = [START, `${START}sign-in/`].includes(new URL(response.url).pathname);
    if (response.redirected && isWayIn && patient === document.body.dataset.patient) {
      document.dispatchEvent(new CustomEvent("signed-out", { detail: response.url }));
    }
    if (!response.ok || response.redirected) return null;
    await window.caches?.open("pages").then((pages) => pages.put(path, response));
    return text;
  } catch {
    return null;
  }
}

/**
 * Caches these pages, and removes this sign-in's others and those of sign-ins that have ended.
 * Resolves with false if one could not be fetched.
 * @param {Set<string>} paths
 * @param {string | null} [home] Null for a page that belongs to no sign-in.
 */
export async function cacheOnly(paths, home = HOME) {
  for (const path of paths) if ((await cachePage(path)) === null) return false;
  const pages = await caches.open("pages");
  const others = [START, ...(document.body.dataset.homes ?? "").split(" ")];
  for (const { url } of await pages.keys()) {
    const path = new URL(url).pathname;
    const isAnothers = homeOf(path) !== home && others.includes(homeOf(path));
    if (!paths.has(path) && !isAnothers) await pages.delete(url, { ignoreVary: true });
  }
  return true;
}

export const clearCachedPages = () => window.caches?.delete("pages");

/**
 * Calls `refresh` whenever what is on the screen may have gone out of date.
 * @param {() => unknown} refresh
 * @param {number} everyMs
 */
export function whenStale(refresh, everyMs) {
  const refreshIfVisible = () => document.hidden || refresh();
  addEventListener("online", refreshIfVisible);
  addEventListener("pageshow", (event) => event.persisted && refreshIfVisible());
  document.addEventListener("visibilitychange", refreshIfVisible);
  setInterval(refreshIfVisible, everyMs);
}
