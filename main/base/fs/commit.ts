import {
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
  unlinkSync,
  writeSync,
  type Stats,
} from 'node:fs';
import { dirname } from 'node:path';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { ignore } from '../async/abort.ts';
import { retryWhileBusy } from './busy.ts';
import { hasErrno, onDisk, toDiskError } from './errors.ts';
import { flushFile, flushFolder } from './fsync.ts';
import { markAsDownloaded } from './mark-of-the-web.ts';
import { rawPath } from './raw-names.ts';
import { renameIfFree } from './rename.ts';
import { clearSparseMark } from './sparse.ts';
import { spellingOnDisk } from './spelling.ts';
import { stampFile, type FileStamp } from './stamp.ts';
import { volumeTraits } from './volumes.ts';

// These block, so they run in workers, or inline where the worker pool allows it.

export interface ExistingFile {
  /** As the disk spells it. */
  name: string;
  isFile: boolean;
  size: number;
  mtimeMs: number;
  ctimeMs: number;
  mode: number | undefined;
}

export interface Inspection {
  existing: ExistingFile | null;
  /** The name of the partial file as the disk spells it, if there is one. */
  partName: string | null;
}

export function inspectDestination(names: { path: string; partPath: string }): Inspection {
  const { path, partPath } = names;
  const describe = (found: Stats): ExistingFile => ({
    name: spellingOnDisk(path),
    isFile: found.isFile(),
    size: found.size,
    mtimeMs: found.mtimeMs,
    ctimeMs: found.ctimeMs,
    mode: volumeTraits(dirname(path), found.dev).modes ? found.mode & 0o777 : undefined,
  });
  return onDisk('write', path, () => {
    const found = lstatSync(path, { throwIfNoEntry: false });
    const part = lstatSync(partPath, { throwIfNoEntry: false });
    return {
      existing: found ? describe(found) : null,
      partName: part ? spellingOnDisk(partPath) : null,
    };
  });
}

export interface CommitRequest extends FileStamp {
  partPath: string;
  path: string;
  size: number;
  /** For a file that never left memory: the partial file is made from this. */
  content?: Uint8Array | undefined;
  replace: boolean;
  /** The inode that was written. Another file under the partial name is refused. */
  inode?: number | undefined;
  /** The site that the file comes from, for its Mark of the Web. */
  origin?: string | undefined;
  /** It was marked as sparse only so that it could be written out of order. */
  wasSparse?: boolean | undefined;
}

/** Flushes a partial file and gives it its final name. Returns false if that name is taken. */
export async function commitFile(file: CommitRequest): Promise<boolean> {
  try {
    const device = await finishPart(file);
    const renamed = await renamePart(file);
    if (renamed) await flushFolder(dirname(file.path), device);
    return renamed;
  } catch (error) {
    throw commitError(error, file);
  }
}

export function renamePart({ partPath, path, replace }: CommitRequest): Promise<boolean> {
  return retryWhileBusy(path, () => {
    if (!replace) return renameIfFree(partPath, path);
    renameSync(rawPath(partPath), rawPath(path));
    return true;
  });
}

/** Also removes a small file that did not fit, since nothing could be resumed from it. */
export function commitError(error: unknown, { content, partPath, path }: CommitRequest): Error {
  if (content && hasErrno(error, 'ENOSPC', 'EDQUOT')) rmSync(partPath, { force: true });
  return toDiskError(error, 'write', path);
}

/** Returns the file's device. It is flushed, unless the caller flushes that device as a whole. */
export async function finishPart(file: CommitRequest, flushedDevice?: number): Promise<number> {
  const { partPath, content, mode = 0o666, origin } = file;
  const flags = content ? 'wx' : constants.O_RDWR | constants.O_NOFOLLOW;
  const descriptor = openSync(rawPath(partPath), flags, (mode & 0o777) | 0o600);
  try {
    if (content) writeAll(descriptor, content);
    const { size, dev, ino } = fstatSync(descriptor);
    const isOwn = ino === (file.inode ?? ino) || volumeTraits(partPath, dev).storage === 'other';
    if (!isOwn || size !== file.size) {
      if (isOwn) unlinkSync(rawPath(partPath));
      throw new SluiceError('io', msg('disk.partChanged', { path: partPath }), { retryable: true });
    }
    if (file.wasSparse) clearSparseMark(partPath);
    // Before the time is set, since marking changes it. FAT cannot hold the mark.
    if (origin !== undefined) await markAsDownloaded(partPath, origin).catch(ignore);
    stampFile(descriptor, file);
    if (dev !== flushedDevice) await flushFile(descriptor, dev, partPath);
    return dev;
  } finally {
    closeSync(descriptor);
  }
}

export function writeAll(descriptor: number, content: Uint8Array, position?: number): void {
  for (let done = 0; done < content.length;) {
    const at = position === undefined ? null : position + done;
    done += writeSync(descriptor, content, done, content.length - done, at);
  }
}
