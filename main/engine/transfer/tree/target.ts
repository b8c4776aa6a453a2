import { hasCode, SluiceError, type ErrorInfo } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { targetChanged, type FileJob } from '../../backends/file-job.ts';
import type { Entry } from '../../backends/location.ts';
import { isUnchanged } from '../../backends/paths.ts';
import type { Transfer } from './transfer.ts';

/** The mode for a copy whose source has none. A private file stays private when it is replaced. */
export function fallbackMode({ mode, replaces }: FileJob): number | undefined {
  return mode ?? (replaces?.kind === 'file' ? replaces.mode : undefined);
}

/** Checks that the target is as planned and keeps its version. Returns whether it is still there. */
export async function clearTarget(job: FileJob, { to, context }: Transfer): Promise<boolean> {
  const { replaces, keepAt } = job;
  if (!replaces) return false;
  if (isUnchanged(replaces, await to.stat(job.to, context.signal))) {
    if (keepAt === undefined) return true;
    if (to.copyWithin && replaces.kind === 'file') {
      if (await to.copyWithin(job.to, keepAt, context.signal)) return true;
    } else if (await to.move(job.to, keepAt, context.signal)) return false;
  }
  throw targetChanged(to.describe(job.to));
}

export async function writtenEntry(job: FileJob, source: Entry, { to }: Transfer): Promise<Entry> {
  const path = to.describe(job.to);
  // The file is in place, so a pause must not keep that from being reported.
  const written = await to.stat(job.to, new AbortController().signal).catch((error: unknown) => {
    if (!hasCode(error, 'permission-denied', 'forbidden')) throw error;
    throw new SluiceError(error.code, msg('copy.unchecked', { path, cause: error.template }));
  });
  if (!written) throw targetChanged(path);
  // A local file's size was checked before its rename.
  if (to.localRoot !== undefined || source.kind !== 'file' || written.size === source.size)
    return written;
  const sizes = { path, size: written.size, expected: source.size };
  throw new SluiceError('truncated', msg('copy.wrongSize', sizes));
}

/** Whether the copy failed only after it got its name, so that an undo must still remove it. */
export function isUncheckedCopy({ template }: ErrorInfo): boolean {
  return template?.key === 'copy.unchecked';
}
