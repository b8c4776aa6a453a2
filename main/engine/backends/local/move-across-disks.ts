import {
  chmodSync,
  closeSync,
  lstatSync,
  lutimesSync,
  mkdirSync,
  readlinkSync,
  rmdirSync,
  symlinkSync,
  unlinkSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { ignore, type CheckStop } from '../../../base/async/abort.ts';
import { removeFile } from '../../../base/fs/busy.ts';
import { fileInUse, ignoreUnsupported, toDiskError } from '../../../base/fs/errors.ts';
import { partNameOf } from '../../../base/fs/file-names.ts';
import { flushFolders } from '../../../base/fs/flush-batch.ts';
import { flushFile } from '../../../base/fs/fsync.ts';
import { isMountPoint } from '../../../base/fs/mount-point.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { renameIfFree } from '../../../base/fs/rename.ts';
import { namesIn } from '../../../base/fs/spelling.ts';
import { toFileTime } from '../../../base/fs/stamp.ts';
import { volumeTraits } from '../../../base/fs/volumes.ts';
import { sourceChanged, targetChanged } from '../file-job.ts';
import { isSameVersion } from '../paths.ts';
import { copyWholeFile } from './copy-whole-file.ts';
import { statEntry } from './listing.ts';

/**
 * Moves by copying. Each original is removed only once its copy would survive a power cut, so an
 * interruption can leave an entry in both places, but never in neither. It runs in workers.
 */
export async function moveAcrossDisks(
  { from, to }: { from: string; to: string },
  checkStop: CheckStop,
): Promise<boolean> {
  checkStop();
  try {
    if (lstatSync(rawPath(to), { throwIfNoEntry: false })) return false;
    const stats = lstatSync(rawPath(from));
    if (stats.isDirectory()) await copyFolder(from, to, stats, checkStop);
    else if (stats.isSymbolicLink())
      symlinkSync(readlinkSync(rawPath(from), 'buffer'), rawPath(to));
    else if (!stats.isFile())
      throw new SluiceError('unsupported', msg('copy.notAFile', { path: from }));
    else return await moveFile(from, to, checkStop);
    try {
      lutimesSync(rawPath(to), new Date(), toFileTime(stats.mtimeMs));
      if (stats.isDirectory() && volumeTraits(dirname(from), stats.dev).modes)
        chmodSync(rawPath(to), stats.mode & 0o7777);
    } catch (error) {
      ignoreUnsupported(error);
    }
    await flushFolders([dirname(to)]);
    (stats.isDirectory() ? rmdirSync : unlinkSync)(rawPath(from));
    return true;
  } catch (error) {
    throw toDiskError(error, 'write', to);
  }
}

async function copyFolder(from: string, to: string, stats: Stats, checkStop: CheckStop) {
  if (isMountPoint(from, stats.dev)) throw fileInUse(from);
  mkdirSync(rawPath(to), (stats.mode & 0o777) | 0o700);
  await flushFolders([dirname(to)]);
  for (const name of namesIn(from)) {
    const move = { from: join(from, name), to: join(to, name) };
    if (!(await moveAcrossDisks(move, checkStop))) throw targetChanged(move.to);
  }
}

async function moveFile(from: string, to: string, checkStop: CheckStop): Promise<boolean> {
  const partPath = join(dirname(to), partNameOf(basename(to), '.moving'));
  try {
    const copy = copyWholeFile({ from, to, partPath, inheritsAcl: false }, checkStop);
    await flushFile(copy.descriptor, copy.device, partPath).finally(() =>
      closeSync(copy.descriptor),
    );
    if (!renameIfFree(partPath, to)) return false;
    await flushFolders([dirname(to)]);
    try {
      if (!isSameVersion(copy.source, statEntry(from))) throw sourceChanged(from);
      await removeFile(from);
    } catch (error) {
      if (statEntry(from)) await removeFile(to);
      throw error;
    }
    return true;
  } finally {
    await removeFile(partPath).catch(ignore);
  }
}
