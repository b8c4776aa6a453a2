import { isSystemFolder, SLUICE_FOLDER } from '../../../base/fs/system-folders.ts';
import type { Entry } from '../../backends/location.ts';
import { lastName } from '../../backends/paths.ts';

/** `isTop` is set for the copied folder itself, and for a disk mounted below it. */
export function isDrivesOwn({ kind, name }: Entry, isTop: boolean): boolean {
  return isTop && kind === 'folder' && isSystemFolder(name);
}

/**
 * A copy of a synced folder must not pass for the original, so of its `.sluice/` only the old
 * versions are copied. Undefined for any other folder.
 */
export function syncDataToCopy(folder: string, listing: Entry[]): Entry[] | undefined {
  const hasIdentity = listing.some(({ name, kind }) => name === 'id' && kind === 'file');
  if (!hasIdentity || lastName(folder) !== SLUICE_FOLDER) return undefined;
  return listing.filter(({ name }) => name === 'versions');
}
