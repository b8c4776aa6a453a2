import { ftruncateSync, readSync } from 'node:fs';
import type { CheckStop } from '../async/abort.ts';
import type { OpenFile } from './attributes.ts';
import { writeAll } from './commit.ts';
import { onDisk } from './errors.ts';
import { nativeCalls } from './native/load.ts';

// These block, so they run in workers.

const STEP_BYTES = 8 << 20;
const BUFFER_BYTES = 1 << 20;
const ZERO_BLOCK = Buffer.alloc(32 << 10);

let buffer: Buffer | undefined;

export interface Slice {
  position: number;
  /** The size of the whole file. */
  size: number;
  /** How much to read at most. Holes that the system reports are free. */
  maxBytes: number;
  keepsHoles: boolean;
}

/**
 * Copies part of a file to the same position in another, and starts writing it to the disk.
 * Returns the position reached, which stays where it was if the source ends there.
 */
export function copyData(from: OpenFile, to: OpenFile, slice: Slice, checkStop: CheckStop): number {
  const { size, keepsHoles } = slice;
  let { position, maxBytes } = slice;
  while (position < size && maxBytes > 0) {
    checkStop();
    const data = keepsHoles ? findData(from, position, size) : { start: position, end: size };
    position = data?.start ?? position;
    const length = Math.min((data?.end ?? size) - position, maxBytes, STEP_BYTES);
    if (length === 0) break;
    const copied =
      (data && copyInKernel(from, to, position, length)) ||
      copyThroughMemory(from, to, position, length, keepsHoles);
    if (copied === 0) break;
    startWriteback(to.descriptor, position, copied);
    position += copied;
    maxBytes -= copied;
  }
  // The slice may end in a hole.
  if (keepsHoles) ftruncateSync(to.descriptor, position);
  return position;
}

/** Undefined where the system cannot say, so that holes must be found by reading. */
function findData({ descriptor }: OpenFile, position: number, size: number) {
  try {
    const data = nativeCalls().nextData?.(descriptor, position);
    if (data === null) return { start: size, end: size };
    return data && { start: Math.min(data.start, size), end: Math.min(data.end, size) };
  } catch {
    return undefined;
  }
}

/** Returns 0 on any failure. The fallback then meets it again, and knows which file it concerns. */
function copyInKernel(from: OpenFile, to: OpenFile, position: number, length: number): number {
  try {
    return nativeCalls().copyRange?.(from.descriptor, to.descriptor, position, length) ?? 0;
  } catch {
    return 0;
  }
}

function copyThroughMemory(
  from: OpenFile,
  to: OpenFile,
  position: number,
  length: number,
  skipsZeros: boolean,
): number {
  const chunk = (buffer ??= Buffer.allocUnsafeSlow(BUFFER_BYTES));
  const count = onDisk('read', from.path, () =>
    readSync(from.descriptor, chunk, 0, Math.min(length, BUFFER_BYTES), position),
  );
  const step = skipsZeros ? ZERO_BLOCK.length : count;
  for (let start = 0; start < count; start += step) {
    const block = chunk.subarray(start, Math.min(count, start + step));
    if (!skipsZeros || !block.equals(ZERO_BLOCK.subarray(0, block.length)))
      writeAll(to.descriptor, block, position + start);
  }
  return count;
}

/** Only a hint: the flush that follows reports any failure. */
export function startWriteback(descriptor: number, position = 0, length = 0): void {
  try {
    nativeCalls().startWriteback?.(descriptor, position, length);
  } catch {
    // Some file systems do not take the hint.
  }
}
