import { lstatSync, readdirSync, readlinkSync, type Stats } from 'node:fs';
import { basename, sep } from 'node:path';
import { toErrorInfo } from '../../../../shared/errors.ts';
import { errnoOf, toDiskError } from '../../disk/disk-errors.ts';
import { nameFromBytes, rawPath } from '../../disk/raw-names.ts';
import type { CheckStop } from '../../workers/protocol.ts';
import type { Entry, Listing } from '../location.ts';

// These block, so they run in workers.

export function fileEntry(name: string, { size, mtimeMs, mode, ctimeMs }: Stats): Entry {
  return { name, kind: 'file', size, mtimeMs, mode: mode & 0o7777, revision: ctimeMs };
}

function entryAt(path: string, name: string): Entry | null {
  const stats = lstatSync(rawPath(path), { throwIfNoEntry: false });
  if (!stats) return null;
  if (stats.isFile()) return fileEntry(name, stats);
  const { mtimeMs, mode } = stats;
  if (stats.isDirectory()) return { name, kind: 'folder', size: 0, mtimeMs, mode: mode & 0o7777 };
  if (!stats.isSymbolicLink()) return { name, kind: 'other', size: 0, mtimeMs };
  const linkTarget = nameFromBytes(readlinkSync(rawPath(path), 'buffer'));
  return { name, kind: 'link', size: 0, mtimeMs, linkTarget };
}

export function statEntry(path: string): Entry | null {
  try {
    return entryAt(path, basename(path));
  } catch (error) {
    if (errnoOf(error) === 'ENOTDIR') return null;
    throw toDiskError(error, 'read', path);
  }
}

function namesIn(folder: string): string[] {
  const names = readdirSync(rawPath(folder));
  return names.some((name) => name.includes('\ufffd'))
    ? readdirSync(rawPath(folder), 'buffer').map(nameFromBytes)
    : names;
}

function listFolder(folder: string, checkStop: CheckStop): Listing {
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
