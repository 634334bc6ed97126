// Connects a guided session's state machine to the clock, the sensors, the voice and the screen.
import { closest, datasetOf, find, findAll, readJson } from "../../shared/dom.js";
import { say, startGuiding, vibrate } from "../guide.js";
import { listen, sensorProblem } from "../sensors.js";
import { guardTaps } from "../taps.js";
import { ABANDONED_MS } from "../timers.js";
import { asWorn, followSession } from "../worn/session.js";
import { wearing } from "../worn/wearing.js";
import { isGuiding, newSession, step, turnsOf } from "./machine.js";
import { watchMotion } from "./motion.js";
import { movesIn, withFewestMoves } from "./order.js";
import { closePainQuestion } from "./pain.js";
import { savedSession, saveSession, takeDue } from "./saved.js";
import { setsOf, timerOf } from "./sets.js";
import { showSummary } from "./summary.js";
import { watchTouches } from "./touches.js";
import { render, showOverview, showProblem } from "./view.js";

/** @import { Due } from "./saved.js" */
/** @import { Effect, Event, Plan, Tap } from "./types.js" */

const TICK_MS = 200;
const RETRY_MS = 10_000;

const page = find(document, "#session");
const keepsOrder = find(page, "#keeps-order input", HTMLInputElement);
/** @type {Plan} */
const plan = readJson("plan");
const { exercises } = plan;
const motion = watchMotion();
const touches = watchTouches();

let state = newSession([]);
let tickedMs = Date.now();
let wasTapped = false; // Until then, browsers refuse to speak or vibrate.
/** @type {(() => unknown) | null} */
let letScreenSleep = null;
/** @type {string | null | undefined} */
let sensorsLack; // It is undefined until the sensors have been asked for.
let isWaitingForWorn = false;
let listening = new AbortController();

const sets = setsOf({
  liveUrl: datasetOf(page).liveUrl,
  state: () => state,
  dispatch,
  showProblem,
});

const goToToday = () => location.replace(datasetOf(page).todayUrl);

/** @param {Effect} effect */
function perform(effect) {
  switch (effect.type) {
    case "say":
      if (!wasTapped) return;
      if (isGuiding(state) && !letScreenSleep) letScreenSleep = startGuiding(effect.text);
      else say(effect.text, effect.waits);
      return;
    case "vibrate":
      return wasTapped && vibrate(effect.pattern);
    case "begin":
      return sets.begin(exercises[effect.item], effect.inS);
    case "keep":
    case "discard":
      return sets.end(exercises[effect.item], effect.type === "keep", effect.elapsedS);
    case "skipForPain":
      return sets.skipForPain(exercises[effect.item]);
    case "open":
      return location.assign(effect.url);
  }
}

/** @param {Event} event */
function dispatch(event) {
  const before = state;
  const { state: after, effects } = step(asWorn(plan), before, event);
  state = after;
  effects.forEach(perform);
  if (before.stage === "hurts" && state.stage !== "hurts") closePainQuestion();
  if (!isGuiding(state)) {
    letScreenSleep?.();
    letScreenSleep = null;
  }
  const exercise = exercises[state.turns[state.index]?.item];
  if (exercise && !exercise.place && exercise.item in state.begun) {
    const isRunning = state.stage === "set" || state.stage === "confirm";
    sets.saveTime(exercise, state.begun[exercise.item], isRunning);
  }
  // A session that is only waiting is not saved again, so that it lapses if it is left.
  if (state.stage !== "overview" && (event.type !== "tick" || isGuiding(before))) {
    saveSession(state.stage === "finished" ? null : state);
  }
  render(plan, state);
  const wornProblem = followSession(plan, state);
  if (state.stage === "finished" && before.stage !== "finished") showSummary();
  const needsPhone = !wearing.isInUse && exercise?.place && state.stage === "ready";
  const problem = wornProblem ?? (needsPhone && sensorsLack);
  if (problem) {
    dispatch({ type: "pause" });
    showProblem(problem);
    if (wornProblem) say(find(page, `[data-why=${problem}]`).textContent, true);
    isWaitingForWorn = !!wornProblem;
  } else if (isWaitingForWorn && !(wearing.isInUse && wearing.problem)) {
    isWaitingForWorn = false;
    showProblem(null);
  }
}

