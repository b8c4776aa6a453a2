import { childPath } from './paths.ts';
import type { Entry, Listing, Location } from './location.ts';

const FOLDERS_PER_CALL = 64;

export interface ListedFolder {
  path: string;
  listing: Listing;
}

/** Lists `root` and the folders below it that `enters` accepts, parents before children. */
export async function* walk(
  location: Location,
  root: string,
  signal: AbortSignal,
  enters: (path: string, folder: Entry) => boolean = () => true,
): AsyncGenerator<ListedFolder> {
  const unlisted = [root];
  while (unlisted.length > 0) {
    const paths = unlisted.splice(-FOLDERS_PER_CALL);
    for (const [index, listing] of (await location.list(paths, signal)).entries()) {
      const path = paths[index] ?? '';
      yield { path, listing };
      for (const entry of Array.isArray(listing) ? listing : []) {
        if (entry.kind !== 'folder') continue;
        const child = childPath(path, entry.name);
        if (enters(child, entry)) unlisted.push(child);
      }
    }
  }
}
