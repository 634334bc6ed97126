// The last steps of a set, whether it was recorded or timed: sending it, or saying what went wrong.
import { find, findAll } from "../shared/dom.js";
import { showSet } from "./count.js";
import { showStep } from "./guide.js";
import { deliver } from "./sending.js";

/** @import { Entry } from "./outbox.js" */

const SEND_WAIT_MS = 30_000; // The page then says that the set is saved, and sending goes on.

const page = find(document, "#exercise");

/**
 * A set that the phone could neither store nor send. "Try again" sends it.
 * @type {Entry | null}
 */
let unsent = null;

/** @param {string} problem */
export function showProblem(problem) {
  for (const text of findAll(page, "[data-why]")) text.hidden = text.dataset.why !== problem;
  showStep(page, "trouble");
}

/** @param {Entry} set */
export async function sendSet(set, wasLocked = false) {
  showStep(page, "sending");
  const answer = await deliver(set, SEND_WAIT_MS);
  unsent = answer.url || answer.isStored ? null : set;
  if (unsent) showProblem("unkept");
  else if (answer.outcome === "refused") showProblem("turned-down");
  else if (answer.outcome === "signed-out") showProblem("signed-out");
  else if (wasLocked) showProblem("locked");
  else if (answer.url) await showSet(answer.link ?? answer.url);
  else showStep(page, "kept");
}

find(page, "[data-retry]").addEventListener("click", () =>
  unsent ? sendSet(unsent) : showStep(page, "where"),
);
