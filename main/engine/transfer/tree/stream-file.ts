import { hasCode } from '../../../../shared/errors.ts';
import { ignore } from '../../../base/async/abort.ts';
import { withCheckpoints } from '../checkpoint-timer.ts';
import { isUnchanged } from '../../backends/paths.ts';
import type { Entry, StagedFile } from '../../backends/location.ts';
import { withWriteBuffer } from './write-buffer.ts';
import {
  sourceChanged,
  targetChanged,
  type Copied,
  type FileJob,
} from '../../backends/file-job.ts';
import type { Transfer } from './transfer.ts';

/** A smaller file is cheaper to start again than to keep track of. */
const RESUMABLE_BYTES = 1 << 20;

/** Copies one file between any two locations. */
export async function streamFile(job: FileJob, transfer: Transfer): Promise<Copied> {
  const { from, to, context, staged } = transfer;
  const { signal } = context;
  const earlier = staged.get(job.to);
  // A long copy should not fail over an edit that was made since the listing.
  const source = job.entry.size < RESUMABLE_BYTES ? job.entry : await from.stat(job.from, signal);
  if (source?.kind !== 'file') throw sourceChanged(from.describe(job.from));

  const continues =
    earlier?.via === job.via && isUnchanged(earlier.source, source) && from.capabilities.ranges;
  if (earlier && !continues) await dropStaged(job.to, transfer);
  const resume = continues ? earlier.resume : await cloned(job, source, transfer);
  const { size, mtimeMs, mode } = source;
  const bare = await to.stage({ path: job.to, via: job.via, size, mtimeMs, mode, resume }, signal);
  const isDownload = from.localRoot === undefined && to.localRoot !== undefined;
  const file = isDownload ? withWriteBuffer(bare, size) : bare;
  try {
    context.setProgress(context.task.bytes + file.offset, context.task.totalBytes);
    await fill(file, job, source, transfer);
    await file.seal();
    if (!isUnchanged(source, await from.stat(job.from, signal)))
      throw sourceChanged(from.describe(job.from));
    await job.verify?.();
    if (!(await file.publish(await clearTarget(job, transfer))))
      throw targetChanged(to.describe(job.to));
  } catch (error) {
    await file.close();
    const isSpoilt = hasCode(error, 'source-changed', 'target-changed', 'checksum-mismatch');
    // A server that is lost would only be waited for a second time.
    const isLost = to.localRoot === undefined && hasCode(error, 'timeout');
    if (isSpoilt || (!staged.has(job.to) && !isLost))
      await dropStaged(job.to, transfer, job.via).catch(ignore);
    throw error;
  }
  await file.close();
  if (staged.delete(job.to)) await transfer.saveStaged();
  return { source, written: await writtenEntry(job, transfer) };
}

/** Checks that the target is as planned and moves it aside. Returns whether it must be replaced. */
export async function clearTarget(
  job: FileJob,
  { to, context: { signal } }: Transfer,
): Promise<boolean> {
  if (!job.replaces) return false;
  const unchanged = isUnchanged(job.replaces, await to.stat(job.to, signal));
  if (unchanged && job.keepAt === undefined) return true;
  if (unchanged && job.keepAt !== undefined) {
    if (to.copyWithin && job.replaces.kind === 'file') {
      if (await to.copyWithin(job.to, job.keepAt, signal)) return true;
    } else if (await to.move(job.to, job.keepAt, signal)) return false;
  }
  throw targetChanged(to.describe(job.to));
}

export async function writtenEntry(job: FileJob, { to }: Transfer): Promise<Entry> {
  // The file is in place, so a pause must not keep that from being reported.
  const written = await to.stat(job.to, new AbortController().signal);
  if (!written) throw targetChanged(to.describe(job.to));
  return written;
}

/** Removes the partial data of the file that was going to `path`. */
export async function dropStaged(
  path: string,
  transfer: Pick<Transfer, 'to' | 'staged' | 'saveStaged'>,
  via = '',
): Promise<void> {
  const progress = transfer.staged.get(path);
  await transfer.to.unstage({ path, via, ...progress });
  if (transfer.staged.delete(path)) await transfer.saveStaged();
}

/** A clone is staged as a file that an earlier run had written to its end. */
async function cloned(
  job: FileJob,
  source: Entry,
  { from, to, workers, context }: Transfer,
): Promise<number | undefined> {
  if (from.localRoot === undefined || to.localRoot === undefined) return undefined;
  const paths = { from: from.describe(job.from), to: to.describe(job.via) };
  return (await workers.run('cloneFile', paths, context.signal)) ? source.size : undefined;
}

async function fill(
  file: StagedFile,
  job: FileJob,
  source: Entry,
  transfer: Transfer,
): Promise<void> {
  const { from, context, staged } = transfer;
  const { signal, throttle } = context;
  let position = file.offset;
  const copy = async (): Promise<void> => {
    if (position === source.size) return;
    for await (const chunk of from.read(job.from, position, signal, source.size)) {
      if (position + chunk.length > source.size) throw sourceChanged(from.describe(job.from));
      for (let done = 0; done < chunk.length;) {
        const length = await throttle.take(chunk.length - done, signal);
        await file.write(chunk.subarray(done, (done += length)));
        position += length;
        context.addBytes(length);
      }
    }
    if (position !== source.size) throw sourceChanged(from.describe(job.from));
  };
  if (source.size < RESUMABLE_BYTES) return copy();
  const record = async (): Promise<void> => {
    staged.set(job.to, { via: job.via, source, resume: await file.flush() });
    await transfer.saveStaged();
  };
  // Recorded before the first byte, so that a crash leaves nothing that nobody knows of.
  await record();
  await withCheckpoints(() => position, record, copy);
}
