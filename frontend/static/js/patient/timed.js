// The steps of a set that the phone times: it paces holds and repetitions, or counts a duration down.
import { closest, datasetOf, find, findAll, readJson } from "../shared/dom.js";
import { asClock, timeOf } from "./clock.js";
import { sendSet } from "./finishing.js";
import { say, showStep, startGuiding, vibrate } from "./guide.js";
import { newEntry, store } from "./outbox.js";
import {
  allTimers,
  amountOf,
  cueAt,
  discardTimer,
  entryOf,
  isAbandoned,
  isForgotten,
  positionOf,
  saveTimer,
  totalS,
} from "./timers.js";

/** @import { Pacing, Timer } from "./timers.js" */

const COUNTDOWN_S = 10;
const TICK_MS = 200;
const MOST_OVER = 2; // A longer duration than this many times the plan's is typed in afterwards.
// A page that stood still for this long paced nobody.
const ASLEEP_S = 20;

const page = find(document, "#exercise");
const { url, reportUrl, item, name, exercise, side, ...words } = datasetOf(page);
const path = location.pathname;
/** @type {Pacing} */
const pacing = readJson("pacing");
const isDuration = pacing.counts === "duration";

let timer = allTimers().find((one) => one.path === path);
let wasTapped = false;
let lastCue = "";
let saidS = 0; // The duration that the patient says they did, once the time is up.
let letScreenSleep = async () => {};

/**
 * Browsers refuse to vibrate on a page that has been reloaded and not yet tapped.
 * @param {VibratePattern} pattern
 */
const buzz = (pattern) => wasTapped && vibrate(pattern);

/**
 * Brings the timer up to now. A clock that was put back adds nothing.
 * @param {Timer} own
 */
function advance(own) {
  const passedS = Math.max(Date.now() - own.atMs, 0) / 1000;
  if (isDuration || passedS < ASLEEP_S) own.elapsedS += passedS;
  else own.isRunning = false;
  own.atMs = Date.now();
  saveTimer(own);
}

/**
 * @param {Timer} own
 * @returns {{ id: string, text: string, spoken: string, clock: string, isWorking: boolean }}
 */
function cueOf(own) {
  if (own.elapsedS < 0) {
    const clock = String(Math.ceil(-own.elapsedS));
    const [id, spoken] = own.elapsedS < -3 ? ["ready", words.sayReady] : [clock, clock];
    return { id, text: words.sayReady, spoken, clock, isWorking: false };
  }
  const { leftS, ...cue } = cueAt(own, words.sayGo, words.sayHalfway);
  return { ...cue, clock: isDuration ? asClock(leftS) : String(Math.ceil(leftS)) };
}

/** @param {Timer} own */
function showCue(own) {
  const { id, text, spoken, clock, isWorking } = cueOf(own);
  if (id !== lastCue) {
    say(spoken);
    buzz(200);
    find(page, "[data-cue]").textContent = text;
  }
  lastCue = id;
  find(page, "[data-clock]").textContent = clock;
  find(page, ".timer").classList.toggle("now", isWorking);
  for (const number of findAll(page, "[data-repetition]")) {
    number.textContent = String(own.elapsedS < 0 ? 1 : positionOf(own).repetition);
  }
}

/** @param {Timer} own */
function showPaused(own) {
  letScreenSleep();
  const { count, seconds } = amountOf(own) ?? { count: 0, seconds: 0 };
  const { repetitions } = own.pacing;
  const soFar = repetitions > 1 ? `${count}/${repetitions}` : asClock(seconds ?? 0);
  find(page, "[data-so-far]").textContent = soFar;
  showStep(page, "paused");
}

/**
 * A duration is saved only by a tap, so that a timer which was left to itself earns nothing.
 * @param {Timer} own
 */
function askWhetherDone(own) {
  if (lastCue === "over") return;
  lastCue = "over";
  letScreenSleep();
  say(words.sayTimeUp);
  buzz([200, 100, 200]);
  find(page, "[data-began]").textContent = timeOf(own.entry.fields.made_ms);
  saidS = totalS(own.pacing);
  adjust(0);
  showStep(page, "over");
}

function tick() {
  if (!timer?.isRunning) return;
  advance(timer);
  if (!timer.isRunning) showPaused(timer);
  else if (timer.elapsedS < totalS(timer.pacing)) showCue(timer);
  else if (isDuration) askWhetherDone(timer);
  else finish(words.sayDone);
}

function start() {
  const entry = newEntry(url, { exercise, side }, { item, name, effect: "done" });
  entry.fields.made_ms += 1000 * COUNTDOWN_S;
  timer ??= { path, entry, pacing, elapsedS: -COUNTDOWN_S, atMs: Date.now(), isRunning: false };
  resume();
}

function resume() {
  if (!timer) return;
  if (isAbandoned(timer)) return void finish(words.sayStopped);
  Object.assign(timer, { atMs: Date.now(), isRunning: true });
  const { id, text } = cueOf(timer);
  letScreenSleep = startGuiding(text);
  lastCue = id;
  find(page, "[data-cue]").textContent = text;
  showStep(page, "running");
  tick();
}

function pause() {
  tick();
  if (!timer?.isRunning || lastCue === "over") return;
  if (timer.elapsedS < 0) return discard();
  timer.isRunning = false;
  saveTimer(timer);
  say(words.sayStopped);
  showPaused(timer);
}

function discard() {
  if (timer) discardTimer(timer);
  timer = undefined;
  letScreenSleep();
  say(words.sayCancelled);
  showStep(page, "where");
}

/** @param {string} lastWords */
async function finish(lastWords) {
  const own = timer;
  if (own?.isRunning) advance(own);
  const entry = own && entryOf(own);
  if (!entry) return discard();
  timer = undefined;
  letScreenSleep();
  say(lastWords);
  const isChanged = lastCue === "over" && saidS !== entry.fields.seconds;
  if (isChanged) entry.fields.seconds = saidS;
  if (isChanged || isForgotten(own)) entry.url = reportUrl;
  await store(entry); // The timer is kept until the outbox has the set.
  discardTimer(own);
  await sendSet(entry);
}

/** @param {number} steps By how many steps the patient changes the duration that they did. */
function adjust(steps) {
  const wholeS = totalS(pacing);
  const stepS = wholeS < 120 ? 5 : 60;
  saidS = Math.min(Math.max(saidS + steps * stepS, stepS), MOST_OVER * wholeS);
  find(page, "output").textContent = asClock(saidS);
}

page.addEventListener("click", (event) => {
  wasTapped = true;
  const steps = closest(event, "[data-adjust]")?.dataset.adjust;
  if (steps) adjust(Number(steps));
  else if (closest(event, "[data-discard]")) discard();
  else if (closest(event, "[data-show]")) showStep(page, "where");
  else if (closest(event, "[data-start]")) start();
  else if (closest(event, "[data-pause]")) pause();
  else if (closest(event, "[data-resume]")) resume();
  else if (closest(event, "[data-finish]")) finish(words.sayStopped);
});
// A hidden page can pace nobody, but a duration goes on in a pocket.
document.addEventListener("visibilitychange", () =>
  document.hidden && !isDuration ? pause() : tick(),
);
// A page that comes back from the browser's history must not go on with a timer that has changed.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
setInterval(tick, TICK_MS);

if (!timer) {
  if (location.hash === "#where") showStep(page, "where");
} else if (isAbandoned(timer)) {
  finish(words.sayStopped);
} else if (isDuration && timer.isRunning) {
  showStep(page, "running");
  tick();
} else {
  timer.isRunning = false;
  showPaused(timer);
}
