import { createCipheriv, createDecipheriv, randomBytes, randomUUID } from 'node:crypto';
import type { AsyncEntry } from '@napi-rs/keyring';
import { unlessAborted } from '../../base/async/abort.ts';

/** Time for the user to answer the system's request to unlock it. */
const ANSWER_MS = 60_000;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Entries of a key store are small, so it holds only the key that the secrets are sealed with. */
export interface Key {
  id: string;
  bytes: Buffer;
}

async function withEntry<Value>(
  id: string,
  use: (entry: AsyncEntry) => Promise<Value>,
): Promise<Value> {
  if (process.env.SLUICE_KEY_STORE === 'none') throw new Error('SLUICE_KEY_STORE is none');
  const { AsyncEntry } = await import('@napi-rs/keyring');
  // The library's fallback, the kernel's keyring, would lose the key at the next boot.
  const entry = new AsyncEntry('Sluice', `secrets ${id}`, { linux: { store: 'secret-service' } });
  return unlessAborted(use(entry), AbortSignal.timeout(ANSWER_MS));
}

/** Undefined if the key store has no such key. Rejects if there is none, or it stays locked. */
export async function readKey(id: string): Promise<Key | undefined> {
  const text = await withEntry(id, (entry) => entry.getPassword());
  return text ? { id, bytes: Buffer.from(text, 'base64') } : undefined;
}

/** Each key has a name of its own, so none is ever overwritten. */
export async function createKey(): Promise<Key> {
  const key = { id: randomUUID(), bytes: randomBytes(32) };
  await withEntry(key.id, (entry) => entry.setPassword(key.bytes.toString('base64')));
  return key;
}

/** The name is sealed in, so one site's secret cannot be passed off as another's. */
export function seal(key: Key, name: string, secret: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key.bytes, nonce).setAAD(Buffer.from(name));
  const body = Buffer.concat([cipher.update(secret), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64');
}

/** Undefined if the text is damaged. */
export function unseal(key: Key, name: string, sealed: string): string | undefined {
  const bytes = Buffer.from(sealed, 'base64');
  const bodyAt = NONCE_BYTES + TAG_BYTES;
  try {
    const nonce = bytes.subarray(0, NONCE_BYTES);
    const decipher = createDecipheriv('aes-256-gcm', key.bytes, nonce, { authTagLength: TAG_BYTES })
      .setAAD(Buffer.from(name))
      .setAuthTag(bytes.subarray(NONCE_BYTES, bodyAt));
    return Buffer.concat([decipher.update(bytes.subarray(bodyAt)), decipher.final()]).toString();
  } catch {
    return undefined;
  }
}
