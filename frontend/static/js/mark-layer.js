// The layer over the signals chart that shows the marks, and lets a mouse or a finger drag them.
import { cloneTemplate, closest, find, findAll } from "./shared/dom.js";

/** @import { Marks, Part } from "./marks.js" */
/** @import { TimeRange } from "./signals.js" */

const DRAG_THRESHOLD_PX = 4;
const PIXELS_FOR_NUMBER = 14;

/**
 * What can be moved, in the order that the arrow keys go through. Null is the whole mark.
 * @type {(Part | null)[]}
 */
export const PARTS = [null, 0, 1, 2];

/**
 * Makes a layer cover exactly the part of the chart that holds data.
 * @param {HTMLElement} layer
 * @param {HTMLElement} stage The element that holds the chart and the layer.
 */
export function coverPlot(layer, stage) {
  const outer = stage.getBoundingClientRect();
  const area = find(stage, ".nsewdrag", SVGElement).getBoundingClientRect();
  Object.assign(layer.style, {
    left: `${area.left - outer.left}px`,
    top: `${area.top - outer.top}px`,
    width: `${area.width}px`,
    height: `${area.height}px`,
  });
}

export class MarkLayer {
  /**
   * The part of the selected mark that a drag or a key moves.
   * @type {Part | null}
   */
  part = null;

  /**
   * @param {HTMLElement} element
   * @param {Marks} marks
   * @param {(label: string) => string} colourClassOf
   * @param {(isEdit: boolean) => void} onPointer Called when a pointer selects or edits a mark.
   */
  constructor(element, marks, colourClassOf, onPointer) {
    this.element = element;
    this.marks = marks;
    this.colourClassOf = colourClassOf;
    this.onPointer = onPointer;
    /** @type {TimeRange} */
    this.range = [0, marks.duration];
    element.addEventListener("pointerdown", (event) => event.button === 0 && this.#drag(event));
  }

  get spanS() {
    return this.range[1] - this.range[0];
  }

  /**
   * @param {HTMLElement} stage The element that holds the chart and this layer.
   * @param {TimeRange} range
   */
  fit(stage, range) {
    this.range = range;
    coverPlot(this.element, stage);
  }

  render() {
    const [from, to] = this.range;
    const shown = [...this.marks.list.entries()].filter(([, m]) => m[2] > from && m[0] < to);
    // Elements are reused, because a touch ends when the element under it is removed.
    const boxes = findAll(this.element, ".mark");
    for (const spare of boxes.slice(shown.length)) spare.remove();
    shown.forEach(([index, [start, turn, end, label]], position) => {
      const box = boxes[position] ?? this.element.appendChild(cloneTemplate("#mark"));
      const isSelected = index === this.marks.selected;
      box.dataset.index = String(index);
      box.className = label ? `mark ${this.colourClassOf(label)}` : "mark";
      box.classList.toggle("chosen", isSelected);
      box.style.left = `${(100 * (start - from)) / this.spanS}%`;
      box.style.width = `${(100 * (end - start)) / this.spanS}%`;
      const showsNumber = isSelected || box.offsetWidth > PIXELS_FOR_NUMBER;
      find(box, "span").textContent = showsNumber ? String(index + 1) : "";
      const handles = findAll(box, "[data-part]");
      handles[1].style.left = `${(100 * (turn - start)) / (end - start)}%`;
      handles.forEach((handle, part) =>
        handle.classList.toggle("held", isSelected && part === this.part),
      );
    });
  }

  /**
   * Moves the selected part, or the whole mark, so that it is at this time.
   * @param {number} time
   */
  moveTo(time) {
    if (this.part === null) this.marks.slide(time - this.partTime);
    else this.marks.movePart(this.part, time);
  }

  /** The time of the selected part. For the whole mark, it is the start. */
  get partTime() {
    return this.marks.list[this.marks.selected][this.part ?? 0];
  }

  /** @param {PointerEvent} event */
  #timeAt({ clientX }) {
    const { left, width } = this.element.getBoundingClientRect();
    return this.range[0] + ((clientX - left) / width) * this.spanS;
  }

  /**
   * A drag that starts on a mark moves it, and one that starts on empty signal adds a mark.
   * @param {PointerEvent} down
   */
  #drag(down) {
    const { element, marks } = this;
    const box = closest(down, ".mark");
    const from = this.#timeAt(down);
    let hasEdited = false;
    if (box) {
      marks.select(Number(box.dataset.index));
      const handle = closest(down, "[data-part]");
      this.part = handle && PARTS[Number(handle.dataset.part) + 1];
    }
    const grabOffset = box ? from - this.partTime : 0;

    /** @param {PointerEvent} event */
    const move = (event) => {
      if (!hasEdited && Math.abs(event.clientX - down.clientX) < DRAG_THRESHOLD_PX) return;
      const time = this.#timeAt(event);
      if (box) {
        if (!hasEdited) marks.checkpoint();
        this.moveTo(time - grabOffset);
        hasEdited = true;
      } else {
        if (hasEdited) marks.undo(); // The new mark is made again at each step of the drag.
        hasEdited = marks.addBetween(Math.min(from, time), Math.max(from, time));
      }
      this.onPointer(marks.canUndo || marks.canRedo);
    };
    const dragging = new AbortController();
    const { signal } = dragging;
    element.setPointerCapture(down.pointerId);
    element.addEventListener("pointermove", move, { signal });
    element.addEventListener("lostpointercapture", () => dragging.abort(), { signal });
    this.onPointer(false);
  }
}
