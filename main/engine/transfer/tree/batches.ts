import type { FileJob, JobOutcome, NewFolder } from '../../backends/file-job.ts';
import type { FileGroup } from '../../backends/local/copy-small-files.ts';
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
  for (const [index, job] of jobs.entries()) {
    const { kind, size } = job.entry;
    const { fileBytes, batchBytes } = context.throttle.limited ? THROTTLED_LIMITS : LIMITS;
    if (!bothLocal || kind !== 'file' || size > fileBytes || job.verify || staged.has(job.to)) {
      yield job;
      continue;
    }
    bytes += size;
    // A new folder is published with one rename only if one batch has all its files.
    const isMidFolder = job.newFolder && job.newFolder === jobs[index + 1]?.newFolder;
    if (batch.push(job) < (isMidFolder ? 2 * maxFiles : maxFiles) && bytes < batchBytes) continue;
    yield batch;
    batch = [];
    bytes = 0;
  }
  if (batch.length > 0) yield batch;
}

export async function copyBatch(jobs: FileJob[], transfer: Transfer): Promise<JobOutcome[]> {
  const { to, context, workers } = transfer;
  const { signal, throttle, task } = context;
  for (let unpaid = jobs.reduce((sum, { entry }) => sum + entry.size, 0); unpaid > 0;) {
    const paid = await throttle.take(unpaid, signal);
    context.addBytes(paid);
    unpaid -= paid;
  }
  const request = { groups: groupsOf(jobs, transfer), pin: to.pin };
  const outcomes = await workers.run('copySmallFiles', request, signal);
  const failedBytes = jobs.reduce(
    (sum, { entry }, index) => ('error' in (outcomes[index] ?? {}) ? sum + entry.size : sum),
    0,
  );
  if (failedBytes > 0) context.setProgress(task.bytes - failedBytes, task.totalBytes);
  return outcomes;
}

function groupsOf(jobs: FileJob[], { from, to }: Transfer): FileGroup[] {
  const groups: FileGroup[] = [];
  let current: NewFolder | undefined;
  for (const job of jobs) {
    if (groups.length === 0 || job.newFolder !== current) {
      current = job.newFolder;
      const newFolder = current && { path: to.describe(current.path), mode: current.mode };
      groups.push({ files: [], newFolder });
    }
    groups.at(-1)?.files.push({
      from: from.describe(job.from),
      to: to.describe(job.to),
      via: to.describe(job.via),
      replaces: job.replaces,
      keepAt: job.keepAt === undefined ? undefined : to.describe(job.keepAt),
      mode: fallbackMode(job),
      size: job.entry.size,
      revision: job.entry.revision,
    });
  }
  return groups;
}