function tick() {
  const passedS = Math.max(Date.now() - tickedMs, 0) / 1000; // A clock may be put back.
  tickedMs = Date.now();
  dispatch({ type: "tick", passedS, motion: motion.take() });
}

/** Safari asks for the sensors only while it handles a tap. */
async function askForSensors() {
  if (sensorsLack === null || !state.turns.some(({ item }) => exercises[item]?.place)) return;
  sensorsLack = undefined;
  sensorsLack = await sensorProblem();
  listening.abort();
  listening = new AbortController();
  listen(motion.push, listening.signal); // Worn sensors need none of the phone's own.
}

/** @param {MouseEvent} event */
function onClick(event) {
  const tap = /** @type {Tap | undefined} */ (closest(event, "[data-tap]")?.dataset.tap);
  const mayBeWorn = state.stage !== "overview" && exercises[state.introduced ?? ""]?.place !== null;
  const isStray =
    mayBeWorn && !wearing.isInUse && event.detail > 0 && touches.isStray(event.timeStamp);
  for (const hint of findAll(page, "[data-stray]")) hint.hidden = !isStray;
  if (isStray) return event.preventDefault();
  if (!tap) return;
  wasTapped = true;
  if (!isGuiding(state)) {
    showProblem(null);
    sets.sendUnkept();
    askForSensors();
  }
  guardTaps();
  tick();
  const isLeft = !isGuiding(state) && 1000 * state.stageS > ABANDONED_MS;
  if (isLeft && tap === "start") goToToday();
  else dispatch({ type: tap });
}

/** @param {Due} due */
function offer({ exercises: asked, tests }) {
  const inPlan = asked
    .filter(({ item }) => item in exercises)
    .map((one) => ({ ...exercises[one.item], ...one }));
  const isFixed = inPlan.some(({ isOrderFixed }) => isOrderFixed);
  const fewest = isFixed ? inPlan : withFewestMoves(inPlan);
  const savesMoves = movesIn(fewest) < movesIn(inPlan);
  find(page, "#keeps-order").hidden = !savesMoves;
  // Tests come first, while the patient is fresh.
  state = newSession([
    ...tests.map(({ item, ...test }) => ({ item, number: 1, of: 1, test })),
    ...turnsOf(savesMoves && !keepsOrder.checked ? fewest : inPlan),
  ]);
  for (const exercise of inPlan) {
    const timer = timerOf(exercise);
    if (timer && timer.elapsedS > 0) state.begun[exercise.item] = timer.elapsedS;
  }
  showOverview(state.turns);
}

async function open() {
  const due = takeDue();
  const saved = due ? null : await savedSession();
  if (due) {
    offer(due);
    keepsOrder.addEventListener("change", () => offer(due));
  } else if (saved?.state.turns.every(({ item, test }) => test || item in exercises)) {
    [state, tickedMs] = [saved.state, saved.atMs];
  }
  if (!state.turns.length) return goToToday();
  dispatch({ type: "hidden" });
  setInterval(tick, TICK_MS);
  setInterval(sets.sendUnkept, RETRY_MS); // The last screen has no button that would.
  page.addEventListener("click", onClick);
  document.addEventListener("visibilitychange", () => {
    tick();
    if (document.hidden) dispatch({ type: "hidden" });
  });
  page.dataset.open = "";
}

for (const type of /** @type {const} */ (["pointerdown", "pointerup", "pointercancel"])) {
  document.addEventListener(type, touches.push);
}
// A page that comes back from the browser's history must not go on with a state that has changed.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
open();
