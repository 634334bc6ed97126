// The timeline's page. The chart mirrors the list of sets and the chosen one's forms, which the
// server draws, so everything here can also be done by typing.
import { closest, datasetOf, find, findAll } from "../shared/dom.js";
import { clock, secondsIn } from "./clock.js";
import { SetLayer } from "./set-layer.js";

/** @import { Block, Part } from "./set-layer.js" */

const FIELDS = { start: "start", end: "end", cut: "at" };
const UNSAVED = "This set has a change that is not saved. Leave it?";

const chosenId = () => findAll(document, "#editor").at(0)?.dataset.id;
/** @param {Part} part */
const fieldFor = (part) =>
  findAll(document, `#editor [name=${FIELDS[part]}]`, HTMLInputElement).at(0);
/** @param {Part} part */
const typed = (part) => secondsIn(fieldFor(part)?.value ?? "");

/** @returns {Block[]} */
function blocks() {
  /** @type {Block[]} */
  const sets = findAll(document, "tr[data-number]").map((row) => {
    const { id, number, hue, start, end } = datasetOf(row);
    const title = find(row, "[data-choose]").textContent.trim();
    const detail = find(row, "td b").textContent.trim();
    const isDoubted = "doubted" in row.dataset;
    return { id, number, hue, title, detail, isDoubted, start: Number(start), end: Number(end) };
  });
  if (chosenId() === "new") sets.push({ id: "new", title: "New set", start: NaN, end: NaN });
  const chosen = sets.find(({ id }) => id === chosenId());
  if (chosen) chosen.isChosen = true;
  if (chosen && typed("start") < typed("end")) {
    Object.assign(chosen, { start: typed("start"), end: typed("end") });
  }
  if (chosen && fieldFor("cut")) chosen.cut = typed("cut");
  const audited = findAll(document, "#audit li").map((item, index) => {
    const { title, start, end } = datasetOf(item);
    return { id: `audit-${index}`, title, start: Number(start), end: Number(end), isAudited: true };
  });
  return [...sets, ...audited];
}

/** @param {HTMLElement} section */
async function mount(section) {
  const layer = new SetLayer(section, {
    blocks,
    choose: (id) => id !== chosenId() && open(`?set=${id}`),
    add: (start, end) => open(`?set=new&start=${clock(start)}&end=${clock(end)}`, true),
    move(part, time) {
      const field = fieldFor(part);
      if (!field) return;
      field.value = clock(time);
      markChanged(field);
    },
    save: (part) => fieldFor(part)?.form?.querySelector("button")?.click(),
  });

  /** @param {Element} field */
  function markChanged(field) {
    field.closest("form")?.querySelector("button")?.classList.add("primary", "unsaved");
  }

  /**
   * Fetches the forms for another set, and keeps the chart.
   * @param {string} query
   */
  async function open(query, takesFocus = false) {
    const isUnsaved = document.querySelector("#editor .unsaved:not([value=split])");
    if (isUnsaved && !confirm(UNSAVED)) return;
    const swap = { source: "#sets", target: "#sets", select: "#sets", swap: "outerHTML" };
    try {
      await htmx.ajax("get", location.pathname + query, swap);
    } catch {
      find(section, ".notice").hidden = false;
      return;
    }
    history.replaceState(null, "", query);
    layer.reveal();
    if (takesFocus) findAll(document, "#editor-title").at(0)?.focus();
  }

  function render() {
    for (const row of findAll(document, "tr[data-id]")) {
      row.classList.toggle("chosen", row.dataset.id === chosenId());
    }
    layer.render();
  }

  document.addEventListener("htmx:afterSwap", render);
  document.addEventListener("input", (event) => {
    const field = closest(event, "#editor :is(input, select)");
    if (field) markChanged(field);
    render();
  });
  document.addEventListener("click", (event) => {
    const link = closest(event, "[data-choose]");
    if (!link || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    open(link.getAttribute("href") ?? "", true);
  });
  await layer.mount();
  render();
  if (location.search) layer.reveal();
}

for (const section of findAll(document, "#signals")) mount(section);
