// The part of a page where sensors are paired and placed, and which says when one is lost.
import { cloneTemplate, closest, find, findAll, readJson } from "../../shared/dom.js";
import { say, vibrate } from "../guide.js";
import { guardTaps } from "../taps.js";
import { CHOICES, Link } from "./link.js";
import { isMoving, MOST_SENSORS, wearing } from "./wearing.js";

const TICK_MS = 250;
const LOW_BATTERY_PERCENT = 15;
const WEAK_SHARE = 0.8;

const { bluetooth } = navigator;
export const panel = find(document, "#worn");
const addButton = find(panel, "[data-worn=add]", HTMLButtonElement);
/** From frontend/patient/live/worn.py. @type {Record<"words" | "places", Record<string, string>>} */
const { words, places } = readJson("worn-words");
/** @type {Map<Link, HTMLElement>} */
const rows = new Map();
let wasLost = false;

/** Says where each sensor goes. @param {string[]} wanted */
export const whereToWear = (wanted) =>
  wanted.map((place) => words.wear.replace("{place}", places[place])).join(" ");

/**
 * A screen reader would repeat a text that is set again.
 * @param {HTMLElement} element
 * @param {string} text
 */
function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function instruction() {
  const [first, second] = wearing.worn.map(({ place }) => places[place]);
  if (!wearing.isInUse) return "";
  if (!first) return words.shake;
  if (wearing.links.length === 1) return whereToWear([wearing.places[0]]);
  const other = second ? words.other.replace("{place}", second) : words.spare;
  return `${words.shaken.replace("{place}", first)} ${other}`;
}

/**
 * @param {HTMLElement} row
 * @param {Link} link
 */
function showSensor(row, link) {
  const { batteryPercent, arrivingShare, isHeard, heardMs } = link;
  const place = wearing.worn.find((one) => one.link === link)?.place;
  const silence = heardMs === null ? words.connecting : words.lost;
  const isLow = batteryPercent !== null && batteryPercent <= LOW_BATTERY_PERCENT;
  const isWeak = isHeard && arrivingShare < WEAK_SHARE;
  const texts = {
    place: place ? places[place] : words.noPlace,
    name: link.device.name ?? "",
    state: isHeard ? words[isMoving(link) ? "moving" : "still"] : silence,
    battery: batteryPercent === null ? "–" : `${batteryPercent} %`,
    arriving: `${5 * Math.round(20 * arrivingShare)} %`,
    advice: [isLow && words.charge, isWeak && words.closer].filter(Boolean).join(" "),
  };
  for (const [name, text] of Object.entries(texts)) write(find(row, `[data-of=${name}]`), text);
}

/** Captions a lost sensor, and speaks of it during a recording. */
function tellOfLoss() {
  const isLost = wearing.worn.some(({ link }) => link.heardMs !== null && !link.isHeard);
  for (const notice of findAll(document, "[data-worn-lost]"))
    write(notice, isLost ? words.lost : "");
  if (isLost !== wasLost && document.querySelector("[data-recording]")) {
    say(isLost ? words.lost : words.back);
    vibrate(isLost ? [600, 200, 600] : 200);
  }
  wasLost = isLost;
}

function render() {
  // A shake counts only while the patient can read what it does.
  if (panel.offsetParent && wearing.placeShaken()) {
    say(instruction());
    panel.scrollIntoView();
  }
  const { isInUse, links, worn } = wearing;
  for (const part of findAll(document, "[data-if-worn]")) part.hidden = !isInUse;
  for (const part of findAll(document, "[data-unless-worn]")) part.hidden = isInUse;
  rows.forEach(showSensor);
  write(find(panel, "[data-instruction]"), instruction());
  write(addButton, words[addButton.disabled ? "connecting" : links.length ? "addSecond" : "add"]);
  addButton.hidden = links.length >= Math.min(wearing.places.length, MOST_SENSORS);
  find(panel, "[data-worn=again]").hidden = links.length < 2 || !worn.length;
  find(panel, "[data-worn=stop]").hidden = !links.length;
  tellOfLoss();
}

/** Resolves with what went wrong, or with nothing. */
async function add() {
  // The patient may also have closed the chooser, which browsers report in the same way.
  // eslint-disable-next-line no-restricted-properties
  const device = await bluetooth?.requestDevice(CHOICES).catch(() => null);
  if (!device) return words.noneChosen;
  if (wearing.links.some((link) => link.device.id === device.id)) return words.alreadyAdded;
  const link = new Link(device, (own, sample) => wearing.pass(own, sample));
  try {
    await link.open();
  } catch {
    return words.notConnected;
  }
  const row = cloneTemplate("#worn-sensor");
  rows.set(link, row);
  find(panel, "ul").append(row);
  wearing.use([...wearing.links, link]);
  return "";
}

function stop() {
  for (const [link, row] of rows) {
    link.close();
    row.remove();
  }
  rows.clear();
  wearing.use([]);
}

/** @param {MouseEvent} event */
async function onClick(event) {
  const action = closest(event, "[data-worn]")?.dataset.worn;
  if (!action) return;
  const failure = find(panel, "[data-failure]");
  write(failure, "");
  if (action === "again") wearing.unplace();
  if (action === "stop") stop();
  if (action === "add") {
    addButton.disabled = true;
    write(failure, await add());
    addButton.disabled = false;
  }
  guardTaps();
  render();
  find(panel, "h2").focus();
}

/**
 * Offers sensors for these places, if the browser has Web Bluetooth.
 * @param {string[]} wanted
 */
export function offerSensors(wanted) {
  if (!bluetooth) return;
  wearing.want(wanted);
  panel.hidden = !wanted.length;
  render();
}

if (bluetooth) {
  panel.addEventListener("click", onClick);
  setInterval(() => wearing.links.length && render(), TICK_MS);
}
