// Records a test with this device's own sensors. The recording stays here until it is stored.
import { asCsv, listen, sensorProblem } from "./patient/sensors.js";
import { datasetOf, find } from "./shared/dom.js";

/** @import { Sample } from "./patient/sensors.js" */

const COUNTDOWN_S = 10; // To put the phone in place, which must not be taken for the test.
const LONGEST_S = 600;
const FEWEST_SAMPLES = 10;
const PROBLEMS = {
  insecure: "A browser reads motion sensors only over HTTPS.",
  absent: "This device has no motion sensors. Use a phone, or upload a file.",
  refused: "Allow this site to use the motion sensors in the browser's settings.",
};
const NOT_SENT =
  "Not saved. Check that you are online and signed in, and press Save again. " +
  "Download a copy before you leave this page.";

const form = find(document, "#run", HTMLFormElement);
const picker = find(form, "[type=file]", HTMLInputElement);
const interrupted = find(form, "[name=interrupted]", HTMLInputElement);
const recordButton = find(form, "[data-record]");
const copyLink = find(form, "[data-keep]", HTMLAnchorElement);
const dialog = find(document, ".recorder", HTMLDialogElement);
let isUnsaved = false;

/** @param {string} text */
function say(text, isError = false) {
  const notice = find(form, "[data-said]");
  notice.hidden = false;
  notice.textContent = text;
  notice.classList.toggle("error", isError);
}

/** The samples, and whether something other than a person stopped them. */
async function record() {
  const startMs = performance.now() + 1000 * COUNTDOWN_S;
  const recording = new AbortController();
  const { signal } = recording;
  /** @type {Sample[]} */
  const samples = [];
  const tick = () => {
    const elapsedS = (performance.now() - startMs) / 1000;
    const text =
      elapsedS < 0
        ? `Put the phone in place, with its screen on. Recording starts within ${COUNTDOWN_S} s.`
        : "Recording. Wait two seconds, do the test, and press Stop once the patient is still.";
    const status = find(dialog, "p");
    if (status.textContent !== text) status.textContent = text;
    if (elapsedS > LONGEST_S) dialog.close("interrupted");
    // A touch keeps staff signed in, and nobody touches the page meanwhile.
    dispatchEvent(new Event("pointerdown"));
  };
  const timer = setInterval(tick, 200);
  // eslint-disable-next-line compat/compat -- Safari gives no cue.
  const startCue = setTimeout(() => navigator.vibrate?.(400), 1000 * COUNTDOWN_S);
  listen((sample) => performance.now() >= startMs && samples.push(sample), signal);
  document.addEventListener("visibilitychange", () => dialog.close("interrupted"), { signal });
  tick();
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { signal }));
  clearInterval(timer);
  clearTimeout(startCue);
  recording.abort();
  return { samples, isInterrupted: dialog.returnValue === "interrupted" };
}

recordButton.hidden = false;
find(dialog, "button").addEventListener("click", () => dialog.close());
recordButton.addEventListener("click", async () => {
  if (isUnsaved && !confirm("Record again, in the place of the recording that is not saved?"))
    return;
  // Safari grants both only during the tap.
  // eslint-disable-next-line compat/compat, no-restricted-properties -- It does without.
  const wakeLock = navigator.wakeLock?.request("screen").catch(() => null);
  const problem = await sensorProblem();
  const { samples, isInterrupted } = problem
    ? { samples: [], isInterrupted: false }
    : await record();
  (await wakeLock)?.release();
  if (problem) return say(PROBLEMS[problem], true);
  if (samples.length < FEWEST_SAMPLES) return say("It stopped before anything was recorded.", true);
  const file = new File([asCsv([{ samples, place: datasetOf(form).place }])], "recording.csv");
  const chosen = new DataTransfer();
  chosen.items.add(file);
  picker.files = chosen.files;
  interrupted.value = isInterrupted ? "on" : "";
  // eslint-disable-next-line no-restricted-properties -- Only service workers lack it.
  Object.assign(copyLink, { href: URL.createObjectURL(file), hidden: false });
  isUnsaved = true;
  const seconds = Math.round((samples[samples.length - 1].ms - samples[0].ms) / 1000);
  say(`${seconds} s are recorded${isInterrupted ? ", but it broke off" : ""}. Press Save.`);
});

picker.addEventListener("change", () => ([isUnsaved, interrupted.value] = [false, ""]));
addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());

// A page that came back with an error would have lost the files. Sending them again is safe.
form.addEventListener("submit", async (event) => {
  if (!picker.files?.length) return;
  event.preventDefault();
  say("Saving…");
  const body = new FormData(form);
  /** @type {{ url?: string, error?: string }} */
  const answer = await fetch(form.action, {
    method: "POST",
    body,
    headers: { Accept: "application/json" },
  })
    .then((response) => response.json())
    .catch(() => ({}));
  if (!answer.url) return say(answer.error ?? NOT_SENT, true);
  isUnsaved = false;
  location.assign(answer.url);
});
