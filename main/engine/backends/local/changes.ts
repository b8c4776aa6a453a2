import { chmodSync, chownSync, lstatSync, renameSync, statSync, utimesSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { CheckStop } from '../../../base/async/abort.ts';
import {
  defaultAclOf,
  hasAcl,
  readAttributes,
  withOpenEntry,
  writeAttributes,
} from '../../../base/fs/attributes.ts';
import { retryWhileBusy } from '../../../base/fs/busy.ts';
import { hasErrno, ignoreUnsupported, onDisk, toDiskError } from '../../../base/fs/errors.ts';
import { fitName } from '../../../base/fs/file-names.ts';
import { nameKey, STRICTEST_NAMES } from '../../../base/fs/name-rules.ts';
import type { Attribute } from '../../../base/fs/native/calls.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { renameEntryIfFree } from '../../../base/fs/rename.ts';
import { namesIn } from '../../../base/fs/spelling.ts';
import { toFileTime } from '../../../base/fs/stamp.ts';
import type { Stamp } from '../location.ts';
import { targetChanged } from '../file-job.ts';
import { moveAcrossDisks } from './move-across-disks.ts';

// These block, so they run in workers.

const SETGID = 0o2000;

interface Move {
  from: string;
  to: string;
}

/** Returns `other-disk`, and changes nothing, where the entry would have to be copied. */
export async function renameIfPossible({ from, to }: Move): Promise<boolean | 'other-disk'> {
  try {
    return await retryWhileBusy(from, () => renameEntryIfFree(from, to) || respell(from, to));
  } catch (error) {
    if (hasErrno(error, 'EXDEV')) return 'other-disk';
    throw toDiskError(error, 'write', to);
  }
}

/** Returns false, and changes nothing, if `to` is taken. */
export async function moveIfFree(move: Move, checkStop: CheckStop): Promise<boolean> {
  const renamed = await renameIfPossible(move);
  return renamed === 'other-disk' ? moveAcrossDisks(move, checkStop) : renamed;
}

/**
 * Where case is folded, a new spelling of a name finds the entry itself. It goes by way of a third
 * name, since some drivers would remove the target first.
 */
function respell(from: string, to: string): boolean {
  if (dirname(from) !== dirname(to)) return false;
  if (nameKey(from, STRICTEST_NAMES) !== nameKey(to, STRICTEST_NAMES)) return false;
  const spelling = basename(to).normalize();
  if (namesIn(dirname(to)).some((name) => name.normalize() === spelling)) return false;
  const between = join(dirname(to), fitName(basename(to), ' (being renamed)'));
  if (!renameEntryIfFree(from, between)) return false;
  // The kernel may still cache the old answer for `to`, so it is not asked again.
  renameSync(rawPath(between), rawPath(to));
  return true;
}

/** Sync also sets a file's time and mode this way. */
export function stampFolder(request: Stamp & { path: string; isRoot: boolean }): void {
  const { path, mtimeMs, isRoot } = request;
  const raw = rawPath(path);
  onDisk('write', path, () => {
    const found = isRoot ? statSync(raw) : lstatSync(raw);
    if (found.isSymbolicLink()) throw targetChanged(path);
    bestEffort(() => utimesSync(raw, new Date(), toFileTime(mtimeMs)));
    if (process.platform === 'win32') return;
    const mode = folderMode(request, found.mode);
    if (mode !== undefined && mode !== (found.mode & 0o7777))
      bestEffort(() => chmodSync(raw, mode));
  });
}

/** Copies the source's attributes, and keeps what the folder inherited from a shared parent. */
function folderMode({ path, mode, source }: Stamp & { path: string }, current: number) {
  const attributes = source ? attributesOf(source) : [];
  const safeMode =
    attributes.length === 0
      ? mode
      : withOpenEntry(path, (folder) => writeAttributes(folder, attributes, mode));
  if (safeMode === undefined) return undefined;
  const parent = dirname(path);
  const setgid = current & SETGID && statSync(rawPath(parent)).mode & SETGID;
  const widens = (safeMode & ~current & 0o077) !== 0 && !hasAcl(attributes);
  const limit = widens && defaultAclOf(parent) !== '' ? current | 0o7700 : 0o7777;
  return (safeMode & limit) | setgid;
}

function attributesOf(source: string): Attribute[] {
  try {
    return withOpenEntry(source, readAttributes);
  } catch (error) {
    // Its listing has reported that, or the next one will.
    if (hasErrno(error, 'ENOENT', 'ENOTDIR', 'EACCES')) return [];
    throw toDiskError(error, 'read', source);
  }
}

/** Gives a folder its parent's group and mode, if others may write to the parent. */
export function shareFolder(path: string): void {
  if (process.platform === 'win32') return;
  onDisk('write', path, () => {
    const { gid, mode } = statSync(rawPath(dirname(path)));
    const found = lstatSync(rawPath(path));
    if ((mode & 0o022) === 0 || !found.isDirectory()) return;
    if (found.gid !== gid) bestEffort(() => chownSync(rawPath(path), -1, gid));
    // In another group, the group's rights would go to people who have none in the parent.
    const isInGroup = lstatSync(rawPath(path)).gid === gid;
    const shared = isInGroup ? mode & 0o3777 : (mode & 0o1707) | ((mode & 0o007) << 3);
    bestEffort(() => chmodSync(rawPath(path), shared | 0o700));
  });
}

function bestEffort(change: () => void): void {
  try {
    change();
  } catch (error) {
    ignoreUnsupported(error);
  }
}
