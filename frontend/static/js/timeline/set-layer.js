// The layer over the signals chart that shows sets, and lets a pointer or the keys move their edges.
import { cloneTemplate, closest, datasetOf, find, findAll, readJson } from "../shared/dom.js";
import { mountSignals } from "../signals.js";
import { clock, timeAxis } from "./clock.js";

/** @import { TimeRange } from "../signals.js" */
/** @typedef {"start" | "end" | "cut"} Part */

/**
 * @typedef {object} Block
 * @property {string} id
 * @property {number} start
 * @property {number} end
 * @property {number} [cut] Where it would be split.
 * @property {string} [number]
 * @property {string} [title]
 * @property {string} [detail]
 * @property {string} [hue]
 * @property {boolean} [isChosen]
 * @property {boolean} [isDoubted]
 * @property {boolean} [isAudited] It is an audit's mark, which is only shown.
 */

/**
 * The page keeps the sets, in its forms. The layer only draws them, and says what the user did.
 * @typedef {object} Page
 * @property {() => Block[]} blocks
 * @property {(id: string) => void} choose
 * @property {(part: Part, time: number) => void} move It is a part of the chosen set.
 * @property {(start: number, end: number) => void} add
 * @property {(part: Part) => void} [save]
 */

const DRAG_THRESHOLD_PX = 4;
const PIXELS_TO_EDIT = 70; // A narrower set is zoomed in on when it is chosen.
const SHORTEST_S = 2;
/** @type {Record<string, number | undefined>} */
const DIRECTIONS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/** @type {(value: number, limits: TimeRange) => number} */
const clamp = (value, [least, most]) => Math.min(Math.max(value, least), most);

export class SetLayer {
  /** @type {Map<string, HTMLElement>} */
  #boxes = new Map();
  /** @type {Block | null} */
  #draft = null;
  /** @type {(from: number, to: number) => unknown} */
  #show = () => {};

  /**
   * @param {HTMLElement} section
   * @param {Page} page
   */
  constructor(section, page) {
    this.section = section;
    this.page = page;
    this.element = find(section, ".set-layer");
    this.overview = find(section, ".overview");
    /** @type {number} */
    this.duration = readJson("signals-data").duration_s;
    /** @type {TimeRange} */
    this.range = [0, this.duration];
    this.element.addEventListener(
      "pointerdown",
      (event) => event.button === 0 && this.#drag(event),
    );
    this.element.addEventListener("keydown", (event) => this.#press(event));
    this.element.addEventListener("click", (event) => {
      const id = closest(event, "button")?.parentElement?.dataset.id;
      if (id) page.choose(id);
    });
    this.overview.addEventListener("click", ({ offsetX }) => {
      const middle = (offsetX / this.overview.clientWidth) * this.duration;
      this.#show(middle - this.#spanS / 2, middle + this.#spanS / 2);
    });
  }

  async mount() {
    const onDrawn = (/** @type {TimeRange} */ range) => this.#fit(range);
    this.#show = (await mountSignals(this.section, { timeAxis, onDrawn })).show;
  }

  /** Moves and zooms the chart, if need be, so that the chosen set can be edited. */
  reveal() {
    const chosen = this.#chosen;
    if (!chosen) return;
    const { start, end } = chosen;
    const isNarrow = ((end - start) / this.#spanS) * this.element.clientWidth < PIXELS_TO_EDIT;
    if (isNarrow || start < this.range[0] || end > this.range[1]) {
      const span = Math.max(isNarrow ? 0 : this.#spanS, 2.5 * (end - start));
      this.#show((start + end - span) / 2, (start + end + span) / 2);
    }
  }

  render() {
    const blocks = this.#blocks;
    for (const [id, box] of this.#boxes) {
      if (!blocks.some((block) => block.id === id)) {
        box.remove();
        this.#boxes.delete(id);
      }
    }
    for (const block of blocks) this.#draw(block);
    const view = find(this.overview, "b");
    place(view, ...this.range, [0, this.duration]);
    const sets = blocks
      .filter((block) => !block.isAudited)
      .map(({ start, end, hue }) => {
        const bar = Object.assign(document.createElement("i"), { className: `hue-${hue ?? 6}` });
        return place(bar, start, end, [0, this.duration]);
      });
    this.overview.replaceChildren(...sets, view);
  }

  get #spanS() {
    return this.range[1] - this.range[0];
  }

  get #blocks() {
    const valid = this.page.blocks().filter(({ start, end }) => start < end);
    return this.#draft ? [...valid, this.#draft] : valid;
  }

  get #chosen() {
    return this.#blocks.find((block) => block.isChosen);
  }

