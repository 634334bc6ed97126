// The editor of a plan or a phase adds, moves and swaps exercises. The server draws each row.
import { closest, datasetOf, find, findAll } from "./shared/dom.js";

const UNCHOSEN = "?";
const TYPING_PAUSE_MS = 200;
const UNREACHABLE = "That could not be fetched. Check the connection, and try again.";
// What a variant takes over from the exercise that it replaces. Amounts need the same unit.
const KEPT = ["times_a_day", "side", "motion", "reach_deg", "limit_deg", "note", "note_it"];
const KEPT_AMOUNTS = ["sets", "repetitions", "duration_s_0", "duration_s_1", "rest_s"];

const editor = find(document, "#items");
const list = find(editor, ".items");
const search = find(editor, "[name=q]", HTMLInputElement);
const save = find(document, "[data-save]", HTMLButtonElement);
const rows = () => findAll(list, ".item");
/** @param {HTMLElement} row */
const isRemoved = (row) => find(row, "[name$=-DELETE]", HTMLInputElement).checked;
/** @param {string} words */
const say = (words) => (find(editor, "[data-said]").textContent = words);
const unchosenSides = () =>
  rows()
    .filter((row) => !isRemoved(row))
    .flatMap((row) => findAll(row, "[name$=-side]", HTMLSelectElement))
    .filter((select) => select.value === UNCHOSEN);

/**
 * Mirror a row's drawing for the side that is chosen, and offer no variant that may be for the other.
 * @param {HTMLElement} row
 */
function showSide(row) {
  const chosen = controlOf(row, "side")?.value;
  for (const variant of findAll(row, "[data-own-side=left], [data-own-side=right]")) {
    variant.hidden = Boolean(chosen) && chosen !== variant.dataset.ownSide;
  }
  for (const picture of findAll(row, "img[src*='side=']", HTMLImageElement)) {
    const url = new URL(picture.src);
    if ((chosen === "left" || chosen === "right") && url.searchParams.get("side") !== chosen) {
      url.search = `side=${chosen}`;
      picture.src = url.href;
    }
  }
}

/** Bring the hidden fields and the picker's marks up to date with the rows. */
function refresh() {
  find(editor, "[name=form-TOTAL_FORMS]", HTMLInputElement).value = String(rows().length);
  rows().forEach((row, at) => {
    find(row, "[name$=-position]", HTMLInputElement).value = String(at + 1);
  });
  rows().forEach(showSide);
  const codes = rows().flatMap((row) => (isRemoved(row) ? [] : [row.dataset.code]));
  for (const button of findAll(editor, "[data-add]")) {
    find(button, ".badge").hidden = !codes.includes(button.dataset.add);
  }
  find(editor, "[data-unchosen]").hidden = unchosenSides().length < 2;
}

/**
 * A part of the page. Being sent to sign in is a failure too.
 * @param {URL} url
 */
async function fetchPart(url) {
  const response = await fetch(url, { redirect: "error" });
  if (!response.ok) throw new Error(`${url.pathname} answered ${response.status}.`);
  return response.text();
}

let typingTimer = 0;
let lastSearch = 0;
/** Fill the picker. An answer that a later search has overtaken is dropped. */
async function showMatches() {
  const found = find(editor, "#found");
  const url = new URL(datasetOf(found).url, location.href);
  url.searchParams.set("q", search.value);
  url.searchParams.set("group", find(editor, "[name=group]", HTMLSelectElement).value);
  const thisSearch = ++lastSearch;
  const matches = await fetchPart(url).catch(() => `<p class="empty">${UNREACHABLE}</p>`);
  if (thisSearch !== lastSearch) return;
  found.innerHTML = matches;
  found.scrollTop = 0;
  refresh();
}

/**
 * A row with the exercise's usual dose.
 * @param {string} code
 * @param {string} index Its number in the form set.
 */
async function fetchRow(code, index) {
  const url = new URL(datasetOf(editor).url, location.href);
  url.searchParams.set("exercise", code);
  const holder = document.createElement("template");
  holder.innerHTML = (await fetchPart(url)).replaceAll("form-__prefix__-", `form-${index}-`);
  return find(document.importNode(holder.content, true), ".item");
}

