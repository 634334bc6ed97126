// Chooses what to tell a patient about a repetition. It says only what one phone can support.

/**
 * @typedef {object} Repetition
 * @property {number} startS
 * @property {number} endS
 * @property {number | null} turnDeg How far the phone turned, which is no joint's angle.
 */

/**
 * @typedef {object} Targets
 * @property {number | null} tempoS For one repetition, without its hold.
 * @property {number | null} holdS
 * @property {number | null} shortTurnDeg A smaller turn is clearly short of the range to reach. It
 *   is null where the phone cannot tell, or where there is a range not to pass.
 */

/** @typedef {"slower" | "further"} Fault */
/** @typedef {{ faults: Fault[], quietFor: number, given: number }} Coach */

const TOO_FAST = 0.6; // of the prescribed time. A live repetition's marks leave out its slow ends.
const QUIET_FOR = 2; // repetitions after a cue
const MOST_CUES = 2; // in a set. Someone who has not followed two may not be able to.

/** @type {Coach} */
export const NEW_COACH = { faults: [], quietFor: 0, given: 0 };

/**
 * A fault is cued when it comes twice in a row.
 * @param {Coach} coach
 * @param {Repetition} repetition
 * @param {Targets} targets
 * @returns {[Coach, Fault | undefined]}
 */
export function coachOn(coach, { startS, endS, turnDeg }, { tempoS, holdS, shortTurnDeg }) {
  /** @type {Fault[]} */
  const faults = [];
  if (tempoS && endS - startS < TOO_FAST * (tempoS + (holdS ?? 0))) faults.push("slower");
  if (shortTurnDeg && turnDeg !== null && turnDeg < shortTurnDeg) faults.push("further");
  const maySpeak = !coach.quietFor && coach.given < MOST_CUES;
  const cue = maySpeak ? faults.find((fault) => coach.faults.includes(fault)) : undefined;
  const quietFor = cue ? QUIET_FOR : Math.max(coach.quietFor - 1, 0);
  return [{ faults, quietFor, given: coach.given + (cue ? 1 : 0) }, cue];
}
