import { lstatSync, readdirSync, readlinkSync, type Stats } from 'node:fs';
import { basename, sep } from 'node:path';
import { toErrorInfo } from '../../../../shared/errors.ts';
import { errnoOf, toDiskError } from '../../../base/fs/errors.ts';
import { nameFromBytes, rawPath } from '../../../base/fs/raw-names.ts';
import type { CheckStop } from '../../../base/async/abort.ts';
import type { Entry, Listing } from '../location.ts';

// These block, so they run in workers.

/** Inode numbers are used again, so without the time of birth there is no id. */
function idOf({ ino, birthtimeMs }: Stats): string | undefined {
  return birthtimeMs > 0 ? `${ino}:${Math.floor(birthtimeMs % 1e8)}` : undefined;
}

export function fileEntry(name: string, stats: Stats): Entry {
  const { size, mtimeMs, mode, ctimeMs: revision } = stats;
  return { name, kind: 'file', size, mtimeMs, mode: mode & 0o7777, revision, id: idOf(stats) };
}

/** Of a link, it leaves the target to be filled in. */
export function entryOf(name: string, stats: Stats): Entry {
  if (stats.isFile()) return fileEntry(name, stats);
  const { mtimeMs, mode } = stats;
  if (stats.isDirectory())
    return { name, kind: 'folder', size: 0, mtimeMs, mode: mode & 0o7777, id: idOf(stats) };
  return { name, kind: stats.isSymbolicLink() ? 'link' : 'other', size: 0, mtimeMs };
}

function entryAt(path: string, name: string): Entry | null {
  const stats = lstatSync(rawPath(path), { throwIfNoEntry: false });
  const entry = stats ? entryOf(name, stats) : null;
  if (entry?.kind === 'link')
    entry.linkTarget = nameFromBytes(readlinkSync(rawPath(path), 'buffer'));
  return entry;
}

export function statEntry(path: string): Entry | null {
  try {
    return entryAt(path, basename(path));
  } catch (error) {
    if (errnoOf(error) === 'ENOTDIR') return null;
    throw toDiskError(error, 'read', path);
  }
}

export function namesIn(folder: string): string[] {
  const names = readdirSync(rawPath(folder));
  return names.some((name) => name.includes('\ufffd'))
    ? readdirSync(rawPath(folder), 'buffer').map(nameFromBytes)
    : names;
}

export function listFolder(folder: string, checkStop: CheckStop): Listing {
  let names: string[];
  try {
    names = namesIn(folder);
  } catch (error) {
    return toErrorInfo(toDiskError(error, 'read', folder));
  }
  const entries: Entry[] = [];
  for (const name of names) {
    checkStop();
    const path = folder + sep + name;
    try {
      const entry = entryAt(path, name);
      if (entry) entries.push(entry);
    } catch (error) {
      const problem = toErrorInfo(toDiskError(error, 'read', path));
      entries.push({ name, kind: 'other', size: 0, mtimeMs: 0, problem });
    }
  }
  return entries;
}

export function listFolders(folders: string[], checkStop: CheckStop): Listing[] {
  return folders.map((folder) => listFolder(folder, checkStop));
}
