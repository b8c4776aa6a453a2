import { dirname } from 'node:path';
import { nativeCalls } from './native/load.ts';
import { volumeTraits } from './volumes.ts';

// These block, so they run in workers.

/** Lets a file have holes. Returns false if a write past its end would fill the gap with zeros. */
export function allowHoles(path: string): boolean {
  if (!volumeTraits(dirname(path)).holes) return false;
  return process.platform !== 'win32' || setSparse(path, true);
}

/** For a file without holes: Windows refuses to mount a disk image that is marked as sparse. */
export function clearSparseMark(path: string): void {
  if (process.platform === 'win32') setSparse(path, false);
}

function setSparse(path: string, isSparse: boolean): boolean {
  const native = nativeCalls();
  try {
    native.setSparse?.(path, isSparse);
    return native.setSparse !== undefined;
  } catch {
    return false;
  }
}
