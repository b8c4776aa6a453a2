import { open } from 'node:fs/promises';
import { ignore } from '../../../base/async/abort.ts';
import { removeFile } from '../../../base/fs/busy.ts';
import { rethrowDiskError } from '../../../base/fs/errors.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import type { RootPin, StagedFile, StageRequest } from '../location.ts';
import { WRITE_FLAGS } from './large-file.ts';
import { checkPin } from './root.ts';

/** Takes absolute paths. What it hands to a later run is the number of flushed bytes. */
export async function stageLocalFile(
  request: StageRequest & { pin: RootPin | undefined },
  workers: WorkerPool,
  signal: AbortSignal,
  /** As for `WorkerPool.quick`. */
  folder: string | undefined,
): Promise<StagedFile> {
  const { path, via, size, mtimeMs, origin, localSource: source, pin } = request;
  const rethrow = rethrowDiskError('write', path);
  // Cloning can take long.
  const { partPath, offset, inode, mode, keepsHoles } = await (source
    ? workers.run('preparePart', request, signal)
    : workers.quick('preparePart', request, folder));
  const handle = await open(rawPath(partPath), WRITE_FLAGS).catch(rethrow);
  let position = offset;
  let flushedTo = 0;
  let flushFailure: Promise<void> | undefined;
  const flush = async (): Promise<number> => {
    const covered = position;
    if (covered === flushedTo && !flushFailure) return covered;
    // After a failed flush the kernel may drop the bytes and let the next flush succeed.
    const flushing = flushFailure ?? handle.datasync().catch(rethrow);
    flushing.catch(() => (flushFailure = flushing));
    await flushing;
    return (flushedTo = covered);
  };
  return {
    offset,
    async write(chunk) {
      for (let done = 0; done < chunk.length;) {
        const { bytesWritten } = await handle
          .write(chunk, done, chunk.length - done, position)
          .catch(rethrow);
        done += bytesWritten;
        position += bytesWritten;
      }
    },
    copyFromSource:
      source &&
      (async (maxBytes) => {
        const slice = { source, partPath, path, position, size, maxBytes, keepsHoles };
        position = await workers.run('copySlice', slice, signal);
        return position - slice.position;
      }),
    flush,
    async seal() {
      await flush();
      await handle.close().catch(rethrow);
    },
    async publish(replace) {
      if (pin) await checkPin(pin);
      const file = { partPath, path, size, mtimeMs, mode, replace, inode, origin };
      if (!(await workers.quick('commitFile', file, folder))) return false;
      if (partPath !== via) await removeFile(via).catch(ignore);
      return true;
    },
    close: () => handle.close().catch(ignore),
  };
}
