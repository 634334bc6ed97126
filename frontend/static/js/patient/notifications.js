// Turns this phone's reminders on and off. They are on only if the browser and the server agree.
/* eslint-disable no-restricted-properties, compat/compat -- `open` first checks for web push. */
import { datasetOf, find, findAll } from "../shared/dom.js";
import { sleep } from "./network.js";
import { post } from "./sending.js";
import { guardTaps } from "./taps.js";

const TIMEOUT_MS = 15_000;

const card = find(document, "#notifications");
const hour = find(card, "select", HTMLSelectElement);
const { url, key, address } = datasetOf(card);
let savedHour = hour.value;
let isOn = false;
let changing = Promise.resolve();

/**
 * @param {"on" | "off" | "unsupported"} state
 * @param {string} [problem]
 */
function show(state, problem) {
  isOn = state === "on";
  for (const part of findAll(card, "[data-when]")) {
    part.hidden = !datasetOf(part).when.split(" ").includes(state);
  }
  for (const part of findAll(card, "[data-problem]"))
    part.hidden = part.dataset.problem !== problem;
}

const pushManager = async () => (await navigator.serviceWorker.ready).pushManager;

/**
 * Resolves with the problem, if there is one.
 * @param {Record<string, string>} fields
 */
async function tellServer(fields) {
  const answer = await post({ url, patient: datasetOf(document.body).patient, fields }, TIMEOUT_MS);
  if (!answer.url) return answer.status === 400 ? "refused" : "failed";
}

async function subscription() {
  const manager = await pushManager();
  const held = await manager.getSubscription();
  if (held && isOn) return held;
  await held?.unsubscribe(); // It may be another patient's, or for a key that a restore replaced.
  return manager.subscribe({ userVisibleOnly: true, applicationServerKey: key });
}

/** @param {Promise<NotificationPermission>} permission */
async function turnOn(permission) {
  if ((await permission) !== "granted") return show("off", "blocked");
  const own = await Promise.race([subscription().catch(() => {}), sleep(TIMEOUT_MS)]);
  const { p256dh = "", auth = "" } = own?.toJSON().keys ?? {};
  const fields = { key: p256dh, secret: auth, hour: hour.value };
  const problem = own ? await tellServer({ ...fields, address: own.endpoint }) : "failed";
  if (!problem) savedHour = fields.hour;
  else if (isOn) hour.value = savedHour;
  show(isOn || !problem ? "on" : "off", problem);
}

async function turnOff() {
  const problem = await tellServer({ off: "on" });
  show(problem ? "on" : "off", problem);
  if (!problem) await (await (await pushManager()).getSubscription())?.unsubscribe();
}

/**
 * Changes are made one after another, so that the last tap is the one that holds.
 * @param {() => Promise<void>} change
 */
function inTurn(change) {
  changing = changing
    .then(change)
    .catch(() => {})
    .then(() => guardTaps());
}

function askAndTurnOn() {
  // Safari asks only while it handles a tap.
  const permission = Notification.requestPermission();
  inTurn(() => turnOn(permission));
}

async function open() {
  if (!("PushManager" in window && "serviceWorker" in navigator)) return show("unsupported");
  const held = address ? await (await pushManager()).getSubscription() : null;
  show(held?.endpoint === address ? "on" : "off");
  find(card, "[data-turn-on]").addEventListener("click", askAndTurnOn);
  find(card, "[data-turn-off]").addEventListener("click", () => inTurn(turnOff));
  hour.addEventListener("change", () => isOn && askAndTurnOn());
}

open();
