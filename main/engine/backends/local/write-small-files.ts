import { closeSync } from 'node:fs';
import { dirname } from 'node:path';
import { toErrorInfo } from '../../../../shared/errors.ts';
import { ignore, type CheckStop } from '../../../base/async/abort.ts';
import { inGroups } from '../../../base/async/time-slice.ts';
import { startWriteback } from '../../../base/fs/copy-data.ts';
import { toDiskError } from '../../../base/fs/errors.ts';
import { DiskFlusher } from '../../../base/fs/flush-batch.ts';
import { flushFile } from '../../../base/fs/fsync.ts';
import { volumeTraits } from '../../../base/fs/volumes.ts';
import type { FileJob, JobOutcome } from '../file-job.ts';
import type { Entry } from '../location.ts';
import { copyWholeFile, type OpenCopy } from './copy-whole-file.ts';
import type { Staging } from './staging.ts';

// These block, so they run in workers.

const MAX_OPEN_FILES = 128;
/** A file that has grown past this is left to the next attempt, which can throttle and resume it. */
const MAX_GROWN_BYTES = 16 << 20;

/** With absolute paths. `size` and `revision` are the source's, as it was listed. */
export type SmallFile = Pick<FileJob, 'from' | 'to' | 'via' | 'replaces' | 'keepAt' | 'mode'> &
  Pick<Entry, 'size' | 'revision'>;

export interface Item {
  file: SmallFile;
  partPath: string;
  /** Undefined until the file has been written. */
  outcome: JobOutcome | undefined;
}

export function fail(item: Item, error: unknown): void {
  item.outcome = { error: toErrorInfo(toDiskError(error, 'write', item.file.to)) };
}

/** Returns whether one flush covered all the files, and so their folders too. */
export async function writeAndFlush(items: Item[], staging: Staging, checkStop: CheckStop) {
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
        const { device } = copy;
        if (device === disk?.device || volumeTraits(item.partPath, device).storage === 'memory') {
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
    return disk !== undefined && onDisk.length === pending.length;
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
