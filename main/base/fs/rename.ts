import { linkSync, lstatSync, renameSync, unlinkSync } from 'node:fs';
import { hasErrno, isUnsupported } from './errors.ts';
import type { NativeCalls } from './native/calls.ts';
import { nativeCalls, nativeCallsIfLoaded } from './native/load.ts';
import { rawPath } from './raw-names.ts';

// These block, so they run in workers. Each returns false, and changes nothing, if `to` exists.

function renameNatively(from: string, to: string, native: NativeCalls): boolean | undefined {
  try {
    return native.renameNoReplace?.(from, to);
  } catch (error) {
    if (isUnsupported(error)) return undefined;
    throw error;
  }
}

/** For an entry of any kind. Without the native call, a name taken in the last instant is lost. */
export function renameEntryIfFree(from: string, to: string): boolean {
  const renamed = renameNatively(from, to, nativeCalls());
  if (renamed !== undefined) return renamed;
  if (lstatSync(rawPath(to), { throwIfNoEntry: false })) return false;
  renameSync(rawPath(from), rawPath(to));
  return true;
}

/**
 * For Sluice's own partial file. Its fallback is a hard link, which fails atomically where the name
 * is taken. That would not do for a user's file: the unlink could remove a newly saved version.
 */
export function renameIfFree(from: string, to: string): boolean {
  // On Windows a virus scanner can make the unlink fail after the link has been made.
  if (process.platform === 'win32') return renameEntryIfFree(from, to);
  const renamed = renameNatively(from, to, nativeCallsIfLoaded());
  if (renamed !== undefined) return renamed;
  try {
    linkSync(rawPath(from), rawPath(to));
  } catch (error) {
    // FAT has no hard links.
    return !hasErrno(error, 'EEXIST') && renameEntryIfFree(from, to);
  }
  unlinkSync(rawPath(from));
  return true;
}
