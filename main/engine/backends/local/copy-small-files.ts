import { closeSync, lutimesSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { toErrorInfo } from '../../../../shared/errors.ts';
import { ignore, type CheckStop } from '../../../base/async/abort.ts';
import { inGroups } from '../../../base/async/time-slice.ts';
import { removeFile, retryWhileBusy } from '../../../base/fs/busy.ts';
import { startWriteback } from '../../../base/fs/copy-data.ts';
import { toDiskError } from '../../../base/fs/errors.ts';
import { DiskFlusher, flushFolders } from '../../../base/fs/flush-batch.ts';
import { flushFile } from '../../../base/fs/fsync.ts';
import { sameContent } from '../../../base/fs/hashing.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { renameIfFree } from '../../../base/fs/rename.ts';
import { toFileTime } from '../../../base/fs/stamp.ts';
import { volumeTraits } from '../../../base/fs/volumes.ts';
import { targetChanged, type Copied, type FileJob, type JobOutcome } from '../file-job.ts';
import type { Entry, RootPin } from '../location.ts';
import { isUnchanged } from '../paths.ts';
import { moveIfFree } from './changes.ts';
import { copyWholeFile, type OpenCopy } from './copy-whole-file.ts';
import { statEntry } from './listing.ts';
import { checkPinNow } from './root.ts';
import { recordParts, Staging } from './staging.ts';

// These block, so they run in workers.

const MAX_OPEN_FILES = 128;
/** A file that has grown past this is left to the next attempt, which can throttle and resume it. */
const MAX_GROWN_BYTES = 16 << 20;

/** With absolute paths. `size` and `revision` are the source's, as it was listed. */
export type SmallFile = Pick<FileJob, 'from' | 'to' | 'via' | 'replaces' | 'keepAt' | 'mode'> &
  Pick<Entry, 'size' | 'revision'>;

interface Item {
  file: SmallFile;
  partPath: string;
  /** Undefined until the file has been written. */
  outcome?: JobOutcome;
}

/** Writes all, flushes all, then renames all, so that the files share the wait for the disk. */
export async function copySmallFiles(
  { files, pin }: { files: SmallFile[]; pin: RootPin | undefined },
  checkStop: CheckStop,
): Promise<JobOutcome[]> {
  const staging = new Staging();
  const items = files.map((file): Item => ({ file, partPath: file.via }));
  const listPath = choosePartPaths(items, staging);
  try {
    await writeAndFlush(items, staging, checkStop);
    checkPinNow(pin);
  } catch (error) {
    for (const { partPath } of items) await removeFile(partPath).catch(ignore);
    if (listPath !== undefined) await removeFile(listPath).catch(ignore);
    throw error;
  }
  const folders = new Set<string>();
  for (const item of items) {
    const { file, outcome } = item;
    if (outcome && 'written' in outcome) {
      try {
        await publish(item);
        item.outcome = asPublished(file, outcome);
        folders.add(dirname(file.to));
        if (file.keepAt !== undefined) folders.add(dirname(file.keepAt));
        continue;
      } catch (error) {
        fail(item, error);
      }
    }
    await removeFile(item.partPath).catch(ignore);
  }
  if (listPath !== undefined) await removeFile(listPath).catch(ignore);
  await flushFolders([...folders]);
  return items.map(({ outcome }) => outcome as JobOutcome);
}

function fail(item: Item, error: unknown): void {
  item.outcome = { error: toErrorInfo(toDiskError(error, 'write', item.file.to)) };
}

/** Returns the path of the list of files that are staged beside their targets, if any are. */
function choosePartPaths(items: Item[], staging: Staging): string | undefined {
  for (const item of items) {
    try {
      item.partPath = staging.partPathFor(item.file.via, item.file.to);
    } catch (error) {
      fail(item, error);
    }
  }
  const beside = items.filter(({ file, partPath }) => partPath !== file.via);
  const listPath = beside[0]?.file.via;
  try {
    if (listPath !== undefined)
      recordParts(
        listPath,
        beside.map(({ partPath }) => partPath),
      );
  } catch (error) {
    for (const item of beside) fail(item, error);
  }
  return listPath;
}

async function writeAndFlush(items: Item[], staging: Staging, checkStop: CheckStop): Promise<void> {
  const pending = items.filter(({ outcome }) => !outcome);
  const disk = DiskFlusher.open(dirname(pending[0]?.partPath ?? ''), pending.length);
  const onDisk: Item[] = [];
  try {
    for (const group of inGroups(pending, MAX_OPEN_FILES)) {
      checkStop();
      const open: [Item, OpenCopy][] = [];
      for (const item of group) {
        const copy = write(item, staging);
        if (!copy) continue;
        const isInMemory = volumeTraits(item.partPath, copy.device).storage === 'memory';
        if (copy.device === disk?.device || isInMemory) {
          closeSync(copy.descriptor);
          onDisk.push(item);
        } else {
          // With all their blocks allocated, the first flush commits the journal for the rest.
          startWriteback(copy.descriptor);
          open.push([item, copy]);
        }
      }
      await Promise.all(open.map(([item, copy]) => flushAndClose(item, copy)));
    }
    // It does not say which file failed.
    await disk?.flush().catch((error: unknown) => onDisk.forEach((item) => fail(item, error)));
  } finally {
    disk?.close();
  }
}

function write(item: Item, staging: Staging): OpenCopy | undefined {
  const { file, partPath } = item;
  const { from, to, mode, size, revision } = file;
  try {
    const inheritsAcl = staging.inheritsAcl(partPath);
    const maxBytes = MAX_GROWN_BYTES;
    const request = { from, to, partPath, inheritsAcl, mode, size, revision, maxBytes };
    const copy = copyWholeFile(request, ignore);
    item.outcome = { source: copy.source, written: copy.written };
    return copy;
  } catch (error) {
    fail(item, error);
    return undefined;
  }
}

function flushAndClose(item: Item, { descriptor, device }: OpenCopy): Promise<void> {
  return flushFile(descriptor, device, item.partPath)
    .finally(() => closeSync(descriptor))
    .catch((error: unknown) => fail(item, error));
}

async function publish({ file: { to, replaces, keepAt }, partPath }: Item): Promise<void> {
  const requireUnchanged = (): void => {
    if (!isUnchanged(replaces, statEntry(to))) throw targetChanged(to);
  };
  if (replaces && keepAt === undefined) {
    return retryWhileBusy(to, () => {
      requireUnchanged();
      renameSync(rawPath(partPath), rawPath(to));
    });
  }
  if (replaces && keepAt !== undefined) {
    requireUnchanged();
    if (!(await moveIfFree({ from: to, to: keepAt }, ignore))) throw targetChanged(to);
  }
  if (!(await retryWhileBusy(to, () => renameIfFree(partPath, to)))) throw targetChanged(to);
}

/** The rename has changed the ctime. A file that has been edited since is left without one. */
function asPublished({ from, to }: SmallFile, { source, written }: Copied): Copied {
  let now = statEntry(to);
  // Some drivers give a renamed file the present time.
  if (now && now.mtimeMs !== written.mtimeMs && sameContent([from, to], ignore)) {
    lutimesSync(rawPath(to), new Date(), toFileTime(written.mtimeMs));
    now = statEntry(to);
  }
  return { source, written: now && isUnchanged(written, now) ? now : written };
}
