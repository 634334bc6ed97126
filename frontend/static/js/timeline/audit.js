// The blind audit of a whole session. Each set that the therapist marks is a row of the form.
import { closest, find, findAll } from "../shared/dom.js";
import { clock, secondsIn } from "./clock.js";
import { SetLayer } from "./set-layer.js";

/** @import { Block } from "./set-layer.js" */

const HUES = 6;

const form = find(document, "#marked", HTMLFormElement);
const list = find(form, "ol");
const total = find(form, "[name$=TOTAL_FORMS]", HTMLInputElement);
/** @type {HTMLElement | undefined} */
let chosen;
let isUnsaved = list.children.length > 0;

const rows = () => findAll(list, "li");
/** @type {(row: HTMLElement, name: string) => HTMLInputElement} */
const field = (row, name) => find(row, `[name$=-${name}]`, HTMLInputElement);
/** @param {HTMLElement} row */
const idOf = (row) => field(row, "start").name;

/**
 * @param {HTMLElement} row
 * @param {number} index
 * @returns {Block}
 */
function blockOf(row, index) {
  const { selectedIndex, options } = find(row, "select", HTMLSelectElement);
  return {
    id: idOf(row),
    number: String(index + 1),
    title: selectedIndex > 0 ? options[selectedIndex].text : "Not named yet",
    hue: String(selectedIndex > 0 ? (selectedIndex - 1) % HUES : HUES),
    start: secondsIn(field(row, "start").value),
    end: secondsIn(field(row, "end").value),
    isChosen: row === chosen,
    isDoubted: selectedIndex <= 0,
  };
}

function render() {
  rows().forEach((row, index) => {
    const badge = find(row, ".set-number");
    badge.className = `set-number hue-${blockOf(row, index).hue}`;
    badge.textContent = String(index + 1);
    row.classList.toggle("chosen", row === chosen);
  });
  layer.render();
}

// A removed row leaves a gap in the numbers of the fields, which the server takes for an empty row.
function addRow(start = "", end = "") {
  const blank = find(document, "#marked-set").innerHTML;
  list.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", total.value));
  total.value = String(Number(total.value) + 1);
  const row = (chosen = rows()[rows().length - 1]);
  field(row, "start").value = start;
  field(row, "end").value = end;
  isUnsaved = true;
  render();
  return row;
}

const layer = new SetLayer(find(document, "#signals"), {
  blocks: () => rows().map(blockOf),
  add: (start, end) =>
    find(addRow(clock(start), clock(end)), "select").focus({ preventScroll: true }),
  choose(id) {
    chosen = rows().find((row) => idOf(row) === id);
    render();
    layer.reveal();
  },
  move(part, time) {
    if (chosen) field(chosen, part).value = clock(time);
  },
});

find(form, "#add-set").addEventListener("click", () => field(addRow(), "start").focus());
list.addEventListener("input", render);
list.addEventListener("focusin", (event) => {
  chosen = closest(event, "li") ?? chosen;
  render();
});
list.addEventListener("click", (event) => {
  if (!closest(event, "button")) return;
  closest(event, "li")?.remove();
  find(form, "#add-set").focus();
  render();
});
form.addEventListener("submit", () => (isUnsaved = false));
addEventListener("beforeunload", (event) => {
  if (isUnsaved) event.preventDefault();
});
render();
layer.mount();
