// The page that asks whom this is for. It says whose entries wait, and saves itself for offline use.
import { find, findAll } from "../shared/dom.js";
import { START } from "./homes.js";
import { cacheOnly } from "./network.js";
import { entries } from "./outbox.js";

async function showWaiting() {
  const unsent = (await entries()).filter((entry) => !entry.refused && entry.effect !== "read");
  for (const link of findAll(document, "[data-person]")) {
    find(link, ".unsent").hidden = unsent.every(({ patient }) => patient !== link.dataset.person);
  }
}

async function prepareForOffline() {
  if (!("caches" in window) || !(await cacheOnly(new Set([START])))) return;
  await navigator.serviceWorker.ready;
  document.body.dataset.readyForOffline = "";
}

document.addEventListener("outbox", showWaiting);
showWaiting();
// Offline, the service worker shows this page in place of a patient's that it has no copy of.
if (location.pathname === START) prepareForOffline();
else find(document, "#not-saved").hidden = false;
