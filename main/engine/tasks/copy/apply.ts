import { SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
import { endsAllJobs } from '../../backends/file-job.ts';
import type { Stamp } from '../../backends/location.ts';
import { parentPath } from '../../backends/paths.ts';
import { ignore } from '../../../base/async/abort.ts';
import { dropStaged } from '../../transfer/tree/stream-file.ts';
import { transferFiles } from '../../transfer/tree/transfer-files.ts';
import type { Transfer } from '../../transfer/tree/transfer.ts';
import type { CopyPlan, PlannedFolder } from './plan.ts';

const OWNER_WRITE = 0o200;

/** Carries out the plan, and adds what fails to its failures. */
export async function applyPlan(plan: CopyPlan, transfer: Transfer, isOwn: boolean): Promise<void> {
  const { from, to, context } = transfer;
  const { signal } = context;
  const { jobs, failures } = plan;
  const folders = [...plan.folders.values()];
  const attempt = (work: Promise<void>): Promise<boolean> =>
    work.then(
      () => true,
      (error: unknown) => {
        if (!(error instanceof SluiceError) || endsAllJobs(error)) throw error;
        failures.push(toErrorInfo(error));
        return false;
      },
    );

  const missing = new Set<string>();
  const unlocked = readOnlyCopies(plan);
  try {
    for (const { path, found } of unlocked)
      await attempt(to.stampFolder(path, { ...found, mode: found.mode | 0o700 }, signal));
    await removeLeftovers(plan, transfer);
    for (const { path, entry, found } of folders) {
      signal.throwIfAborted();
      if (found) continue;
      if (
        missing.has(parentPath(path)) ||
        !(await attempt(to.makeFolder(path, signal, entry.mode)))
      )
        missing.add(path);
    }
    const possible =
      missing.size === 0 ? jobs : jobs.filter((job) => !missing.has(parentPath(job.to)));
    await transferFiles(possible, transfer, (_, outcome) => {
      if ('error' in outcome) failures.push(outcome.error);
    });
  } finally {
    for (const { path, found } of unlocked.toReversed())
      await to.stampFolder(path, found, new AbortController().signal).catch(ignore);
  }

  // Last, and children first: writing changes a folder's time, and its mode may forbid writing.
  for (const folder of folders.toReversed()) {
    signal.throwIfAborted();
    if (missing.has(folder.path) || (folder.found && !isOwn)) continue;
    const stamp = stampOf(folder, failures.length > 0);
    if (from.localRoot !== undefined && to.localRoot !== undefined)
      stamp.source = from.describe(folder.from);
    await attempt(to.stampFolder(folder.path, stamp, signal));
  }
  await to.settle();
}

/** After a failure the folder stays writable, so that the rest can be added. */
function stampOf({ entry: { mode, mtimeMs } }: PlannedFolder, isIncomplete: boolean): Stamp {
  return {
    // Some servers give folders no time.
    mtimeMs: mtimeMs || Date.now(),
    mode: isIncomplete && mode !== undefined ? mode | 0o700 : mode,
  };
}

/** Earlier copies of read-only folders that get new entries. Any other locked folder stays locked. */
function readOnlyCopies({ folders, jobs }: CopyPlan) {
  const isReadOnly = (mode: number | undefined): mode is number =>
    mode !== undefined && (mode & OWNER_WRITE) === 0;
  const locked = [...folders.values()].flatMap(({ path, entry, found }) =>
    found && isReadOnly(found.mode) && isReadOnly(entry.mode)
      ? { path, found: { mtimeMs: found.mtimeMs, mode: found.mode } }
      : [],
  );
  if (locked.length === 0) return locked;
  const written = new Set(jobs.map(({ to }) => parentPath(to)));
  for (const { path, found } of folders.values()) if (!found) written.add(parentPath(path));
  return locked.filter(({ path }) => written.has(path));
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
