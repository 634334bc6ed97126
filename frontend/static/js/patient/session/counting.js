// Turns live counts into the session's events.

/** @import { Counter } from "../counter/counter.js" */
/** @import { Sample } from "../sensors.js" */
/** @import { Repetition } from "./coaching.js" */
/** @import { Event } from "./types.js" */

const UNMEASURED = { startS: 0, endS: 0, turnDeg: null };

/** Follows one recording. The phone and the server may both count it, and the higher count holds. */
export function followCount() {
  let told = 0;

  /**
   * @param {number} count
   * @param {Repetition} latest
   * @param {boolean} isExact
   * @returns {Event[]}
   */
  function riseTo(count, latest, isExact) {
    const added = count - told;
    if (added <= 0) return [];
    told = count;
    return [{ ...latest, type: "repetition", added, isExact }];
  }

  return {
    /**
     * @param {Counter} counter
     * @param {Sample} sample
     */
    onPhone(counter, sample) {
      const latest = counter.push(sample).pop();
      return latest ? riseTo(counter.count, latest, counter.isExact) : [];
    },
    /** @param {number} count It comes with no marks, so no set is ended or coached by it. */
    onServer: (count) => riseTo(count, UNMEASURED, false),
  };
}
