import {
  closeSync,
  fstatSync,
  lutimesSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  type Stats,
} from 'node:fs';
import { basename, dirname } from 'node:path';
import { toErrorInfo } from '../../../../shared/errors.ts';
import { ignore } from '../../../base/async/abort.ts';
import { errnoOf, onDisk, toDiskError } from '../../../base/fs/errors.ts';
import { flushFile } from '../../../base/fs/fsync.ts';
import { sameContent } from '../../../base/fs/hashing.ts';
import { writeAll } from '../../../base/fs/commit.ts';
import { renameIfFree } from '../../../base/fs/rename.ts';
import { stampFile, toFileTime } from '../../../base/fs/stamp.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { isUnchanged } from '../paths.ts';
import {
  sourceChanged,
  targetChanged,
  type Copied,
  type FileJob,
  type JobOutcome,
} from '../file-job.ts';
import { flushFolders, moveIfFree } from './changes.ts';
import { fileEntry, statEntry } from './listing.ts';
import { READ_FLAGS } from './reading.ts';

// These block, so they run in workers.

/** With absolute paths. */
type SmallFile = Omit<FileJob, 'entry'>;

interface Written extends Copied {
  descriptor: number;
  device: number;
}

/** Larger than a small file, to allow for one that has grown a little since it was listed. */
let buffer: Buffer | undefined;
const BUFFER_BYTES = 1 << 20;

/** Writes all, flushes all, then renames all, so that the files share the wait for the disk. */
export async function copySmallFiles(files: SmallFile[]): Promise<JobOutcome[]> {
  const flushed = await Promise.allSettled(files.map(async (file) => flush(file, write(file))));
  const folders = new Set<string>();
  const outcomes = files.map((file, index): JobOutcome => {
    try {
      const result = flushed[index] as PromiseSettledResult<Copied>;
      if (result.status === 'rejected') throw result.reason;
      publish(file);
      folders.add(dirname(file.to));
      if (file.keepAt !== undefined) folders.add(dirname(file.keepAt));
      return asPublished(file, result.value);
    } catch (error) {
      removeQuietly(file.via);
      return { error: toErrorInfo(toDiskError(error, 'write', file.to)) };
    }
  });
  await flushFolders([...folders]);
  return outcomes;
}

function read(path: string): { content: Buffer; stats: Stats } {
  buffer ??= Buffer.allocUnsafeSlow(BUFFER_BYTES);
  const descriptor = openSync(rawPath(path), READ_FLAGS);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile() || stats.size > BUFFER_BYTES) throw sourceChanged(path);
    let length = 0;
    for (let got = -1; got !== 0 && length < stats.size; length += got) {
      got = readSync(descriptor, buffer, length, BUFFER_BYTES - length, null);
    }
    const after = fstatSync(descriptor);
    if (length !== stats.size || after.size !== length || after.ctimeMs !== stats.ctimeMs)
      throw sourceChanged(path);
    return { content: buffer.subarray(0, length), stats };
  } finally {
    closeSync(descriptor);
  }
}

function create(path: string, mode: number): number {
  try {
    return openSync(rawPath(path), 'wx', mode);
  } catch (error) {
    if (errnoOf(error) !== 'EEXIST') throw error;
    // An earlier run of this task died here.
    rmSync(rawPath(path));
    return openSync(rawPath(path), 'wx', mode);
  }
}

function write({ from, to, via }: SmallFile): Written {
  const { content, stats } = onDisk('read', from, () => read(from));
  const source = fileEntry(from, stats);
  const descriptor = create(via, stats.mode & 0o777);
  try {
    writeAll(descriptor, content);
    stampFile(descriptor, { mtimeMs: source.mtimeMs });
    let result = fstatSync(descriptor);
    // It was created with its mode, unless the umask took some of it away.
    if ((result.mode ^ stats.mode) & 0o777) {
      stampFile(descriptor, source);
      result = fstatSync(descriptor);
    }
    const written = fileEntry(via, result, basename(to));
    written.revision = undefined;
    return { source, written, descriptor, device: result.dev };
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}

async function flush(
  { via }: SmallFile,
  { descriptor, device, source, written }: Written,
): Promise<Copied> {
  await flushFile(descriptor, device, via).finally(() => closeSync(descriptor));
  return { source, written };
}

function publish({ to, via, replaces, keepAt }: SmallFile): void {
  if (replaces) {
    if (!isUnchanged(replaces, statEntry(to))) throw targetChanged(to);
    if (keepAt === undefined) return renameSync(rawPath(via), rawPath(to));
    if (!moveIfFree({ from: to, to: keepAt })) throw targetChanged(to);
  }
  if (!renameIfFree(via, to)) throw targetChanged(to);
}

/** The rename has moved the change time. A file that has been edited since is left without one. */
function asPublished({ from, to }: SmallFile, { source, written }: Copied): Copied {
  let now = statEntry(to);
  // Some drivers give a renamed file the present time.
  if (now && now.mtimeMs !== written.mtimeMs && sameContent([from, to], ignore)) {
    lutimesSync(rawPath(to), new Date(), toFileTime(written.mtimeMs));
    now = statEntry(to);
  }
  return { source, written: now && isUnchanged(written, now) ? now : written };
}

function removeQuietly(path: string): void {
  try {
    rmSync(rawPath(path), { force: true });
  } catch {
    // The failure that led here is the one to report.
  }
}
