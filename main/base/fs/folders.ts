import { mkdir, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { SluiceError } from '../../../shared/errors.ts';
import { errnoOf, toDiskError } from './errors.ts';

/**
 * Folders are made when work is added, never when it runs: by then a missing folder is more
 * likely an unplugged disk, and making it would fill the disk underneath.
 */
export async function createFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch((error: unknown) => {
    throw ['EEXIST', 'ENOTDIR'].includes(errnoOf(error) ?? '')
      ? new SluiceError('folder-missing', `${path} cannot be a folder: a file is in its way.`)
      : toDiskError(error, 'write', path);
  });
}

/** Whether `path` is `folder` or lies below it, once links are resolved. Neither need exist. */
export async function liesWithin(path: string, folder: string): Promise<boolean> {
  const way = relative(await resolveLinks(folder), await resolveLinks(path));
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function resolveLinks(path: string): Promise<string> {
  return realpath(path).catch(async () =>
    dirname(path) === path ? path : join(await resolveLinks(dirname(path)), basename(path)),
  );
}
