// A test's phases over its signals. The form's fields hold the marks, and dragging changes those.
import { coverPlot } from "./mark-layer.js";
import { mountEach } from "./plot.js";
import { cloneTemplate, closest, find, findAll, readJson } from "./shared/dom.js";
import { mountSignals } from "./signals.js";

/** @import { Trace } from "./plot.js" */
/** @import { TimeRange } from "./signals.js" */

const NEW_MARK_S = 1.5; // About as long as standing up takes.

/** @param {ParentNode} root */
const timesIn = (root) => findAll(root, "[type=number]", HTMLInputElement);

/**
 * @param {HTMLInputElement} input
 * @param {number} seconds
 */
function setTime(input, seconds) {
  input.value = input.dataset.was = String(Number(seconds.toFixed(2)));
}

class Phases {
  /**
   * @param {HTMLElement} layer
   * @param {HTMLFormElement} form
   * @param {number} duration
   */
  constructor(layer, form, duration) {
    this.layer = layer;
    this.form = form;
    this.duration = duration;
    this.repeats = "repeats" in form.dataset;
    /** @type {TimeRange} */
    this.range = [0, duration];
    layer.classList.toggle("repeats", this.repeats);
    layer.classList.toggle("editable", !form.querySelector(":disabled"));
    for (const input of timesIn(form)) input.dataset.was = input.value;
    layer.addEventListener("pointerdown", (event) => event.button === 0 && this.#drag(event));
    form.addEventListener("input", () => this.render());
    form.addEventListener("change", ({ target }) => {
      if (target instanceof HTMLInputElement) this.#follow(target);
    });
    form.addEventListener("focusin", () => this.render());
    form.addEventListener("click", (event) => {
      const row = closest(event, ".phase");
      if (closest(event, "[data-add]")) this.#add();
      else if (row && closest(event, "[data-remove]")) this.#remove(row);
      this.render();
    });
  }

  get rows() {
    return findAll(this.form, ".phase:not([hidden])");
  }

  render() {
    const [from, to] = this.range;
    const rows = this.rows;
    // Boxes are reused, because a touch ends when the element under it is removed.
    const boxes = findAll(this.layer, ".mark");
    for (const spare of boxes.slice(rows.length)) spare.remove();
    rows.forEach((row, index) => {
      const box = boxes[index] ?? this.layer.appendChild(cloneTemplate("#mark"));
      const [start, end] = timesIn(row).map((input) => input.valueAsNumber);
      if (this.repeats) find(row, "legend span").textContent = String(index + 1);
      box.hidden = !(start <= end);
      box.classList.toggle("chosen", row.contains(document.activeElement));
      box.style.left = `${(100 * (start - from)) / (to - from)}%`;
      box.style.width = `${(100 * (end - start)) / (to - from)}%`;
      find(box, "span").textContent = this.repeats ? `${index + 1}` : find(row, "legend").innerText;
    });
    const isLaidOut = !this.repeats && timesIn(this.form).some((input) => input.value);
    find(this.form, "[data-add]").hidden = isLaidOut;
  }

  /**
   * Where one phase ends as the next begins, the two times move together.
   * @param {HTMLInputElement} input
   */
  #linkedTo(input) {
    const all = timesIn(this.form);
    const place = all.indexOf(input);
    const other = all[place % 2 ? place + 1 : place - 1];
    const isShared = !this.repeats && input.dataset.was && other?.dataset.was === input.dataset.was;
    return isShared ? [input, other] : [input];
  }

  /** @param {HTMLInputElement} typed */
  #follow(typed) {
    if (!typed.value) return;
    for (const input of this.#linkedTo(typed)) setTime(input, typed.valueAsNumber);
    this.render();
  }

  #add() {
    const [from, to] = this.range;
    if (!this.repeats) {
      // They fill the middle half of what is in view, and each is then dragged into place.
      const step = (to - from) / 2 / this.rows.length;
      timesIn(this.form).forEach((input, place) => {
        setTime(input, from + (to - from) / 4 + Math.ceil(place / 2) * step);
      });
      timesIn(this.form)[0].focus();
      return;
    }
    const total = find(this.form, "[name$=TOTAL_FORMS]", HTMLInputElement);
    const row = cloneTemplate("#new-mark");
    for (const input of findAll(row, "input", HTMLInputElement)) {
      input.name = input.id = input.name.replace("__prefix__", total.value);
    }
    total.value = String(Number(total.value) + 1);
    const [start, end] = timesIn(row);
    setTime(start, (from + to) / 2);
    setTime(end, Math.min((from + to) / 2 + NEW_MARK_S, to));
    find(this.form, ".phase-list").append(row);
    start.focus();
  }

  /** @param {HTMLElement} row It stays in the form, where a mark with no times is left out. */
  #remove(row) {
    for (const input of timesIn(row)) input.value = "";
    row.hidden = true;
    find(this.form, "[data-add]").focus();
  }

  /** @param {PointerEvent} down */
  #drag(down) {
    const box = closest(down, ".mark");
    if (!box) return;
    const own = timesIn(this.rows[findAll(this.layer, ".mark").indexOf(box)]);
    const part = closest(down, "[data-part]")?.dataset.part;
    const moved = part ? this.#linkedTo(own[part === "0" ? 0 : 1]) : own;
    const began = moved.map((input) => input.valueAsNumber);
    const perPixel = (this.range[1] - this.range[0]) / this.layer.clientWidth;
    const [least, most] = [-Math.min(...began), this.duration - Math.max(...began)];
    const dragging = new AbortController();
    const { signal } = dragging;
    /** @param {PointerEvent} event */
    const move = ({ clientX }) => {
      const shift = Math.min(Math.max((clientX - down.clientX) * perPixel, least), most);
      moved.forEach((input, index) => setTime(input, began[index] + shift));
      this.render();
    };
    box.setPointerCapture(down.pointerId);
    box.addEventListener("pointermove", move, { signal });
    box.addEventListener("lostpointercapture", () => dragging.abort(), { signal });
  }
}

/**
 * @param {number[]} times
 * @returns {Trace[]}
 */
function stepTraces(times) {
  const marker = { symbol: "triangle-up", color: "#17202b", size: 7 };
  const y = times.map(() => 0.015);
  return times.length ? [{ name: "Step", mode: "markers", x: times, y, marker }] : [];
}

mountEach("#signals", (section) => {
  /** @type {{ duration_s: number, steps_s: number[] }} */
  const { duration_s: duration, steps_s: steps } = readJson("signals-data");
  const [layer, form] = [find(section, ".marks"), section.querySelector("form")];
  const phases = form && new Phases(layer, form, duration);
  return mountSignals(section, {
    extraTraces: () => stepTraces(steps),
    onDrawn(range) {
      if (!phases) return;
      phases.range = range;
      coverPlot(layer, find(section, ".stage"));
      phases.render();
    },
  });
});
