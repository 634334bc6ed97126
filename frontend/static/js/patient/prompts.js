// What the phone shows and says during a set: the countdown, then the count or a hold's timer.
import { datasetOf, find } from "../shared/dom.js";
import { say, vibrate } from "./guide.js";

/** @import { LiveCount } from "./live.js" */

// Each hold has time to get into position before it, and a rest after it.
const POSE_S = 4;
const REST_S = 6;

const page = find(document, "#exercise");
const words = datasetOf(page);
const cue = find(page, "[data-cue]");
const clock = find(page, "[data-clock]");
const holdS = Number(page.dataset.hold);
const prescribed = Number(page.dataset.asked);
const cycleS = POSE_S + holdS + REST_S;

/** How long the prescribed holds take in all, or null if the exercise is not a hold. */
export const HOLDS_TOTAL_S = holdS ? cycleS * (prescribed || 1) : null;

/**
 * @param {number} seconds
 * @param {LiveCount | null} live
 * @returns {[text: string, number: number | ""]}
 */
function promptAt(seconds, live) {
  if (seconds < 0) return [words.sayReady, Math.ceil(-seconds)];
  if (holdS) {
    const intoCycle = seconds % cycleS;
    if (intoCycle < POSE_S) return [words.sayPose, Math.ceil(POSE_S - intoCycle)];
    if (intoCycle < POSE_S + holdS) return [words.sayHold, Math.ceil(POSE_S + holdS - intoCycle)];
    return [words.sayRest, Math.ceil(cycleS - intoCycle)];
  }
  if (!live) return [words.sayUnheard, ""];
  if (prescribed && live.count >= prescribed) return [words.sayDone, live.count];
  return [live.count ? (live.cue ?? "") : words.sayGo, live.count];
}

/**
 * Updates the screen, and speaks what has changed.
 * @param {number} seconds The time since the countdown ended, which is negative during it.
 * @param {LiveCount | null} live It is null if nothing can count.
 * @param {boolean} canStop
 */
export function showPrompt(seconds, live, canStop) {
  const [text, number] = promptAt(seconds, live);
  const isNewText = text !== cue.textContent;
  const isNewNumber = String(number) !== clock.textContent;
  const isCounting = !holdS && seconds >= 0 && live !== null;
  if (isCounting && live.count > 0) {
    if (isNewNumber) say(text && isNewText ? `${number}. ${text}` : String(number));
    if (isNewText && text === words.sayDone) vibrate([200, 100, 200]);
  } else if (isNewText) {
    say(text);
    vibrate(200);
  } else if (isNewNumber && seconds >= -3 && seconds < 0) {
    say(String(number));
  }
  cue.textContent = text;
  clock.textContent = String(number);
  find(page, "[data-asked-for]").hidden = !isCounting;
  find(page, "[data-hint]").hidden = !canStop;
  find(page, "[data-countdown]").hidden = seconds >= 0;
}

/** Shows "Get ready" without saying it, because the tap on Start has already said it. */
export function resetPrompt() {
  cue.textContent = words.sayReady;
}
