import type { Entry } from '../../../backends/location.ts';

// Safety rule: no copy is more widely readable than intended, and a side without real modes neither
// sets nor changes modes elsewhere. The entries of such a side have no mode.

const PERMISSIONS = 0o777;
/** Later runs must be able to write in a copied folder. */
const OWNER = 0o700;
/** A folder inherits it from a shared parent. */
const SETGID = 0o2000;

export function modesDiffer({ mode: a }: Entry, { mode: b }: Entry): boolean {
  return a !== undefined && b !== undefined && a !== b;
}

/** The mode of a copy whose source has none: that of the file which had its name, if any. */
export function fallbackMode(predecessor: Entry | undefined): number | undefined {
  return predecessor?.kind === 'file' ? predecessor.mode : undefined;
}

/** The mode to set on a file that already has the right content. */
export function fileModeFor(source: Entry, target: Entry): number | undefined {
  return source.mode === undefined || target.mode === undefined
    ? undefined
    : source.mode & PERMISSIONS;
}

export function folderModeFor(source: Entry | undefined): number | undefined {
  return source?.mode === undefined ? undefined : source.mode | OWNER;
}

export function folderModeDiffers(source: Entry, target: Entry): boolean {
  const wanted = folderModeFor(source);
  if (wanted === undefined || target.mode === undefined) return false;
  return (wanted | (target.mode & SETGID)) !== target.mode;
}
