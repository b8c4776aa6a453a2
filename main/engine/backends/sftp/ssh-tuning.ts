import { createSecretKey } from 'node:crypto';
import type { Socket } from 'node:net';
import type { Client } from 'ssh2';

interface Internals {
  _protocol?: Record<string, Record<string, unknown> | undefined>;
}

/**
 * The library makes a cipher for each packet, and Node 24 is slow to take a key as bytes. Should
 * the library's fields change, this finds nothing and only the speed is lost.
 */
export function prepareKeys(client: Client): void {
  const { _protocol: protocol } = client as Internals;
  for (const [part, field] of [
    ['_cipher', '_encKey'],
    ['_decipher', '_decipherKey'],
  ] as const) {
    const cipher = protocol?.[part];
    const key = cipher?.[field];
    if (cipher && Buffer.isBuffer(key)) cipher[field] = createSecretKey(key);
  }
}

/** The packets that are written before the next wait leave in one system call. */
export function batchWrites(socket: Socket): void {
  if (socket.writableCorked > 0) return;
  socket.cork();
  process.nextTick(() => socket.uncork());
}
