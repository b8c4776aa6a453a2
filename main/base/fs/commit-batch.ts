import { dirname } from 'node:path';
import { toErrorInfo, type ErrorInfo } from '../../../shared/errors.ts';
import { commitError, finishPart, renamePart, type CommitRequest } from './commit.ts';
import { DiskFlusher, flushFolders } from './flush-batch.ts';

/** Does `commitFile` for many files, which share their flushes. It blocks, so it runs in workers. */
export async function commitFiles(files: CommitRequest[]): Promise<(boolean | ErrorInfo)[]> {
  const disk = DiskFlusher.open(dirname(files[0]?.partPath ?? ''), files.length);
  const finishing = files.map((file) => finishPart(file, disk?.device));
  const flushing = Promise.allSettled(finishing).then(() => disk?.flush());
  await Promise.allSettled([flushing]);
  disk?.close();

  const outcomes: (boolean | ErrorInfo)[] = [];
  for (const [index, file] of files.entries()) {
    try {
      // A failed `syncfs` does not say which file it concerns.
      if ((await finishing[index]) === disk?.device) await flushing;
      outcomes.push(await renamePart(file));
    } catch (error) {
      outcomes.push(toErrorInfo(commitError(error, file)));
    }
  }
  const renamed = files.filter((_, index) => outcomes[index] === true);
  await flushFolders([...new Set(renamed.map(({ path }) => dirname(path)))]);
  return outcomes;
}
