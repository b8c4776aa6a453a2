import { constants, lstatSync, renameSync, statSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import { errnoOf, onDisk, toDiskError } from '../../../base/fs/errors.ts';
import { fitName } from '../../../base/fs/file-names.ts';
import { flushFolder } from '../../../base/fs/fsync.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { namesIn } from './listing.ts';

// These block, so they run in workers.

/** A rename, unlike a link and an unlink, cannot remove a file that was saved in between. */
export function moveIfFree({ from, to }: { from: string; to: string }): boolean {
  return onDisk('write', to, () => {
    if (lstatSync(rawPath(to), { throwIfNoEntry: false })) return respell(from, to);
    renameSync(rawPath(from), rawPath(to));
    return true;
  });
}

/**
 * Where case is folded, a new spelling of a name finds the entry itself. It goes by way of a third
 * name, since some drivers would remove the target first.
 */
function respell(from: string, to: string): boolean {
  if (dirname(from) !== dirname(to) || from.toLowerCase() !== to.toLowerCase()) return false;
  const spelling = basename(to).normalize();
  if (namesIn(dirname(to)).some((name) => name.normalize() === spelling)) return false;
  const between = join(dirname(to), fitName(basename(to), ' (being renamed)'));
  if (!moveIfFree({ from, to: between })) return false;
  // The kernel may still remember the old answer for `to`, so it is not asked again.
  renameSync(rawPath(between), rawPath(to));
  return true;
}

/** Returns false where the file system cannot share blocks between the two. */
export function cloneFile({ from, to }: { from: string; to: string }): Promise<boolean> {
  const flags = constants.COPYFILE_FICLONE_FORCE | constants.COPYFILE_EXCL;
  return copyFile(rawPath(from), rawPath(to), flags).then(
    () => true,
    () => false,
  );
}

export async function flushFolders(folders: string[]): Promise<void> {
  await forEachLimited(folders, 8, async (folder) => {
    try {
      await flushFolder(folder, statSync(rawPath(folder)).dev);
    } catch (error) {
      // It has since been moved or removed, which its parent's flush covers.
      if (!['ENOENT', 'ENOTDIR'].includes(errnoOf(error) ?? ''))
        throw toDiskError(error, 'write', folder);
    }
  });
}
