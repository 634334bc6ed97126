// The page that asks whom this is for. It says whose entries wait, and saves itself for offline use.
import { datasetOf, find, findAll } from "../shared/dom.js";
import { START } from "./homes.js";
import { cacheOnly } from "./network.js";
import { entries } from "./outbox.js";

const TOLD_FOR_MS = 28 * 86_400_000; // As long as a revoked carer's phone may hand things in.

// It was turned down after the carer was revoked, or its sign-in has gone from this phone.
async function showUndeliverable() {
  const offered = findAll(document, "[data-person]").map((link) => link.dataset.person);
  const { sendsFor } = datasetOf(document.body);
  find(document, "#undeliverable").hidden = !(await entries()).some(
    ({ patient, refused, effect, fields }) =>
      !offered.includes(patient) &&
      (refused || !sendsFor.includes(patient)) &&
      effect !== "read" &&
      fields.made_ms > Date.now() - TOLD_FOR_MS,
  );
}

async function showWaiting() {
  const unsent = (await entries()).filter((entry) => !entry.refused && entry.effect !== "read");
  for (const link of findAll(document, "[data-person]")) {
    find(link, ".unsent").hidden = unsent.every(({ patient }) => patient !== link.dataset.person);
  }
}

async function prepareForOffline() {
  if (!("caches" in window) || !(await cacheOnly(new Set([START]), null))) return;
  await navigator.serviceWorker.ready;
  document.body.dataset.readyForOffline = "";
}

for (const show of [showWaiting, showUndeliverable]) {
  document.addEventListener("outbox", show);
  show();
}
// Offline, the service worker shows this page in place of a patient's that it has no copy of.
if (location.pathname === START) prepareForOffline();
else find(document, "#not-saved").hidden = false;