  /**
   * Covers the part of the chart that holds data, and the lane for labels above it.
   * @param {TimeRange} range
   */
  #fit(range) {
    this.range = range;
    const stage = find(this.section, ".stage");
    const outer = stage.getBoundingClientRect();
    const area = find(stage, ".nsewdrag", SVGElement).getBoundingClientRect();
    const { style } = this.element;
    style.left = `${area.left - outer.left}px`;
    this.overview.style.setProperty("--indent", style.left);
    style.width = this.overview.style.width = `${area.width}px`;
    style.height = `${area.bottom - outer.top}px`;
    style.setProperty("--band", `${area.height}px`);
    this.render();
  }

  /**
   * Its element is reused, because removing one ends a touch on it and takes away the focus.
   * @param {Block} block
   */
  #draw(block) {
    const box = this.#boxes.get(block.id) ?? this.element.appendChild(cloneTemplate("#set-block"));
    this.#boxes.set(block.id, box);
    box.dataset.id = block.id;
    box.hidden = block.end <= this.range[0] || block.start >= this.range[1];
    box.inert = Boolean(block.isAudited);
    box.className = `set-block hue-${block.hue ?? 6}`;
    box.classList.toggle("chosen", Boolean(block.isChosen));
    box.classList.toggle("doubted", Boolean(block.isDoubted));
    box.classList.toggle("audited", Boolean(block.isAudited));
    /** @type {TimeRange} */
    const visible = [clamp(block.start, this.range), clamp(block.end, this.range)];
    place(box, ...visible, this.range);
    const label = find(box, "button");
    find(label, "b").textContent = block.number ?? "";
    find(label, "span").textContent = block.title ?? "";
    find(label, "small").textContent = block.detail ?? "";
    label.title = label.ariaLabel = [block.number, block.title, block.detail].join(" ").trim();
    label.ariaPressed = String(Boolean(block.isChosen));
    for (const handle of findAll(box, "[data-part]")) {
      const part = /** @type {Part} */ (datasetOf(handle).part);
      const time = block[part] ?? NaN;
      handle.hidden = !(block.isChosen && time > visible[0] - 0.1 && time < visible[1] + 0.1);
      if (handle.hidden) continue;
      place(handle, time, null, visible);
      [handle.ariaValueMin, handle.ariaValueMax] = this.#limits(block, part).map(String);
      handle.ariaValueNow = String(time);
      handle.ariaValueText = handle.dataset.time = clock(time);
    }
  }

  /**
   * The free time around a moment, between the other sets.
   * @param {number} time
   * @param {string} ownId
   * @returns {TimeRange}
   */
  #roomAt(time, ownId) {
    const others = this.#blocks.filter(({ id, isAudited }) => id !== ownId && !isAudited);
    const before = others.filter(({ end }) => end <= time).map(({ end }) => end);
    const after = others.filter(({ start }) => start >= time).map(({ start }) => start);
    return [Math.max(0, ...before), Math.min(this.duration, ...after)];
  }

  /**
   * @param {Block} block
   * @param {Part} part
   * @returns {TimeRange}
   */
  #limits({ id, start, end }, part) {
    const [least, most] = this.#roomAt((start + end) / 2, id);
    if (part === "cut") return [start + SHORTEST_S, end - SHORTEST_S];
    return part === "start" ? [least, end - SHORTEST_S] : [start + SHORTEST_S, most];
  }

  /**
   * @param {Part} part
   * @param {number} time
   */
  #move(part, time) {
    const chosen = this.#chosen;
    if (chosen) this.page.move(part, clamp(time, this.#limits(chosen, part)));
    this.render();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const part = /** @type {Part | undefined} */ (closest(event, "[data-part]")?.dataset.part);
    const time = part && this.#chosen?.[part];
    const direction = DIRECTIONS[event.key];
    if (!part || time === undefined) return;
    if (event.key === "Enter") this.page.save?.(part);
    if (!direction) return;
    event.preventDefault();
    this.#move(part, clamp(time + direction * (event.shiftKey ? 0.1 : 1), this.range));
  }

  /** @param {PointerEvent} event */
  #timeAt({ clientX }) {
    const { left, width } = this.element.getBoundingClientRect();
    return clamp(this.range[0] + ((clientX - left) / width) * this.#spanS, this.range);
  }

  /**
   * A drag on a handle moves it, and one on empty signal adds a set. A tap on a set chooses it, and
   * another puts the cut there.
   * @param {PointerEvent} down
   */
  #drag(down) {
    if (closest(down, "button")) return;
    const id = closest(down, ".set-block")?.dataset.id;
    const part = /** @type {Part | undefined} */ (closest(down, "[data-part]")?.dataset.part);
    const from = this.#timeAt(down);
    const grabOffset = part ? from - (this.#chosen?.[part] ?? from) : 0;
    let isDrag = false;

    /** @param {PointerEvent} event */
    const move = (event) => {
      isDrag ||= Math.abs(event.clientX - down.clientX) >= DRAG_THRESHOLD_PX;
      if (isDrag && part) this.#move(part, clamp(this.#timeAt(event) - grabOffset, this.range));
      if (!isDrag || id) return;
      const to = clamp(this.#timeAt(event), this.#roomAt(from, "draft"));
      this.#draft = { id: "draft", start: Math.min(from, to), end: Math.max(from, to) };
      this.render();
    };
    const lift = () => {
      const draft = this.#draft;
      if (draft && draft.end - draft.start >= SHORTEST_S) this.page.add(draft.start, draft.end);
      if (isDrag || part || !id) return;
      if (id !== this.#chosen?.id) this.page.choose(id);
      else if (this.#chosen.cut !== undefined) this.#move("cut", from);
    };
    const dragging = new AbortController();
    const stop = () => {
      dragging.abort();
      this.#draft = null;
      this.render();
    };
    const { signal } = dragging;
    this.element.setPointerCapture(down.pointerId);
    this.element.addEventListener("pointermove", move, { signal });
    this.element.addEventListener("pointerup", lift, { signal });
    this.element.addEventListener("lostpointercapture", stop, { signal });
  }
}

/**
 * Positions an element within its parent, which spans `range`.
 * @param {HTMLElement} element
 * @param {number} start
 * @param {number | null} end
 * @param {TimeRange} range
 */
function place(element, start, end, [from, to]) {
  element.style.left = `${(100 * (start - from)) / (to - from)}%`;
  if (end !== null) element.style.width = `${(100 * (end - start)) / (to - from)}%`;
  return element;
}
