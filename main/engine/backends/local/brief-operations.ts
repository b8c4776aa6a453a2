import { commitFile, inspectDestination } from '../../../base/fs/commit.ts';
import { flushFolders } from '../../../base/fs/flush-batch.ts';
import { renameIfPossible, shareFolder, stampFolder } from './changes.ts';
import { preparePart } from './large-file.ts';
import { statEntry } from './listing.ts';

/** A few system calls each. A command makes them on its own thread, and so starts one worker less. */
export const briefOperations = {
  inspectDestination,
  commitFile,
  statEntry,
  flushFolders,
  renameIfPossible,
  shareFolder,
  stampFolder,
  preparePart,
};
