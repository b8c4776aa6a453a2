import { closeSync, openSync, readSync } from 'node:fs';
import type { ChecksumAlgorithm } from '../../../shared/checksum.ts';
import type { CheckStop } from '../async/abort.ts';
import { onDisk } from './errors.ts';
import { rawPath } from './raw-names.ts';

// These block, so they run in workers.

const READ_BYTES = 256 << 10;

/** Each chunk is valid until the next is asked for. */
export function* chunksOf(path: string, checkStop: CheckStop): Generator<Buffer, undefined> {
  const buffer = Buffer.allocUnsafeSlow(READ_BYTES);
  const descriptor = onDisk('read', path, () => openSync(rawPath(path), 'r'));
  try {
    for (let length = READ_BYTES; length === READ_BYTES;) {
      checkStop();
      length = 0;
      for (let read = -1; read !== 0 && length < READ_BYTES; length += read) {
        read = onDisk('read', path, () =>
          readSync(descriptor, buffer, length, READ_BYTES - length, null),
        );
      }
      if (length > 0) yield buffer.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

export async function hashFile(
  { path, algorithm }: { path: string; algorithm: ChecksumAlgorithm },
  checkStop: CheckStop,
): Promise<string> {
  const hash = (await import('node:crypto')).createHash(algorithm);
  for (const chunk of chunksOf(path, checkStop)) hash.update(chunk);
  return hash.digest('hex');
}

export async function hashPieces(
  { path, algorithm, length }: { path: string; algorithm: ChecksumAlgorithm; length: number },
  checkStop: CheckStop,
): Promise<string[]> {
  const { createHash } = await import('node:crypto');
  const hashes: string[] = [];
  let hash = createHash(algorithm);
  let filled = 0;
  for (let chunk of chunksOf(path, checkStop)) {
    while (filled + chunk.length >= length) {
      hashes.push(hash.update(chunk.subarray(0, length - filled)).digest('hex'));
      chunk = chunk.subarray(length - filled);
      hash = createHash(algorithm);
      filled = 0;
    }
    hash.update(chunk);
    filled += chunk.length;
  }
  return filled > 0 ? [...hashes, hash.digest('hex')] : hashes;
}

export function sameContent([a, b]: [string, string], checkStop: CheckStop): boolean {
  const others = chunksOf(b, checkStop);
  try {
    for (const chunk of chunksOf(a, checkStop)) {
      if (!others.next().value?.equals(chunk)) return false;
    }
    return others.next().done === true;
  } finally {
    others.return(undefined);
  }
}