/** @param {string} code */
async function add(code) {
  if (rows().length >= Number(editor.dataset.most)) return say("The list is full.");
  const row = await fetchRow(code, String(rows().length));
  list.append(row);
  return say(
    `Added ${row.dataset.name}. That makes ${rows().filter((r) => !isRemoved(r)).length}.`,
  );
}

/**
 * @param {HTMLElement} old
 * @param {string} code
 */
async function swap(old, code) {
  if (!old.isConnected) return; // It was swapped by an earlier click.
  const index = find(old, "[name$=-exercise]", HTMLInputElement).name.split("-")[1] ?? "";
  const row = await fetchRow(code, index);
  const amounts = row.dataset.kind === "hold" ? [...KEPT_AMOUNTS, "hold_s"] : KEPT_AMOUNTS;
  for (const name of row.dataset.kind === old.dataset.kind ? [...KEPT, ...amounts] : KEPT) {
    copyValue(controlOf(old, name), controlOf(row, name));
  }
  const days = findAll(old, "[name$=-weekdays]:checked", HTMLInputElement).map((day) => day.value);
  for (const day of findAll(row, "[name$=-weekdays]", HTMLInputElement)) {
    day.checked = days.includes(day.value);
  }
  const more = find(row, "details", HTMLDetailsElement);
  more.open ||= find(old, "details", HTMLDetailsElement).open;
  old.replaceWith(row);
  find(row, "h3").focus();
  say(`${row.dataset.name} replaces ${old.dataset.name}. Check its dose.`);
}

/**
 * @param {HTMLElement} row
 * @param {string} name
 */
function controlOf(row, name) {
  const control = row.querySelector(`[name$="-${name}"]`);
  return control instanceof HTMLInputElement || control instanceof HTMLSelectElement
    ? control
    : null;
}

/**
 * A list takes only a value that it offers.
 * @param {HTMLInputElement | HTMLSelectElement | null} from
 * @param {HTMLInputElement | HTMLSelectElement | null} to
 */
function copyValue(from, to) {
  if (!from || !to) return;
  if (to instanceof HTMLInputElement || [...to.options].some(({ value }) => value === from.value)) {
    to.value = from.value;
  }
}

/**
 * The neighbour moves, so that the button keeps the focus.
 * @param {HTMLElement} row
 * @param {boolean} isUp
 */
function move(row, isUp) {
  const neighbour = isUp ? row.previousElementSibling : row.nextElementSibling;
  if (neighbour) row.insertAdjacentElement(isUp ? "afterend" : "beforebegin", neighbour);
  find(row, ".actions").scrollIntoView({ block: "nearest" });
  say(`${row.dataset.name} is number ${rows().indexOf(row) + 1} of ${rows().length}.`);
}

// Rows arrive in the order of the clicks, and nothing is saved while one is on its way.
let queue = Promise.resolve();
let waiting = 0;
/** @param {() => Promise<unknown>} change */
function inTurn(change) {
  save.disabled = ++waiting > 0;
  queue = queue
    .then(change)
    .catch(() => say(UNREACHABLE))
    .then(() => {
      save.disabled = --waiting > 0;
      refresh();
    });
}

editor.addEventListener("click", (event) => {
  const row = closest(event, ".item");
  const { add: added, swap: variant, move: way, side } = closest(event, "button")?.dataset ?? {};
  const isRepeat = event.detail > 1; // the second half of a double click
  if (added && !isRepeat) {
    inTurn(() => add(added));
    if (search.value) {
      search.focus({ preventScroll: true });
      search.select(); // The next word typed starts a new search.
    }
  }
  if (row && variant && !isRepeat) inTurn(() => swap(row, variant));
  if (row && way) move(row, way === "up");
  if (side) {
    for (const select of unchosenSides()) select.value = side;
    // Where sides can go in turn, that is what "each side" means.
    for (const select of findAll(list, "[name$=-side]", HTMLSelectElement)) {
      if (select.selectedIndex < 0) select.value = "";
    }
  }
  refresh();
});
editor.addEventListener("change", refresh);
find(editor, ".filters").addEventListener("input", () => {
  clearTimeout(typingTimer);
  typingTimer = setTimeout(showMatches, TYPING_PAUSE_MS);
});
// The browser cannot point to a wrong value that is folded away.
editor.addEventListener("invalid", (event) => closest(event, "details")?.setAttribute("open", ""), {
  capture: true,
});
find(document, "#finder").addEventListener("submit", (event) => event.preventDefault());
refresh();
showMatches();
