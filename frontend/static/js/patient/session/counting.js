// Turns the live counter's findings into the session's events.

/** @import { Counter } from "../counter/counter.js" */
/** @import { Sample } from "../sensors.js" */
/** @import { Event } from "./types.js" */

/**
 * @param {Counter} counter
 * @returns {(sample: Sample) => Event[]}
 */
export function follow(counter) {
  let told = 0;
  return (sample) => {
    const found = counter.push(sample);
    const latest = found[found.length - 1];
    if (!latest || counter.count <= told) return [];
    const added = counter.count - told;
    told = counter.count;
    return [{ ...latest, type: "repetition", added, isExact: counter.isExact }];
  };
}
