/**
 * @typedef {object} Pairing
 * @property {string} id
 * @property {string} token
 * @property {string} code The digits that the app shows while it asks.
 *
 * @typedef {object} Settings
 * @property {number} port
 * @property {boolean} capture
 * @property {number} captureFromBytes
 * @property {Pairing | null} pairing
 */

export const MIB = 1024 ** 2;

/** @type {Settings} */
const DEFAULTS = { port: 26_800, capture: false, captureFromBytes: 20 * MIB, pairing: null };

export function readSettings() {
  return chrome.storage.local.get(DEFAULTS);
}

/** @param {Partial<Settings>} changes */
export function saveSettings(changes) {
  return chrome.storage.local.set(changes);
}
