// Drives the guided session's state machine, for its tests and for benchmarks/counting/endings.py.
import { newSession, step, turnsOf } from "../../frontend/static/js/patient/session/machine.js";

export const TICK_S = 0.2;
// Each of the session's sentences stands for itself.
const WORDS = new Proxy({}, { get: (_, name) => (name === "setOf" ? "{number}/{of}" : name) });

export const exercise = (item, more) => ({
  ...{ item, exercise: item, place: "left_ankle", where: `where ${item}`, pacing: null },
  ...{ repetitions: 3, holdS: null, tempoS: null, shortTurnDeg: null, restS: 30, sets: 1 },
  briefing: { about: [item], limit: [] },
  ...more,
});

export class Session {
  constructor(...exercises) {
    const byItem = Object.fromEntries(exercises.map((one) => [one.item, one]));
    this.plan = { exercises: byItem, words: WORDS };
    this.state = newSession(turnsOf(exercises.map((one) => ({ ...one, left: one.sets }))));
    this.effects = [];
    this.stillS = 0;
  }

  send(event) {
    const { state, effects } = step(this.plan, this.state, event);
    this.state = state;
    this.effects.push(...effects);
    return this;
  }

  tap(...types) {
    for (const type of types) this.send({ type });
    return this;
  }

  tick({ moves = false, isBeingRead = false } = {}) {
    this.stillS = moves ? 0 : this.stillS + TICK_S;
    const motion = { stillS: this.stillS, movedS: moves ? TICK_S : 0, isBeingRead };
    return this.send({ type: "tick", passedS: TICK_S, motion });
  }

  wait(seconds, how) {
    for (let n = 0; n < Math.round(seconds / TICK_S); n++) this.tick(how);
    return this;
  }

  /** Keeps still until that stage, and returns the whole seconds that it took. */
  until(stage, how) {
    for (let n = 0; n < 900 / TICK_S; n++) {
      if (this.state.stage === stage) return Math.round(n * TICK_S);
      this.tick(how);
    }
    throw new Error(`It stayed in ${this.state.stage}, and never came to ${stage}.`);
  }

  /** Starts or carries on, puts the phone in place, and waits for the set. */
  begin() {
    this.tap("start").wait(2, { moves: true }).until("set");
    return this;
  }

  repeat(times, { seconds = 3, turnDeg = 80, isExact = true } = {}) {
    for (let n = 0; n < times; n++) {
      this.wait(seconds, { moves: true });
      this.send({ type: "repetition", startS: 0, endS: seconds, turnDeg, added: 1, isExact });
    }
    return this;
  }

  get said() {
    return this.effects.filter(({ type }) => type === "say").map(({ text }) => text);
  }

  /** What became of each set. */
  get outcomes() {
    const types = ["keep", "discard", "skipForPain"];
    const own = this.effects.filter(({ type }) => types.includes(type));
    return own.map(({ type, item }) => `${type} ${item}`);
  }
}
