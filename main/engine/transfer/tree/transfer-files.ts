import { SluiceError, toErrorInfo, type ErrorInfo } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import {
  endsAllJobs,
  targetChanged,
  type Copied,
  type FileJob,
  type JobOutcome,
} from '../../backends/file-job.ts';
import { ignore } from '../../../base/async/abort.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import { copyBatch, inBatches } from './batches.ts';
import { streamFile } from './stream-file.ts';
import { clearTarget, writtenEntry } from './target.ts';
import type { Transfer } from './transfer.ts';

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
  const { from, to } = transfer;
  const noRoom: { job: Job; error: ErrorInfo }[] = [];
  let smallest: (typeof noRoom)[number] | undefined;
  const reportOrDefer = (job: Job, outcome: JobOutcome): void => {
    if (!('error' in outcome) || outcome.error.code !== 'disk-full') return report(job, outcome);
    noRoom.push({ job, error: outcome.error });
    if (job.entry.size < (smallest?.job.entry.size ?? Infinity)) smallest = noRoom.at(-1);
  };
  const atOnce = Math.max(from.capabilities.parallelFiles, to.capabilities.parallelFiles);
  await forEachLimited(inBatches([...jobs], transfer), atOnce, async (unit) => {
    // A server says that it is full only after an upload, so no larger file is sent meanwhile.
    const size = to.localRoot === undefined && !Array.isArray(unit) ? unit.entry.size : 0;
    if (smallest && size > 0 && size >= smallest.job.entry.size)
      reportOrDefer(unit as Job, smallest);
    else await copyUnit(unit, transfer, reportOrDefer);
  });

  // A file may have failed only because a larger one filled the disk for a while. Once one fails
  // again, no larger one can fit, and the largest has had its chance.
  noRoom.sort((a, b) => a.job.entry.size - b.job.entry.size);
  const retry = { isFull: false };
  for (const [index, { job, error }] of noRoom.entries()) {
    if (retry.isFull || index === noRoom.length - 1) report(job, { error });
    else {
      await copyUnit(job, transfer, (_, outcome) => {
        retry.isFull = 'error' in outcome && outcome.error.code === 'disk-full';
        report(job, outcome);
      });
    }
  }
}

function endsTransfer(error: ErrorInfo): boolean {
  return endsAllJobs(error) && error.code !== 'disk-full';
}

async function copyUnit<Job extends FileJob>(
  unit: Job | Job[],
  transfer: Transfer,
  report: (job: Job, outcome: JobOutcome) => void,
): Promise<void> {
  const { from, to, context } = transfer;
  context.signal.throwIfAborted();
  await to.checkRoot?.();
  await transfer.beforeWrite?.();
  const jobs = Array.isArray(unit) ? unit : [unit];
  const outcomes = Array.isArray(unit)
    ? await copyBatch(unit, transfer)
    : [await copyOne(unit, transfer)];
  const failed: [Job, ErrorInfo][] = [];
  for (const [index, outcome] of outcomes.entries()) {
    if ('error' in outcome) failed.push([jobs[index] as Job, outcome.error]);
    else report(jobs[index] as Job, outcome);
  }
  if (failed.length === 0) return;
  // An unplugged disk shows up as missing files.
  await Promise.all([from.checkRoot?.(), to.checkRoot?.()]);
  for (const [job, error] of failed) if (!endsTransfer(error)) report(job, { error });
  const fatal = failed.find(([, error]) => endsTransfer(error));
  if (fatal) throw SluiceError.from(fatal[1]);
}

async function copyOne(job: FileJob, transfer: Transfer): Promise<JobOutcome> {
  const { newFolder } = job;
  try {
    if (newFolder)
      await transfer.to.makeFolder(newFolder.path, transfer.context.signal, newFolder.mode);
    return await (job.entry.kind === 'link' ? copyLink(job, transfer) : streamFile(job, transfer));
  } catch (error) {
    transfer.context.signal.throwIfAborted();
    // Thrown as it is, since its cause tells an outage from a fault of the server.
    if (!(error instanceof SluiceError) || endsTransfer(error)) throw error;
    return { error: toErrorInfo(error) };
  }
}

async function copyLink(job: FileJob, transfer: Transfer): Promise<Copied> {
  const { to } = transfer;
  const { signal } = transfer.context;
  const path = to.describe(job.to);
  if (!to.capabilities.links) throw new SluiceError('unsupported', msg('disk.noLinks', { path }));
  if (job.replaces && job.keepAt === undefined) {
    // The link is made first, so that a disk that cannot hold it does not lose the old file.
    await to.makeLink(job.via, job.entry, signal);
    try {
      await clearTarget(job, transfer);
      await to.remove(job.to, 'file', signal);
      if (!(await to.move(job.via, job.to, signal))) throw targetChanged(path);
    } catch (error) {
      await to.remove(job.via, 'link', signal).catch(ignore);
      throw error;
    }
  } else {
    if (await clearTarget(job, transfer)) await to.remove(job.to, 'file', signal);
    await to.makeLink(job.to, job.entry, signal);
  }
  return { source: job.entry, written: await writtenEntry(job, job.entry, transfer) };
}
