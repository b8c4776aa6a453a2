import { hashFile, hashPieces, sameContent } from '../disk/hashing.ts';
import { moveFile } from '../disk/moving.ts';
import { inspectDestination, publishFile } from '../disk/publishing.ts';
import { copySmallFiles } from '../locations/local/copy-small-files.ts';
import { cloneFile, flushFolders, moveIfFree } from '../locations/local/changes.ts';
import { listFolders, statEntry } from '../locations/local/listing.ts';
import { syncOperations } from '../sync/worker-operations.ts';

/** What workers can be asked to do. Inputs and results must survive a structured clone. */
export const operations = {
  inspectDestination,
  publishFile,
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

export type Operations = typeof operations;
