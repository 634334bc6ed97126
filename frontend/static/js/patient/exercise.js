// A recorded set, with its live count or the timer of its holds.
import { datasetOf, find, readJson } from "../shared/dom.js";
import { loadCounter } from "./counter/counter.js";
import { showStep } from "./guide.js";
import { stream } from "./live.js";
import { newEntry } from "./outbox.js";
import { HOLDS_TOTAL_S, resetPrompt, showPrompt } from "./prompts.js";
import { stopRecording } from "./recorder.js";
import { mountRecording } from "./recording-page.js";
import { offerSensors } from "./worn/panel.js";

/** @import { Counter } from "./counter/counter.js" */
/** @import { LiveCount } from "./live.js" */
/** @import { Entry } from "./outbox.js" */
/** @import { Guide } from "./recorder.js" */

const page = find(document, "#exercise");
const { url, liveUrl, item, name, exercise, side } = datasetOf(page);
const SETUP = JSON.parse(find(page, "#counter-setup").textContent);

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
  begin({ fields, samples, place, signal, isLongEnough }) {
    /** @type {Counter | null | undefined} It is null if its weights could not be loaded. */
    let counter;
    /** @type {LiveCount | null} */
    let served = null;
    let [samplesCounted, count] = [0, 0];
    loadCounter(SETUP).then(
      (loaded) => (counter = loaded),
      () => (counter = null),
    );

    /** The phone's own count, unless the server has a better one. It never goes down. */
    function liveCount() {
      while (counter && samplesCounted < samples.length) counter.push(samples[samplesCounted++]);
      const source = served?.isPreferred ? served : (counter ?? served);
      if (!source && counter === null) return null;
      fields.live_count = count = Math.max(count, source?.count ?? 0);
      return { count, cue: served?.cue };
    }

    stream({
      url: liveUrl,
      entry: { ...entry, fields },
      samples,
      place,
      maySend: isLongEnough, // A shorter set is discarded, so it must leave nothing on the server.
      signal,
      onCount: (answer) => (served = answer),
    });
    resetPrompt();
    return (seconds) => {
      if (HOLDS_TOTAL_S && seconds >= HOLDS_TOTAL_S) return true;
      showPrompt(seconds, HOLDS_TOTAL_S ? null : liveCount(), isLongEnough());
      return false;
    };
  },
});

offerSensors(readJson("worn-places"));
mountRecording({
  newEntry: () => newEntry(url, { exercise, side }, { item, name, effect: "done" }),
  guideFor,
});
// A shaky or resting finger makes no click, so lifting it is enough.
for (const type of ["click", "pointerup"]) {
  find(page, "[data-stop]").addEventListener(type, () => stopRecording("touch"));
}

if (location.hash === "#where" && page.querySelector("[data-show]")) showStep(page, "where");
