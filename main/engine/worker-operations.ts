import { hashFile, hashPieces, sameContent } from '../base/fs/hashing.ts';
import { moveFile } from '../base/fs/move.ts';
import { inspectDestination, commitFile } from '../base/fs/commit.ts';
import { copySmallFiles } from './backends/local/copy-small-files.ts';
import { cloneFile, flushFolders, moveIfFree } from './backends/local/changes.ts';
import { listFolders, statEntry } from './backends/local/listing.ts';
import { syncOperations } from './tasks/sync/scan/worker-operations.ts';

/** What workers can be asked to do. Inputs and results must survive a structured clone. */
export const operations = {
  inspectDestination,
  commitFile,
  moveFile,
  hashFile,
  hashPieces,
  sameContent,
  statEntry,
  listFolders,
  moveIfFree,
  cloneFile,
  flushFolders,
  copySmallFiles,
  ...syncOperations,
};

type Operations = typeof operations;

declare module './core/workers/pool.ts' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- declaration merging
  interface RegisteredOperations extends Operations {}
}
