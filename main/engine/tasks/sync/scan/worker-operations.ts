import { toErrorInfo, type ErrorInfo } from '../../../../../shared/errors.ts';
import type { Both } from '../../../../../shared/sync.ts';
import { sameContent } from '../../../../base/fs/hashing.ts';
import { listFolder } from '../../../backends/local/listing.ts';
import type { CheckStop } from '../../../../base/async/abort.ts';
import { packListing, type PackedListing } from './packed-listing.ts';

function listPacked(folders: string[], checkStop: CheckStop): PackedListing[] {
  return folders.map((folder) => packListing(listFolder(folder, checkStop)));
}

function compareFiles(pairs: Both<string>[], checkStop: CheckStop): (boolean | ErrorInfo)[] {
  return pairs.map(({ left, right }) => {
    try {
      return sameContent([left, right], checkStop);
    } catch (error) {
      checkStop();
      return toErrorInfo(error);
    }
  });
}

export const syncOperations = { listPacked, compareFiles };
