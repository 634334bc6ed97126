// "This hurts" asks how much. The answer is a report, so it alerts by the patient's thresholds.
import { datasetOf, find, findAll } from "../../shared/dom.js";
import { say } from "../guide.js";
import { newEntry, storeAndHold } from "../outbox.js";
import { deliver } from "../sending.js";

/** @import { Entry } from "../outbox.js" */

const CORRECTION_MS = 4000; // An answer waits this long, so that a wrong tap can be corrected.
const SEND_WAIT_MS = 5000;

const question = find(document, "#pain");
const { url, highFrom, sayAdvice } = datasetOf(question);
const advice = find(question, "[data-advice]");
/** @type {Entry | undefined} */
let report;
/** @type {number | undefined} */
let sendTimer;

/** @param {string | null} outcome */
function showOutcome(outcome) {
  for (const notice of findAll(question, "[data-outcome]")) {
    notice.hidden = !datasetOf(notice).outcome.split(" ").includes(`${outcome}`);
  }
}

async function sendReport() {
  clearTimeout(sendTimer);
  sendTimer = undefined;
  const entry = report;
  const answer = entry && (await deliver(entry, SEND_WAIT_MS));
  if (answer && entry === report) showOutcome(answer.outcome);
}

/** Sends any answer that still waits, and makes the question ready for another report. */
export function closePainQuestion() {
  if (sendTimer) sendReport();
  report = undefined;
  for (const choice of findAll(question, "input", HTMLInputElement)) choice.checked = false;
  advice.hidden = true;
  showOutcome(null);
}

question.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement)) return;
  const first = report ?? newEntry(url, { amends: "on" }, {});
  const fields = { ...first.fields, pain: target.value };
  report = { ...first, fields, revision: (first.revision ?? 0) + 1 };
  storeAndHold(report, CORRECTION_MS);
  clearTimeout(sendTimer);
  sendTimer = setTimeout(sendReport, CORRECTION_MS);
  showOutcome("sending");
  advice.hidden = Number(target.value) < Number(highFrom);
  if (advice.hidden) return;
  advice.scrollIntoView({ block: "nearest" });
  say(sayAdvice);
});
document.addEventListener("visibilitychange", () => sendTimer && sendReport());
