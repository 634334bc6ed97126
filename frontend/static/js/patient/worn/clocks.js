// Puts each sensor's samples on the page's clock, so that two sensors share one. Bluetooth delivers
// late and in bursts, but never early, so the promptest samples say the most about the time.

/** @import { Sample } from "../sensors.js" */

/** @typedef {Omit<Sample, "ms">} Reading */

const MOST_DRIFT = 0.0002; // between two crystals
const BATCH_MS = 200; // It holds several bursts, and delays the live count by as much.
const WARM_UP_MS = 1500;
const LOST_MS = 80; // A whole batch that is this late has had samples lost before it.
const CATCH_UP_SHARE = 0.25; // of a batch's lateness, which is mostly the radio's

/**
 * For a sensor that stamps its samples. Make one for each connection, since it may have restarted.
 * @returns {(stampUs: number, arrivedMs: number) => number} The stamp wraps at 32 bits.
 */
export function stampedClock() {
  let [lastUs, lastMs] = [0, Infinity];
  return (stampUs, arrivedMs) => {
    const passedMs = ((stampUs - lastUs) >>> 0) / 1000;
    [lastUs, lastMs] = [stampUs, Math.min(lastMs + passedMs * (1 + MOST_DRIFT), arrivedMs)];
    return lastMs;
  };
}

/**
 * For a sensor with no clock. Its samples are spaced evenly, and a loss is left as a gap. Its rate is
 * measured first, in case it did not obey, and the samples of that time are not used.
 * @param {number[]} ratesHz Those that it may have.
 * @param {(sample: Sample) => void} onSample
 * @returns {(reading: Reading, arrivedMs: number) => void}
 */
export function countedClock(ratesHz, onSample) {
  /** @type {{ reading: Reading, arrivedMs: number }[]} */
  let batch = [];
  let [stepMs, lastMs] = [0, -Infinity];

  /** @param {number} spanMs */
  function measureRate(spanMs) {
    const error = (/** @type {number} */ hz) => Math.abs(Math.log((hz * spanMs) / 1000 / count));
    const count = batch.length;
    stepMs = 1000 / ratesHz.reduce((best, hz) => (error(hz) < error(best) ? hz : best));
  }

  function stampBatch() {
    const count = batch.length;
    const latestEndMs = Math.min(
      ...batch.map((one, n) => one.arrivedMs + (count - 1 - n) * stepMs),
    );
    const lateMs = latestEndMs - (lastMs + count * stepMs);
    const isAfterGap = lateMs > LOST_MS;
    const fromMs = isAfterGap ? latestEndMs - count * stepMs : lastMs;
    const endMs = latestEndMs - (isAfterGap ? 0 : Math.max(lateMs, 0) * (1 - CATCH_UP_SHARE));
    lastMs = Math.max(endMs, fromMs + count); // at least a millisecond each
    for (const [n, { reading }] of batch.entries()) {
      onSample({ ms: fromMs + ((lastMs - fromMs) * (n + 1)) / count, ...reading });
    }
  }

  return (reading, arrivedMs) => {
    const spanMs = batch.length ? arrivedMs - batch[0].arrivedMs : 0;
    if (spanMs >= (stepMs ? BATCH_MS : WARM_UP_MS)) {
      if (stepMs) stampBatch();
      else measureRate(spanMs);
      batch = [];
    }
    batch.push({ reading, arrivedMs });
  };
}
