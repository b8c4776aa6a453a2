import { hasCode } from '../../../../shared/errors.ts';
import {
  sourceChanged,
  targetChanged,
  type Copied,
  type FileJob,
} from '../../backends/file-job.ts';
import type { Entry, StagedFile, StageRequest } from '../../backends/location.ts';
import { isSameVersion } from '../../backends/paths.ts';
import { ignore } from '../../../base/async/abort.ts';
import { originOf } from '../../../base/fs/mark-of-the-web.ts';
import { withCheckpoints } from '../checkpoint-timer.ts';
import { matchesSamples, SourceSampler, type SampledProgress } from './source-samples.ts';
import { clearTarget, fallbackMode, writtenEntry } from './target.ts';
import type { Transfer } from './transfer.ts';
import { withWriteBuffer } from './write-buffer.ts';

/** A smaller file is cheaper to start again than to keep track of. */
const RESUMABLE_BYTES = 1 << 20;
const SLICE_BYTES = 32 << 20;

/** Copies one file between any two locations. */
export async function streamFile(job: FileJob, transfer: Transfer): Promise<Copied> {
  const { from, to, context, staged } = transfer;
  const { signal } = context;
  // A long copy should not fail over an edit that was made since the listing.
  const isCheap = from.localRoot !== undefined || job.entry.size >= RESUMABLE_BYTES;
  const source = isCheap ? await from.stat(job.from, signal) : job.entry;
  if (source?.kind !== 'file') throw sourceChanged(from.describe(job.from));

  const earlier: SampledProgress | undefined = staged.get(job.to);
  const continues =
    earlier?.via === job.via &&
    isSameVersion(earlier.source, source) &&
    from.capabilities.ranges &&
    (await matchesSamples(earlier, (offset) => from.read(job.from, offset, signal, source.size)));
  if (earlier && !continues) await dropStaged(job.to, transfer);
  const request = stageRequest(job, source, continues ? earlier.resume : undefined, transfer);
  const progress = { bytes: 0 };
  let file: StagedFile | undefined;
  try {
    file = await to.stage(request, signal);
    if (request.origin !== undefined) file = withWriteBuffer(file, source.size);
    progress.bytes = file.offset;
    context.setProgress(context.task.bytes + file.offset, context.task.totalBytes);
    await fill(file, job, source, progress, transfer);
    await file.seal();
    // Downloading a cloud file's content changes its ctime.
    const expected = source.placeholder ? { ...source, revision: undefined } : source;
    if (!isSameVersion(expected, await from.stat(job.from, signal)))
      throw sourceChanged(from.describe(job.from));
    await job.verify?.();
    if (!(await file.publish(await clearTarget(job, transfer))))
      throw targetChanged(to.describe(job.to));
  } catch (error) {
    await file?.close();
    if (discardsPartial(error, staged.has(job.to), file !== undefined, transfer)) {
      await dropStaged(job.to, transfer, job.via).catch(ignore);
      context.setProgress(context.task.bytes - progress.bytes, context.task.totalBytes);
    }
    throw error;
  }
  await file.close();
  if (staged.delete(job.to)) await transfer.saveStaged();
  return { source, written: await writtenEntry(job, source, transfer) };
}

function stageRequest(job: FileJob, source: Entry, resume: unknown, transfer: Transfer) {
  const { from, to, keepsPartial } = transfer;
  const { size, mtimeMs, mode = fallbackMode(job) } = source;
  const request: StageRequest = { path: job.to, via: job.via, size, mtimeMs, mode, resume };
  if (to.localRoot === undefined) return request;
  const path = from.describe(job.from);
  return from.localRoot === undefined
    ? { ...request, keepsPartial, origin: originOf(path) }
    : { ...request, localSource: { path, entry: source } };
}

function discardsPartial(
  error: unknown,
  isRecorded: boolean,
  wasOpened: boolean,
  { to, keepsPartial }: Transfer,
): boolean {
  if (hasCode(error, 'source-changed', 'target-changed', 'checksum-mismatch')) return true;
  if (hasCode(error, 'disk-full') && !keepsPartial) return true;
  // A server that is lost would only be waited for a second time.
  const isLost = to.localRoot === undefined && hasCode(error, 'timeout');
  return wasOpened && !isRecorded && !isLost;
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

async function fill(
  file: StagedFile,
  job: FileJob,
  source: Entry,
  progress: { bytes: number },
  transfer: Transfer,
): Promise<void> {
  const { from, context, staged } = transfer;
  const { signal, throttle } = context;
  const earlier: SampledProgress | undefined = staged.get(job.to);
  const isSampled = from.localRoot === undefined && source.size >= RESUMABLE_BYTES;
  const sampler = isSampled ? new SourceSampler(earlier?.samples) : undefined;
  const advance = (bytes: number): void => {
    progress.bytes += bytes;
    context.addBytes(bytes);
  };
  const copy = async (): Promise<void> => {
    while (file.copyFromSource && progress.bytes < source.size) {
      const wanted = Math.min(source.size - progress.bytes, SLICE_BYTES);
      advance(await file.copyFromSource(await throttle.take(wanted, signal)));
    }
    if (progress.bytes === source.size) return;
    for await (const chunk of from.read(job.from, progress.bytes, signal, source.size)) {
      if (progress.bytes + chunk.length > source.size) throw sourceChanged(from.describe(job.from));
      sampler?.add(progress.bytes, chunk);
      for (let done = 0; done < chunk.length;) {
        const length = await throttle.take(chunk.length - done, signal);
        await file.write(chunk.subarray(done, (done += length)));
        advance(length);
      }
    }
    if (progress.bytes !== source.size) throw sourceChanged(from.describe(job.from));
  };
  if (source.size < RESUMABLE_BYTES) return copy();
  const record = async (): Promise<void> => {
    const reached: SampledProgress = { via: job.via, source, resume: await file.flush() };
    if (sampler) reached.samples = sampler.samples();
    staged.set(job.to, reached);
    await transfer.saveStaged();
  };
  // Recorded before the first byte, so that a crash leaves no unknown partial file.
  await record();
  await withCheckpoints(() => progress.bytes, record, copy);
}
