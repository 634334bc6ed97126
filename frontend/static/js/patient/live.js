// Streams a set's samples to the server while it wants them: for a therapist who may watch, or for
// its cues. The phone counts by itself, and the whole set is sent afterwards anyway.
import { sleep } from "./network.js";
import { post } from "./sending.js";
import { asColumns } from "./sensors.js";

/** @import { Entry, Fields } from "./outbox.js" */
/** @import { Sample } from "./sensors.js" */

/**
 * @typedef {object} LiveCount
 * @property {number} count
 * @property {string | null} [cue]
 * @property {boolean} [isPreferred] It is better than the phone's own.
 */

const CHUNK_EVERY_MS = 250;
const ASK_EVERY_MS = 15_000; // whether a stream is wanted by now
const RETRY_MS = 1000;
const TIMEOUT_MS = 4000;
// These two limit a chunk when the stream is catching up.
const MOST_CHUNK_SAMPLES = 1500;
const LONGEST_CHUNK_MS = 30_000;

/**
 * @param {object} options
 * @param {string} options.url
 * @param {Entry} options.entry
 * @param {Sample[]} options.samples The recording so far, which grows during the call.
 * @param {string} options.place
 * @param {() => boolean} options.maySend Samples are held back while this is false.
 * @param {AbortSignal} options.signal
 * @param {(live: LiveCount | null) => void} [options.onCount] The server's count, or null if lost.
 */
export async function stream({ url, entry, samples, place, maySend, signal, onCount }) {
  /**
   * Repeats a request until it is answered, which does no harm. Null means that it was refused.
   * @param {string} url
   * @param {Fields} fields
   */
  async function postUntilAnswered(url, fields) {
    while (!signal.aborted) {
      const answer = await post({ url, patient: entry.patient, fields }, TIMEOUT_MS);
      if (signal.aborted) break;
      if (answer.status === 200) return answer;
      onCount?.(null);
      if (answer.status >= 400 && answer.status < 500) break;
      await sleep(RETRY_MS);
    }
    return null;
  }

  const ask = () => postUntilAnswered(url, { ...entry.fields, if_wanted: "on" });
  let opened = await ask();
  while (opened && !opened.url) opened = await sleep(ASK_EVERY_MS).then(ask);
  const chunksUrl = opened?.url;
  const isPreferred = opened?.is_preferred;
  let chunksSent = 0;
  let samplesSent = 0;
  while (chunksUrl && !signal.aborted) {
    const pause = sleep(CHUNK_EVERY_MS);
    const chunk = samples
      .slice(samplesSent, samplesSent + MOST_CHUNK_SAMPLES)
      .filter(({ ms }) => ms < samples[samplesSent].ms + LONGEST_CHUNK_MS);
    if (chunk.length && maySend()) {
      const columns = JSON.stringify(asColumns(chunk, place, samples[0].ms));
      const answer = await postUntilAnswered(chunksUrl, { number: chunksSent, samples: columns });
      if (!answer) return;
      chunksSent += 1;
      samplesSent += chunk.length;
      const { count = 0, cue } = answer;
      if (chunk.length < MOST_CHUNK_SAMPLES) onCount?.({ count, cue, isPreferred });
    }
    await pause;
  }
}
