// A set's marks as they are edited, with undo. Each mark is [start, phase, end] in seconds,
// and then its label if it has one.

const GAP_S = 0.05; // the least between a repetition's own marks
const USUAL_S = 2; // the length of a first repetition, until it is dragged

const within = (value, low, high) => Math.min(Math.max(value, low), high);
const centred = (start, end) => [start, (start + end) / 2, end];

export class Marks {
  #undone = [];
  #done = [];

  constructor(list, duration) {
    Object.assign(this, { list, duration, chosen: list.length ? 0 : -1 });
  }

  get canUndo() {
    return this.#done.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  // Call this before each change that undo should take back as one.
  remember() {
    this.#done.push(structuredClone([this.list, this.chosen]));
    this.#undone = [];
  }

  undo() {
    this.#travel(this.#done, this.#undone);
  }

  redo() {
    this.#travel(this.#undone, this.#done);
  }

  choose(index) {
    this.chosen = this.list.length ? within(index, 0, this.list.length - 1) : -1;
  }

  // Moves one mark of the chosen repetition. A start or end pushes its neighbour's along.
  place(part, time) {
    const [before, mark, after] = [-1, 0, 1].map((step) => this.list[this.chosen + step]);
    const low = [before ? before[1] + GAP_S : 0, mark[0] + GAP_S, mark[1] + GAP_S][part];
    const high = [mark[1] - GAP_S, mark[2] - GAP_S, after ? after[1] - GAP_S : this.duration][part];
    if (low > high) return;
    mark[part] = within(time, low, high);
    if (before) before[2] = Math.min(before[2], mark[0]);
    if (after) after[0] = Math.max(after[0], mark[2]);
  }

  // Moves the whole chosen repetition, as far as its neighbours leave room.
  slide(seconds) {
    const mark = this.list[this.chosen];
    const [from, to] = [this.list[this.chosen - 1]?.[2] ?? 0, this.list[this.chosen + 1]?.[0] ?? this.duration];
    const step = within(seconds, Math.min(from - mark[0], 0), Math.max(to - mark[2], 0));
    this.list[this.chosen] = mark.map((time, part) => (part < 3 ? time + step : time));
  }

  // Each edit below returns false where it cannot be made.
  addBetween(start, end) {
    const middle = (start + end) / 2;
    const index = this.list.filter((mark) => mark[1] < middle).length;
    start = Math.max(start, this.list[index - 1]?.[2] ?? 0);
    end = Math.min(end, this.list[index]?.[0] ?? this.duration);
    return this.#replace(index, 0, centred(start, end));
  }

  // One like the chosen one, a cycle later or earlier.
  addBeside(way, otherwiseAt) {
    const mark = this.list[this.chosen];
    if (!mark) return this.addBetween(otherwiseAt, otherwiseAt + USUAL_S);
    const [behind, ahead] = [this.list[this.chosen - way], this.list[this.chosen + way]];
    const length = mark[2] - mark[0];
    const cycle = within(behind ? Math.abs(mark[0] - behind[0]) : 0, length, 2 * length);
    const [from, to] = way > 0 ? [mark[2], ahead?.[0] ?? this.duration] : [ahead?.[2] ?? 0, mark[0]];
    const fitted = Math.min(length, to - from);
    const start = within(mark[0] + way * cycle, from, to - fitted);
    return fitted > length / 4 && this.#replace(this.chosen + (way > 0), 0, centred(start, start + fitted));
  }

  remove() {
    return this.chosen >= 0 && this.#replace(this.chosen, 1);
  }

  split() {
    const [start, phase, end] = this.list[this.chosen] ?? [];
    return this.chosen >= 0 && this.#replace(this.chosen, 1, centred(start, phase), centred(phase, end));
  }

  merge() {
    const [first, second] = this.list.slice(Math.max(this.chosen, 0));
    return Boolean(second) && this.#replace(this.chosen, 2, [first[0], (first[2] + second[0]) / 2, second[2]]);
  }

  label(code, marks = [this.list[this.chosen]]) {
    if (this.chosen < 0) return false;
    this.remember();
    for (const mark of marks) mark[3] = code;
    return true;
  }

  #replace(index, number, ...marks) {
    if (marks.some(([start, , end]) => end - start < 2 * GAP_S)) return false;
    this.remember();
    this.list.splice(index, number, ...marks);
    this.choose(index);
    return true;
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push([this.list, this.chosen]);
    [this.list, this.chosen] = from.pop();
  }
}
