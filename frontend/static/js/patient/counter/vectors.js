// Arithmetic on plain arrays of numbers.

/** @typedef {number[]} Vector */

/** @type {(length: number) => Vector} */
export const zeros = (length) => Array(length).fill(0);

/** @type {(a: Vector, b: Vector, times?: number) => Vector} */
export const plus = (a, b, times = 1) => a.map((value, n) => value + times * b[n]);

/** @type {(a: Vector, b: Vector) => Vector} */
export const minus = (a, b) => plus(a, b, -1);

/** @type {(a: Vector, times: number) => Vector} */
export const scaled = (a, times) => a.map((value) => value * times);

/** @type {(a: Vector) => number} */
export const sum = (a) => a.reduce((total, value) => total + value, 0);

/** @type {(a: Vector) => number} */
export const mean = (a) => sum(a) / a.length;

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a.reduce((total, value, n) => total + value * b[n], 0);

/** @type {(a: Vector) => number} */
export const size = (a) => Math.sqrt(dot(a, a));
