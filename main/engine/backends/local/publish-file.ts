import { lutimesSync, renameSync } from 'node:fs';
import { ignore } from '../../../base/async/abort.ts';
import { retryWhileBusy } from '../../../base/fs/busy.ts';
import { sameContent } from '../../../base/fs/hashing.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { renameIfFree } from '../../../base/fs/rename.ts';
import { toFileTime } from '../../../base/fs/stamp.ts';
import { targetChanged, type FileJob } from '../file-job.ts';
import type { Entry } from '../location.ts';
import { isUnchanged } from '../paths.ts';
import { moveIfFree } from './changes.ts';
import { statEntry } from './listing.ts';

// These block, so they run in workers. All paths are absolute.

type Names = Pick<FileJob, 'from' | 'to' | 'replaces' | 'keepAt'>;

/** Gives a flushed copy its final name, and returns its entry there. */
export async function publishFile(file: Names, partPath: string, written: Entry): Promise<Entry> {
  await rename(file, partPath);
  // The rename has changed the ctime. A file that has been edited since is left without one.
  const expected = { ...written, revision: undefined };
  let now = statEntry(file.to);
  // Some drivers give a renamed file the present time.
  if (now && now.mtimeMs !== written.mtimeMs && sameContent([file.from, file.to], ignore)) {
    lutimesSync(rawPath(file.to), new Date(), toFileTime(written.mtimeMs));
    now = statEntry(file.to);
  }
  return now && isUnchanged(expected, now) ? now : expected;
}

async function rename({ to, replaces, keepAt }: Names, partPath: string): Promise<void> {
  const requireUnchanged = (): void => {
    if (!isUnchanged(replaces, statEntry(to))) throw targetChanged(to);
  };
  if (replaces && keepAt === undefined) {
    return retryWhileBusy(to, () => {
      requireUnchanged();
      renameSync(rawPath(partPath), rawPath(to));
    });
  }
  if (replaces && keepAt !== undefined) {
    requireUnchanged();
    if (!(await moveIfFree({ from: to, to: keepAt }, ignore))) throw targetChanged(to);
  }
  if (!(await retryWhileBusy(to, () => renameIfFree(partPath, to)))) throw targetChanged(to);
}
