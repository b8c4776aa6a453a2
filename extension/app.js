// Talks to the Sluice app on this computer.
import { readSettings, saveSettings } from './settings.js';

/** @import { Link } from './links.js' */
/** @import { Pairing } from './settings.js' */

const GREETING_TIMEOUT_MS = 3000;
/** Chromium ends a service worker whose request takes 30 s. */
const HAND_OFF_TIMEOUT_MS = 25_000;

export const IS_FIREFOX = location.protocol === 'moz-extension:';

const REASONS = {
  unpaired: 'This browser is not paired with Sluice.',
  asking: 'Sluice is waiting for you to confirm the pairing.',
  unreachable: 'Sluice is not running, or does not accept downloads from the extension.',
};

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * @param {string} route
 * @param {object} body
 * @param {string} [token]
 * @returns {Promise<unknown>}
 */
async function post(route, body, token) {
  const { port } = await readSettings();
  /** @type {{ error?: { message: string } }} */
  const answer = await fetch(`http://127.0.0.1:${port}/v1/${route}`, {
    method: 'POST',
    headers: {
      'Content-Type': 'application/json',
      ...(token && { Authorization: `Bearer ${token}` }),
    },
    body: JSON.stringify(body),
    credentials: 'omit',
    redirect: 'error',
    signal: AbortSignal.timeout(token ? HAND_OFF_TIMEOUT_MS : GREETING_TIMEOUT_MS),
  })
    .then((response) => response.json())
    .catch(() => ({ error: { message: REASONS.unreachable } }));
  if (answer.error) throw new Error(answer.error.message);
  return answer;
}

/**
 * The challenge response, which only the app that issued the token can compute.
 * @param {string} token
 * @param {string} challenge
 */
async function proofFor(token, challenge) {
  const text = new TextEncoder();
  const digest = await crypto.subtle.digest('SHA-256', text.encode(token));
  const algorithm = { name: 'HMAC', hash: 'SHA-256' };
  const key = await crypto.subtle.importKey('raw', digest, algorithm, false, ['sign']);
  const proof = new Uint8Array(await crypto.subtle.sign('HMAC', key, text.encode(challenge)));
  return Array.from(proof, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** @returns {Promise<'paired' | keyof typeof REASONS>} */
export async function readConnectionState() {
  const { pairing } = await readSettings();
  if (!pairing) return 'unpaired';
  const challenge = crypto.randomUUID();
  const { state, proof } = /** @type {{ state?: string, proof?: string }} */ (
    await post('hello', { id: pairing.id, challenge }).catch(() => ({}))
  );
  if (state === 'asking') return 'asking';
  if (state === 'unknown') return 'unpaired';
  // While Sluice is not running, any program can take its port. That one must get no cookies.
  return proof === (await proofFor(pairing.token, challenge)) ? 'paired' : 'unreachable';
}

function browserName() {
  if (IS_FIREFOX) return 'Firefox';
  return /\bEdg\//.test(navigator.userAgent) ? 'Edge' : 'Chromium';
}

/** The token starts to work when the user confirms in the app, whether or not the popup is open. */
export async function askToPair() {
  const pairing = /** @type {Pairing} */ (await post('pair', { name: browserName() }));
  await saveSettings({ pairing });
}

/**
 * Resolves only when the app has the tasks on disk.
 * @param {string} route
 * @param {object} body
 */
async function handOff(route, body) {
  const state = await readConnectionState();
  if (state !== 'paired') throw new Error(REASONS[state]);
  const { pairing } = await readSettings();
  return /** @type {{ ids: number[], refused?: string[] }} */ (
    await post(route, body, pairing?.token)
  );
}

/** @param {Link[]} links */
export function addLinks(links) {
  return handOff('add', { links });
}

/**
 * Resolves only when the app has found that it can fetch the same file.
 * @param {Link} link
 */
export function takeOver(link) {
  return handOff('capture', { link });
}
