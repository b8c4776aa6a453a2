import { SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import {
  endsAllJobs,
  type Copied,
  type FileJob,
  type JobOutcome,
} from '../../backends/file-job.ts';
import type { Transfer } from './transfer.ts';
import { clearTarget, streamFile, writtenEntry } from './stream-file.ts';

const SMALL_FILE_BYTES = 256 << 10;
const BATCH_FILES = 200;
const BATCH_BYTES = 8 << 20;
/** Under a speed limit, small batches keep the progress even. */
const LIMITED_BATCH_BYTES = 64 << 10;

/**
 * Copies files and links, and reports each as it ends. One that fails does not stop the others,
 * unless they would all fail alike. A file that is reported as copied survives a power cut; a
 * link, and what was moved aside, do so after `settle`.
 */
export async function transferFiles<Job extends FileJob>(
  jobs: Iterable<Job>,
  transfer: Transfer,
  report: (job: Job, outcome: JobOutcome) => void,
): Promise<void> {
  const { from, to, context } = transfer;
  const atOnce = Math.max(from.capabilities.parallelFiles, to.capabilities.parallelFiles);
  await forEachLimited(inBatches(jobs, transfer), atOnce, async (unit) => {
    context.signal.throwIfAborted();
    await to.checkRoot?.();
    await transfer.beforeWrite?.();
    const batch = Array.isArray(unit) ? unit : [unit];
    const outcomes = Array.isArray(unit)
      ? await copyBatch(unit, transfer)
      : [await copyOne(unit, transfer)];
    let fatal: SluiceError | undefined;
    for (const [index, outcome] of outcomes.entries()) {
      if ('error' in outcome && endsAllJobs(outcome.error))
        fatal ??= SluiceError.from(outcome.error);
      else report(batch[index] as Job, outcome);
    }
    if (fatal) throw fatal;
  });
}

/** Small local files go to a worker together, since a promise for each call costs more than it. */
function* inBatches<Job extends FileJob>(
  jobs: Iterable<Job>,
  { from, to, context, staged }: Transfer,
): Generator<Job | Job[]> {
  const bothLocal = from.localRoot !== undefined && to.localRoot !== undefined;
  let batch: Job[] = [];
  let bytes = 0;
  for (const job of jobs) {
    const { kind, size } = job.entry;
    if (!bothLocal || kind !== 'file' || size > SMALL_FILE_BYTES || staged.has(job.to)) {
      yield job;
      continue;
    }
    bytes += size;
    const maxBytes = context.throttle.limited ? LIMITED_BATCH_BYTES : BATCH_BYTES;
    if (batch.push(job) < BATCH_FILES && bytes < maxBytes) continue;
    yield batch;
    batch = [];
    bytes = 0;
  }
  if (batch.length > 0) yield batch;
}

async function copyBatch(
  jobs: FileJob[],
  { from, to, context, workers }: Transfer,
): Promise<JobOutcome[]> {
  const { signal, throttle } = context;
  for (let unpaid = jobs.reduce((sum, { entry }) => sum + entry.size, 0); unpaid > 0;) {
    const paid = await throttle.take(unpaid, signal);
    context.addBytes(paid);
    unpaid -= paid;
  }
  const absolute = jobs.map((job) => ({
    from: from.describe(job.from),
    to: to.describe(job.to),
    via: to.describe(job.via),
    replaces: job.replaces,
    keepAt: job.keepAt === undefined ? undefined : to.describe(job.keepAt),
  }));
  return workers.run('copySmallFiles', absolute, signal);
}

async function copyOne(job: FileJob, transfer: Transfer): Promise<JobOutcome> {
  try {
    return await (job.entry.kind === 'link' ? copyLink(job, transfer) : streamFile(job, transfer));
  } catch (error) {
    transfer.context.signal.throwIfAborted();
    // The cause tells an outage from a fault of the server.
    if (!(error instanceof SluiceError) || endsAllJobs(error)) throw error;
    return { error: toErrorInfo(error) };
  }
}

async function copyLink(job: FileJob, transfer: Transfer): Promise<Copied> {
  const { to, context } = transfer;
  if (!to.capabilities.links)
    throw new SluiceError('unsupported', `${to.describe(job.to)} cannot be a link there.`);
  if (await clearTarget(job, transfer)) await to.remove(job.to, 'file', context.signal);
  await to.makeLink(job.to, job.entry, context.signal);
  return { source: job.entry, written: await writtenEntry(job, transfer) };
}
