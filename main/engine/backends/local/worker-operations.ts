import { commitFile, inspectDestination } from '../../../base/fs/commit.ts';
import { flushEntries, flushFolders } from '../../../base/fs/flush-batch.ts';
import { hashFile, hashPieces, sameContent } from '../../../base/fs/hashing.ts';
import { findUnmounted, mountPointOf } from '../../../base/fs/mount-point.ts';
import { moveFile } from '../../../base/fs/move.ts';
import { spellingOnDisk } from '../../../base/fs/spelling.ts';
import { needsWindowsNames } from '../../../base/fs/volumes.ts';
import { renameIfPossible, shareFolder, stampFolder } from './changes.ts';
import { copySmallFiles } from './copy-small-files.ts';
import { copySlice, preparePart } from './large-file.ts';
import { listFolders, statEntry } from './listing.ts';
import { moveAcrossDisks } from './move-across-disks.ts';
import { removeStaged } from './staging.ts';

export const diskOperations = {
  inspectDestination,
  commitFile,
  needsWindowsNames,
  moveFile,
  hashFile,
  hashPieces,
  sameContent,
  statEntry,
  listFolders,
  spellingOnDisk,
  mountPointOf,
  findUnmounted,
  renameIfPossible,
  moveAcrossDisks,
  stampFolder,
  shareFolder,
  preparePart,
  copySlice,
  removeStaged,
  flushEntries,
  flushFolders,
  copySmallFiles,
};
