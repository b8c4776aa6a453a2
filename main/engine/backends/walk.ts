import { childPath } from './paths.ts';
import type { Entry, Listing, Location } from './location.ts';

const FOLDERS_PER_CALL = 64;

export interface ListedFolder<Contents = Listing> {
  path: string;
  listing: Contents;
}

/** How to list folders, in whichever form the caller keeps listings. */
export interface TreeReader<Contents> {
  list(folders: string[]): Promise<Contents[]>;
  /** The paths below a listed folder to go on with. Asked after the caller has seen the folder. */
  subfolders(path: string, listing: Contents): Iterable<string>;
}

/** Lists the roots and the folders below them, parents before children. */
export async function* walkTree<Contents>(
  roots: string[],
  reader: TreeReader<Contents>,
): AsyncGenerator<ListedFolder<Contents>> {
  const unlisted = [...roots];
  while (unlisted.length > 0) {
    const paths = unlisted.splice(-FOLDERS_PER_CALL);
    for (const [index, listing] of (await reader.list(paths)).entries()) {
      const path = paths[index] ?? '';
      yield { path, listing };
      for (const child of reader.subfolders(path, listing)) unlisted.push(child);
    }
  }
}

/** Lists `root` and the folders below it that `enters` accepts. */
export function walk(
  location: Location,
  root: string,
  signal: AbortSignal,
  enters: (path: string, folder: Entry) => boolean = () => true,
): AsyncGenerator<ListedFolder> {
  return walkTree([root], {
    list: (folders) => location.list(folders, signal),
    *subfolders(path, listing) {
      for (const entry of Array.isArray(listing) ? listing : []) {
        if (entry.kind !== 'folder') continue;
        const child = childPath(path, entry.name);
        if (enters(child, entry)) yield child;
      }
    },
  });
}
