// Asks about pain, and at the end about effort too. The answers are a report, so they alert by the
// patient's thresholds.
import { datasetOf, find, findAll } from "../../shared/dom.js";
import { say } from "../guide.js";
import { newEntry, storeAndHold } from "../outbox.js";
import { deliver } from "../sending.js";

/** @import { Entry } from "../outbox.js" */

const CORRECTION_MS = 4000; // An answer waits this long, so that a wrong tap can be corrected.
const SEND_WAIT_MS = 5000;

/**
 * Makes one report of the answers that are given in this element.
 * @param {HTMLElement} question
 * @returns {() => void} Sends any answer that still waits, and gets ready for another report.
 */
function ask(question) {
  const advice = find(question, "[data-advice]");
  const { url, highFrom, sayAdvice } = datasetOf(advice);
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

  question.addEventListener("input", ({ target }) => {
    if (!(target instanceof HTMLInputElement)) return;
    const first = report ?? newEntry(url, { amends: "on" }, {});
    const fields = { ...first.fields, [target.name]: target.value };
    report = { ...first, fields, revision: (first.revision ?? 0) + 1 };
    storeAndHold(report, CORRECTION_MS);
    clearTimeout(sendTimer);
    sendTimer = setTimeout(sendReport, CORRECTION_MS);
    showOutcome("sending");
    if (target.name !== "pain") return;
    advice.hidden = Number(target.value) < Number(highFrom);
    if (advice.hidden) return;
    advice.scrollIntoView({ block: "nearest" });
    say(sayAdvice);
  });
  document.addEventListener("visibilitychange", () => sendTimer && sendReport());
  document.addEventListener("delivered", ({ detail: { id, revision } }) => {
    if (id === report?.id && revision === report.revision) showOutcome("sent");
  });

  return () => {
    if (sendTimer) sendReport();
    report = undefined;
    for (const choice of findAll(question, "input", HTMLInputElement)) choice.checked = false;
    advice.hidden = true;
    showOutcome(null);
  };
}

export const closePainQuestion = ask(find(document, "#pain"));
ask(find(document, "#how-it-went"));
