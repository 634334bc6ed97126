// A recorded set, with its live count or the timer of its holds.
import { datasetOf, find } from "../shared/dom.js";
import { showStep } from "./guide.js";
import { stream } from "./live.js";
import { newEntry } from "./outbox.js";
import { HOLDS_TOTAL_S, resetPrompt, showPrompt } from "./prompts.js";
import { stopRecording } from "./recorder.js";
import { mountRecording } from "./recording-page.js";

/** @import { LiveCount } from "./live.js" */
/** @import { Entry } from "./outbox.js" */
/** @import { Guide } from "./recorder.js" */

const page = find(document, "#exercise");
const { url, liveUrl, item, name, exercise, side, place } = datasetOf(page);

/**
 * Holds end by themselves, because taking the phone from a pocket would look like one more.
 * @param {Entry} entry
 * @returns {Guide}
 */
const guideFor = (entry) => ({
  countdownS: 10,
  leadInS: 1,
  longestS: HOLDS_TOTAL_S ? Infinity : undefined,
  endsBy: [HOLDS_TOTAL_S ? "done" : "touch"],
  begin({ fields, samples, signal, isLongEnough }) {
    /** @type {LiveCount | null} */
    let live = { count: 0 };
    stream({
      url: liveUrl,
      entry: { ...entry, fields },
      samples,
      place,
      maySend: isLongEnough, // A shorter set is discarded, so it must leave nothing on the server.
      signal,
      onCount(answer) {
        live = answer;
        if (answer) fields.live_count = answer.count;
      },
    });
    resetPrompt();
    return (seconds) => {
      if (HOLDS_TOTAL_S && seconds >= HOLDS_TOTAL_S) return true;
      showPrompt(seconds, live, isLongEnough());
      return false;
    };
  },
});

mountRecording({
  newEntry: () => newEntry(url, { exercise, side }, { item, name, effect: "done" }),
  guideFor,
});
// A shaky or resting finger makes no click, so lifting it is enough.
for (const type of ["click", "pointerup"]) {
  find(page, "[data-stop]").addEventListener(type, () => stopRecording("touch"));
}

if (location.hash === "#where" && page.querySelector("[data-show]")) showStep(page, "where");
