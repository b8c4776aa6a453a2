import { commitFile, inspectDestination } from '../../../base/fs/commit.ts';
import { hashFile, hashPieces, sameContent } from '../../../base/fs/hashing.ts';
import { moveFile } from '../../../base/fs/move.ts';
import { needsWindowsNames } from '../../../base/fs/volumes.ts';
import { cloneFile, flushFolders, moveIfFree } from './changes.ts';
import { copySmallFiles } from './copy-small-files.ts';
import { listFolders, statEntry } from './listing.ts';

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
  moveIfFree,
  cloneFile,
  flushFolders,
  copySmallFiles,
};
