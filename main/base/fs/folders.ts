import { mkdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { ignore } from '../async/abort.ts';
import { errnoOf, toDiskError } from './errors.ts';
import { isReachableFrom, listMounts } from './mounts.ts';

/**
 * Folders are made when work is added, never when it runs: by then a missing folder is more
 * likely an unplugged disk, and making it would fill the disk underneath.
 */
export async function createFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch(async (error: unknown) => {
    // Windows answers EPERM for the root of a drive.
    if ((await stat(path).catch(ignore))?.isDirectory()) return;
    throw ['EEXIST', 'ENOTDIR'].includes(errnoOf(error) ?? '')
      ? new SluiceError('folder-missing', msg('disk.fileInTheWay', { path }))
      : toDiskError(error, 'write', path);
  });
}

/**
 * Whether `path` is `folder` or lies below it, by whichever link, mount or spelling each is
 * reached. Neither need exist.
 */
export async function liesWithin(path: string, folder: string): Promise<boolean> {
  const [inner, outer] = [await resolveLinks(path), await resolveLinks(folder)];
  const way = relative(outer, inner);
  if (way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way)) return true;
  if (isReachableFrom(inner, outer, listMounts({ fresh: true }))) return true;
  const wanted = await identityOf(outer);
  for (let at = inner; wanted !== undefined; at = dirname(at)) {
    if ((await identityOf(at)) === wanted) return true;
    if (dirname(at) === at) break;
  }
  return false;
}

/** Some network drives give every folder the same inode number, so a child's must differ. */
async function identityOf(path: string): Promise<string | undefined> {
  const [own, parent] = await Promise.all(
    [path, dirname(path)].map((at) => stat(at, { bigint: true }).catch(ignore)),
  );
  if (!own || own.ino === 0n) return undefined;
  const isShared = dirname(path) !== path && own.dev === parent?.dev && own.ino === parent.ino;
  return isShared ? undefined : `${own.dev}:${own.ino}`;
}

function resolveLinks(path: string): Promise<string> {
  return realpath(path).catch(async () =>
    dirname(path) === path ? path : join(await resolveLinks(dirname(path)), basename(path)),
  );
}
