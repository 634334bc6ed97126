// One sensor's connection, which is made again whenever it drops or falls silent.
import { sleep } from "../network.js";
import { movellaDot } from "./movella.js";
import { witMotion } from "./witmotion.js";

/** @import { Sample } from "../sensors.js" */
/** @import { Protocol } from "./protocol.js" */

const PROTOCOLS = [witMotion, movellaDot];

/** What the browser's chooser lists, and what the page may then use. */
export const CHOICES = {
  filters: PROTOCOLS.flatMap((one) => one.namePrefixes.map((namePrefix) => ({ namePrefix }))),
  optionalServices: PROTOCOLS.flatMap(({ services }) => services),
};

const CHECK_MS = 250;
const RETRY_MS = 1000;
const LOST_MS = 1000; // A gap this long can hide a repetition.
const SILENT_MS = 5000; // A connection that brings nothing for this long is made again.
const BATTERY_EVERY_MS = 60_000;
const RECENT_MS = 3000;

export class Link {
  /**
   * @param {BluetoothDevice} device One of `CHOICES`.
   * @param {(link: Link, sample: Sample) => void} onSample
   */
  constructor(device, onSample) {
    this.device = device;
    this.onSample = onSample;
    const isOwn = (/** @type {string} */ prefix) => device.name?.startsWith(prefix);
    this.protocol = PROTOCOLS.find(({ namePrefixes }) => namePrefixes.some(isOwn));
    /** @type {number | null} */
    this.batteryPercent = null;
    /** @type {Sample[]} */
    this.recent = [];
    /** When its last sample came, or null before the first. @type {number | null} */
    this.heardMs = null;
    this.isClosed = false;
  }

  get silentMs() {
    return this.heardMs === null ? Infinity : performance.now() - this.heardMs;
  }

  get isHeard() {
    return this.silentMs < LOST_MS;
  }

  /** The share of its samples that have lately arrived. Browsers do not give a link's strength. */
  get arrivingShare() {
    const { recent, protocol } = this;
    if (!this.isHeard || !protocol || recent.length < 2) return 0;
    const spanS = (recent[recent.length - 1].ms - recent[0].ms) / 1000;
    return Math.min((recent.length - 1) / spanS / protocol.rateHz, 1);
  }

  /** @param {Sample} sample */
  take(sample) {
    const { recent } = this;
    if (recent.length && sample.ms < recent[recent.length - 1].ms + 0.2) return;
    this.heardMs = performance.now();
    recent.push(sample);
    while (recent[0].ms < sample.ms - RECENT_MS) recent.shift();
    this.onSample(this, sample);
  }

  /**
   * Holds one connection, for as long as it lasts.
   * @param {() => void} onOpen
   */
  async hold(onOpen) {
    const { gatt } = this.device;
    const connection = new AbortController();
    try {
      if (!this.protocol)
        throw new Error(`${this.device.name} is not a sensor that Reprise knows.`);
      const askBattery = await this.protocol.open(await gatt.connect(), {
        onSample: (sample) => this.take(sample),
        onBattery: (percent) => (this.batteryPercent = percent),
        signal: connection.signal,
      });
      onOpen();
      const openedMs = performance.now();
      const isSilent = () => Math.min(this.silentMs, performance.now() - openedMs) > SILENT_MS;
      for (let askedMs = -Infinity; gatt.connected && !this.isClosed && !isSilent();) {
        if (performance.now() - askedMs > BATTERY_EVERY_MS) {
          askedMs = performance.now();
          askBattery().catch(() => {}); // The samples matter more.
        }
        await sleep(CHECK_MS);
      }
    } finally {
      connection.abort();
      if (!this.isClosed) gatt.disconnect();
    }
  }

  /**
   * Resolves once it is connected, and fails if that first try fails. After it, it never gives up.
   * @returns {Promise<void>}
   */
  open() {
    return new Promise((resolve, reject) => {
      let wasOpen = false;
      const onOpen = () => {
        wasOpen = true;
        resolve();
      };
      const keepOpen = async () => {
        do await this.hold(onOpen).catch(reject);
        while (wasOpen && (await sleep(RETRY_MS).then(() => !this.isClosed)));
      };
      keepOpen();
    });
  }

  close() {
    this.isClosed = true;
    this.device.gatt.disconnect();
  }
}
