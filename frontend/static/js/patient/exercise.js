// The steps of a recorded set: what to do, where the phone goes, the recording, and sending it.
import { closest, datasetOf, find } from "../shared/dom.js";
import { sendSet, showProblem } from "./finishing.js";
import { say, showStep, startGuiding } from "./guide.js";
import { newEntry, remove } from "./outbox.js";
import { record, stopRecording } from "./recorder.js";
import { sensorProblem } from "./sensors.js";
import { guardTaps } from "./taps.js";

/** @import { Entry } from "./outbox.js" */

const LET_GO_MS = 1000; // The hand that stopped a set has this long to leave the screen.

const page = find(document, "#exercise");
const startButton = find(page, "[data-start]", HTMLButtonElement);
const { url, liveUrl, item, name, exercise, side, place, ...words } = datasetOf(page);

/** @param {Entry} entry */
async function recordAndSend(entry) {
  page.dataset.recording = "";
  showStep(page, "moving");
  const { set, reason } = await record(entry, place, liveUrl);
  guardTaps(LET_GO_MS);
  say(reason === "cancel" ? words.sayCancelled : words.sayStopped);
  if (reason === "cancel") {
    showStep(page, "where");
  } else if (set) {
    await sendSet(set, reason === "locked");
  } else {
    await remove(entry);
    showProblem(reason === "locked" ? "locked-early" : "short");
  }
  delete page.dataset.recording;
}

async function start() {
  startButton.disabled = true;
  const letScreenSleep = startGuiding(words.sayReady);
  const problem = await sensorProblem();
  startButton.disabled = false;
  if (problem) {
    showProblem(problem);
  } else {
    const entry = newEntry(url, { exercise, side }, { item, name, effect: "done" });
    const recording = recordAndSend(entry);
    // Without this lock, a tab that has been open since 0.1.0 would send half of the set.
    navigator.locks?.request(entry.id, () => recording); // eslint-disable-line compat/compat
    await recording;
  }
  letScreenSleep();
}

page.addEventListener("click", (event) => {
  if (closest(event, "[data-start]")) start();
  else if (closest(event, "[data-stop]")) stopRecording("touch");
  else if (closest(event, "[data-cancel]")) stopRecording("cancel");
  else if (closest(event, "[data-show]")) showStep(page, "where");
});
// A shaky or resting finger makes no click, so lifting it is enough.
find(page, "[data-stop]").addEventListener("pointerup", () => stopRecording("touch"));

if (location.hash === "#where" && page.querySelector("[data-show]")) showStep(page, "where");
