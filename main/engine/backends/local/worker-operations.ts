import { flushEntries } from '../../../base/fs/flush-batch.ts';
import { commitFiles } from '../../../base/fs/commit-batch.ts';
import { hashFile, hashPieces, sameContent } from '../../../base/fs/hashing.ts';
import { findUnmounted, mountPointOf } from '../../../base/fs/mount-point.ts';
import { moveFile } from '../../../base/fs/move.ts';
import { spellingOnDisk } from '../../../base/fs/spelling.ts';
import { needsWindowsNames } from '../../../base/fs/volumes.ts';
import { briefOperations } from './brief-operations.ts';
import { copySmallFiles } from './copy-small-files.ts';
import { copySlice } from './large-file.ts';
import { listFolders } from './listing.ts';
import { moveAcrossDisks } from './move-across-disks.ts';
import { removeStaged } from './staging.ts';

export const diskOperations = {
  ...briefOperations,
  commitFiles,
  needsWindowsNames,
  moveFile,
  hashFile,
  hashPieces,
  sameContent,
  listFolders,
  spellingOnDisk,
  mountPointOf,
  findUnmounted,
  moveAcrossDisks,
  copySlice,
  removeStaged,
  flushEntries,
  copySmallFiles,
};
