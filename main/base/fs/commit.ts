import {
  closeSync,
  fchmodSync,
  fstatSync,
  futimesSync,
  linkSync,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
  unlinkSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { SluiceError } from '../../../shared/errors.ts';
import { errnoOf, onDisk, toDiskError } from './errors.ts';
import { flushFile, flushFolder } from './fsync.ts';
import { rawPath } from './raw-names.ts';

// These block, so they run in workers, or where `publisherFor` allows it.

export interface FileFacts {
  isFile: boolean;
  size: number;
  mtimeMs: number;
  ctimeMs: number;
}

export function inspectDestination({ path, partPath }: { path: string; partPath: string }): {
  existing: FileFacts | null;
  hasPart: boolean;
} {
  return onDisk('write', path, () => {
    const found = lstatSync(path, { throwIfNoEntry: false });
    return {
      existing: found
        ? {
            isFile: found.isFile(),
            size: found.size,
            mtimeMs: found.mtimeMs,
            ctimeMs: found.ctimeMs,
          }
        : null,
      hasPart: lstatSync(partPath, { throwIfNoEntry: false }) !== undefined,
    };
  });
}

export interface FileStamp {
  mtimeMs: number;
  mode?: number | undefined;
}

export interface CommitRequest extends FileStamp {
  partPath: string;
  path: string;
  size: number;
  /** For a file that never left memory: the partial file is made from this. */
  content?: Uint8Array | undefined;
  replace: boolean;
}

/** Flushes a partial file and gives it its final name. Returns false if that name is taken. */
export async function commitFile(file: CommitRequest): Promise<boolean> {
  const { partPath, path, content } = file;
  try {
    const descriptor = openSync(rawPath(partPath), content ? 'wx' : 'r+');
    let device: number;
    try {
      if (content) writeAll(descriptor, content);
      const { size, dev } = fstatSync(descriptor);
      if (size !== file.size) {
        unlinkSync(rawPath(partPath));
        throw new SluiceError('io', `Another program changed the partial file ${partPath}.`, {
          retryable: true,
        });
      }
      stampFile(descriptor, file);
      await flushFile(descriptor, (device = dev), partPath);
    } finally {
      closeSync(descriptor);
    }
    if (file.replace) renameSync(rawPath(partPath), rawPath(path));
    else if (!renameIfFree(partPath, path)) return false;
    await flushFolder(dirname(path), device);
    return true;
  } catch (error) {
    if (content && errnoOf(error) === 'ENOSPC') rmSync(partPath, { force: true });
    throw toDiskError(error, 'write', path);
  }
}

export function writeAll(descriptor: number, content: Uint8Array): void {
  for (let done = 0; done < content.length;) done += writeSync(descriptor, content, done);
}

export function stampFile(descriptor: number, { mtimeMs, mode }: FileStamp): void {
  try {
    futimesSync(descriptor, Date.now() / 1000, toFileTime(mtimeMs));
    // The copy belongs to whoever made it, so it must not run with its owner's rights.
    if (mode !== undefined) fchmodSync(descriptor, mode & 0o777);
  } catch (error) {
    ignoreUnsupported(error);
  }
}

/** FAT has no modes, and some network shares let nobody set a time. */
export function ignoreUnsupported(error: unknown): void {
  if (!['EPERM', 'ENOTSUP', 'ENOSYS'].includes(errnoOf(error) ?? '')) throw error;
}

/**
 * Node cuts a time in seconds down to microseconds, so half of one is added against rounding.
 * It reads a negative number as "now", so times before 1970 go as dates.
 */
export function toFileTime(mtimeMs: number): number | Date {
  return mtimeMs < 0 ? new Date(mtimeMs) : (Math.floor(mtimeMs * 1000) + 0.5) / 1e6;
}

/** A hard link fails atomically where the name is taken, which a rename does not. */
export function renameIfFree(fromPath: string, toPath: string): boolean {
  const [from, to] = [rawPath(fromPath), rawPath(toPath)];
  try {
    linkSync(from, to);
  } catch (error) {
    // Where there are no hard links, as on FAT, look first.
    if (errnoOf(error) === 'EEXIST' || lstatSync(to, { throwIfNoEntry: false })) return false;
    renameSync(from, to);
    return true;
  }
  unlinkSync(from);
  return true;
}
