// Waits for a set's count, and says it aloud. The page is changed in place and never reloaded,
// because Safari lets a page speak only if it has been tapped.
import { datasetOf, find, findAll } from "../shared/dom.js";
import { asClock } from "./clock.js";
import { say } from "./guide.js";
import { parseHtml, request, sleep } from "./network.js";
import { guardTaps } from "./taps.js";

const POLL_MS = 700;
const TICK_MS = 250;

/**
 * Shows a set's page in place of this one. Resolves with false if it could not be fetched.
 * @param {string} url
 */
async function swapPage(url) {
  const answer = await request(url).catch(() => null);
  const page = answer?.response.ok ? parseHtml(answer.text) : null;
  if (!page?.querySelector(".count")) return false;
  guardTaps();
  find(document, "main").replaceWith(find(page, "main"));
  document.title = page.title;
  history.replaceState(null, "", url);
  find(document, "h1").focus();
  return true;
}

export async function awaitCount() {
  while (document.querySelector(".count[data-pending]")) {
    await sleep(POLL_MS);
    /** @type {{ is_pending: boolean } | null} */
    const status = await request("?waiting")
      .then(({ text }) => JSON.parse(text))
      .catch(() => null);
    if (status && !status.is_pending) await swapPage(location.href);
  }
  const lines = findAll(document, ".count, [data-also]").map((line) => line.textContent.trim());
  say(
    [...lines, ...findAll(document, "[data-rest-s]").map(({ innerText }) => innerText)].join(". "),
  );
  await countRest();
}

/** Counts down the rest before the next set, if the page asks for one, and says when it is over. */
export async function countRest() {
  const notice = findAll(document, "[data-rest-s]")[0];
  if (!notice) return;
  const { restS, sayRested } = datasetOf(notice);
  const overMs = Date.now() + 1000 * Number(restS);
  while (Date.now() < overMs) {
    find(notice, "[role=timer]").textContent = asClock((overMs - Date.now()) / 1000);
    await sleep(TICK_MS);
  }
  notice.textContent = sayRested;
  say(sayRested);
}

/** @param {string} url */
export async function showSet(url) {
  if (await swapPage(url)) awaitCount();
  else location.replace(url);
}
