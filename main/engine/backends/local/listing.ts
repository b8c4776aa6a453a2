import { lstatSync, readlinkSync, type Stats } from 'node:fs';
import { basename, sep } from 'node:path';
import { SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { CheckStop } from '../../../base/async/abort.ts';
import { errnoOf, toDiskError } from '../../../base/fs/errors.ts';
import { isMountPoint } from '../../../base/fs/mount-point.ts';
import { isPlaceholder, offloadedName } from '../../../base/fs/placeholders.ts';
import { nameFromBytes, rawPath } from '../../../base/fs/raw-names.ts';
import { namesIn } from '../../../base/fs/spelling.ts';
import { volumeTraits } from '../../../base/fs/volumes.ts';
import type { Entry, Listing } from '../location.ts';

// These block, so they run in workers.

/** A smaller gap says nothing: small files may be stored in the inode, with no blocks at all. */
const MIN_HOLE_BYTES = 64 << 10;

/** Inode numbers are reused, so without the birth time there is no id. */
function idOf({ ino, birthtimeMs }: Stats): string | undefined {
  return birthtimeMs > 0 ? `${ino}:${Math.floor(birthtimeMs % 1e8)}` : undefined;
}

function modeOf(path: string, { mode, dev }: Stats): number | undefined {
  return volumeTraits(path, dev).modes ? mode & 0o7777 : undefined;
}

export function fileEntry(path: string, stats: Stats, name = basename(path)): Entry {
  const { size, mtimeMs, blocks, nlink, ctimeMs: revision } = stats;
  const mode = modeOf(path, stats);
  const entry: Entry = { name, kind: 'file', size, mtimeMs, mode, revision, id: idOf(stats) };
  if (isPlaceholder(path, stats)) entry.placeholder = true;
  else if (size - blocks * 512 >= MIN_HOLE_BYTES) entry.allocatedBytes = blocks * 512;
  if (nlink > 1) entry.hardLinks = nlink;
  return entry;
}

export function entryOf(path: string, stats: Stats, name = basename(path)): Entry {
  if (stats.isFile()) return fileEntry(path, stats, name);
  const { mtimeMs, dev: device } = stats;
  if (stats.isSymbolicLink()) {
    const linkTarget = nameFromBytes(readlinkSync(rawPath(path), 'buffer'));
    return { name, kind: 'link', size: 0, mtimeMs, linkTarget };
  }
  if (!stats.isDirectory()) return { name, kind: 'other', size: 0, mtimeMs };
  const mode = modeOf(path, stats);
  const entry: Entry = { name, kind: 'folder', size: 0, mtimeMs, mode, id: idOf(stats), device };
  // Without birth times, Node gives the ctime, and Samba the mtime.
  if ([stats.ctimeMs, mtimeMs].includes(stats.birthtimeMs)) entry.idPrefix = `${stats.ino}:`;
  if (isMountPoint(path, device)) entry.mountPoint = true;
  return entry;
}

function entryAt(path: string, name?: string): Entry | null {
  const stats = lstatSync(rawPath(path), { throwIfNoEntry: false });
  return stats ? entryOf(path, stats, name) : null;
}

export function statEntry(path: string): Entry | null {
  try {
    return entryAt(path);
  } catch (error) {
    if (errnoOf(error) === 'ENOTDIR') return null;
    throw toDiskError(error, 'read', path);
  }
}

export function listFolder(folder: string, checkStop: CheckStop): Listing {
  let names: string[];
  try {
    names = namesIn(folder);
  } catch (error) {
    return toErrorInfo(toDiskError(error, 'read', folder));
  }
  const prefix = folder.endsWith(sep) ? folder : folder + sep;
  const entries: Entry[] = [];
  for (const name of names) {
    checkStop();
    try {
      const entry = entryAt(prefix + name, name);
      if (entry) entries.push(entry);
    } catch (error) {
      const problem = toErrorInfo(toDiskError(error, 'read', prefix + name));
      entries.push({ name, kind: 'other', size: 0, mtimeMs: 0, problem });
    }
  }
  return process.platform === 'darwin' ? withOffloadedFiles(entries, prefix) : entries;
}

/** Lists each iCloud stub as the file that it stands for, so that the file is not taken as deleted. */
export function withOffloadedFiles(entries: Entry[], prefix: string): Entry[] {
  if (!entries.some(({ name }) => offloadedName(name) !== undefined)) return entries;
  const names = new Set(entries.map(({ name }) => name));
  return entries.flatMap((entry) => {
    const name = entry.kind === 'file' ? offloadedName(entry.name) : undefined;
    if (name === undefined) return entry;
    if (names.has(name)) return [];
    const error = new SluiceError('unsupported', msg('disk.offloaded', { path: prefix + name }));
    return { name, kind: 'other', size: 0, mtimeMs: 0, problem: toErrorInfo(error) };
  });
}

export function listFolders(folders: string[], checkStop: CheckStop): Listing[] {
  return folders.map((folder) => listFolder(folder, checkStop));
}
