import { lstatSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { nameKey, STRICTEST_NAMES } from './name-rules.ts';
import { nameFromBytes, rawPath } from './raw-names.ts';

// These block, so they run in workers.

export function namesIn(folder: string): string[] {
  const names = readdirSync(rawPath(folder));
  return names.some((name) => name.includes('\ufffd'))
    ? readdirSync(rawPath(folder), 'buffer').map(nameFromBytes)
    : names;
}

export function swapCase(name: string): string {
  return name.replace(/\p{L}/gu, (letter) => {
    const other = letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase();
    return other.length === letter.length ? other : letter;
  });
}

/** The name under which the disk stores the entry that `path` finds. It may differ in case. */
export function spellingOnDisk(path: string): string {
  const name = basename(path);
  const folder = dirname(path);
  const key = nameKey(name, STRICTEST_NAMES);
  const isSameName = (other: string): boolean => nameKey(other, STRICTEST_NAMES) === key;
  try {
    if (process.platform !== 'linux') {
      const resolved = basename(realpathSync.native(path));
      return isSameName(resolved) ? resolved : name;
    }
    // Only a disk that finds the other case is worth listing.
    if (!lstatSync(rawPath(`${folder}/${swapCase(name)}`), { throwIfNoEntry: false })) return name;
    if (swapCase(name) === name) return name;
    const names = namesIn(folder);
    return names.includes(name) ? name : (names.find(isSameName) ?? name);
  } catch {
    // A dangling link, or a folder that cannot be listed.
    return name;
  }
}
