// A test at home: safety advice, who is there, what to do, the recording, and how it went.
import { closest, datasetOf, find, readJson } from "../shared/dom.js";
import { mayHaveEnded } from "./clearance.js";
import { say, showStep } from "./guide.js";
import { cachePage, parseHtml } from "./network.js";
import { newEntry } from "./outbox.js";
import { holdUntil, stopRecording } from "./recorder.js";
import { mountRecording } from "./recording-page.js";
import {
  allowTones,
  alongEachBone,
  forFixedTime,
  signalEnd,
  untilStill,
} from "./assessment-guides.js";

/** @import { Entry, Fields } from "./outbox.js" */
/** @import { StopReason } from "./recorder.js" */

const CHECK_TIMEOUT_MS = 3000;

const page = find(document, "#exercise");
const { url, item, name, terms, lastsS, ...words } = datasetOf(page);
/**
 * Which test it is, and then what the patient answers before it.
 * @type {Fields}
 */
const told = readJson("subject");
/** @type {(finished: string) => void} */
let answerFinished = () => {};

/** Asks the server, which also renews the page's copy in the cache. */
async function isStillOffered() {
  const html = await cachePage(location.pathname, CHECK_TIMEOUT_MS);
  if (html && parseHtml(html).getElementById("exercise")?.dataset.terms !== terms) {
    location.reload();
    return false;
  }
  const hasEnded = "needsClearance" in page.dataset && (await mayHaveEnded(Boolean(html)));
  if (hasEnded) showStep(page, "ended");
  return !hasEnded;
}

/**
 * No sensor can tell a walk that was given up from a short one, so the patient is asked.
 * @param {Entry} taken
 * @param {StopReason} reason
 * @returns {Promise<Entry>}
 */
async function complete(taken, reason) {
  if (reason === "done" && !lastsS) signalEnd(words.sayOver);
  else say(reason === "done" ? words.sayOver : words.sayStopped);
  if (reason === "locked") return taken;
  showStep(page, "finished");
  /** @type {Promise<string>} */
  const answer = new Promise((resolve) => (answerFinished = resolve));
  return { ...taken, fields: { ...taken.fields, finished: await holdUntil(taken, answer) } };
}

function guideFor() {
  if (page.querySelector("[data-bone]")) return alongEachBone();
  return lastsS ? forFixedTime(Number(lastsS)) : untilStill();
}

page.addEventListener("click", (event) => {
  const button = closest(event, "button[name]");
  if (closest(event, "[data-end]")) stopRecording("stop");
  if (!(button instanceof HTMLButtonElement)) return;
  if (button.name === "finished") answerFinished(button.value);
  else told[button.name] = button.value;
});
mountRecording({
  newEntry: () => newEntry(url, told, { item, name, effect: "tested" }),
  guideFor,
  complete,
  mayStart() {
    allowTones();
    return isStillOffered();
  },
});
// A page that was just served needs no second look, unless a fall still waits on this phone.
if ("kept" in document.body.dataset) isStillOffered();
else if ("needsClearance" in page.dataset) {
  mayHaveEnded(true).then((hasEnded) => hasEnded && showStep(page, "ended"));
}
