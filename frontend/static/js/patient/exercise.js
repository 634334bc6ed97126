// One set, a step a screen: what to do, where the phone goes, a countdown, the recording, the count.
import { stream } from "./live.js";
import { drop, keep, newEntry, send } from "./outbox.js";
import { asCsv, listen, trouble } from "./sensors.js";
import { say } from "./voice.js";

const COUNTDOWN_S = 10;
const POSE_S = 4;
const REST_S = 6;
const SHORTEST_S = 3; // an earlier touch is a pocket's or a palm's, not a stop
const LONGEST_S = 600;
const SAVE_EVERY_S = 3;

const page = document.getElementById("exercise");
const { url, liveUrl, item, exercise, side, place, hold, asked, ...words } = page.dataset;
const [cue, clock, goal, hint] = ["cue", "clock", "asked-for", "hint"].map((name) => page.querySelector(`[data-${name}]`));
const cycle = POSE_S + Number(hold) + REST_S;
let stop = () => {};
let live; // the count so far with what to say of it, or null while the clinic does not answer
let unsent; // a set that the phone could neither keep nor send

function show(step, why) {
  for (const section of page.children) section.hidden = section.dataset.step !== step;
  for (const reason of page.querySelectorAll("[data-why]")) reason.hidden = reason.dataset.why !== why;
  page.querySelector("section:not([hidden]) :is(h1, [data-stop])").focus();
}

// What the screen shows at a time from the end of the countdown: a cue, and a number.
function stageAt(seconds) {
  if (seconds < 0) return [words.sayReady, Math.ceil(-seconds)];
  if (!hold) return live ? [live.text, live.count] : [words.sayUnheard, ""];
  const into = seconds % cycle;
  if (into < POSE_S) return [words.sayPose, Math.ceil(POSE_S - into)];
  return into < cycle - REST_S ? [words.sayHold, Math.ceil(cycle - REST_S - into)] : [words.sayRest, Math.ceil(cycle - into)];
}

function announce(seconds) {
  const [text, number] = stageAt(seconds);
  const isCounting = !hold && seconds >= 0 && Boolean(live);
  if (isCounting && number > 0) {
    if (String(number) !== clock.textContent) say(text && text !== cue.textContent ? `${number}. ${text}` : String(number));
    if (text === words.sayDone && text !== cue.textContent) navigator.vibrate?.([200, 100, 200]);
  } else if (text !== cue.textContent) {
    say(text);
    navigator.vibrate?.(200);
  } else if (seconds < 0 && number <= 3 && String(number) !== clock.textContent) {
    say(String(number));
  }
  [cue.textContent, clock.textContent] = [text, number];
  [goal.hidden, hint.hidden] = [!isCounting, seconds < SHORTEST_S];
}

function heard(answer) {
  const isDone = asked && answer?.count >= asked;
  live = answer && { count: answer.count, text: isDone ? words.sayDone : answer.count ? (answer.cue ?? "") : words.sayGo };
}

// Resolves with the samples once it is stopped. What it has so far is kept, in case the page dies.
function recorded(entry) {
  const begins = performance.now() + 1000 * COUNTDOWN_S;
  const elapsed = () => (performance.now() - begins) / 1000;
  const ending = new AbortController();
  const samples = [];
  let savedAt = 0;
  entry.fields.made_ms += 1000 * COUNTDOWN_S;
  // From a second early, so that a first repetition or a hold has rest before it.
  listen((sample) => elapsed() > -1 && samples.push(sample), ending.signal);
  heard({ count: 0 });
  let liveCount;
  const mayBegin = () => elapsed() >= SHORTEST_S; // a shorter set is dropped, so it must leave nothing behind
  stream({ url: liveUrl, entry, samples, place, mayBegin, signal: ending.signal, heard: (answer) => {
    heard(answer);
    liveCount = answer?.count ?? liveCount;
  } });
  return new Promise((resolve) => {
    const timer = setInterval(() => {
      // Holds end by themselves, at rest: taking the phone from a pocket would look like one more.
      if (hold && elapsed() >= cycle * (asked || 1)) return stop("whole");
      if (!hold && elapsed() > LONGEST_S) return stop("long");
      announce(elapsed());
      if (elapsed() > savedAt + SAVE_EVERY_S && samples.length > 1) {
        savedAt = elapsed();
        keep({ ...entry, fields: { ...entry.fields, interrupted: "on" }, csv: asCsv(samples, place) });
      }
    }, 100);
    stop = (how) => {
      if (how === "touch" && elapsed() < SHORTEST_S) return;
      clearInterval(timer);
      ending.abort();
      if (liveCount !== undefined) entry.fields.live_count = liveCount;
      resolve({ samples, how, isTooShort: elapsed() < SHORTEST_S || samples.length < 10 });
    };
    document.addEventListener("visibilitychange", () => document.hidden && stop("locked"), { signal: ending.signal });
    announce(elapsed());
  });
}

async function record(entry) {
  const awake = await navigator.wakeLock?.request("screen").catch(() => null);
  page.dataset.recording = cue.textContent = "";
  show("moving");
  const { samples, how, isTooShort } = await recorded(entry);
  awake?.release();
  say(words.sayStopped);
  if (isTooShort) {
    await drop(entry);
    show("trouble", how === "locked" ? "locked-early" : "short");
  } else {
    const fields = how === (hold ? "whole" : "touch") ? entry.fields : { ...entry.fields, interrupted: "on" };
    await deliver({ ...entry, fields, csv: asCsv(samples, place) }, how);
  }
  delete page.dataset.recording;
}

async function deliver(entry, how) {
  show("sending");
  const isKept = await keep(entry);
  const answer = await send(entry);
  unsent = isKept || answer.url ? null : entry;
  if (unsent || answer.status === 400) show("trouble", "unkept");
  else if (answer.status === 401) show("trouble", "signed-out");
  else if (how === "locked") show("trouble", "locked");
  else if (answer.url) location.replace(answer.url);
  else show("kept");
}

async function start(button) {
  button.disabled = true;
  say(" "); // iOS speaks later only if it first did so from a tap
  const why = await trouble();
  button.disabled = false;
  if (why) return show("trouble", why);
  const entry = newEntry(url, { exercise, side }, { item, effect: "done" });
  // The lock keeps another tab from sending a set that is still being recorded.
  await (navigator.locks ? navigator.locks.request(entry.id, () => record(entry)) : record(entry));
}

page.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  const has = (name) => button?.hasAttribute(`data-${name}`);
  if (has("show")) show(button.dataset.show);
  else if (has("start")) start(button);
  else if (has("stop")) stop("touch");
  else if (has("retry")) unsent ? deliver(unsent) : show("where");
});
// A shaky or resting finger makes no click, so lifting it is enough.
page.querySelector("[data-stop]").addEventListener("pointerup", () => stop("touch"));

if (location.hash === "#where" && page.querySelector("[data-show]")) show("where");
