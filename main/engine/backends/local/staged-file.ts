import { constants } from 'node:fs';
import { chmod, lstat, open, rm, type FileHandle } from 'node:fs/promises';
import { ignore } from '../../../base/async/abort.ts';
import { rethrowDiskError } from '../../../base/fs/errors.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import type { StagedFile, StageRequest } from '../location.ts';

/** Takes absolute paths. What it hands to a later run is the number of flushed bytes. */
export async function stageLocalFile(
  request: StageRequest,
  workers: WorkerPool,
): Promise<StagedFile> {
  const { path, via, size, mtimeMs, mode, resume } = request;
  const rethrow = rethrowDiskError('write', path);
  const { handle, offset } = await openPart(
    via,
    typeof resume === 'number' ? resume : 0,
    mode,
  ).catch(rethrow);
  let position = offset;
  let flushFailure: Promise<void> | undefined;
  const flush = async (): Promise<number> => {
    const covered = position;
    // After a failed flush the kernel may drop the bytes and let the next flush succeed.
    const flushing = flushFailure ?? handle.datasync().catch(rethrow);
    flushing.catch(() => (flushFailure = flushing));
    await flushing;
    return covered;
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
    flush,
    async seal() {
      await flush();
      await handle.close().catch(rethrow);
    },
    publish: (replace) =>
      workers.quick('commitFile', { partPath: via, path, size, mtimeMs, mode, replace }),
    close: () => handle.close().catch(ignore),
  };
}

async function openPart(
  path: string,
  flushedBytes: number,
  mode = 0o666,
): Promise<{ handle: FileHandle; offset: number }> {
  const found = flushedBytes > 0 ? await lstat(rawPath(path)).catch(ignore) : undefined;
  if (!(found?.isFile() && found.nlink === 1 && found.size >= flushedBytes)) {
    await rm(rawPath(path), { force: true });
    // A private file stays private on its way.
    return { handle: await open(rawPath(path), 'wx', (mode & 0o777) | 0o600), offset: 0 };
  }
  // A clone has its source's mode, and so has a file that died just before its rename.
  if ((found.mode & 0o600) !== 0o600) await chmod(rawPath(path), found.mode | 0o600);
  return {
    handle: await open(rawPath(path), constants.O_WRONLY | constants.O_NOFOLLOW),
    offset: flushedBytes,
  };
}
