import { fchmodSync, futimesSync } from 'node:fs';
import { ignoreUnsupported } from './errors.ts';

export interface FileStamp {
  mtimeMs: number;
  mode?: number | undefined;
}

export function stampFile(descriptor: number, { mtimeMs, mode }: FileStamp): void {
  try {
    futimesSync(descriptor, Date.now() / 1000, toFileTime(mtimeMs));
  } catch (error) {
    ignoreUnsupported(error);
  }
  if (mode !== undefined) setMode(descriptor, mode);
}

export function setMode(descriptor: number, mode: number): void {
  // Windows would only set the read-only flag, which keeps the file from ever being replaced.
  if (process.platform === 'win32') return;
  try {
    // The copy belongs to whoever made it, so it must not run with its owner's rights.
    fchmodSync(descriptor, mode & 0o777);
  } catch (error) {
    ignoreUnsupported(error);
  }
}

/**
 * Node truncates a time in seconds to microseconds, so half of one is added against rounding.
 * It reads a negative number as "now", so times before 1970 go as dates.
 */
export function toFileTime(mtimeMs: number): number | Date {
  return mtimeMs < 0 ? new Date(mtimeMs) : (Math.floor(mtimeMs * 1000) + 0.5) / 1e6;
}
