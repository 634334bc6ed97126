// The order of a session's exercises. A place of null is a phone that only keeps the time.

/** @typedef {{ place: string | null }} Placed */

/**
 * How often the phone must be moved between these exercises.
 * @param {Placed[]} exercises
 */
export const movesIn = (exercises) =>
  exercises.filter(({ place }, n) => n > 0 && place !== exercises[n - 1].place).length;

/**
 * Visits each place once, and otherwise keeps the plan's order.
 * @template {Placed} T
 * @param {T[]} exercises
 */
export function withFewestMoves(exercises) {
  const places = [...new Set(exercises.map(({ place }) => place))];
  return places.flatMap((place) => exercises.filter((one) => one.place === place));
}
