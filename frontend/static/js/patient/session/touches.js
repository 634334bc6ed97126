// Tells a finger's tap from the skin and cloth that touch a screen inside a sock or a pocket. Those
// rest on it, slide over it, or touch it in several places.

/** @typedef {Pick<PointerEvent, "type" | "pointerId" | "timeStamp" | "clientX" | "clientY" | "width" | "isPrimary">} Contact */

const LONGEST_MS = 1500; // A slow finger stays this long.
const FURTHEST_PX = 40; // A shaky one slides this far.
const WIDEST_PX = 90;
const CALM_MS = 700; // after a stray touch, before a tap is believed

export function watchTouches() {
  /** @type {Map<number, Contact>} */
  const down = new Map();
  let strayMs = -Infinity;
  return {
    /** @param {Contact} contact A pointerdown, a pointerup or a pointercancel. */
    push(contact) {
      const { type, pointerId, timeStamp, clientX, clientY } = contact;
      // No other finger is down, though a screen that locked may never have said that one lifted.
      if (type === "pointerdown" && contact.isPrimary) down.clear();
      const first = down.get(pointerId);
      down.delete(pointerId);
      if (type === "pointerdown") return void down.set(pointerId, contact);
      const isTap =
        type === "pointerup" &&
        first &&
        !down.size &&
        first.timeStamp - strayMs > CALM_MS &&
        timeStamp - first.timeStamp <= LONGEST_MS &&
        first.width <= WIDEST_PX &&
        Math.hypot(clientX - first.clientX, clientY - first.clientY) <= FURTHEST_PX;
      if (!isTap) strayMs = timeStamp;
    },
    /** @param {number} clickMs When a click came. */
    isStray: (clickMs) => clickMs - strayMs <= CALM_MS,
  };
}
