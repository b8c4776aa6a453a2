import { SluiceError, toErrorInfo, type ErrorInfo } from '../../../../shared/errors.ts';
import { partTagOf } from '../../../base/fs/file-names.ts';
import { parentPath } from '../../backends/paths.ts';
import type { Entry, Location } from '../../backends/location.ts';
import { endsAllJobs } from '../../backends/file-job.ts';
import type { Transfer } from '../../transfer/tree/transfer.ts';
import { dropStaged } from '../../transfer/tree/stream-file.ts';
import { transferFiles } from '../../transfer/tree/transfer-files.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import { CopyPlan } from './plan.ts';
import { arrangeVerification, requireExpected } from './verify.ts';
import type { CopyCheckpoint, CopyContext } from './spec.ts';

const LOGGED_FAILURES = 50;

/**
 * One run of a copy. It looks at both sides anew, so it goes on from wherever the last stopped.
 * Returns the source's entry, unless the target was left as it was.
 */
export async function runCopy(
  from: Location,
  to: Location,
  context: CopyContext,
  workers: WorkerPool,
): Promise<Entry | undefined> {
  const { task, signal, onConflict } = context;
  const { name, saveAs = name } = task.spec;
  const entry = await from.stat(name, signal);
  if (!entry) throw new SluiceError('not-found', `${from.describe(name)} does not exist.`);
  if (entry.problem) throw SluiceError.from(entry.problem);
  if (entry.kind === 'other')
    throw new SluiceError(
      'unsupported',
      `${from.describe(name)} is a device, a pipe or a socket, not a file.`,
    );
  requireExpected(entry, from.describe(name), task.spec);
  if (!(await to.stat('', signal))) {
    throw new SluiceError(
      'folder-missing',
      `The folder ${task.dir} is missing. Reconnect its disk or create it, then retry.`,
    );
  }

  const earlier = task.checkpoint;
  const staged = new Map(earlier?.staged);
  const saveStaged = (): Promise<void> =>
    context.save({ checkpoint: { ...checkpoint, staged: [...staged] } });
  const transfer: Transfer = { from, to, context, workers, staged, saveStaged };
  const plan = new CopyPlan(transfer, {
    onConflict,
    isOwn: earlier?.isOwn ?? false,
    partTag: partTagOf(task),
    addedAt: task.createdAt,
  });
  const lookUp = (candidate: string): Promise<Entry | null> | undefined =>
    context.claimPath(to.describe(candidate)) ? to.stat(candidate, signal) : undefined;
  const placing = await plan.place(name, { ...entry, name: earlier?.name ?? saveAs }, '', lookUp);
  const isOwn = placing.found === null || (earlier?.name === placing.name && earlier.isOwn);
  const checkpoint: Omit<CopyCheckpoint, 'staged'> = { name: placing.name, isOwn };
  await plan.addTree(name, { ...entry, name: placing.name }, placing);

  await arrangeVerification(plan, placing, transfer, context);

  const bytesToCopy = plan.jobs.reduce((sum, job) => sum + job.entry.size, 0);
  context.setProgress(plan.bytesThere, plan.bytesThere + bytesToCopy);
  await saveStaged();
  context.setPhase('transferring');
  await removeLeftovers(plan, transfer);
  await carryOut(plan, transfer, isOwn);
  report(plan, from, context, earlier !== null);
  return placing.verdict === 'copy' ? entry : undefined;
}

async function removeLeftovers({ jobs, leftovers }: CopyPlan, transfer: Transfer): Promise<void> {
  const { staged, to, context } = transfer;
  for (const path of [...staged.keys()]) {
    if (!jobs.some((job) => job.to === path)) await dropStaged(path, transfer);
  }
  const wanted = new Set(Array.from(staged.values(), ({ via }) => via));
  for (const path of leftovers) {
    context.signal.throwIfAborted();
    if (!wanted.has(path)) await to.unstage({ path, via: path });
  }
}

async function carryOut(
  { folders, jobs, failures }: CopyPlan,
  transfer: Transfer,
  isOwn: boolean,
): Promise<void> {
  const { to, context } = transfer;
  const missing = new Set<string>();
  const attempt = (work: Promise<void>): Promise<boolean> =>
    work.then(
      () => true,
      (error: unknown) => {
        if (!(error instanceof SluiceError) || endsAllJobs(error)) throw error;
        failures.push(toErrorInfo(error));
        return false;
      },
    );
  for (const { path, exists } of folders) {
    context.signal.throwIfAborted();
    const isThere =
      exists ||
      (!missing.has(parentPath(path)) && (await attempt(to.makeFolder(path, context.signal))));
    if (!isThere) missing.add(path);
  }
  const possible =
    missing.size === 0 ? jobs : jobs.filter((job) => !missing.has(parentPath(job.to)));
  await transferFiles(possible, transfer, (_, outcome) => {
    if ('error' in outcome) failures.push(outcome.error);
  });
  // Last, and children first: writing changes a folder's time, and its mode may forbid writing.
  for (const { path, entry, exists } of folders.toReversed()) {
    if (missing.has(path) || (exists && !isOwn)) continue;
    const mode = failures.length > 0 && entry.mode !== undefined ? entry.mode | 0o700 : entry.mode;
    // Some servers give folders no time.
    const mtimeMs = entry.mtimeMs || Date.now();
    await attempt(to.stampFolder(path, { mtimeMs, mode }, context.signal));
  }
  await to.settle();
}

function report(
  { counts, failures, folders }: CopyPlan,
  from: Location,
  context: CopyContext,
  wasResumed: boolean,
): void {
  const files = (count: number): string => (count === 1 ? '1 file' : `${count} files`);
  const notes = [
    counts.there > 0 && !wasResumed && `Already there: ${files(counts.there)}.`,
    counts.kept > 0 && `Skipped, since the name is taken: ${files(counts.kept)}.`,
    counts.renamed > 0 && `Given a new name, since theirs is taken: ${files(counts.renamed)}.`,
    counts.special > 0 && `Left out, as devices, pipes or sockets: ${files(counts.special)}.`,
    folders.length > 0 &&
      from.capabilities.hidesDotNames &&
      'The server does not list names that start with a dot, so any such were left out.',
  ].filter(Boolean);
  if (notes.length > 0) context.notify(notes.join(' '));

  const [first] = failures;
  if (!first) return;
  if (folders.length === 0 || failures.length === 1) throw SluiceError.from(first);
  for (const { message } of failures.slice(0, LOGGED_FAILURES)) context.log(message);
  throw summaryOf(first, failures);
}

function summaryOf(first: ErrorInfo, failures: ErrorInfo[]): SluiceError {
  const message = `${failures.length} items could not be copied; the rest were. The first: ${first.message}`;
  return new SluiceError('files-failed', message, {
    retryable: failures.some(({ retryable }) => retryable),
  });
}
