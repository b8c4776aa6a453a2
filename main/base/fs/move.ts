import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ignore, type CheckStop } from '../async/abort.ts';
import { retryWhileBusy } from './busy.ts';
import { errnoOf, toDiskError } from './errors.ts';
import { flushFolder } from './fsync.ts';
import { chunksOf } from './hashing.ts';
import { writeAll } from './commit.ts';

/** Moves a partial file, to another disk too, and can be repeated. It blocks, so it runs in workers. */
export async function moveFile(
  { from, to }: { from: string; to: string },
  checkStop: CheckStop,
): Promise<void> {
  // It has arrived already, or its disk is gone and the download starts anew.
  if (!existsSync(from)) return;
  try {
    try {
      await retryWhileBusy(from, () => renameSync(from, to));
    } catch (error) {
      if (!['EXDEV', 'EROFS', 'EACCES'].includes(errnoOf(error) ?? '')) throw error;
      await copyFlushed(from, to, checkStop);
      // An unwritable folder may be the very reason for the move.
      await rm(from).catch(ignore);
    }
  } catch (error) {
    throw toDiskError(error, 'write', to);
  }
}

async function copyFlushed(from: string, to: string, checkStop: CheckStop): Promise<void> {
  rmSync(to, { force: true });
  const descriptor = openSync(to, 'wx', statSync(from).mode & 0o777);
  try {
    for (const chunk of chunksOf(from, checkStop)) writeAll(descriptor, chunk);
    fsyncSync(descriptor);
    await flushFolder(dirname(to), fstatSync(descriptor).dev);
  } catch (error) {
    rmSync(to);
    throw error;
  } finally {
    closeSync(descriptor);
  }
}
