// What each maker's file provides, and the part of Web Bluetooth that they share.

/** @import { Sample } from "../sensors.js" */

/**
 * @typedef {object} Listeners
 * @property {(sample: Sample) => void} onSample Its time is on the page's clock.
 * @property {(percent: number) => void} onBattery
 * @property {AbortSignal} signal It is aborted when this connection ends.
 */

/**
 * @typedef {object} Protocol
 * @property {string[]} namePrefixes Of the names that its sensors advertise.
 * @property {string[]} services All that it may use.
 * @property {number} rateHz The rate that it asks for.
 * @property {(server: BluetoothServer, listeners: Listeners) => Promise<() => Promise<unknown>>} open
 *   It starts the samples, and resolves with a function that asks for the battery's charge.
 */

/**
 * @param {BluetoothCharacteristic} characteristic
 * @param {(bytes: DataView, arrivedMs: number) => void} onBytes
 * @param {AbortSignal} signal
 */
export function subscribe(characteristic, onBytes, signal) {
  characteristic.addEventListener(
    "characteristicvaluechanged",
    ({ timeStamp }) => onBytes(characteristic.value, timeStamp),
    { signal },
  );
  return characteristic.startNotifications(); // eslint-disable-line no-restricted-properties
}
