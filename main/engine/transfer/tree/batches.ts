import type { FileJob, JobOutcome } from '../../backends/file-job.ts';
import { fallbackMode } from './target.ts';
import type { Transfer } from './transfer.ts';

const LIMITS = { fileBytes: 4 << 20, batchBytes: 16 << 20 };
/** Under a speed limit, small batches keep the progress even. */
const THROTTLED_LIMITS = { fileBytes: 256 << 10, batchBytes: 64 << 10 };
const MIN_BATCH_FILES = 200;
const MAX_BATCH_FILES = 1250;
/** So that a short copy still uses every worker and shows progress. */
const MIN_BATCHES = 4;

/** Small local files go to a worker together, since a promise for each call costs more than it. */
export function* inBatches<Job extends FileJob>(
  jobs: Job[],
  { from, to, context, staged }: Transfer,
): Generator<Job | Job[]> {
  const bothLocal = from.localRoot !== undefined && to.localRoot !== undefined;
  let batch: Job[] = [];
  let bytes = 0;
  const share = Math.max(MIN_BATCH_FILES, jobs.length / MIN_BATCHES);
  const maxFiles = Math.min(share, MAX_BATCH_FILES);
  for (const job of jobs) {
    const { kind, size } = job.entry;
    const { fileBytes, batchBytes } = context.throttle.limited ? THROTTLED_LIMITS : LIMITS;
    if (!bothLocal || kind !== 'file' || size > fileBytes || job.verify || staged.has(job.to)) {
      yield job;
      continue;
    }
    bytes += size;
    if (batch.push(job) < maxFiles && bytes < batchBytes) continue;
    yield batch;
    batch = [];
    bytes = 0;
  }
  if (batch.length > 0) yield batch;
}

export async function copyBatch(
  jobs: FileJob[],
  { from, to, context, workers }: Transfer,
): Promise<JobOutcome[]> {
  const { signal, throttle, task } = context;
  for (let unpaid = jobs.reduce((sum, { entry }) => sum + entry.size, 0); unpaid > 0;) {
    const paid = await throttle.take(unpaid, signal);
    context.addBytes(paid);
    unpaid -= paid;
  }
  const files = jobs.map((job) => ({
    from: from.describe(job.from),
    to: to.describe(job.to),
    via: to.describe(job.via),
    replaces: job.replaces,
    keepAt: job.keepAt === undefined ? undefined : to.describe(job.keepAt),
    mode: fallbackMode(job),
    size: job.entry.size,
    revision: job.entry.revision,
  }));
  const outcomes = await workers.run('copySmallFiles', { files, pin: to.pin }, signal);
  const failedBytes = jobs.reduce(
    (sum, { entry }, index) => ('error' in (outcomes[index] ?? {}) ? sum + entry.size : sum),
    0,
  );
  if (failedBytes > 0) context.setProgress(task.bytes - failedBytes, task.totalBytes);
  return outcomes;
}
