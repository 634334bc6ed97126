// What every patient's page does: send what waits, and say so while something still does.
import { entries, flush } from "./outbox.js";

const RETRY_MS = 20_000;
const REFUSAL_SHOWN_MS = 24 * 3600 * 1000;
let busy = false;

async function tell() {
  const left = await entries();
  document.getElementById("waiting").hidden = !left.some((entry) => !entry.refused);
  document.getElementById("turned-down").hidden = !left.some((entry) => Date.now() - entry.refused < REFUSAL_SHOWN_MS);
}

async function catchUp() {
  if (busy || document.querySelector("[data-recording]")) return;
  busy = true;
  const arrived = await flush().finally(() => (busy = false));
  await tell();
  if (arrived) document.dispatchEvent(new Event("arrived"));
}

tell();
if (document.body.dataset.patient) {
  navigator.serviceWorker?.register("/me/worker.js").catch(() => {});
  navigator.storage?.persist?.();
  addEventListener("online", catchUp);
  document.addEventListener("visibilitychange", catchUp);
  setInterval(catchUp, RETRY_MS);
  catchUp();
}

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});
